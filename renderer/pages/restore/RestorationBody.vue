<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { ResultRow, RunView } from '../../../app/api/items.ts';
import { RESULT_COLUMNS } from '../../../app/report/restoration-tables.ts';
import { restorationVerdict } from '../../../app/report/restoration-verdict.ts';
import type { Restoration } from '../../../app/run/restore/results.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { allRows } from '../../composables/pages.ts';
import { router } from '../../router.ts';
import TableCard from '../../tables/TableCard.vue';
import { withStatusTone } from '../../tables/columns.ts';
import FactTiles from '../../ui/FactTiles.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import StepperBar from '../shared/StepperBar.vue';
import { summaryFacts } from './figures.ts';
import ScenarioDetail from './ScenarioDetail.vue';

const COLUMNS = withStatusTone<ResultRow>(RESULT_COLUMNS);

const { run } = defineProps<{ run: RunView; restoration: Omit<Restoration, 'results'> }>();
const route = useRoute();
const results = useLoaded(
  () => run.id,
  (id) => allRows((page) => call('runs.results', { id, ...page })),
);
const scenarios = computed(() => results.value?.map(({ scenario }) => scenario) ?? []);
/** A run of one scenario has no list to choose from. */
const opened = computed(() =>
  scenarios.value.find((id, _index, all) => all.length === 1 || id === route.query.scenario),
);
const view = useLoaded(
  () => opened.value,
  (scenario) => (scenario === undefined ? undefined : call('runs.scenario', { id: run.id, scenario })),
);
const open = ({ scenario }: ResultRow) => router.push({ query: { scenario } });
</script>

<template>
  <WhenLoaded v-slot="{ value: rows }" :loaded="results">
    <template v-if="opened === undefined">
      <ToneBanner v-bind="restorationVerdict(restoration)" />
      <WarningList :warnings="restoration.warnings" />
      <FactTiles :facts="summaryFacts(restoration.summary)" />
      <TableCard class="fill" title="Scenarios" :columns="COLUMNS" :rows :open>
        <template #footer>Choose a scenario to see its voltages, dispatch, flows and violations.</template>
      </TableCard>
    </template>
    <template v-else>
      <StepperBar
        v-if="rows.length > 1"
        noun="scenario"
        :title="`Scenario ${opened}`"
        :ids="scenarios"
        :current="opened"
        back="All scenarios"
      />
      <ScenarioDetail :case-id="run.caseId" :view :warnings="rows.length > 1 ? [] : restoration.warnings" />
    </template>
  </WhenLoaded>
</template>
