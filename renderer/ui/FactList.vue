<script setup lang="ts">
import type { Fact } from './facts.ts';
import TermLabel from './TermLabel.vue';

defineProps<{ facts: Fact[] }>();
</script>

<template>
  <dl>
    <template v-for="({ label, value, help }, index) in facts" :key="index">
      <dt class="muted"><TermLabel :label :text="help" /></dt>
      <dd>{{ value }}</dd>
    </template>
  </dl>
</template>

<style scoped>
dl {
  display: grid;
  grid-template-columns: fit-content(40%) minmax(0, 1fr);
  gap: 6px 20px;
  overflow-wrap: break-word;
}
</style>
