<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import type { FilePurpose, FileRef } from '../../app/api/files.ts';
import { chooseFiles } from '../actions/files.ts';
import ActionButton from '../ui/ActionButton.vue';
import IconButton from '../ui/IconButton.vue';
import FormRow from './FormRow.vue';

const { purpose } = defineProps<{ label: string; purpose: FilePurpose; hint: string }>();
const file = defineModel<FileRef | null>({ required: true });

async function choose(): Promise<void> {
  file.value = (await chooseFiles(purpose))[0] ?? file.value;
}
</script>

<template>
  <FormRow :label :hint="file?.name ?? hint">
    <ActionButton :icon="FolderOpen" @click="choose">Choose file…</ActionButton>
    <IconButton v-if="file" :icon="X" :label="`Remove ${file.name}`" @click="file = null" />
  </FormRow>
</template>
