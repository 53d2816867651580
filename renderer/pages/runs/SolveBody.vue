<script setup lang="ts">
import { computed } from 'vue';
import type { SolveOutcome } from '../../../app/api/items.ts';
import { sourceLabel } from '../../../app/report/glossary.ts';
import TableCard from '../../tables/TableCard.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import { solveColumns } from './solve-table.ts';

const { solves } = defineProps<{ solves: SolveOutcome[] }>();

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
</template>
