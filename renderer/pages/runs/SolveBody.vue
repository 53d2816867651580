<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { SolveOutcome } from '../../../app/api/items.ts';
import { sourceLabel } from '../../../app/report/glossary.ts';
import { useNetwork } from '../../composables/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import { priceOverlay } from '../../diagram/point-overlays.ts';
import TableCard from '../../tables/TableCard.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import PriceTables from '../point/PriceTables.vue';
import TablesAndDiagram from '../point/TablesAndDiagram.vue';
import { solveColumns } from './solve-table.ts';

const { caseId, solves } = defineProps<{ caseId: number; solves: SolveOutcome[] }>();
const network = useNetwork(() => caseId);
const prices = computed(() => solves.flatMap((solve) => ('prices' in solve && solve.prices) || []).at(0));
const overlays = computed(() =>
  network.value && prices.value ? [priceOverlay(network.value, prices.value)] : [],
);
const selected = shallowRef<ElementRef>();

const remarks = (read: (solve: SolveOutcome) => string[]): string[] =>
  solves.flatMap((solve) => read(solve).map((remark) => `${sourceLabel(solve.formulation)}: ${remark}`));
const reasons = computed(() => remarks((solve) => ('reason' in solve ? [solve.reason] : [])));
</script>

<template>
  <ToneBanner
    v-if="reasons.length > 0"
    tone="bad"
    :headline="`${reasons.length} of ${solves.length} gave no solution`"
    :points="reasons"
  />
  <TableCard title="Solutions" :columns="solveColumns(solves)" :rows="solves" />
  <WarningList :warnings="remarks(({ notes }) => notes)" />
  <TablesAndDiagram
    v-if="prices && network.value"
    v-model:selected="selected"
    :tabs="[{ key: 'prices', label: 'Prices' }]"
  >
    <template #prices="{ locate }"><PriceTables :network="network.value" :prices @pick="locate" /></template>
    <template #network>
      <NetworkCard v-model:selected="selected" class="fill" :case-id :grid="network.value.case" :overlays />
    </template>
  </TablesAndDiagram>
</template>
