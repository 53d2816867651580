<script setup lang="ts">
import { computed } from 'vue';
import type { Network } from '../../../app/grid/network.ts';
import type { Prices } from '../../../app/opf/result.ts';
import TableCard from '../../tables/TableCard.vue';
import type { ElementRef } from '../../diagram/graph.ts';
import { bindingColumns, bindingLimits, busNumber, priceColumns } from '../../../app/report/price-tables.ts';

const { network, prices } = defineProps<{ network: Network; prices: Prices }>();
defineEmits<{ pick: [element: ElementRef] }>();

const buses = computed(() => [...prices.lmp.keys()]);
const busColumns = computed(() => priceColumns(network, prices));
const limits = computed(() => bindingLimits(network, prices));
const limitColumns = computed(() => bindingColumns(network.case));
</script>

<template>
  <TableCard
    class="fill half"
    title="Prices"
    help="Of the AC optimum: the cost of one more MW, or MVAr, of load at each bus."
    :columns="busColumns"
    :rows="buses"
    :open="(bus) => $emit('pick', { element: 'bus', id: busNumber(network, bus) })"
  />
  <TableCard
    class="fill half"
    title="Binding limits"
    help="What one unit more of room would save."
    :columns="limitColumns"
    :rows="limits"
    empty="No branch or voltage limit binds."
    :open="(limit) => $emit('pick', limit)"
  />
</template>

<style scoped>
.half {
  --least-height: 150px;
}
</style>
