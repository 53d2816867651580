<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import { computed } from 'vue';
import type { FileRef } from '../../../app/api/files.ts';
import type { Option } from '../../../app/study/options/option.ts';
import { chooseFiles } from '../../actions/files.ts';
import FormRow from '../../forms/FormRow.vue';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';
import { hintOf } from './study-draft.ts';

const { option, kept } = defineProps<{
  option: Option & { kind: 'file' };
  /** The name of what an earlier run read, which stands until the user chooses otherwise. */
  kept?: unknown;
}>();
const files = defineModel<FileRef[]>();
const names = computed(() => files.value?.map(({ name }) => name) ?? [kept ?? []].flat());

async function choose(): Promise<void> {
  const chosen = await chooseFiles(option.purpose);
  if (chosen.length > 0) files.value = option.repeats ? chosen : chosen.slice(0, 1);
}
</script>

<template>
  <FormRow :label="option.label" :hint="names.length > 0 ? undefined : hintOf(option)">
    <ActionButton
      size="small"
      :icon="FolderOpen"
      :aria-label="`${option.label}: choose a file`"
      @click="choose"
      >Choose…</ActionButton
    >
    <template v-if="names.length > 0">
      <slot>{{ names.join(', ') }}</slot>
      <IconButton :icon="X" :label="`${option.label}: remove`" @click="files = []" />
    </template>
  </FormRow>
</template>
