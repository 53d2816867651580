<script setup lang="ts">
import FactList from '../ui/FactList.vue';
import type { Description } from './describe.ts';

defineProps<{
  description: Description;
  /** One line, with the first fact only. */
  brief?: boolean;
}>();
</script>

<template>
  <div v-if="brief" class="tip card small brief clipped">
    <strong>{{ description.title }}</strong>
    <template v-for="{ label, value } in description.facts.slice(0, 1)" :key="label">
      · <span class="muted">{{ label }}</span> {{ value }}
    </template>
  </div>
  <div v-else class="tip card small">
    <strong>{{ description.title }}</strong>
    <FactList :facts="description.facts" />
  </div>
</template>

<style scoped>
.tip {
  position: absolute;
  width: max-content;
  z-index: 1;
  max-width: 300px;
  padding: 7px 10px;
  background: var(--raised);
  box-shadow: 0 2px 10px #0002;
  overflow-wrap: anywhere;
  pointer-events: none;
}

.brief {
  max-width: calc(100% - 8px);
  padding: 1px 8px;
}

.tip dl {
  grid-template-columns: auto auto;
  gap: 0 12px;
}
</style>
