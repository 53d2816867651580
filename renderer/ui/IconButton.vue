<script setup lang="ts">
import type { Component } from 'vue';

defineProps<{ icon: Component; label: string }>();
</script>

<template>
  <button type="button" class="plain icon-button" :aria-label="label" :data-hint="label">
    <component :is="icon" />
  </button>
</template>

<style scoped>
.icon-button {
  display: inline-grid;
  flex: none;
  place-items: center;
  width: 26px;
  height: 26px;
  border-radius: 6px;
  color: var(--muted);
}

.icon-button:hover:enabled {
  background: var(--accent-soft);
  color: var(--accent);
}

.icon-button:disabled {
  opacity: 0.4;
  cursor: default;
}
</style>
