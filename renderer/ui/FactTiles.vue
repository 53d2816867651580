<script setup lang="ts">
import type { Fact } from './facts.ts';
import TermLabel from './TermLabel.vue';

defineProps<{ facts: Fact[] }>();
</script>

<template>
  <dl class="card tiles">
    <div v-for="{ label, value, help } in facts" :key="label">
      <dt class="muted small"><TermLabel :label :text="help" /></dt>
      <dd>{{ value }}</dd>
    </div>
  </dl>
</template>

<style scoped>
.tiles {
  display: flex;
  flex-wrap: wrap;
  row-gap: 8px;
  padding: 8px 0;
}

div {
  flex: auto;
  padding: 0 14px;
}

div + div {
  border-left: 1px solid var(--border);
}

dd {
  font-size: 15px;
  font-weight: 600;
}
</style>
