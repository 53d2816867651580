<!-- The contingencies of one point or of many hours, or the one of them that the address names. -->
<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { RunView } from '../../../app/api/items.ts';
import type { OutageSummary } from '../../../app/api/planning.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { ScheduleOutageStudy } from '../../../app/outages/results.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { allRows } from '../../composables/pages.ts';
import { useQueryText } from '../../composables/query.ts';
import { router } from '../../router.ts';
import { useLibrary } from '../../stores/library.ts';
import FactTiles from '../../ui/FactTiles.vue';
import TabbedView from '../../ui/TabbedView.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { listTab } from '../../ui/tabs.ts';
import NoteList from '../shared/NoteList.vue';
import StepperBar from '../shared/StepperBar.vue';
import DeclaredTable from '../studies/DeclaredTable.vue';
import { hourOfRow, shownOf, tableTabs } from '../studies/views.ts';
import OutageDetail from './OutageDetail.vue';
import OutageMatrix from './OutageMatrix.vue';
import { setAsideNotes, withPlaces } from './outage-views.ts';

const { run, grid, study } = defineProps<{
  run: RunView;
  grid: Case;
  study: OutageSummary | ScheduleOutageStudy;
}>();
const route = useRoute();
const library = useLibrary();
const [opened, hour] = [useQueryText('outage'), useQueryText('hour')];

const results = useLoaded(
  () => ({ id: run.id, revision: library.revision }),
  async ({ id }) => ('hours' in study ? [] : allRows((page) => call('outages.results', { id, ...page }))),
);
const shown = computed(() => results.value && shownOf(run, grid, results.value));
const tables = computed(() => (shown.value?.tables ?? []).map((table) => withPlaces(grid, table)));
const ranked = computed(() => tables.value.find(({ key }) => key === 'results'));
const names = computed(() => {
  const rows = (ranked.value?.rows ?? []) as { outage: string; name?: string; outageName?: string }[];
  return new Map(rows.map(({ outage, name, outageName }) => [outage, outageName ?? name]));
});
const openedHour = computed(() =>
  'hours' in study
    ? (hour.value ?? study.results.find(({ outage }) => outage === opened.value)?.worstHour)
    : undefined,
);

const notes = computed(() => [...setAsideNotes(study.setAside), ...study.warnings]);
const tabs = computed(() => [
  ...tableTabs(ranked.value ? [ranked.value] : []),
  { key: 'matrix', label: 'Matrix' },
  ...tableTabs(tables.value.filter((table) => table !== ranked.value)),
  ...listTab('warnings', 'Warnings', notes.value),
]);

const open = (outage: string, at?: string, branch?: number) =>
  router.push({
    query: { outage, hour: at, branch, from: route.query.tab, tab: branch ? 'network' : undefined },
  });

/** A row is about a contingency, or else about an hour of the schedule. */
function routeOf(row: unknown): (() => unknown) | undefined {
  const [{ outage }, at] = [Object(row), hourOfRow(row)];
  if (names.value.has(outage)) return () => open(outage, at);
  return at === undefined
    ? undefined
    : () => router.push({ path: `/schedule/${run.sourceRunId}`, query: { hour: at } });
}
</script>

<template>
  <WhenLoaded :loaded="results">
    <template v-if="opened === undefined && shown">
      <ToneBanner v-bind="shown.verdict" :shown="1" />
      <FactTiles :facts="shown.facts" />
      <TabbedView :tabs>
        <template v-for="table in tables" #[table.key] :key="table.key">
          <DeclaredTable :table :place-of="routeOf" @pick="$event()" />
        </template>
        <template #matrix><OutageMatrix :run-id="run.id" @pick="open" /></template>
        <template #warnings><NoteList title="Warnings" :notes /></template>
      </TabbedView>
    </template>
    <template v-else-if="opened !== undefined">
      <StepperBar
        noun="outage"
        :ids="[...names.keys()]"
        :current="opened"
        :title="`Without ${names.get(opened) ?? opened}`"
        back="All contingencies"
      >
        {{ openedHour }}
      </StepperBar>
      <OutageDetail :grid :run :outage="opened" :hour="openedHour" :settings="study.settings" />
    </template>
  </WhenLoaded>
</template>
