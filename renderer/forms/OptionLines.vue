<script setup lang="ts" generic="Value">
import type { Option } from './options.ts';

defineProps<{ options: Option<Value>[] }>();
</script>

<template>
  <div class="lines">
    <template v-for="(option, index) in options" :key="index">
      <slot :option />
      <span class="muted">{{ option.text }}</span>
    </template>
  </div>
</template>

<style scoped>
.lines {
  display: grid;
  grid-template-columns: minmax(140px, max-content) minmax(50%, 1fr);
  align-items: start;
  gap: 4px 12px;
  width: 100%;
  padding: 5px 0;
  line-height: 20px;
  overflow-wrap: anywhere;
}
</style>
