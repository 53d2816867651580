<script setup lang="ts">
import { computed } from 'vue';
import type { Case } from '../../../app/grid/case.ts';
import type { Repair } from '../../../app/outages/results.ts';
import { NUMBER_STYLES, numberColumn } from '../../../app/report/columns.ts';
import { identityColumns } from '../../../app/report/element-columns.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import TableCard from '../../tables/TableCard.vue';
import MoveTable from './MoveTable.vue';

type Shed = Repair['shed'][number];

const { grid } = defineProps<{ grid: Case; repair: Repair }>();
defineEmits<{ pick: [element: ElementRef] }>();

const shedColumns = computed(() => [
  ...identityColumns<Shed>(grid, 'bus', ({ bus }) => bus),
  numberColumn<Shed>({ key: 'mw', title: 'Shed', unit: 'MW' }, NUMBER_STYLES.tenths, ({ mw }) => mw),
]);
</script>

<template>
  <MoveTable :grid :moves="repair.moves" @pick="$emit('pick', $event)" />
  <TableCard
    v-if="repair.shed.length > 0"
    class="fill"
    title="Load shed"
    :columns="shedColumns"
    :rows="repair.shed"
    :open="({ bus }) => $emit('pick', { element: 'bus', id: bus })"
  />
</template>
