<script setup lang="ts">
import { useMediaQuery } from '@vueuse/core';
import { computed } from 'vue';
import { comparedSources, lossChart } from '../../../app/report/charts/comparison.ts';
import { comparisonColumns, comparisonNotes } from '../../../app/report/comparison-table.ts';
import { comparisonVerdict, leadingRow } from '../../../app/report/comparison-verdict.ts';
import { comparedSourceTerm, METHOD_TERMS, TERMS } from '../../../app/report/glossary.ts';
import type { Comparison, ComparisonRow } from '../../../app/run/restore/results.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { router } from '../../router.ts';
import TableCard from '../../tables/TableCard.vue';
import FactList from '../../ui/FactList.vue';
import { explainTerms } from '../../ui/facts.ts';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';

const { comparison } = defineProps<{ comparison: Comparison }>();

const isSmall = useMediaQuery('(height < 950px)');
const leader = computed(() => leadingRow(comparison));
const methods = computed(() =>
  explainTerms([...new Set(comparison.rows.map(({ method }) => METHOD_TERMS[method]))]),
);
const columns = computed(() => {
  const explanations: Record<string, (row: ComparisonRow) => string> = {
    source: ({ source }) => comparedSourceTerm(source, comparison.settings.sources).text,
    method: ({ method }) => METHOD_TERMS[method].text,
  };
  // The time of AC-OPF is the same in every row, and stands in the note below the table.
  const shown = comparisonColumns(comparison).filter(({ key }) => key !== 'acSeconds');
  return shown.map((column) => ({ ...column, explain: explanations[column.key] }));
});
const open = ({ source, method }: ComparisonRow) => router.push({ query: { tab: 'worst', source, method } });
</script>

<template>
  <div class="columns lead" :style="{ '--sources': comparedSources(comparison).length }">
    <div class="stack">
      <ToneBanner class="verdict" v-bind="comparisonVerdict(comparison)" :shown="isSmall ? 2 : undefined" />
      <FactList class="card small methods" :facts="methods" />
    </div>
    <ChartCard
      title="Voltage error by source and method"
      :help="TERMS.loss.text"
      :build="(theme) => lossChart(comparison, theme)"
    />
  </div>
  <WarningList :warnings="comparison.warnings" />
  <TableCard
    class="fill"
    title="Comparison"
    :columns
    :rows="comparison.rows"
    :stresses="(row) => row === leader"
    :open
  >
    <template #footer>{{ comparisonNotes(comparison).join(' ') }}</template>
  </TableCard>
</template>

<style scoped>
.lead {
  --columns: minmax(0, 2fr) minmax(0, 3fr);
  grid-auto-rows: minmax(max(250px, 30vh, 114px + 34px * var(--sources)), auto);
}

.verdict {
  flex-grow: 1;
}

.methods {
  gap: 3px 16px;
  padding: 10px 14px;
}

/* On a small screen the table needs the room, and its cells explain the methods on hover. */
@media (height < 950px) or (width < 1600px) {
  .lead .methods {
    display: none;
  }
}
</style>
