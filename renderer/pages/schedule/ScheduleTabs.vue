<script setup lang="ts">
import { ArrowRight } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import type { HourFigures, Timeline } from '../../../app/api/planning.ts';
import { durationChart } from '../../../app/report/charts/schedule.ts';
import { feasibleValues, HOUR_MEASURES } from '../../../app/report/hour-map.ts';
import { CAUSE_COLUMNS } from '../../../app/report/schedule-verdict.ts';
import type { ChartTheme } from '../../../app/report/theme.ts';
import type { RankedCause, ScheduleSummary } from '../../../app/schedule/results.ts';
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
import HeatMap from './HeatMap.vue';
import { tallyColumns } from './hour-views.ts';
import { hourColumns, hourRows, openHour } from './hours.ts';

const START_COLUMNS = tallyColumns<ScheduleSummary['starts'][number]>('Unit', ({ name }) => name);
const BEFORE_COLUMNS = tallyColumns<ScheduleSummary['violatedBefore'][number]>(
  'Violation',
  ({ title }) => title,
);
const DURATIONS = ['movedMw', 'lossesMw', 'maxLoadingPct', 'minVm'] as const;

const { summary, warnings, timeline, figures } = defineProps<{
  summary: ScheduleSummary;
  warnings: string[];
  timeline: Timeline;
  figures: HourFigures;
}>();
const route = useRoute();

const tabs = computed(() => [
  { key: 'overview', label: 'Overview' },
  { key: 'hours', label: 'Hours', count: summary.hours },
  { key: 'durations', label: 'Duration curves' },
  ...listTab('starts', 'Units started', summary.starts),
  ...(summary.violatedBefore.length > 0 ? [{ key: 'before', label: 'Violated before' }] : []),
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
        :columns="CAUSE_COLUMNS"
        :rows="causes"
        empty="Every hour is met as scheduled, but for its losses."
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
    <template #starts>
      <TableCard class="fill tally" title="Units started" :columns="START_COLUMNS" :rows="summary.starts" />
    </template>
    <template #before>
      <TableCard
        class="fill tally"
        title="Violated before"
        help="What a plain power flow of the schedule breaks, at the case’s setpoints: the commonest places."
        :columns="BEFORE_COLUMNS"
        :rows="summary.violatedBefore"
      />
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

.tally {
  max-width: 784px;
}
</style>
