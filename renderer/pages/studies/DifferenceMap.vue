<!-- Where two runs differ, on the network. -->
<script setup lang="ts">
import { GitCompareArrows } from '@lucide/vue';
import { computed } from 'vue';
import type { Case } from '../../../app/grid/case.ts';
import type { Pair, RunDiff } from '../../../app/planning/results.ts';
import type { ElementRef } from '../../../app/report/element-columns.ts';
import { formatFixed } from '../../../app/report/format.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import type { Overlay } from '../../diagram/shading.ts';
import EmptyState from '../../ui/EmptyState.vue';

const { grid, diff } = defineProps<{ caseId: number; grid: Case; diff: RunDiff }>();
const selected = defineModel<ElementRef>('selected');

const change = ({ before, after }: Pair<number | null>): number | null =>
  before === null || after === null ? null : after - before;
const signed = (value: number, decimals: number): string =>
  `${value > 0 ? '+' : ''}${formatFixed(value, decimals)}`;

const overlays = computed((): Overlay[] => [
  {
    label: 'Change of lowest voltage',
    element: 'bus',
    values: () => diff.buses.map(({ bus, minVm }) => [bus, change(minVm)]),
    format: (value) => `${signed(value, 4)} p.u.`,
    harm: 'fall',
  },
  {
    label: 'Change of highest loading',
    element: 'branch',
    values: () => diff.branches.map(({ branch, maxLoadingPct }) => [branch, change(maxLoadingPct)]),
    format: (value) => `${signed(value, 1)} points`,
    harm: 'rise',
  },
]);
/** A project of branches shows most in the loadings. */
const ordered = computed(() =>
  grid.projects?.some(({ changes }) => changes.some(({ from }) => from !== undefined))
    ? overlays.value.toReversed()
    : overlays.value,
);
</script>

<template>
  <EmptyState
    v-if="diff.feasibleInBoth === 0"
    :icon="GitCompareArrows"
    title="There is nothing to map"
    text="The map compares the hours that are feasible in both runs, and there are none."
  />
  <NetworkCard
    v-else
    v-model:selected="selected"
    class="fill"
    title="Difference"
    :case-id
    :grid
    :overlays="ordered"
  />
</template>
