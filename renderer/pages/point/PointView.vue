<!-- A solved point: the page's own tabs, then its units, buses, branches and diagram. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { CasePoint } from '../../../app/grid/case-point.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { RatingSet } from '../../../app/grid/network.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import PointDiagram from '../../diagram/PointDiagram.vue';
import type { Overlay } from '../../diagram/shading.ts';
import TableCard from '../../tables/TableCard.vue';
import type { Tab } from '../../ui/tabs.ts';
import AddProjectButton from '../projects/AddProjectButton.vue';
import { useAddProject } from '../projects/projects.ts';
import { branchColumns, busColumns, unitColumns } from './point-tables.ts';
import TablesAndDiagram from './TablesAndDiagram.vue';

const {
  grid,
  point,
  tabs,
  scheduledMw,
  rating = 'a',
  flagged = [],
  out = [],
  overlays = [],
} = defineProps<{
  caseId: number;
  grid: Case;
  /** Without one there is only the page's own tabs and the bare network. */
  point?: CasePoint | null;
  tabs: Tab[];
  scheduledMw?: Float64Array;
  rating?: RatingSet;
  flagged?: ElementRef[];
  out?: ElementRef[];
  started?: ElementRef[];
  /** Limits that bind after a contingency. */
  binding?: ElementRef[];
  overlays?: Overlay[];
}>();
const selected = defineModel<ElementRef>('selected');
defineSlots<Record<string, (props: { locate: (element: ElementRef) => void }) => unknown>>();

const addProject = useAddProject();

const TABLES = [
  { key: 'generators', label: 'Generators', element: 'generator' },
  { key: 'buses', label: 'Buses', element: 'bus' },
  { key: 'branches', label: 'Branches', element: 'branch' },
] as const;

const rows = computed(() => ({
  generators: [...grid.generators.keys()].sort((a, b) =>
    point ? point.generators.on[b] - point.generators.on[a] : 0,
  ),
  buses: [...grid.buses.keys()],
  branches: [...grid.branches.keys()],
}));
const columns = computed(() => ({
  generators: point ? unitColumns(grid, point, scheduledMw) : [],
  buses: point ? busColumns(grid, point) : [],
  branches: point ? branchColumns(grid, point, rating) : [],
}));
const allTabs = computed(() => (point ? [...tabs, ...TABLES] : tabs));
const refOf = (element: ElementRef['element'], row: number): ElementRef => ({
  element,
  id: element === 'bus' ? grid.buses[row].id : row + 1,
});
</script>

<template>
  <TablesAndDiagram v-model:selected="selected" :tabs="allTabs">
    <template v-for="{ key } in tabs" #[key]="{ locate }"><slot :name="key" :locate /></template>
    <template v-for="{ key, label, element } in TABLES" #[key]="{ locate }" :key>
      <TableCard
        class="fill"
        :title="label"
        :columns="columns[key]"
        :rows="rows[key]"
        :open="(row) => locate(refOf(element, row))"
        ><template v-if="addProject" #actions="{ row }"
          ><AddProjectButton :grid :element="refOf(element, row)" /></template
      ></TableCard>
    </template>
    <template #network>
      <PointDiagram
        v-if="point"
        v-model:selected="selected"
        class="fill"
        :case-id
        :grid
        :point
        :rating
        :flagged
        :out
        :started
        :binding
        :overlays
      />
      <NetworkCard
        v-else
        v-model:selected="selected"
        class="fill"
        :case-id
        :grid
        :overlays="[]"
        :flagged
        :out
      />
    </template>
  </TablesAndDiagram>
</template>
