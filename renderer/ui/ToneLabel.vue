<script setup lang="ts">
import { type Tone, TONE_ICONS } from './tones.ts';

defineProps<{ tone: Tone }>();
</script>

<template>
  <span class="tone-label" :class="tone"><component :is="TONE_ICONS[tone]" /><slot /></span>
</template>

<style scoped>
.tone-label {
  display: inline-flex;
  align-items: center;
  gap: 5px;
  color: var(--tone);
  vertical-align: top;
}

.lucide {
  width: 14px;
}
</style>
