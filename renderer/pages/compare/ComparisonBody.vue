<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { RunView } from '../../../app/api/items.ts';
import { formatCount } from '../../../app/report/format.ts';
import { comparedSourceTerm, METHOD_TERMS } from '../../../app/report/glossary.ts';
import { SCENARIO_ERROR_COLUMNS } from '../../../app/report/restoration-tables.ts';
import type { Comparison, ScenarioError } from '../../../app/run/restore/results.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import ToolSelect from '../../forms/ToolSelect.vue';
import { router } from '../../router.ts';
import TableCard from '../../tables/TableCard.vue';
import { withStatusTone } from '../../tables/columns.ts';
import TabbedView from '../../ui/TabbedView.vue';
import ScenarioDetail from '../restore/ScenarioDetail.vue';
import StepperBar from '../shared/StepperBar.vue';
import { useComparedRow } from './choices.ts';
import ComparisonSummary from './ComparisonSummary.vue';
import ErrorCharts from './ErrorCharts.vue';

const TABS = [
  { key: 'summary', label: 'Summary' },
  { key: 'errors', label: 'Error distributions' },
  { key: 'worst', label: 'Worst scenarios' },
];
const ERROR_COLUMNS = withStatusTone(SCENARIO_ERROR_COLUMNS);

const { run, comparison } = defineProps<{ run: RunView; comparison: Comparison }>();
const route = useRoute();
const { source, method, sourceOptions, methodOptions, scenarios } = useComparedRow(comparison);

const opened = computed(() => scenarios.value.find(({ scenario }) => scenario === route.query.scenario));
const view = useLoaded(
  () =>
    opened.value && {
      id: run.id,
      source: source.value,
      method: method.value,
      scenario: opened.value.scenario,
    },
  (request) => request && call('runs.comparedScenario', request),
);
const open = ({ scenario }: ScenarioError) =>
  router.push({ query: { ...route.query, scenario, tab: 'network' } });
</script>

<template>
  <template v-if="opened">
    <StepperBar
      noun="scenario"
      :title="`Scenario ${opened.scenario}`"
      :ids="scenarios.map(({ scenario }) => scenario)"
      :current="opened.scenario"
      back="Worst scenarios"
      back-tab="worst"
    >
      {{ comparedSourceTerm(source, comparison.settings.sources).label }}, {{ METHOD_TERMS[method].label }}
      <template v-if="opened.worstBus">· largest error at bus {{ opened.worstBus.id }}</template>
    </StepperBar>
    <ScenarioDetail :case-id="run.caseId" :view :bus="opened.worstBus?.id" />
  </template>
  <TabbedView v-else :tabs="TABS">
    <template #summary><ComparisonSummary :comparison /></template>
    <template #errors><ErrorCharts :comparison /></template>
    <template #worst>
      <TableCard class="fill" title="Worst scenarios" :columns="ERROR_COLUMNS" :rows="scenarios" :open>
        <template #tools>
          <ToolSelect v-model="source" label="Source" :options="sourceOptions" />
          <ToolSelect v-model="method" label="Method" :options="methodOptions" />
        </template>
        <template #footer
          >{{
            scenarios.length < comparison.testScenarios
              ? `The worst ${scenarios.length} of ${formatCount(comparison.testScenarios)}.`
              : 'Worst first.'
          }}
          Choose a scenario to see its worst bus on the network.</template
        >
      </TableCard>
    </template>
  </TabbedView>
</template>
