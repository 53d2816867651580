<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import type { RunEntry } from '../../../app/api/items.ts';
import type { CaseCheck, Finding } from '../../../app/outages/results.ts';
import { FINDING_COLUMNS, ISLAND_COLUMNS } from '../../../app/report/check-tables.ts';
import { startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useCase } from '../../composables/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import { SECTIONS } from '../../shell/sections.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import FactTiles from '../../ui/FactTiles.vue';
import { listTab } from '../../ui/tabs.ts';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { checkFacts, REPAIR_TONES, splitVerdict } from '../outages/outage-views.ts';
import PointView from '../point/PointView.vue';
import RepairTables from '../point/RepairTables.vue';
import ViolationTable from '../restore/ViolationTable.vue';
import NoteList from '../shared/NoteList.vue';

const TONES = { feasible: 'good', 'not-feasible': 'warning', diverged: 'bad' } as const;

const { run, check } = defineProps<{ run: RunEntry; check: CaseCheck }>();
const loadedCase = useCase(() => run.caseId);
const point = useLoaded(
  () => run.id,
  (id) => call('runs.point', { id }),
);
const selected = shallowRef<ElementRef>();

const repaired = computed(() =>
  check.status === 'feasible' || check.repair?.status === 'failed' ? undefined : check.repair,
);
const tabs = computed(() => [
  ...(repaired.value ? [{ key: 'repair', label: 'Repair' }] : []),
  ...(check.violationCount > 0
    ? [
        {
          key: 'violations',
          label: repaired.value ? 'Violations as stored' : 'Violations',
          count: check.violationCount,
        },
      ]
    : []),
  { key: 'findings', label: 'Suspicious data', count: check.findings.length },
  ...listTab('islands', 'Islands', check.islands.length > 1 ? check.islands : []),
  ...listTab('warnings', 'Warnings', check.warnings),
]);

const firstOf = ({ element, ids }: Finding): ElementRef[] =>
  element === 'case' ? [] : ids.slice(0, 1).map((id) => ({ element, id }));
const repair = () =>
  startJob('runs.check', {
    caseId: run.caseId,
    name: `${run.name}, repaired`,
    settings: { ...check.settings, repair: true },
  });
</script>

<template>
  <ToneBanner :tone="TONES[check.status]" v-bind="splitVerdict(check.verdict)">
    <ActionButton
      v-if="check.status !== 'feasible' && !check.repair"
      :icon="SECTIONS.restore.icon"
      @click="repair"
      >Repair</ActionButton
    >
  </ToneBanner>
  <FactTiles :facts="checkFacts(check)" />
  <ToneBanner
    v-if="check.repair && check.status !== 'feasible'"
    :tone="REPAIR_TONES[check.repair.status]"
    :headline="`Repair: ${check.repair.verdict}`"
    :points="repaired ? ['Units, buses, branches, the diagram and exports are of the repaired case.'] : []"
  />
  <WhenLoaded v-slot="{ value: grid }" :loaded="loadedCase">
    <WhenLoaded v-slot="{ value }" :loaded="point">
      <PointView
        v-model:selected="selected"
        :case-id="run.caseId"
        :grid
        :point="value"
        :tabs
        :rating="check.settings.rating"
        :flagged="repaired ? [] : check.violations"
      >
        <template #repair="{ locate }"
          ><RepairTables v-if="repaired" :grid :repair="repaired" @pick="locate"
        /></template>
        <template #violations="{ locate }">
          <ViolationTable class="fill" :grid :assessment="check" @pick="locate" />
        </template>
        <template #findings="{ locate }">
          <TableCard
            class="fill"
            title="Suspicious data"
            :columns="FINDING_COLUMNS"
            :rows="check.findings"
            empty="Nothing in the data looks like a mistake."
            :open="(finding) => firstOf(finding).forEach(locate)"
            wraps
          />
        </template>
        <template #islands="{ locate }">
          <TableCard
            class="fill"
            title="Islands"
            :columns="ISLAND_COLUMNS"
            :rows="check.islands"
            :open="({ someBuses }) => locate({ element: 'bus', id: someBuses[0] })"
          />
        </template>
        <template #warnings><NoteList title="Warnings" :notes="check.warnings" /></template>
      </PointView>
    </WhenLoaded>
  </WhenLoaded>
</template>
