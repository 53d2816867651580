<script setup lang="ts">
import { computed, shallowRef, watch } from 'vue';
import type { ScenarioView } from '../../../app/api/items.ts';
import type { Assessment } from '../../../app/grid/assessment.ts';
import type { Network } from '../../../app/grid/network.ts';
import type { ElementKind } from '../../../app/grid/solution.ts';
import { beforeAfter } from '../../../app/report/before-after.ts';
import { countOf } from '../../../app/report/format.ts';
import {
  branchColumns,
  busColumns,
  generatorColumns,
  violationColumns,
} from '../../../app/report/restoration-tables.ts';
import { useQueryChoice } from '../../composables/query.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import TableCard from '../../tables/TableCard.vue';
import TabbedView from '../../ui/TabbedView.vue';
import ScenarioCharts from './ScenarioCharts.vue';
import { scenarioOverlays } from './scenario-overlays.ts';

const { network, scenario, assessment, bus } = defineProps<{
  caseId: number;
  network: Network;
  scenario: ScenarioView;
  assessment: Assessment;
  bus?: number;
}>();

const change = computed(() => beforeAfter(network, scenario));
const overlays = computed(() => scenarioOverlays(change.value));
const violations = computed(() => ({ columns: violationColumns(network.case), rows: assessment.violations }));
const tables = computed(() => {
  const { sources, buses, generators, branches } = change.value;
  return {
    buses: { columns: busColumns(sources), rows: buses },
    generators: { columns: generatorColumns(sources), rows: generators },
    branches: { columns: branchColumns(sources), rows: branches },
  };
});
const tabs = computed(() => [
  { key: 'charts', label: 'Before and after' },
  { key: 'network', label: 'Network and violations', count: assessment.violationCount || undefined },
  { key: 'buses', label: 'Buses' },
  { key: 'generators', label: 'Generators' },
  { key: 'branches', label: 'Branches' },
]);

const tab = useQueryChoice('tab', () => ['network']);
const selected = shallowRef<ElementRef>();
watch(
  () => bus,
  (id) => (selected.value = id === undefined ? undefined : { element: 'bus', id }),
  { immediate: true },
);

function locate(element: ElementKind, id: number): void {
  selected.value = { element, id };
  tab.value = 'network';
}
</script>

<template>
  <TabbedView :tabs>
    <template #charts><ScenarioCharts :change @locate="locate" /></template>
    <template #network>
      <div class="columns fill">
        <TableCard
          v-if="assessment.violationCount > 0"
          title="Violations"
          v-bind="violations"
          :open="({ element, id }) => locate(element, id)"
        >
          <template #footer>
            Worst first. Choose one to find it on the diagram.
            <template v-if="assessment.violationCount > assessment.violations.length">
              The list is cut from {{ countOf(assessment.violationCount, 'violation') }}.
            </template>
          </template>
        </TableCard>
        <NetworkCard
          v-model:selected="selected"
          :case-id
          :grid="network.case"
          :overlays
          :flagged="assessment.violations"
        />
      </div>
    </template>
    <template #buses>
      <TableCard class="fill" title="Buses" v-bind="tables.buses" :open="({ id }) => locate('bus', id)" />
    </template>
    <template #generators>
      <TableCard
        class="fill"
        title="Generators"
        v-bind="tables.generators"
        :open="({ id }) => locate('generator', id)"
      />
    </template>
    <template #branches>
      <TableCard
        class="fill"
        title="Branches"
        v-bind="tables.branches"
        :open="({ id }) => locate('branch', id)"
      />
    </template>
  </TabbedView>
</template>

<style scoped>
.columns {
  --columns: minmax(0, 3fr) minmax(0, 2fr);
}
</style>
