<!-- The page of any declared study: its verdict, figures and tables, and the pictures of those that have some. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { RunView } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { BuildPlan, ComparedHour, RunDiff, Selection } from '../../../app/planning/results.ts';
import { selectionChart } from '../../../app/report/charts/selection.ts';
import type { Result } from '../../../app/study/study.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useSelection } from '../../diagram/selection.ts';
import { router } from '../../router.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import FactTiles from '../../ui/FactTiles.vue';
import TabbedView from '../../ui/TabbedView.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import { listTab } from '../../ui/tabs.ts';
import NoteList from '../shared/NoteList.vue';
import BeforeAfterMaps from './BeforeAfterMaps.vue';
import DeclaredTable from './DeclaredTable.vue';
import DifferenceMap from './DifferenceMap.vue';
import { elementOfRow, hourOfRow, shownOf, tableTabs } from './views.ts';

const { run, grid, result } = defineProps<{ run: RunView; grid: Case; result: Result }>();
const library = useLibrary();
const { selected, locate } = useSelection();
const shown = computed(() => shownOf(run, grid));

const selection = computed(() => (run.kind === 'select' ? (result as Selection) : undefined));
const diff = computed(() => (run.kind === 'diff' ? (result as RunDiff) : undefined));
const plan = computed(() => (run.kind === 'plan' ? (result as BuildPlan) : undefined));
const byHour = computed(() => {
  const statusOf = ({ secure, status }: ComparedHour['before']): string => (secure ? 'secure' : status);
  const hours = diff.value?.byHour.map(({ scenario, before, after }) => ({
    scenario,
    before: statusOf(before),
    after: statusOf(after),
  }));
  const own = plan.value ?? diff.value;
  return own && own.hours > 1
    ? { hours: hours ?? plan.value?.byHour ?? [], stepHours: own.stepHours }
    : undefined;
});

const tabs = computed(() => {
  const [first, ...others] = tableTabs(shown.value.tables);
  return [
    ...(first ? [first] : []),
    ...(diff.value ? [{ key: 'network', label: 'Map of the difference' }] : []),
    ...(byHour.value ? [{ key: 'maps', label: 'Hour by hour' }] : []),
    ...(selection.value ? [{ key: 'curve', label: 'Load duration' }] : []),
    ...others,
    ...listTab('warnings', 'Warnings', result.warnings ?? []),
  ];
});

/** A row leads to its hour in the schedule that the study is about, or to its element on the map. */
function routeOf(row: unknown): (() => unknown) | undefined {
  const [hour, element] = [hourOfRow(row), elementOfRow(row)];
  const schedule = byId(library.runs, run.sourceRunIds?.after ?? run.sourceRunId ?? run.earlierRunId);
  if (hour !== undefined && schedule?.kind === 'schedule')
    return () => router.push({ path: `/schedule/${schedule.id}`, query: { hour } });
  return element && diff.value ? () => locate(element.element, element.id) : undefined;
}
</script>

<template>
  <ToneBanner v-bind="shown.verdict" :shown="diff ? 3 : 2" />
  <FactTiles v-if="shown.facts.length > 0" :facts="shown.facts" />
  <TabbedView v-if="tabs.length > 0" :tabs>
    <template v-for="table in shown.tables" #[table.key] :key="table.key">
      <DeclaredTable :table :place-of="routeOf" @pick="$event()" />
    </template>
    <template #network
      ><DifferenceMap v-if="diff" v-model:selected="selected" :case-id="run.caseId" :grid :diff
    /></template>
    <template #maps><BeforeAfterMaps v-if="byHour" v-bind="byHour" /></template>
    <template #curve>
      <ChartCard
        v-if="selection"
        class="fill"
        title="The chosen hours on the load duration curve"
        :build="(theme) => selectionChart(result as Selection, theme)"
      />
    </template>
    <template #warnings><NoteList title="Warnings" :notes="result.warnings ?? []" /></template>
  </TabbedView>
</template>
