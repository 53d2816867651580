<script setup lang="ts">
import FactList from '../ui/FactList.vue';
import type { Description } from './describe.ts';

defineProps<{ description: Description }>();
</script>

<template>
  <div class="tip card small">
    <strong>{{ description.title }}</strong>
    <FactList :facts="description.facts" />
  </div>
</template>

<style scoped>
.tip {
  position: absolute;
  width: max-content;
  max-width: 280px;
  padding: 7px 10px;
  background: var(--raised);
  box-shadow: 0 2px 10px #0002;
  overflow-wrap: anywhere;
  pointer-events: none;
}

.tip dl {
  grid-template-columns: auto auto;
  gap: 0 12px;
}
</style>
