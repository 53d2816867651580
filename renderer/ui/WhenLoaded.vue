<script setup lang="ts" generic="Value">
import { NSpin } from 'naive-ui';
import type { Loaded } from '../composables/loaded.ts';
import ToneBanner from './ToneBanner.vue';

const { waiting = 'Loading…' } = defineProps<{ loaded: Loaded<Value>; waiting?: string }>();
</script>

<template>
  <ToneBanner v-if="loaded.problem" role="alert" tone="bad" :headline="loaded.problem" />
  <div v-else-if="loaded.value !== undefined" class="stack content" :aria-busy="loaded.isLoading">
    <slot :value="loaded.value" />
  </div>
  <div v-else-if="loaded.isLoading" class="waiting row muted" role="status" aria-busy="true">
    <NSpin :size="16" />{{ waiting }}
  </div>
</template>

<style scoped>
.content {
  display: contents;
}

/* What is about to be replaced must not pass for the answer. */
.content[aria-busy='true'] > :deep(*) {
  opacity: 0.35;
  transition: opacity 100ms 150ms;
}

.waiting {
  flex: 1;
  justify-content: center;
  padding: 24px;
  /* A wait too short to notice shows nothing. */
  animation: appear 0s 200ms backwards;
}

@keyframes appear {
  from {
    visibility: hidden;
  }
}
</style>
