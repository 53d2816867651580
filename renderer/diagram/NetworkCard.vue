<script setup lang="ts">
import { Maximize2, Minimize2 } from '@lucide/vue';
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { CasePoint } from '../../app/grid/case-point.ts';
import type { Case } from '../../app/grid/case.ts';
import SavePicture from '../charts/SavePicture.vue';
import SelectBox from '../forms/SelectBox.vue';
import AddProjectButton from '../pages/projects/AddProjectButton.vue';
import { useKept } from '../stores/memory.ts';
import { usePreferences } from '../stores/preferences.ts';
import CardFrame from '../ui/CardFrame.vue';
import IconButton from '../ui/IconButton.vue';
import SearchBox from '../ui/SearchBox.vue';
import WhenLoaded from '../ui/WhenLoaded.vue';
import DiagramCanvas from './DiagramCanvas.vue';
import DiagramKey from './DiagramKey.vue';
import { type ElementRef, findBuses } from './graph.ts';
import { keyEntries } from './key.ts';
import { type Overlay, shade } from './shading.ts';
import { useShownPart } from './shown-part.ts';

const {
  caseId,
  grid,
  overlays,
  point,
  flagged,
  out,
  started,
  binding,
  title = 'Network',
} = defineProps<{
  caseId: number;
  grid: Case;
  /** The first is shown at first. */
  overlays: Overlay[];
  point?: CasePoint;
  /** Violations. */
  flagged?: ElementRef[];
  /** What an outage takes out. */
  out?: ElementRef[];
  /** Units that had to be started. */
  started?: ElementRef[];
  /** Limits that bind after a contingency. */
  binding?: ElementRef[];
  title?: string;
}>();
const selected = defineModel<ElementRef>('selected');

const preferences = usePreferences();
const canvas = useTemplateRef('canvas');
const { scope, options, graph } = useShownPart(
  () => caseId,
  () => grid,
  selected,
);
const isEnlarged = ref(false);

// The choice is kept by its label, so that it holds from one hour or outage to the next.
const chosenLabel = useKept(() => 'colour by', '');
const overlayIndex = computed({
  get: () =>
    Math.max(
      0,
      overlays.findIndex(({ label }) => label === chosenLabel.value),
    ),
  set: (index) => (chosenLabel.value = overlays[index].label),
});
const overlayOptions = computed(() => overlays.map(({ label }, value) => ({ label, value })));
const shading = computed(() => {
  const overlay = overlays.at(overlayIndex.value);
  return graph.value && overlay && shade(graph.value, overlay, preferences.chartTheme);
});
const look = computed(() => ({
  theme: preferences.chartTheme,
  shading: shading.value,
  point,
  flagged,
  out,
  started,
  binding,
  selected: selected.value,
}));
const entries = computed(() => (graph.value ? keyEntries(graph.value, look.value) : []));

const query = ref('');
const matchIndex = ref(0);
const matches = computed(() => findBuses(grid, query.value));
const searchNote = computed(() => {
  if (query.value.trim() === '' || matches.value.length === 1) return undefined;
  if (matches.value.length === 0) return 'No such bus';
  return `${matchIndex.value + 1} of ${matches.value.length}; Enter for the next`;
});

function showMatch(index: number): void {
  matchIndex.value = index < matches.value.length ? index : 0;
  const bus = matches.value.at(matchIndex.value);
  selected.value = bus && { element: 'bus', id: bus.id };
}
watch(query, () => showMatch(0));
</script>

<template>
  <CardFrame class="network" :class="{ enlarged: isEnlarged }" :title @keydown.esc="isEnlarged = false">
    <template #tools>
      <SelectBox v-model="scope" class="part" small label="Part of the network" :options />
      <SelectBox
        v-if="overlays.length > 1"
        v-model="overlayIndex"
        small
        label="Colour by"
        :options="overlayOptions"
      />
      <SearchBox
        v-model="query"
        label="Find a bus by number or name"
        placeholder="Find a bus"
        @keydown.enter="showMatch(matchIndex + 1)"
      />
      <AddProjectButton v-if="selected" :grid :element="selected" />
      <SavePicture v-if="canvas" :name="title" :svg="canvas.svg" />
      <IconButton
        :icon="isEnlarged ? Minimize2 : Maximize2"
        :label="isEnlarged ? 'Back to the page' : 'Fill the window'"
        @click="isEnlarged = !isEnlarged"
      />
    </template>
    <p v-if="searchNote" class="found card small muted">{{ searchNote }}</p>
    <WhenLoaded v-slot="{ value }" :loaded="graph" waiting="Laying out the network…">
      <DiagramCanvas ref="canvas" :graph="value" :look @select="selected = $event" />
    </WhenLoaded>
    <template #footer>
      <DiagramKey :entries :shading />
    </template>
  </CardFrame>
</template>

<style scoped>
.network {
  position: relative;
  container-type: inline-size;
}

.network.enlarged {
  position: fixed;
  inset: 8px;
  z-index: 10;
  height: auto;
  box-shadow: 0 0 0 8px var(--page);
}

.network .part {
  flex: 0 1 auto;
  max-width: 200px;
  field-sizing: content;
}

.found {
  position: absolute;
  top: 70px;
  right: 4px;
  z-index: 1;
  padding: 1px 8px;
}

/* The tools need the whole line. */
@container (width < 560px) {
  .network :deep(header) {
    gap: 4px;
    padding: 0 4px 0 8px;
  }

  .network :deep(header > :is(h2, .grow)) {
    display: none;
  }

  .network :deep(.search.search) {
    flex: 1 1 70px;
    min-width: 70px;
  }
}
</style>
