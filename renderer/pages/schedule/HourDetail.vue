<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed, shallowRef } from 'vue';
import { formatFixed } from '../../../app/report/format.ts';
import {
  BINDING_COLUMNS,
  BINDING_HELP,
  UNSECURED_COLUMNS,
  UNSECURED_HELP,
} from '../../../app/report/security.ts';
import type { Cause, HourResult } from '../../../app/schedule/results.ts';
import type { BindingPair, Security, Unsecured } from '../../../app/secure/results.ts';
import { exportFile } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useRunCase } from '../../composables/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import type { Overlay } from '../../diagram/shading.ts';
import { router } from '../../router.ts';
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
import { elementsOut, placeOf, soleElement } from '../outages/outage-views.ts';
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
  hourVerdict,
  unitMoves,
} from './hour-views.ts';
import type { HourSource } from './hours.ts';

const { source, hour } = defineProps<{ source: HourSource; ids: string[]; hour: string }>();
const view = useLoaded(
  () => ({ ...source, scenario: hour }),
  (request) => call('schedules.hour', request),
);
const loadedCase = useRunCase(
  () => view.value?.caseId,
  () => ('runId' in source ? { id: source.runId } : source),
);
const selected = shallowRef<ElementRef>();

const result = computed((): (HourResult & Partial<Security>) | undefined => view.value?.result);
const binding = computed(() => result.value?.binding ?? []);
const unsecured = computed(() => result.value?.unsecured ?? []);
const moves = computed(() => (view.value && loadedCase.value ? unitMoves(loadedCase.value, view.value) : []));
const controls = computed(() => (result.value ? controlMoves(result.value) : []));
const causes = computed(() => result.value?.causes ?? []);
const tabs = computed(() => [
  ...listTab('unsecured', 'Not secured', unsecured.value),
  ...listTab('binding', 'Binding contingencies', binding.value),
  { key: 'changes', label: 'Before and after' },
  ...listTab('causes', 'Causes', causes.value),
  ...listTab('controls', 'Controls moved', controls.value),
]);

function placesOf({ bus, branch }: Cause): ElementRef[] {
  if (branch !== undefined) return [{ element: 'branch', id: branch }];
  return bus === undefined ? [] : [{ element: 'bus', id: bus }];
}
const limitOf = ({ limit }: BindingPair | Unsecured): ElementRef[] => [placeOf(limit) ?? []].flat();
const flagged = computed(() => [
  ...causes.value.filter(({ resolved }) => !resolved).flatMap(placesOf),
  ...unsecured.value.flatMap(limitOf),
]);
const lost = computed(() =>
  [...binding.value, ...unsecured.value].flatMap(({ outage }) => {
    const [listed, grid] = [view.value?.outages.find(({ id }) => id === outage), loadedCase.value];
    return listed && grid ? elementsOut(grid, listed) : (soleElement(outage) ?? []);
  }),
);
const started = computed(() =>
  moves.value
    .filter(({ name }) => result.value?.started.includes(name))
    .map(({ unit }): ElementRef => ({ element: 'generator', id: unit })),
);
const overlays = computed((): Overlay[] => [
  {
    label: 'Redispatch',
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
  router.push({ path: '/outages', query: { case: sound.value.caseId, run: sound.value.runId, hours: hour } });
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
        >Screen its contingencies…</ActionButton
      >
      <MenuButton size="small" label="Export hour" :icon="FileDown" :items="exports" />
    </template>
  </StepperBar>
  <WhenLoaded v-slot="{ value }" :loaded="view">
    <ToneBanner
      :tone="
        result?.secure === false && value.result.status === 'feasible'
          ? 'warning'
          : STATUS_TONES[value.result.status]
      "
      v-bind="hourVerdict(value.result)"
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
      :out="lost"
      :binding="binding.flatMap(limitOf)"
      :started
      :overlays
    >
      <template #unsecured="{ locate }">
        <TableCard
          class="fill"
          title="Not secured"
          :help="UNSECURED_HELP"
          :columns="UNSECURED_COLUMNS"
          :rows="unsecured"
          :open="(row) => limitOf(row).forEach(locate)"
          wraps
        />
      </template>
      <template #binding="{ locate }">
        <TableCard
          class="fill"
          title="Binding contingencies"
          :help="BINDING_HELP"
          :columns="BINDING_COLUMNS"
          :rows="binding"
          :open="(row) => limitOf(row).forEach(locate)"
        />
      </template>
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
          title="Controls moved"
          :columns="CONTROL_COLUMNS"
          :rows="controls"
          :open="locate"
        />
      </template>
    </PointView>
  </WhenLoaded>
</template>
