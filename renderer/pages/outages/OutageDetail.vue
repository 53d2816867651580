<!-- One outage of a run, solved again. -->
<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { RunEntry } from '../../../app/api/items.ts';
import type { RatingSet } from '../../../app/grid/network.ts';
import { LIMIT_VIOLATION_COLUMNS } from '../../../app/report/check-tables.ts';
import { placeColumns } from '../../../app/report/element-columns.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useNetwork } from '../../composables/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import { SECTIONS } from '../../shell/sections.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import { knownFacts } from '../../ui/facts.ts';
import FactTiles from '../../ui/FactTiles.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { extremeFacts, megawattFact } from '../point/point-tables.ts';
import PointView from '../point/PointView.vue';
import RepairTables from '../point/RepairTables.vue';
import { elementsOut, placeOf, REPAIR_TONES, resultVerdict } from './outage-views.ts';

type State = 'intact' | 'point' | 'repaired';

const STATE_LABELS: Record<State, string> = { intact: 'Intact', point: 'After', repaired: 'Repaired' };

const { run, outage, hour, repairs } = defineProps<{
  run: RunEntry;
  outage: string;
  hour?: string;
  rating: RatingSet;
  /** The run has repaired every outage. */
  repairs: boolean;
}>();
const route = useRoute();
const network = useNetwork(() => run.caseId);
const toRepair = ref<string>();
const view = useLoaded(
  () => ({ id: run.id, outage, scenario: hour, repair: repairs || toRepair.value === outage }),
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
    state.value = solved?.repaired && toRepair.value === outage ? 'repaired' : 'point';
  },
);

const result = computed(() => view.value?.result);
const violations = computed(() => [
  ...(result.value?.newViolations ?? []),
  ...(result.value?.worsenedViolations ?? []),
]);
const flagged = computed(() => (state.value === 'point' ? violations.value.map(placeOf) : []));
const out = computed(() =>
  view.value && network.value && state.value !== 'intact'
    ? elementsOut(network.value.case, view.value.outage)
    : [],
);
const tabs = computed(() => [
  ...(view.value?.repaired ? [{ key: 'repair', label: 'Repair' }] : []),
  { key: 'violations', label: 'Violations', count: violations.value.length },
]);
const facts = computed(() =>
  result.value
    ? knownFacts([
        ...extremeFacts(result.value),
        megawattFact('Load lost', result.value.unservedMw),
        megawattFact('Generation lost', result.value.lostGenMw),
        megawattFact('Repair moves', result.value.repair?.movedMw),
        megawattFact('Repair sheds', result.value.repair?.shedMw),
      ])
    : [],
);
const canRepair = computed(
  () =>
    result.value &&
    !result.value.repair &&
    toRepair.value !== outage &&
    (!result.value.converged || violations.value.length + result.value.preExistingCount > 0),
);
</script>

<template>
  <WhenLoaded v-slot="{ value }" :loaded="view" waiting="Solving the outage…">
    <ToneBanner v-bind="resultVerdict(value.result)">
      <ActionButton v-if="canRepair" size="small" :icon="SECTIONS.restore.icon" @click="toRepair = outage"
        >Repair</ActionButton
      >
      <SegmentedChoice v-model="state" label="Tables and diagram show" :options="states" />
    </ToneBanner>
    <ToneBanner
      v-if="value.result.repair"
      :tone="REPAIR_TONES[value.result.repair.status]"
      :headline="value.result.repair.verdict"
    />
    <FactTiles :facts />
    <PointView
      v-if="network.value"
      v-model:selected="selected"
      :case-id="run.caseId"
      :grid="network.value.case"
      :point="value[state]"
      :rating="state === 'intact' ? 'a' : rating"
      :tabs
      :flagged
      :out
    >
      <template #repair="{ locate }">
        <RepairTables
          v-if="value.result.repair"
          :grid="network.value.case"
          :repair="value.result.repair"
          @pick="locate"
        />
      </template>
      <template #violations="{ locate }">
        <TableCard
          class="fill"
          title="New and worsened violations"
          :columns="LIMIT_VIOLATION_COLUMNS.toSpliced(1, 0, ...placeColumns(network.value.case, placeOf))"
          :rows="violations"
          :empty="
            value.result.converged ? 'It breaks no further limit.' : 'Without a solution, none can be listed.'
          "
          :open="(violation) => locate(placeOf(violation))"
        />
      </template>
    </PointView>
  </WhenLoaded>
</template>
