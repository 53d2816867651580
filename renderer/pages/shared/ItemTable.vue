<script setup lang="ts" generic="Item extends Entry">
import { Pencil, Trash2 } from '@lucide/vue';
import { useMediaQuery } from '@vueuse/core';
import { computed } from 'vue';
import type { Entry, ItemKind } from '../../../app/api/items.ts';
import { type Column, textColumn } from '../../../app/report/columns.ts';
import { askToDelete, askToRename } from '../../actions/items.ts';
import { itemPath, router } from '../../router.ts';
import TableCard from '../../tables/TableCard.vue';
import { formatMoment } from '../../ui/facts.ts';
import IconButton from '../../ui/IconButton.vue';

/** The keys of columns that a narrow window leaves to the item's own page. */
const DETAILS = ['origin', 'settings', 'seed', 'version', 'recipe', 'hold'];

/** `columns` stand between the name and the date. */
const { kind, columns } = defineProps<{
  title: string;
  kind: ItemKind;
  items: Item[];
  columns: Column<Item>[];
}>();

const isNarrow = useMediaQuery('(max-width: 1279px)');
const allColumns = computed(() => [
  textColumn<Item>({ key: 'name', title: 'Name' }, (item) => item.name),
  ...columns.filter(({ key }) => !(isNarrow.value && DETAILS.includes(key))),
  textColumn<Item>({ key: 'createdAt', title: 'Created' }, (item) => formatMoment(item.createdAt)),
]);
const open = ({ id }: Item) => router.push(itemPath(kind, id));
</script>

<template>
  <TableCard class="fill" :title :columns="allColumns" :rows="items" :open wraps>
    <template #actions="{ row: { id, name } }">
      <IconButton :icon="Pencil" :label="`Rename ${name}`" @click="askToRename({ kind, id, name })" />
      <IconButton :icon="Trash2" :label="`Delete ${name}`" @click="askToDelete({ kind, id, name })" />
    </template>
  </TableCard>
</template>
