<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { QUANTITY_FACTS } from '../../../app/grid/solution.ts';
import {
  comparedSources,
  cumulativeErrorChart,
  type CurveSelection,
  densityDifferenceChart,
} from '../../../app/report/charts/comparison.ts';
import { comparedSourceTerm, METHOD_TERMS } from '../../../app/report/glossary.ts';
import type { Comparison } from '../../../app/run/restore/results.ts';
import ChartCard from '../../charts/ChartCard.vue';
import ToolSelect from '../../forms/ToolSelect.vue';

const CHARTS = [
  {
    title: 'Cumulative error',
    help: 'The share of errors at or below each size. A curve further to the upper left is better.',
    build: cumulativeErrorChart,
  },
  {
    title: 'Density difference',
    help: 'How much more or less often a value occurs among the restored points than among the true ones. A curve that stays at zero is best.',
    build: densityDifferenceChart,
  },
];

const { comparison } = defineProps<{ comparison: Comparison }>();

const options = computed((): { label: string; value: CurveSelection }[] => [
  ...comparedSources(comparison).map((source) => ({
    label: `${comparedSourceTerm(source, comparison.settings.sources).label}: every method`,
    value: { source },
  })),
  ...[...new Set(comparison.rows.map(({ method }) => method))].map((method) => ({
    label: `${METHOD_TERMS[method].label}: every source`,
    value: { method },
  })),
]);
const selection = shallowRef(options.value[0].value);
</script>

<template>
  <ToolSelect v-model="selection" label="Curves" :options />
  <div class="columns fill">
    <template v-for="{ title, help, build } in CHARTS" :key="title">
      <ChartCard
        v-for="quantity in ['vm', 'va'] as const"
        :key="quantity"
        :title="`${title}, ${QUANTITY_FACTS[quantity].label.toLowerCase()}`"
        :help
        :build="(theme) => build(comparison, selection, quantity, theme)"
      />
    </template>
  </div>
</template>

<style scoped>
.columns {
  --least-height: 540px;
}

/* Two abreast, the legends would leave the curves no room. */
@media (width < 1280px) {
  .columns {
    --columns: minmax(0, 1fr);
    --least-height: 1060px;
  }
}
</style>
