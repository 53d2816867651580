<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed } from 'vue';
import type { DatasetEntry } from '../../../app/api/items.ts';
import { inconsistencyChart } from '../../../app/report/charts/inconsistency.ts';
import { countOf } from '../../../app/report/format.ts';
import { sourceLabel, TERMS } from '../../../app/report/glossary.ts';
import { exportFile } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useLoaded } from '../../composables/loaded.ts';
import TableCard from '../../tables/TableCard.vue';
import MenuButton from '../../ui/MenuButton.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { solutionExports } from '../shared/formats.ts';
import { SOURCE_COLUMNS, type SourceRow } from './dataset-tables.ts';

const { dataset } = defineProps<{ dataset: DatasetEntry }>();
const distances = useLoaded(
  () => ({ id: dataset.id }),
  (request) => call('datasets.inconsistency', request),
);
const rows = computed((): SourceRow[] =>
  [...dataset.sources, ...(dataset.truth ? [dataset.truth] : [])].map((facts) => ({
    ...facts,
    ...distances.value?.find(({ source }) => source === facts.source),
  })),
);

const exportsOf = ({ source }: SourceRow) =>
  solutionExports(dataset.train + dataset.test === 1, (format) =>
    exportFile('datasets.exportSolutions', { datasetId: dataset.id, source, format }),
  );
</script>

<template>
  <TableCard title="Sources" :columns="SOURCE_COLUMNS" :rows empty="This dataset holds loads only.">
    <template #actions="{ row }">
      <MenuButton
        icon-only
        :label="`Export ${sourceLabel(row.source)}`"
        :icon="FileDown"
        :items="exportsOf(row)"
      />
    </template>
  </TableCard>
  <WhenLoaded v-slot="{ value }" :loaded="distances" waiting="Checking the sources against the AC equations…">
    <ChartCard
      class="fill"
      :title="TERMS.inconsistency.label"
      :help="TERMS.inconsistency.text"
      :note="`Over ${countOf(Math.max(0, ...value.map(({ sampled }) => sampled)), 'scenario')}`"
      :build="(theme) => inconsistencyChart(value, theme)"
    />
  </WhenLoaded>
</template>

<style scoped>
.fill {
  --least-height: 240px;
}
</style>
