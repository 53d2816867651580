<script setup lang="ts">
import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { type DropTarget, importDrop } from '../actions/importing.ts';
import { SECTIONS } from './sections.ts';

const ZONES = [
  {
    target: 'case',
    icon: SECTIONS.cases.icon,
    title: 'Import as a case',
    text: 'MATPOWER, PSS/E RAW, PowerModels, pandapower or OPFData',
  },
  {
    target: 'schedule',
    icon: SECTIONS.schedule.icon,
    title: 'Restore as a schedule',
    text: 'Hourly tables of dispatch, loads and the like',
  },
  {
    target: 'solutions',
    icon: SECTIONS.datasets.icon,
    title: 'Import as solutions',
    text: 'Solution files, tables of loads, or a dataset folder',
  },
] as const;

const isDragging = ref(false);
const aimedAt = ref<DropTarget>();

useEventListener(
  'dragenter',
  ({ dataTransfer }) => (isDragging.value = dataTransfer?.types.includes('Files') ?? false),
);
useEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? (isDragging.value = false));

async function drop({ dataTransfer }: DragEvent, target: DropTarget): Promise<void> {
  isDragging.value = false;
  if (dataTransfer) await importDrop(dataTransfer, target);
}
</script>

<template>
  <div v-if="isDragging" class="zones">
    <div
      v-for="{ target, icon, title, text } in ZONES"
      :key="target"
      class="zone"
      :class="{ aimed: aimedAt === target }"
      @dragover.prevent="aimedAt = target"
      @drop.prevent="drop($event, target)"
    >
      <component :is="icon" />
      <h2>{{ title }}</h2>
      <p class="muted">{{ text }}</p>
    </div>
  </div>
</template>

<style scoped>
.zones {
  position: fixed;
  inset: 0;
  z-index: 4000;
  display: grid;
  grid-template-columns: repeat(3, 1fr);
  background: color-mix(in srgb, var(--page) 94%, transparent);
}

.zone {
  display: grid;
  place-content: center;
  justify-items: center;
  gap: 6px;
  padding: 36px;
  text-align: center;
  border-radius: 28px;
  outline: 2px dashed var(--control);
  outline-offset: -18px;
}

.zone > * {
  pointer-events: none;
}

.aimed {
  background: var(--accent-soft);
  color: var(--accent);
  outline-color: var(--accent);
}

.lucide {
  width: 36px;
  height: 36px;
}

h2 {
  font-size: 18px;
}
</style>
