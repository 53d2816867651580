<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { RunView } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { CaseCheck } from '../../../app/outages/results.ts';
import type { ElementRef } from '../../../app/report/element-columns.ts';
import { nameAfter, rerun } from '../../actions/studies.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useQueryChoice } from '../../composables/query.ts';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import FactTiles from '../../ui/FactTiles.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { listTab } from '../../ui/tabs.ts';
import { REPAIR_TONES } from '../outages/outage-views.ts';
import PointView from '../point/PointView.vue';
import RepairTables from '../point/RepairTables.vue';
import { pointFacts } from '../point/point-tables.ts';
import NoteList from '../shared/NoteList.vue';
import DeclaredTable from '../studies/DeclaredTable.vue';
import { elementOfRow, shownOf, tableTabs } from '../studies/views.ts';

const STATES = [
  { value: 'repaired', label: 'Repaired' },
  { value: 'stored', label: 'As stored' },
];

const { run, grid, check } = defineProps<{ run: RunView; grid: Case; check: CaseCheck }>();
const point = useLoaded(
  () => run.id,
  (id) => call('runs.point', { id }),
);
const selected = shallowRef<ElementRef>();
const shown = computed(() => shownOf(run, grid));

/** A run with a repair keeps that point alone. */
const repair = computed(() => {
  const isNeeded = check.status !== 'feasible' || check.repair?.moves.length;
  return isNeeded && check.repair?.status !== 'failed' ? check.repair : undefined;
});
const state = useQueryChoice('state', () => STATES.map(({ value }) => value));
const isRepaired = computed(() => !!repair.value && state.value === 'repaired');
const tables = computed(() =>
  shown.value.tables.filter(({ key }) => !(isRepaired.value && key === 'violations')),
);
const tabs = computed(() => [
  ...tableTabs(tables.value).sort(
    (one, other) =>
      Number(other.key === 'moves' && isRepaired.value) - Number(one.key === 'moves' && isRepaired.value),
  ),
  ...listTab('shed', 'Load shed', repair.value?.shed ?? []),
  ...listTab('warnings', 'Warnings', check.warnings),
]);
const findRepair = () => rerun(run, { name: nameAfter(run, 'repaired'), settings: { repair: true } });
</script>

<template>
  <ToneBanner
    v-bind="
      repair && isRepaired
        ? {
            tone: REPAIR_TONES[repair.status],
            headline: `Repair: ${repair.verdict}`,
            points: [`As stored: ${shown.verdict.headline}`],
          }
        : shown.verdict
    "
    :shown="2"
  >
    <SegmentedChoice
      v-if="repair"
      v-model="state"
      label="Figures, tables and diagram show"
      :options="STATES"
    />
    <ActionButton
      v-else-if="check.status !== 'feasible' && !check.repair"
      :icon="SECTIONS.restore.icon"
      @click="findRepair"
      >Repair</ActionButton
    >
  </ToneBanner>
  <WhenLoaded v-slot="{ value }" :loaded="point">
    <FactTiles :facts="isRepaired && value ? pointFacts(grid, value, check.settings.rating) : shown.facts" />
    <PointView
      v-model:selected="selected"
      :case-id="run.caseId"
      :grid
      :point="repair && !isRepaired ? null : value"
      :tabs
      :rating="check.settings.rating"
      :flagged="isRepaired ? [] : check.violations"
    >
      <template v-for="table in tables" #[table.key]="{ locate }" :key="table.key">
        <DeclaredTable :table :place-of="elementOfRow" @pick="locate" />
      </template>
      <template #shed="{ locate }"><RepairTables v-if="repair" :grid :repair @pick="locate" /></template>
      <template #warnings><NoteList title="Warnings" :notes="check.warnings" /></template>
    </PointView>
  </WhenLoaded>
</template>
