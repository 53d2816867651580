<script setup lang="ts" generic="Row">
import type { GridColumn } from './columns.ts';
import { FILTER_HINTS } from './filter.ts';

defineProps<{ columns: GridColumn<Row>[] }>();
/** By column key. */
const filters = defineModel<Record<string, string>>({ required: true });

function setFilter(key: string, { target }: Event): void {
  filters.value = { ...filters.value, [key]: (target as HTMLInputElement).value };
}
</script>

<template>
  <div role="row">
    <div v-for="{ key, title, numeric } in columns" :key class="cell" role="gridcell">
      <input
        v-if="key !== 'actions'"
        :class="{ numeric }"
        :value="filters[key]"
        :placeholder="numeric ? '> < =' : 'text'"
        :aria-label="`Condition on ${title}`"
        :data-hint="FILTER_HINTS.column"
        spellcheck="false"
        @input="setFilter(key, $event)"
      />
    </div>
  </div>
</template>

<style scoped>
.cell {
  padding: 3px 2px;
}

input {
  width: 100%;
  height: 22px;
  padding: 0 5px;
  border: 1px solid var(--control);
  border-radius: 4px;
  background: var(--surface);
  color: inherit;
  font: inherit;
  outline-offset: -1px;
}

.numeric {
  text-align: right;
}
</style>
