<script setup lang="ts">
import type { ScenarioRow } from '../../../app/api/items.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { allRows } from '../../composables/pages.ts';
import { router } from '../../router.ts';
import TableCard from '../../tables/TableCard.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { SCENARIO_COLUMNS } from './dataset-tables.ts';

const { datasetId } = defineProps<{ datasetId: number }>();
const scenarios = useLoaded(
  () => datasetId,
  (id) => allRows((page) => call('datasets.scenarios', { id, ...page })),
);
const restore = ({ scenario }: ScenarioRow) =>
  router.push({ path: '/restore', query: { dataset: datasetId, scenario } });
</script>

<template>
  <WhenLoaded v-slot="{ value }" :loaded="scenarios">
    <TableCard class="fill" title="Scenarios" :columns="SCENARIO_COLUMNS" :rows="value" :open="restore">
      <template #footer>Choose a scenario to restore it alone.</template>
    </TableCard>
  </WhenLoaded>
</template>
