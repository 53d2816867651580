<script setup lang="ts">
import { FileDown, FileUp, Pencil, Plus, Trash2 } from '@lucide/vue';
import { ref } from 'vue';
import { projectRows } from '../../../app/formats/projects/table.ts';
import { csvBytes } from '../../../app/formats/tables/write-csv.ts';
import type { Project } from '../../../app/grid/project.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { describeProject } from '../../../app/report/planning-columns.ts';
import { saveBytes } from '../../actions/files.ts';
import { call } from '../../bridge/index.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import IconButton from '../../ui/IconButton.vue';
import { importProjects, useAddProject } from './projects.ts';

const COLUMNS: Column<Project>[] = [
  textColumn({ key: 'name', title: 'Project' }, ({ name }) => name),
  numberColumn({ key: 'cost', title: 'Cost' }, NUMBER_STYLES.hundredths, ({ cost }) => cost),
  textColumn({ key: 'changes', title: 'Changes' }, describeProject),
];

const { caseId, projects } = defineProps<{ caseId: number; projects: Project[] }>();
const addProject = useAddProject();
const toRemove = ref<string>();
const save = () => saveBytes('projects.csv', csvBytes(projectRows(projects)));

async function remove(name: string): Promise<void> {
  await call('cases.removeProject', { id: caseId, name });
  toRemove.value = undefined;
}
</script>

<template>
  <TableCard
    class="fill"
    title="Projects"
    :columns="COLUMNS"
    :rows="projects"
    empty="A project is a named set of changes with a cost. It is laid over the case for a run, and never alters it."
    wraps
  >
    <template #tools>
      <ActionButton size="small" :icon="Plus" @click="addProject?.()">Add…</ActionButton>
      <ActionButton size="small" :icon="FileUp" @click="importProjects(caseId)">Import…</ActionButton>
      <ActionButton v-if="projects.length > 0" size="small" :icon="FileDown" @click="save"
        >Export</ActionButton
      >
    </template>
    <template #actions="{ row }">
      <IconButton
        v-if="row.changes.length === 1"
        :icon="Pencil"
        :label="`Edit ${row.name}`"
        @click="addProject?.(undefined, row)"
      />
      <IconButton :icon="Trash2" :label="`Remove ${row.name}`" @click="toRemove = row.name" />
    </template>
  </TableCard>
  <DialogFrame v-if="toRemove !== undefined" title="Remove project" @close="toRemove = undefined">
    <p>
      <strong>{{ toRemove }}</strong> will be removed from the case. The runs that used it stay whole.
    </p>
    <template #buttons>
      <ActionButton @click="toRemove = undefined">Cancel</ActionButton>
      <ActionButton primary type="error" @click="remove(toRemove)">Remove</ActionButton>
    </template>
  </DialogFrame>
</template>
