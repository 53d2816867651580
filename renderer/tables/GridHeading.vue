<script setup lang="ts">
import { ArrowDown, ArrowUp } from '@lucide/vue';
import { computed } from 'vue';
import type { Heading } from '../../app/report/columns.ts';
import type { Sorting } from './arrange.ts';

const { column, sorting } = defineProps<{ column: Heading; sorting?: Sorting }>();
defineEmits<{ sort: [] }>();

const order = computed(() => {
  if (sorting?.key !== column.key) return undefined;
  return sorting.descending ? 'descending' : 'ascending';
});
</script>

<template>
  <div class="heading" role="columnheader" :aria-sort="order">
    <button
      type="button"
      class="plain"
      :data-hint="column.help"
      :aria-description="column.help"
      @click="$emit('sort')"
    >
      <component :is="order === 'ascending' ? ArrowUp : ArrowDown" v-if="order" />
      <span :class="{ explained: column.help }">{{ column.title }}</span>
      <span v-if="column.unit" class="unit">{{ ` ${column.unit}` }}</span>
    </button>
  </div>
</template>

<style scoped>
.heading {
  align-self: end;
  min-width: 0;
}

button {
  width: 100%;
  padding: 5px 8px;
  font-size: 12px;
  font-weight: 600;
  line-height: 15px;
  outline-offset: -2px;
}

button:hover,
[aria-sort] {
  color: var(--accent);
}

.explained {
  cursor: inherit;
}

.unit {
  color: var(--muted);
  font-weight: 400;
}

.lucide {
  width: 12px;
  height: 12px;
  vertical-align: -2px;
}
</style>
