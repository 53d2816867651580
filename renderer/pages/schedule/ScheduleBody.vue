<script setup lang="ts">
import { computed } from 'vue';
import type { RunView } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { ScheduleSummary } from '../../../app/schedule/results.ts';
import { type Allowance, ALLOWANCES } from '../../../app/schedule/schedule.ts';
import { nameAfter, rerun } from '../../actions/studies.ts';
import { call } from '../../bridge/index.ts';
import { nextTurn } from '../../composables/drawing.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useQueryText } from '../../composables/query.ts';
import { SECTIONS } from '../../shell/sections.ts';
import FactTiles from '../../ui/FactTiles.vue';
import MenuButton from '../../ui/MenuButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { shownOf } from '../studies/views.ts';
import HourDetail from './HourDetail.vue';
import { idsOf } from './hours.ts';
import { cellGrid } from './map-cells.ts';
import ScheduleTabs from './ScheduleTabs.vue';
import { ALLOWANCE_TERMS } from './wording.ts';

const { run, grid, summary } = defineProps<{
  run: RunView;
  grid: Case;
  summary: ScheduleSummary;
  warnings: string[];
}>();
const hour = useQueryText('hour');
const hours = useLoaded(
  () => ({ runId: run.id }),
  async (source) => {
    const [timeline, figures] = await Promise.all([
      call('schedules.timeline', source),
      call('schedules.figures', source),
    ]);
    if (!timeline) return undefined;
    // Reading a year, laying it out and showing it each get a frame of their own.
    await nextTurn();
    cellGrid(timeline);
    await nextTurn();
    return { timeline, figures, ids: idsOf(timeline.hours) };
  },
);

const shown = computed(() => shownOf(run, grid));

const restoreWith = (allowance: Allowance) =>
  rerun(run, {
    name: nameAfter(run, `allowing ${allowance}`),
    settings: { allow: [...summary.allow, allowance] },
  });
const furtherAllowances = computed(() =>
  ALLOWANCES.filter(
    (allowance) => summary.feasible < summary.hours && !summary.allow.includes(allowance),
  ).map((allowance) => ({ label: ALLOWANCE_TERMS[allowance].label, run: () => restoreWith(allowance) })),
);
</script>

<template>
  <template v-if="hour === undefined">
    <ToneBanner v-bind="shown.verdict" :shown="1">
      <MenuButton
        v-if="furtherAllowances.length > 0"
        size="small"
        label="Allow more"
        :icon="SECTIONS.restore.icon"
        :items="furtherAllowances"
      />
    </ToneBanner>
    <FactTiles :facts="shown.facts" />
  </template>
  <WhenLoaded v-slot="{ value: { timeline, figures, ids } }" :loaded="hours">
    <ScheduleTabs v-if="hour === undefined" :summary :tables="shown.tables" :warnings :timeline :figures />
    <HourDetail v-else :source="{ runId: run.id }" :ids :hour />
  </WhenLoaded>
</template>
