<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { HourFigures, Timeline } from '../../../app/api/planning.ts';
import { durationChart } from '../../../app/report/charts/schedule.ts';
import { feasibleValues, HOUR_MEASURES } from '../../../app/report/hour-map.ts';
import type { ChartTheme } from '../../../app/report/theme.ts';
import type { RankedCause, ScheduleSummary } from '../../../app/schedule/results.ts';
import type { StudyTable } from '../../../app/study/view.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useQueryText } from '../../composables/query.ts';
import { router } from '../../router.ts';
import { withStatusTone } from '../../tables/columns.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';
import TabbedView from '../../ui/TabbedView.vue';
import { listTab } from '../../ui/tabs.ts';
import NoteList from '../shared/NoteList.vue';
import DeclaredTable from '../studies/DeclaredTable.vue';
import { hourOfRow, tableTabs } from '../studies/views.ts';
import HeatMap from './HeatMap.vue';
import { hourColumns, hourRows, openHour } from './hours.ts';

const DURATIONS = ['movedMw', 'lossesMw', 'maxLoadingPct', 'minVm'] as const;

const { summary, tables, warnings, timeline, figures } = defineProps<{
  summary: ScheduleSummary;
  tables: StudyTable[];
  warnings: string[];
  timeline: Timeline;
  figures: HourFigures;
}>();
const route = useRoute();

const ranking = computed(() => tables.find(({ key }) => key === 'causes'));
const others = computed(() => tables.filter((table) => table !== ranking.value));
const tabs = computed(() => [
  { key: 'overview', label: 'Overview' },
  { key: 'hours', label: summary.stepHours === 1 ? 'Hours' : 'Steps', count: summary.hours },
  { key: 'durations', label: 'Duration curves' },
  ...tableTabs(others.value),
  ...listTab('warnings', 'Warnings', warnings),
]);
const columns = computed(() => withStatusTone(hourColumns(figures)));
const rows = computed(() => hourRows(timeline, figures));
const durations = computed(() =>
  DURATIONS.map((measure) => ({
    title: HOUR_MEASURES[measure].label,
    build: (theme: ChartTheme) =>
      durationChart(feasibleValues(figures, measure), measure, summary.stepHours, theme),
  })),
);

const causes = computed(() => summary.causes.toSorted((a, b) => b.unresolvedHours - a.unresolvedHours));
const noCauses = computed(() =>
  'secure' in summary
    ? 'No limit of the intact grid calls for redispatch. What the contingencies call for is in their tabs.'
    : 'Every hour is met as scheduled, but for its losses.',
);
const cause = useQueryText('cause');
const showCause = ({ title }: RankedCause) =>
  router.replace({ query: { ...route.query, cause: title === cause.value ? undefined : title } });
</script>

<template>
  <TabbedView :tabs>
    <template #overview>
      <HeatMap class="fill map" :timeline :figures :cause @pick="openHour" />
      <TableCard
        class="fill causes"
        title="Causes"
        help="Why hours could not be met as scheduled: first what is still not feasible, then the commonest. Choose one to see its hours on the map."
        :columns="ranking?.columns ?? []"
        :rows="causes"
        :empty="noCauses"
        :open="showCause"
        :is-current="({ title }) => title === cause"
      >
        <template #tools>
          <ActionButton size="small" @click="openHour(summary.peakHour)">Open the peak hour</ActionButton>
        </template>
        <template #actions="{ row }">
          <IconButton
            :icon="ArrowRight"
            :label="`Open the worst hour of ${row.title}`"
            @click="openHour(row.worstHour)"
          />
        </template>
      </TableCard>
    </template>
    <template #hours>
      <TableCard class="fill" title="Hours" :columns :rows :open="({ scenario }) => openHour(scenario)" />
    </template>
    <template #durations>
      <div class="columns fill durations">
        <ChartCard v-for="chart in durations" :key="chart.title" v-bind="chart" note="Feasible hours" />
      </div>
    </template>
    <template v-for="table in others" #[table.key] :key="table.key">
      <DeclaredTable :table :place-of="hourOfRow" @pick="openHour" />
    </template>
    <template #warnings><NoteList title="Warnings" :notes="warnings" /></template>
  </TabbedView>
</template>

<style scoped>
.map.map {
  --least-height: 232px;
  flex-grow: 3;
}

.causes.causes {
  --least-height: 150px;
  flex-grow: 2;
}

.durations {
  --least-height: 400px;
}
</style>
