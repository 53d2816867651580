<script setup lang="ts">
import { ref } from 'vue';
import ProseText from './ProseText.vue';
import { type Tone, TONE_ICONS } from './tones.ts';

const { points = [], shown = Infinity } = defineProps<{
  tone: Tone;
  headline: string;
  points?: string[];
  /** How many points stand before the user asks for the rest. */
  shown?: number;
}>();
const showsAll = ref(false);
</script>

<template>
  <div class="banner" :class="tone">
    <component :is="TONE_ICONS[tone]" />
    <div class="grow">
      <p>
        <span class="headline">{{ headline }}</span>
        <button
          v-if="points.length > shown"
          type="button"
          class="plain more"
          :aria-expanded="showsAll"
          @click="showsAll = !showsAll"
        >
          {{ showsAll ? 'Show fewer' : `Show ${points.length - shown} more` }}
        </button>
      </p>
      <ul v-if="points.length > 0">
        <li v-for="(point, index) in showsAll ? points : points.slice(0, shown)" :key="index">
          <ProseText :text="point" />
        </li>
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

.more {
  margin-left: 10px;
  color: var(--accent);
  text-decoration: underline;
  white-space: nowrap;
}

li {
  margin-top: 4px;
  list-style: none;
}
</style>
