<!-- Ticks some of the case's projects. -->
<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { NCheckbox } from 'naive-ui';
import type { Option } from '../../../app/study/options/option.ts';
import FormRow from '../../forms/FormRow.vue';
import ActionButton from '../../ui/ActionButton.vue';
import { hintOf } from '../studies/study-draft.ts';
import { importProjects, useProjects } from './projects.ts';

const { caseId } = defineProps<{ caseId?: number; option: Option; whenNone?: string }>();
const ticked = defineModel<string[]>({ default: () => [] });
const projects = useProjects(() => caseId);

function tick(names: string[], isTicked: boolean): void {
  ticked.value = [...ticked.value.filter((name) => !names.includes(name)), ...(isTicked ? names : [])];
}
</script>

<template>
  <FormRow v-if="caseId" :label="option.label" :help="hintOf(option)" role="group" :aria-label="option.label">
    <NCheckbox
      v-for="{ name } in projects.value"
      :key="name"
      :label="name"
      :checked="ticked.includes(name)"
      @update:checked="tick([name], $event)"
    />
    <ActionButton
      size="small"
      :icon="FileUp"
      @click="async () => caseId && tick(await importProjects(caseId), true)"
      >Import…</ActionButton
    >
    <ActionButton
      v-if="(projects.value?.length ?? 0) > 2"
      size="small"
      @click="tick(projects.value?.map(({ name }) => name) ?? [], true)"
      >Tick all</ActionButton
    >
    <span v-if="whenNone && ticked.length === 0" class="muted">{{ whenNone }}</span>
    <span v-else-if="projects.value?.length === 0" class="muted"
      >The case has no projects yet. Add one from a diagram, or import a table.</span
    >
  </FormRow>
</template>
