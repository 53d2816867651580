<script setup lang="ts">
import { computed, watch } from 'vue';
import type { ScenarioView } from '../../../app/api/items.ts';
import type { Assessment } from '../../../app/grid/assessment.ts';
import type { Network } from '../../../app/grid/network.ts';
import { beforeAfter } from '../../../app/report/before-after.ts';
import {
  branchLoadingChart,
  dispatchChart,
  voltageProfileChart,
} from '../../../app/report/charts/operating-point.ts';
import { branchColumns, busColumns, generatorColumns } from '../../../app/report/restoration-tables.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import { priceOverlay } from '../../diagram/point-overlays.ts';
import { useSelection } from '../../diagram/selection.ts';
import TabbedView from '../../ui/TabbedView.vue';
import MoveTable from '../point/MoveTable.vue';
import PriceTables from '../point/PriceTables.vue';
import ChartsOverTable from './ChartsOverTable.vue';
import { scenarioOverlays } from './scenario-overlays.ts';
import ViolationTable from './ViolationTable.vue';

const { network, scenario, assessment, bus } = defineProps<{
  caseId: number;
  network: Network;
  scenario: ScenarioView;
  assessment: Assessment;
  bus?: number;
}>();

const change = computed(() => beforeAfter(network, scenario));
const overlays = computed(() => [
  ...scenarioOverlays(change.value),
  ...(scenario.prices ? [priceOverlay(network, scenario.prices)] : []),
]);
const moves = computed(() => (scenario.result.status === 'failed' ? undefined : scenario.result.moves));
const tabs = computed(() => [
  { key: 'voltages', label: 'Voltages' },
  { key: 'dispatch', label: 'Dispatch' },
  { key: 'flows', label: 'Branch loading' },
  ...(moves.value?.movedMw ? [{ key: 'moves', label: 'Largest moves' }] : []),
  ...(scenario.prices ? [{ key: 'prices', label: 'Prices' }] : []),
  { key: 'network', label: 'Network and violations', count: assessment.violationCount || undefined },
]);

const { selected, locate } = useSelection();
watch(
  () => bus,
  (id) => (selected.value = id === undefined ? undefined : { element: 'bus', id }),
  { immediate: true },
);
</script>

<template>
  <TabbedView :tabs>
    <template #voltages>
      <ChartsOverTable
        title="Buses"
        :charts="{ 'Voltage profile': (theme) => voltageProfileChart(change, theme) }"
        :columns="busColumns(network.case, change.sources)"
        :rows="change.buses"
        :breaks-limit="({ vm }) => vm.beyondLimit"
        @pick="locate('bus', $event)"
      />
    </template>
    <template #dispatch>
      <ChartsOverTable
        title="Generators"
        :charts="{
          'Active dispatch': (theme) => dispatchChart(change, 'pg', theme),
          'Reactive dispatch': (theme) => dispatchChart(change, 'qg', theme),
        }"
        :columns="generatorColumns(network.case, change.sources)"
        :rows="change.generators"
        :breaks-limit="({ pg, qg }) => pg.beyondLimit || qg.beyondLimit"
        @pick="locate('generator', $event)"
      />
    </template>
    <template #flows>
      <ChartsOverTable
        title="Branches"
        :charts="{ 'Most loaded branches': (theme) => branchLoadingChart(change, theme) }"
        :columns="branchColumns(network.case, change.sources)"
        :rows="change.branches"
        :breaks-limit="({ flow }) => flow.beyondLimit"
        @pick="locate('branch', $event)"
      />
    </template>
    <template #moves>
      <MoveTable
        :grid="network.case"
        :moves="moves?.largestMoves ?? []"
        @pick="locate($event.element, $event.id)"
      />
    </template>
    <template #prices>
      <PriceTables
        v-if="scenario.prices"
        :network
        :prices="scenario.prices"
        @pick="locate($event.element, $event.id)"
      />
    </template>
    <template #network>
      <div class="columns fill">
        <ViolationTable
          v-if="assessment.violationCount > 0"
          :grid="network.case"
          :assessment
          @pick="selected = $event"
        />
        <NetworkCard
          v-model:selected="selected"
          :case-id
          :grid="network.case"
          :overlays
          :flagged="assessment.violations"
        />
      </div>
    </template>
  </TabbedView>
</template>

<style scoped>
.columns {
  --columns: minmax(0, 1fr) minmax(380px, 1fr);
}
</style>
