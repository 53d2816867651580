<script setup lang="ts">
import CardFrame from './CardFrame.vue';
import FactList from './FactList.vue';
import type { Fact } from './facts.ts';

defineProps<{ title: string; facts: Fact[] }>();
</script>

<template>
  <CardFrame :title>
    <div class="facts" tabindex="0"><FactList :facts /></div>
  </CardFrame>
</template>

<style scoped>
.facts {
  padding: 0 12px 12px;
  overflow: auto;
  outline-offset: -2px;
}
</style>
