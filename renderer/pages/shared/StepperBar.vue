<!-- Steps through a run's scenarios, hours or outages. The address holds the open one, and in `from` the tab to go back to. -->
<script setup lang="ts">
import { ArrowLeft, ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import { formatCount } from '../../../app/report/format.ts';
import { router } from '../../router.ts';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';

const { noun, ids, current, backTab } = defineProps<{
  noun: 'scenario' | 'hour' | 'outage';
  ids: string[];
  current: string;
  title: string;
  back: string;
  backTab?: string;
}>();
const route = useRoute();
const word = computed(() => (noun === 'outage' ? 'contingency' : noun));
const index = computed(() => ids.indexOf(current));

/** Without what belongs to the open one. */
const lasting = computed(() => ({ ...route.query, hour: undefined, branch: undefined, [noun]: undefined }));
const step = (by: number) => router.replace({ query: { ...lasting.value, [noun]: ids[index.value + by] } });
const leave = () =>
  router.push({ query: { ...lasting.value, from: undefined, tab: backTab ?? route.query.from } });
</script>

<template>
  <div class="row">
    <ActionButton size="small" :icon="ArrowLeft" @click="leave">{{ back }}</ActionButton>
    <h2 class="clipped">{{ title }}</h2>
    <span class="grow clipped muted"><slot /></span>
    <slot name="actions" />
    <IconButton :icon="ChevronLeft" :label="`Previous ${word}`" :disabled="index <= 0" @click="step(-1)" />
    <span class="muted place">{{ formatCount(index + 1) }} of {{ formatCount(ids.length) }}</span>
    <IconButton
      :icon="ChevronRight"
      :label="`Next ${word}`"
      :disabled="index === ids.length - 1"
      @click="step(1)"
    />
  </div>
</template>

<style scoped>
.place {
  white-space: nowrap;
}
</style>
