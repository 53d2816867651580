<!-- The network at a solved point. -->
<script setup lang="ts">
import { computed } from 'vue';
import type { CasePoint } from '../../app/grid/case-point.ts';
import type { Case } from '../../app/grid/case.ts';
import type { RatingSet } from '../../app/grid/network.ts';
import type { ElementRef } from './graph.ts';
import NetworkCard from './NetworkCard.vue';
import { pointOverlays } from './point-overlays.ts';
import type { Overlay } from './shading.ts';

const {
  grid,
  point,
  rating,
  overlays = [],
} = defineProps<{
  caseId: number;
  grid: Case;
  point: CasePoint;
  /** What loadings are a share of; A unless given. */
  rating?: RatingSet;
  /** Offered after loading, voltage and angle. */
  overlays?: Overlay[];
  flagged?: ElementRef[];
  out?: ElementRef[];
  started?: ElementRef[];
  /** Limits that bind after a contingency. */
  binding?: ElementRef[];
  title?: string;
}>();
const selected = defineModel<ElementRef>('selected');

const allOverlays = computed(() => [...pointOverlays(grid, point, rating), ...overlays]);
</script>

<template>
  <NetworkCard
    v-model:selected="selected"
    :case-id
    :grid
    :point
    :overlays="allOverlays"
    :flagged
    :out
    :started
    :binding
    :title
  />
</template>
