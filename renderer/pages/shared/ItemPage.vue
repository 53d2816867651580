<script setup lang="ts">
import { Pencil, SearchX, Trash2 } from '@lucide/vue';
import { computed } from 'vue';
import type { ItemKind } from '../../../app/api/items.ts';
import { askToDelete, askToRename } from '../../actions/items.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import IconButton from '../../ui/IconButton.vue';
import PageFrame from '../../ui/PageFrame.vue';

const { kind, id } = defineProps<{ kind: ItemKind; id: number }>();
const library = useLibrary();
const item = computed(() => {
  const entry = library.find(kind, id);
  return entry && { kind, id, name: entry.name };
});
</script>

<template>
  <PageFrame v-if="item" :title="item.name">
    <template #subtitle><slot name="subtitle" /></template>
    <template #actions>
      <slot name="actions" />
      <span>
        <IconButton :icon="Pencil" label="Rename" @click="askToRename(item)" />
        <IconButton :icon="Trash2" label="Delete" @click="askToDelete(item)" />
      </span>
    </template>
    <slot />
  </PageFrame>
  <PageFrame v-else title="Not found">
    <EmptyState
      :icon="SearchX"
      :title="`This ${kind} is not in the workspace`"
      text="It may have been deleted."
    >
      <ActionButton primary :to="`/${kind}s`">Show all {{ kind }}s</ActionButton>
    </EmptyState>
  </PageFrame>
</template>

<style scoped>
span {
  display: flex;
}
</style>
