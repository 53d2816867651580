<script setup lang="ts">
import { ref } from 'vue';

const wasOpened = ref(false);
</script>

<template>
  <details @toggle="wasOpened = true">
    <summary>Advanced</summary>
    <div v-if="wasOpened" class="stack"><slot /></div>
  </details>
</template>

<style scoped>
summary {
  width: fit-content;
  color: var(--accent);
  font-weight: 550;
  cursor: pointer;
}

.stack {
  margin-top: 10px;
}
</style>
