<script setup lang="ts">
import { Hammer } from '@lucide/vue';
import type { Case } from '../../../app/grid/case.ts';
import { elementName, type ElementRef } from '../../../app/report/element-columns.ts';
import IconButton from '../../ui/IconButton.vue';
import { useAddProject } from './projects.ts';

defineProps<{ grid: Case; element: ElementRef }>();
const addProject = useAddProject();
</script>

<template>
  <IconButton
    v-if="addProject"
    :icon="Hammer"
    :label="`Add a project at ${elementName(grid, element)}`"
    @click="addProject(element)"
  />
</template>
