<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { formatFixed } from '../../../app/report/format.ts';
import type { Cause } from '../../../app/schedule/results.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useCase } from '../../composables/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import type { Overlay } from '../../diagram/shading.ts';
import { SECTIONS } from '../../shell/sections.ts';
import { STATUS_TONES } from '../../tables/columns.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import FactTiles from '../../ui/FactTiles.vue';
import { formatMenu } from '../../ui/menu.ts';
import MenuButton from '../../ui/MenuButton.vue';
import { listTab } from '../../ui/tabs.ts';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { RESTORED_VOLTAGE_MARGIN } from '../outages/flow-settings.ts';
import MoveTable from '../point/MoveTable.vue';
import PointView from '../point/PointView.vue';
import ViolationTable from '../restore/ViolationTable.vue';
import { SOLVED_CASE_FORMATS } from '../shared/formats.ts';
import StepperBar from '../shared/StepperBar.vue';
import {
  CONTROL_COLUMNS,
  controlMoves,
  HOUR_CAUSE_COLUMNS,
  hourFacts,
  hourPoints,
  unitMoves,
} from './hour-views.ts';
import type { HourSource } from './hours.ts';

const { source, hour } = defineProps<{ source: HourSource; ids: string[]; hour: string }>();
const view = useLoaded(
  () => ({ ...source, scenario: hour }),
  (request) => call('schedules.hour', request),
);
const loadedCase = useCase(() => view.value?.caseId);
const selected = shallowRef<ElementRef>();

const result = computed(() => view.value?.result);
const moves = computed(() => (view.value && loadedCase.value ? unitMoves(loadedCase.value, view.value) : []));
const controls = computed(() => (result.value ? controlMoves(result.value) : []));
const causes = computed(() => result.value?.causes ?? []);
const tabs = computed(() => [
  { key: 'changes', label: 'Before and after' },
  ...listTab('causes', 'Causes', causes.value),
  ...listTab('controls', 'Shunts and taps', controls.value),
]);

function placesOf({ bus, branch }: Cause): ElementRef[] {
  if (branch !== undefined) return [{ element: 'branch', id: branch }];
  return bus === undefined ? [] : [{ element: 'bus', id: bus }];
}
const flagged = computed(() => causes.value.filter(({ resolved }) => !resolved).flatMap(placesOf));
const started = computed(() =>
  moves.value
    .filter(({ name }) => result.value?.started.includes(name))
    .map(({ unit }): ElementRef => ({ element: 'generator', id: unit })),
);
const overlays = computed((): Overlay[] => [
  {
    label: 'MW moved',
    element: 'generator',
    values: () => moves.value.map(({ unit, changeMw }) => [unit, Math.abs(changeMw)]),
    format: (moved) => `${formatFixed(moved, 1)} MW`,
  },
]);

/** Only a feasible hour of a finished run is a case to take further. */
const sound = computed(() =>
  'runId' in source && view.value?.caseId && view.value.result.status === 'feasible'
    ? { ...source, caseId: view.value.caseId }
    : undefined,
);
const exports = formatMenu(
  SOLVED_CASE_FORMATS,
  (format) => sound.value && exportFile('runs.export', { runId: sound.value.runId, scenario: hour, format }),
);
const screen = () =>
  sound.value &&
  startJob('outages.screen', {
    caseId: sound.value.caseId,
    sourceRunId: sound.value.runId,
    scenarios: [hour],
    settings: { voltageMargin: RESTORED_VOLTAGE_MARGIN },
  });
</script>

<template>
  <StepperBar
    noun="hour"
    :ids
    :current="hour"
    :title="/^\d+$/.test(hour) ? `Hour ${hour}` : hour"
    back="All hours"
  >
    <template v-if="sound" #actions>
      <ActionButton size="small" :icon="SECTIONS.outages.icon" @click="screen"
        >Screen its outages</ActionButton
      >
      <MenuButton size="small" label="Export hour" :icon="FileDown" :items="exports" />
    </template>
  </StepperBar>
  <WhenLoaded v-slot="{ value }" :loaded="view">
    <ToneBanner
      :tone="STATUS_TONES[value.result.status]"
      :headline="value.result.verdict"
      :points="hourPoints(value.result)"
    />
    <FactTiles :facts="hourFacts(value.result)" />
    <PointView
      v-if="loadedCase.value && value.caseId"
      v-model:selected="selected"
      :case-id="value.caseId"
      :grid="loadedCase.value"
      :point="value.point"
      :scheduled-mw="value.scheduledMw"
      :tabs
      :flagged
      :started
      :overlays
    >
      <template #changes="{ locate }">
        <ViolationTable
          :class="{ fill: value.result.beforeCount }"
          title="Violated before"
          :grid="loadedCase.value"
          :assessment="{
            violations: value.result.before ?? [],
            violationCount: value.result.beforeCount ?? 0,
          }"
          :empty="`A plain power flow of the schedule ${value.result.before ? 'keeps every limit' : 'diverges'}.`"
          @pick="locate"
        />
        <MoveTable v-if="value.point" :grid="loadedCase.value" :moves @pick="locate" />
      </template>
      <template #causes="{ locate }">
        <TableCard
          class="fill"
          title="Causes"
          :columns="HOUR_CAUSE_COLUMNS"
          :rows="causes"
          :open="(cause) => placesOf(cause).forEach(locate)"
        />
      </template>
      <template #controls="{ locate }">
        <TableCard
          class="fill"
          title="Shunts and taps"
          :columns="CONTROL_COLUMNS"
          :rows="controls"
          :open="locate"
        />
      </template>
    </PointView>
  </WhenLoaded>
</template>
