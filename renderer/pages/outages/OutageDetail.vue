<!-- One outage of a run, solved again. -->
<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { RunEntry } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { OutageSettings } from '../../../app/outages/outage.ts';
import type { OutageResult } from '../../../app/outages/results.ts';
import { LIMIT_VIOLATION_COLUMNS } from '../../../app/report/check-tables.ts';
import { placeColumns } from '../../../app/report/element-columns.ts';
import { limitsUsed } from '../../../app/report/limits-used.ts';
import { exportFile } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import { SECTIONS } from '../../shell/sections.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import { knownFacts } from '../../ui/facts.ts';
import FactTiles from '../../ui/FactTiles.vue';
import { formatMenu } from '../../ui/menu.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { megawattFact, pointFacts } from '../point/point-tables.ts';
import PointView from '../point/PointView.vue';
import RepairTables from '../point/RepairTables.vue';
import { SOLVED_CASE_FORMATS } from '../shared/formats.ts';
import { elementsOut, placeOf, REPAIR_TONES, resultVerdict } from './outage-views.ts';

type State = 'intact' | 'point' | 'repaired';

const STATE_LABELS: Record<State, string> = { intact: 'Intact', point: 'After', repaired: 'Repaired' };

const { run, grid, outage, hour, settings } = defineProps<{
  run: RunEntry;
  grid: Case;
  outage: string;
  hour?: string;
  settings: OutageSettings;
}>();
const route = useRoute();
const toRepair = ref<string>();
const view = useLoaded(
  () => ({ id: run.id, outage, scenario: hour, repair: toRepair.value === outage || undefined }),
  (request) => call('outages.solve', request),
);

const selected = shallowRef<ElementRef>();
const state = ref<State>('point');
const states = computed(() =>
  (['intact', 'point', 'repaired'] as const)
    .filter((value) => value === 'point' || view.value?.[value])
    .map((value) => ({ value, label: STATE_LABELS[value] })),
);
watch(
  () => view.value,
  (solved) => {
    const branch = Number(route.query.branch);
    selected.value = branch ? { element: 'branch', id: branch } : undefined;
    state.value = solved?.repaired && !settings.repair ? 'repaired' : 'point';
  },
);

const result = computed(() => view.value?.result);
const violations = computed(() => [
  ...(result.value?.newViolations ?? []),
  ...(result.value?.worsenedViolations ?? []),
]);
const flagged = computed(() =>
  state.value === 'point' ? violations.value.flatMap((violation) => placeOf(violation) ?? []) : [],
);
const out = computed(() =>
  view.value && state.value !== 'intact' ? elementsOut(grid, view.value.outage) : [],
);
const tabs = computed(() => [
  ...(view.value?.repaired ? [{ key: 'repair', label: 'Repair' }] : []),
  {
    key: 'violations',
    label: 'Violations',
    count: result.value?.converged ? violations.value.length : undefined,
  },
]);
const rating = computed(() => (state.value === 'intact' ? 'a' : settings.rating));
const facts = computed(() => {
  const [point, { repair, unservedMw, lostGenMw } = {} as Partial<OutageResult>] = [
    view.value?.[state.value],
    result.value,
  ];
  const ofState = {
    intact: [],
    point: [
      megawattFact('Load lost', unservedMw || null),
      megawattFact('Generation lost', lostGenMw || null),
    ],
    repaired: [megawattFact('Repair moves', repair?.movedMw), megawattFact('Repair sheds', repair?.shedMw)],
  };
  return knownFacts([...(point ? pointFacts(grid, point, rating.value) : []), ...ofState[state.value]]);
});
const canRepair = computed(
  () =>
    result.value &&
    !result.value.repair &&
    toRepair.value !== outage &&
    (!result.value.converged || violations.value.length + result.value.preExistingCount > 0),
);
const exports = formatMenu(SOLVED_CASE_FORMATS, (format) =>
  exportFile('runs.export', {
    runId: run.id,
    outage,
    scenario: hour,
    repair: state.value === 'repaired',
    format,
  }),
);
</script>

<template>
  <WhenLoaded v-slot="{ value }" :loaded="view" waiting="Solving the contingency…">
    <ToneBanner v-bind="resultVerdict(value.result)">
      <ActionButton v-if="canRepair" size="small" :icon="SECTIONS.restore.icon" @click="toRepair = outage"
        >Repair</ActionButton
      >
      <SegmentedChoice v-model="state" label="Tables and diagram show" :options="states" />
      <MenuButton
        v-if="state !== 'intact' && value[state]"
        size="small"
        label="Export case"
        :icon="FileDown"
        :items="exports"
      />
    </ToneBanner>
    <ToneBanner
      v-if="value.result.repair"
      :tone="REPAIR_TONES[value.result.repair.status]"
      :headline="`${value.result.repair.verdict} ${limitsUsed(settings)}`"
    />
    <FactTiles v-if="facts.length > 0" :facts />
    <PointView
      v-model:selected="selected"
      :case-id="run.caseId"
      :grid
      :point="value[state]"
      :rating
      :tabs
      :flagged
      :out
    >
      <template #repair="{ locate }">
        <RepairTables v-if="value.result.repair" :grid :repair="value.result.repair" @pick="locate" />
      </template>
      <template #violations="{ locate }">
        <TableCard
          class="fill"
          title="New and worsened violations"
          :columns="LIMIT_VIOLATION_COLUMNS.toSpliced(1, 0, ...placeColumns(grid, placeOf))"
          :rows="violations"
          :empty="
            value.result.converged ? 'It breaks no further limit.' : 'Without a solution, none can be listed.'
          "
          :open="(violation) => [placeOf(violation) ?? []].flat().forEach(locate)"
        />
      </template>
    </PointView>
  </WhenLoaded>
</template>
