<script setup lang="ts">
import ProseText from './ProseText.vue';
import { type Tone, TONE_ICONS } from './tones.ts';

const { points = [] } = defineProps<{ tone: Tone; headline: string; points?: string[] }>();
</script>

<template>
  <div class="banner" :class="tone">
    <component :is="TONE_ICONS[tone]" />
    <div class="grow">
      <p class="headline">{{ headline }}</p>
      <ul v-if="points.length > 0">
        <li v-for="(point, index) in points" :key="index"><ProseText :text="point" /></li>
      </ul>
    </div>
    <slot />
  </div>
</template>

<style scoped>
.banner {
  display: flex;
  gap: 10px;
  padding: 10px 14px;
  border: 1px solid color-mix(in srgb, var(--tone) 28%, var(--tone-soft));
  border-radius: 8px;
  background: var(--tone-soft);
  overflow-wrap: anywhere;
}

.banner > .lucide {
  width: 18px;
  height: 20px;
  color: var(--tone);
}

.headline {
  font-size: 14px;
  font-weight: 600;
}

li {
  margin-top: 4px;
  list-style: none;
}
</style>
