<script setup lang="ts">
import { computed } from 'vue';
import type { CaseEntry } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import NetworkCard from '../../diagram/NetworkCard.vue';
import { useSelection } from '../../diagram/selection.ts';
import TableCard from '../../tables/TableCard.vue';
import FactCard from '../../ui/FactCard.vue';
import TabbedView from '../../ui/TabbedView.vue';
import AddProjectButton from '../projects/AddProjectButton.vue';
import ProjectDialog from '../projects/ProjectDialog.vue';
import ProjectTable from '../projects/ProjectTable.vue';
import { provideSite, useProjects } from '../projects/projects.ts';
import { provenance } from '../shared/entries.ts';
import { branchColumns, busColumns, caseOverlays, generatorColumns, numbered } from './case-tables.ts';

const { entry, grid } = defineProps<{ entry: CaseEntry; grid: Case }>();

const projects = useProjects(() => entry.id);
const site = provideSite();
const tabs = computed(() => [
  { key: 'network', label: 'Network' },
  { key: 'buses', label: 'Buses', count: grid.buses.length },
  { key: 'generators', label: 'Generators', count: grid.generators.length },
  { key: 'branches', label: 'Branches', count: grid.branches.length },
  { key: 'projects', label: 'Projects', count: projects.value?.length },
  { key: 'about', label: 'About' },
]);
const overlays = computed(() => caseOverlays(grid));
const generators = computed(() => numbered(grid.generators));
const branches = computed(() => numbered(grid.branches));

const { selected, locate } = useSelection();
</script>

<template>
  <TabbedView :tabs>
    <template #network>
      <NetworkCard v-model:selected="selected" class="fill" :case-id="entry.id" :grid :overlays />
    </template>
    <template #buses>
      <TableCard
        class="fill"
        title="Buses"
        :columns="busColumns(grid)"
        :rows="grid.buses"
        elsewhere="Voltages come from a power flow: choose Check, and then Buses."
        :open="({ id }) => locate('bus', id)"
        ><template #actions="{ row }"
          ><AddProjectButton :grid :element="{ element: 'bus', id: row.id }" /></template
      ></TableCard>
    </template>
    <template #generators>
      <TableCard
        class="fill"
        title="Generators"
        :columns="generatorColumns(grid)"
        :rows="generators"
        :open="({ row }) => locate('generator', row)"
        ><template #actions="{ row }"
          ><AddProjectButton :grid :element="{ element: 'generator', id: row.row }" /></template
      ></TableCard>
    </template>
    <template #branches>
      <TableCard
        class="fill"
        title="Branches"
        :columns="branchColumns(grid)"
        :rows="branches"
        elsewhere="Loadings come from a power flow: choose Check, and then Branches."
        :open="({ row }) => locate('branch', row)"
        ><template #actions="{ row }"
          ><AddProjectButton :grid :element="{ element: 'branch', id: row.row }" /></template
      ></TableCard>
    </template>
    <template #projects><ProjectTable :case-id="entry.id" :projects="projects.value ?? []" /></template>
    <template #about><FactCard title="About this case" :facts="provenance(entry)" /></template>
  </TabbedView>
  <ProjectDialog v-if="site" :case-id="entry.id" :grid v-bind="site" @close="site = undefined" />
</template>
