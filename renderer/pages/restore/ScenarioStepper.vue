<script setup lang="ts">
import { ArrowLeft, ChevronLeft, ChevronRight } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import { formatCount } from '../../../app/report/format.ts';
import { useQueryChoice } from '../../composables/query.ts';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';

const { scenarios, current } = defineProps<{
  scenarios: string[];
  current: string;
  back: string;
  backTab?: string;
}>();
const route = useRoute();
const chosen = useQueryChoice('scenario', () => scenarios);
const index = computed(() => scenarios.indexOf(current));
</script>

<template>
  <div class="row">
    <ActionButton
      size="small"
      :icon="ArrowLeft"
      :to="{ query: { ...route.query, scenario: undefined, tab: backTab } }"
      >{{ back }}</ActionButton
    >
    <h2 class="clipped">Scenario {{ current }}</h2>
    <span class="grow clipped muted"><slot /></span>
    <IconButton
      :icon="ChevronLeft"
      label="Previous scenario"
      :disabled="index === 0"
      @click="chosen = scenarios[index - 1]"
    />
    <span class="muted">{{ formatCount(index + 1) }} of {{ formatCount(scenarios.length) }}</span>
    <IconButton
      :icon="ChevronRight"
      label="Next scenario"
      :disabled="index === scenarios.length - 1"
      @click="chosen = scenarios[index + 1]"
    />
  </div>
</template>
