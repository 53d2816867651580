<script setup lang="ts">
import { Scan, ZoomIn, ZoomOut } from '@lucide/vue';
import { useElementSize } from '@vueuse/core';
import { computed, shallowRef, toRaw, useTemplateRef, watch } from 'vue';
import { nextTurn, useDrawing } from '../composables/drawing.ts';
import { useKept } from '../stores/memory.ts';
import IconButton from '../ui/IconButton.vue';
import { type KeptAim, leastScale, useCamera } from './camera.ts';
import { describeElement } from './describe.ts';
import ElementTip from './ElementTip.vue';
import type { Point } from './geometry.ts';
import { elementAt, type ElementRef, type Graph, shapeOf } from './graph.ts';
import { keyEntries } from './key.ts';
import { paintScene } from './paint.ts';
import { composeScene, type Look } from './scene.ts';
import { sceneSvg } from './scene-svg.ts';

const ZOOM_STEP = 1.5;
const WHEEL_PIXELS_PER_DOUBLING = 300;
const PAN_STEP_PX = 60;
const REACH_PX = 11;
const LONGEST_CLICK_PX = 4;
const TIP_GAP_PX = 14;
const MOST_LINES_IN_ONE_TURN = 4000;
/** In a smaller picture, the facts of what is selected would cover too much of it. */
const ROOMY_PX = { width: 700, height: 420 };

const { graph, look } = defineProps<{ graph: Graph; look: Look }>();
const emit = defineEmits<{ select: [element: ElementRef | undefined] }>();

const canvas = useTemplateRef('canvas');
const { width, height } = useElementSize(canvas);
const keptAim = useKept<KeptAim | undefined>(() => 'camera', undefined);
const { view, pointUnder, pan, zoom, visit, fit } = useCamera(() => graph, width, height, keptAim);
const scene = () => composeScene(graph, view.value, look);
const { isPending, request } = useDrawing(async () => {
  const composed = scene();
  if (composed.strokes.length > MOST_LINES_IN_ONE_TURN) await nextTurn();
  if (canvas.value) paintScene(canvas.value, composed);
});
watch([view, () => look], request);
defineExpose({ svg: () => sceneSvg(scene(), keyEntries(graph, look), look.shading) });

const hovered = shallowRef<{ element: ElementRef; pixel: Point }>();
let clicked: ElementRef | undefined;
let draggedPixels = 0;

// The picture moves to what was selected elsewhere, but never from under the pointer.
watch([() => look.selected, () => width.value > 0, () => graph], ([selected, isMeasured], [, , before]) => {
  if (graph !== before) hovered.value = undefined;
  const showsNewPart = graph !== before && graph.scope.kind !== 'all';
  const isFromElsewhere = graph !== before || toRaw(selected) !== clicked;
  const shape = isMeasured && selected && isFromElsewhere && !showsNewPart && shapeOf(graph, selected);
  if (shape) visit('path' in shape ? shape.path : [shape]);
});

/** On the side of the pointer that has more room. */
const tipPlace = computed(() => {
  const { x = 0, y = 0 } = hovered.value?.pixel ?? {};
  const side = (at: number, length: number, near: string, far: string) =>
    at < length / 2 ? { [near]: `${at + TIP_GAP_PX}px` } : { [far]: `${length - at + TIP_GAP_PX}px` };
  return { ...side(x, width.value, 'left', 'right'), ...side(y, height.value, 'top', 'bottom') };
});

const pixelOf = ({ offsetX, offsetY }: MouseEvent): Point => ({ x: offsetX, y: offsetY });
const elementUnder = (pixel: Point) => elementAt(graph, pointUnder(pixel), REACH_PX / leastScale(view.value));

function press(event: PointerEvent): void {
  draggedPixels = 0;
  canvas.value?.setPointerCapture(event.pointerId);
}

function move(event: PointerEvent): void {
  const isDragging = canvas.value?.hasPointerCapture(event.pointerId);
  const element = isDragging ? undefined : elementUnder(pixelOf(event));
  hovered.value = element && { element, pixel: pixelOf(event) };
  if (!isDragging) return;
  draggedPixels += Math.hypot(event.movementX, event.movementY);
  pan(event.movementX, event.movementY);
}

function click(event: MouseEvent): void {
  if (draggedPixels <= LONGEST_CLICK_PX) emit('select', (clicked = elementUnder(pixelOf(event))));
}

const KEYS: Record<string, (() => void) | undefined> = {
  ArrowLeft: () => pan(PAN_STEP_PX, 0),
  ArrowRight: () => pan(-PAN_STEP_PX, 0),
  ArrowUp: () => pan(0, PAN_STEP_PX),
  ArrowDown: () => pan(0, -PAN_STEP_PX),
  '+': () => zoom(ZOOM_STEP),
  '=': () => zoom(ZOOM_STEP),
  '-': () => zoom(1 / ZOOM_STEP),
  '0': fit,
  Escape: () => emit('select', undefined),
};

function handleKey(event: KeyboardEvent): void {
  const action = KEYS[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}
</script>

<template>
  <div class="room">
    <canvas
      ref="canvas"
      role="application"
      tabindex="0"
      aria-label="Network diagram. Arrow keys move it, plus and minus zoom, and 0 shows all."
      :aria-busy="isPending"
      :class="{ pointing: hovered }"
      @pointerdown.left="press"
      @pointermove="move"
      @pointerleave="hovered = undefined"
      @click="click"
      @wheel.prevent="zoom(2 ** (-$event.deltaY / WHEEL_PIXELS_PER_DOUBLING), pixelOf($event))"
      @keydown="handleKey"
    />
    <div class="card zoom">
      <IconButton :icon="ZoomIn" label="Zoom in" @click="zoom(ZOOM_STEP)" />
      <IconButton :icon="ZoomOut" label="Zoom out" @click="zoom(1 / ZOOM_STEP)" />
      <IconButton :icon="Scan" label="Show all" @click="fit" />
    </div>
    <div role="status">
      <ElementTip
        v-if="look.selected"
        class="selected"
        :description="describeElement(graph.grid, look.selected, look)"
        :brief="width < ROOMY_PX.width || height < ROOMY_PX.height"
      />
    </div>
    <ElementTip
      v-if="hovered"
      role="tooltip"
      :style="tipPlace"
      :description="describeElement(graph.grid, hovered.element, look)"
    />
  </div>
</template>

<style scoped>
.room {
  position: relative;
  flex: 1;
  border-top: 1px solid var(--border);
}

canvas {
  position: absolute;
  width: 100%;
  height: 100%;
  cursor: grab;
  outline-offset: -2px;
  touch-action: none;
}

.pointing {
  cursor: pointer;
}

.zoom {
  position: absolute;
  right: 4px;
  bottom: 4px;
  display: grid;
}

.selected {
  top: 4px;
  left: 4px;
}
</style>
