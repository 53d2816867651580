<script setup lang="ts">
import { computed, ref, useTemplateRef, watch } from 'vue';
import type { CasePoint } from '../../app/grid/case-point.ts';
import type { Case } from '../../app/grid/case.ts';
import { call } from '../bridge/index.ts';
import SavePicture from '../charts/SavePicture.vue';
import { useLoaded } from '../composables/loaded.ts';
import SelectBox from '../forms/SelectBox.vue';
import { usePreferences } from '../stores/preferences.ts';
import CardFrame from '../ui/CardFrame.vue';
import SearchBox from '../ui/SearchBox.vue';
import WhenLoaded from '../ui/WhenLoaded.vue';
import DiagramCanvas from './DiagramCanvas.vue';
import DiagramKey from './DiagramKey.vue';
import { buildGraph, type ElementRef, findBuses } from './graph.ts';
import { type Overlay, shade } from './shading.ts';

const {
  caseId,
  grid,
  overlays,
  flagged = [],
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
  title?: string;
}>();
const selected = defineModel<ElementRef>('selected');

const preferences = usePreferences();
const canvas = useTemplateRef('canvas');
const graph = useLoaded(
  () => caseId,
  async (id) => buildGraph(grid, await call('cases.layout', { id })),
);

const overlayIndex = ref(0);
watch(
  () => overlays.length,
  () => (overlayIndex.value = 0),
);
const overlayOptions = computed(() => overlays.map(({ label }, value) => ({ label, value })));
const shading = computed(() => {
  const overlay = overlays.at(overlayIndex.value);
  return graph.value && overlay && shade(graph.value, overlay, preferences.chartTheme);
});
const look = computed(() => ({
  theme: preferences.chartTheme,
  shading: shading.value,
  flagged,
  selected: selected.value,
}));

const query = ref('');
const matchIndex = ref(0);
const matches = computed(() => (graph.value ? findBuses(graph.value, query.value) : []));
const searchNote = computed(() => {
  if (query.value.trim() === '' || matches.value.length === 1) return undefined;
  if (matches.value.length === 0) return 'No such bus';
  return `${matchIndex.value + 1} of ${matches.value.length}; Enter for the next`;
});

function showMatch(index: number): void {
  matchIndex.value = index < matches.value.length ? index : 0;
  const node = matches.value.at(matchIndex.value);
  selected.value = node && { element: 'bus', id: node.id };
}
watch(query, () => showMatch(0));
</script>

<template>
  <CardFrame :title :note="searchNote">
    <template #tools>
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
      <SavePicture v-if="canvas" :name="title" :svg="canvas.svg" />
    </template>
    <WhenLoaded v-slot="{ value }" :loaded="graph" waiting="Laying out the network…">
      <DiagramCanvas ref="canvas" :graph="value" :look @select="selected = $event" />
    </WhenLoaded>
    <template #footer>
      <DiagramKey :shading :flag-colour="flagged.length > 0 ? look.theme.limit : undefined" />
    </template>
  </CardFrame>
</template>
