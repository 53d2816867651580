<!-- The outages of one point or of many hours, or the one of them that the address names. -->
<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { RunEntry } from '../../../app/api/items.ts';
import type { OutageSummary } from '../../../app/api/planning.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { OutageResult, ScheduleOutageStudy } from '../../../app/outages/results.ts';
import { LIMIT_VIOLATION_COLUMNS } from '../../../app/report/check-tables.ts';
import { OUTAGE_COLUMNS } from '../../../app/report/outage-tables.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { allRows } from '../../composables/pages.ts';
import { useQueryText } from '../../composables/query.ts';
import { router } from '../../router.ts';
import type { GridColumn } from '../../tables/columns.ts';
import TableCard from '../../tables/TableCard.vue';
import FactTiles from '../../ui/FactTiles.vue';
import TabbedView from '../../ui/TabbedView.vue';
import { listTab } from '../../ui/tabs.ts';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import NoteList from '../shared/NoteList.vue';
import StepperBar from '../shared/StepperBar.vue';
import { rankedTallies, recurrenceTables } from './recurrence-tables.ts';
import { outageTone, placed, setAsideNotes, studyFacts, studyVerdict } from './outage-views.ts';
import OutageDetail from './OutageDetail.vue';
import OutageMatrix from './OutageMatrix.vue';

const COLUMNS = OUTAGE_COLUMNS.map((column): GridColumn<OutageResult> =>
  column.key === 'status' ? { ...column, tone: outageTone } : column,
);

const { run, grid, study } = defineProps<{
  run: RunEntry;
  grid: Case;
  study: OutageSummary | ScheduleOutageStudy;
}>();
const route = useRoute();
const [opened, hour] = [useQueryText('outage'), useQueryText('hour')];

const results = useLoaded(
  () => run.id,
  (id) => ('hours' in study ? undefined : allRows((page) => call('outages.results', { id, ...page }))),
);
const names = computed(
  () =>
    new Map(
      'hours' in study
        ? rankedTallies(study).map(({ outage, outageName }) => [outage, outageName])
        : results.value?.map(({ outage, name }) => [outage, name]),
    ),
);
const openedHour = computed(() =>
  'hours' in study
    ? (hour.value ?? study.results.find(({ outage }) => outage === opened.value)?.worstHour)
    : undefined,
);
const tables = computed(() => ('hours' in study ? recurrenceTables(grid, study) : []));
const intact = computed(() => ('intact' in study ? study.intact.violations : []));
const notes = computed(() => [...setAsideNotes(study.setAside), ...study.warnings]);
const tabs = computed(() => {
  const [first = { key: 'ranked', label: 'Ranked outages' }, ...others] = tables.value.map(
    ({ key, label }) => ({ key, label }),
  );
  return [
    first,
    { key: 'matrix', label: 'Matrix' },
    ...others,
    ...listTab('intact', 'Broken before', intact.value),
    ...listTab('warnings', 'Warnings', notes.value),
  ];
});

const open = (outage: string, at?: string, branch?: number) =>
  router.push({
    query: { outage, hour: at, branch, from: route.query.tab, tab: branch ? 'network' : undefined },
  });
const openRow = (row: { outage: string; worstHour: string } | { scenario: string }) =>
  'outage' in row
    ? open(row.outage, row.worstHour)
    : router.push({ path: `/schedule/${run.sourceRunId}`, query: { hour: row.scenario } });
</script>

<template>
  <template v-if="opened === undefined">
    <ToneBanner v-bind="studyVerdict(study)" />
    <FactTiles :facts="studyFacts(study)" />
    <TabbedView :tabs>
      <template #ranked>
        <WhenLoaded v-slot="{ value: rows }" :loaded="results">
          <TableCard
            class="fill"
            title="Ranked outages"
            :columns="placed(grid, COLUMNS, rows)"
            :rows
            :open="({ outage }) => open(outage)"
          >
            <template #footer>Worst first. Choose one to see it on the diagram, or to repair it.</template>
          </TableCard>
        </WhenLoaded>
      </template>
      <template v-for="{ key, label, columns, rows } in tables" #[key] :key>
        <TableCard class="fill" :title="label" :columns :rows :open="openRow" />
      </template>
      <template #matrix><OutageMatrix :run-id="run.id" @pick="open" /></template>
      <template #intact>
        <TableCard
          class="fill"
          title="Violations of the intact grid"
          :columns="LIMIT_VIOLATION_COLUMNS"
          :rows="intact"
        />
      </template>
      <template #warnings><NoteList title="Warnings" :notes /></template>
    </TabbedView>
  </template>
  <template v-else>
    <StepperBar
      noun="outage"
      :ids="[...names.keys()]"
      :current="opened"
      :title="`Without ${names.get(opened) ?? opened}`"
      back="All outages"
    >
      {{ openedHour }}
    </StepperBar>
    <OutageDetail
      :grid
      :run
      :outage="opened"
      :hour="openedHour"
      :rating="study.settings.rating"
      :repairs="study.settings.repair"
    />
  </template>
</template>
