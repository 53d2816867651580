<script setup lang="ts">
import { computed } from 'vue';
import { lossChart } from '../../../app/report/charts/comparison.ts';
import ChartCard from '../../charts/ChartCard.vue';
import TableCard from '../../tables/TableCard.vue';
import { FACT_PAIR_COLUMNS, type PairedRun, pairFacts, pairRows } from './side-by-side.ts';

const { left, right } = defineProps<{ left: PairedRun; right: PairedRun }>();

const facts = computed(() => pairFacts(left, right));
const comparisons = computed(() =>
  [left, right].flatMap(({ outcome }) => (outcome.kind === 'compare' ? [outcome.comparison] : [])),
);
const common = computed(() =>
  comparisons.value.length === 2 ? pairRows(comparisons.value[0], comparisons.value[1]) : undefined,
);
</script>

<template>
  <div v-if="common" class="columns charts">
    <ChartCard
      v-for="(run, side) in [left, right]"
      :key="side"
      :title="`Voltage error in run ${'AB'[side]}`"
      :note="run.name"
      :build="(theme) => lossChart(comparisons[side], theme, comparisons)"
    />
  </div>
  <div class="columns fill">
    <TableCard
      title="Figures and settings"
      :columns="FACT_PAIR_COLUMNS"
      :rows="facts"
      wraps
      :stresses="(row) => row.left !== row.right"
    />
    <TableCard
      v-if="common"
      title="By source and method"
      v-bind="common"
      empty="These comparisons have no source in common."
    />
  </div>
</template>

<style scoped>
.fill {
  --columns: minmax(0, 4fr) minmax(0, 5fr);
}

.charts {
  height: max(270px, 32vh);
}
</style>
