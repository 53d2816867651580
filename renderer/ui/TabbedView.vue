<!-- naive-ui's tabs cannot be reached by keyboard. Each tab's content is the slot named after its key. -->
<script setup lang="ts">
import { useId } from 'vue';
import { formatCount } from '../../app/report/format.ts';
import { useQueryChoice } from '../composables/query.ts';
import type { Tab } from './tabs.ts';

const { tabs } = defineProps<{ tabs: Tab[] }>();
const current = useQueryChoice('tab', () => tabs.map(({ key }) => key));
const id = useId();

function select(index: number): void {
  const { key } = tabs[(index + tabs.length) % tabs.length];
  current.value = key;
  document.getElementById(`${id}-${key}`)?.focus();
}
</script>

<template>
  <div class="tabs" role="tablist">
    <button
      v-for="({ key, label, count }, index) in tabs"
      :id="`${id}-${key}`"
      :key
      class="plain"
      role="tab"
      :aria-selected="key === current"
      :tabindex="key === current ? 0 : -1"
      @click="select(index)"
      @keydown.left.exact="select(index - 1)"
      @keydown.right.exact="select(index + 1)"
    >
      {{ label }} <span v-if="count !== undefined" class="count">{{ formatCount(count) }}</span>
    </button>
  </div>
  <div :key="current" class="panel stack" role="tabpanel" :aria-labelledby="`${id}-${current}`">
    <slot :name="current" />
  </div>
</template>

<style scoped>
.tabs {
  display: flex;
  flex-wrap: wrap;
  gap: 0 20px;
  margin-top: -3px;
  box-shadow: inset 0 -1px var(--border);
}

button {
  padding: 6px 0;
  border-bottom: 2px solid transparent;
  color: var(--muted);
  font-weight: 500;
  white-space: nowrap;
  outline-offset: -1px;
}

button:hover,
[aria-selected='true'] {
  color: var(--accent);
}

[aria-selected='true'] {
  border-color: var(--accent);
}

.count {
  margin-left: 2px;
  padding: 1px 6px;
  border-radius: 8px;
  background: var(--accent-soft);
  font-size: 11px;
}

/* The panel's children are laid out as the page's own. */
.panel {
  display: contents;
}
</style>
