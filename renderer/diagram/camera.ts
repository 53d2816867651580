import { computed, reactive, ref, type Ref, watch } from 'vue';
import { boxOf, type Point } from './geometry.ts';
import type { Graph } from './graph.ts';

const MARGIN_PX = { x: 44, y: 20 };
/** The gap between buses at which each can be told from the next. */
const CLOSE_GAP_PX = 30;
/** Across a square picture. With more, a large one holds too many buses to label. */
const CLOSE_GAPS_IN_SIGHT = 22;
const ZOOM_RANGE = { least: 0.7, most: 400 };
/** How far a computed layout is pulled out of shape to fill the picture. */
const MOST_STRETCH = 1.9;

/** Maps the graph's positions to pixels: scale, then shift. */
export interface View {
  width: number;
  height: number;
  scale: Point;
  shift: Point;
}

/** Where the camera last stood over one part of the network. */
export interface KeptAim {
  part: string;
  aim: Point & { zoom: number };
}

/** No length of the graph is drawn shorter than this many times itself. */
export const leastScale = ({ scale }: View): number => Math.min(scale.x, scale.y);

/** At zoom 1 the whole graph fits, whatever the size of the picture. */
export function useCamera(
  graph: () => Graph,
  width: Ref<number>,
  height: Ref<number>,
  kept: Ref<KeptAim | undefined> = ref(),
) {
  const box = computed(() => boxOf(graph().nodes));
  const aim = reactive({ x: 0, y: 0, zoom: 1 });
  const fit = (): void => void Object.assign(aim, { x: box.value.x, y: box.value.y, zoom: 1 });

  const part = (): string => JSON.stringify(graph().scope);
  const resume = () => (kept.value?.part === part() ? Object.assign(aim, kept.value.aim) : fit());
  watch(graph, resume, { immediate: true, flush: 'sync' });
  watch(aim, () => (kept.value = { part: part(), aim: { ...aim } }));

  function scaleToFit(size: { width: number; height: number }): Point {
    return {
      x: Math.max(1, width.value - 2 * MARGIN_PX.x) / size.width,
      y: Math.max(1, height.value - 2 * MARGIN_PX.y) / size.height,
    };
  }

  const view = computed((): View => {
    const { x, y } = scaleToFit(box.value);
    const most = Math.min(x, y) * (graph().isMap ? 1 : MOST_STRETCH);
    const scale = { x: aim.zoom * Math.min(x, most), y: aim.zoom * Math.min(y, most) };
    const shift = { x: width.value / 2 - scale.x * aim.x, y: height.value / 2 - scale.y * aim.y };
    return { width: width.value, height: height.value, scale, shift };
  });

  function pointUnder({ x, y }: Point): Point {
    const { scale, shift } = view.value;
    return { x: (x - shift.x) / scale.x, y: (y - shift.y) / scale.y };
  }

  function pan(pixelsRight: number, pixelsDown: number): void {
    const { scale } = view.value;
    aim.x -= pixelsRight / scale.x;
    aim.y -= pixelsDown / scale.y;
  }

  /** What lies under `pixel` stays there. */
  function zoom(factor: number, pixel: Point = { x: width.value / 2, y: height.value / 2 }): void {
    const before = pointUnder(pixel);
    aim.zoom = Math.max(ZOOM_RANGE.least, Math.min(ZOOM_RANGE.most, aim.zoom * factor));
    const after = pointUnder(pixel);
    aim.x += before.x - after.x;
    aim.y += before.y - after.y;
  }

  /** Comes close enough to read, with all the points in sight. A small network stays whole. */
  function visit(points: Point[]): void {
    const { scale } = view.value;
    const target = boxOf(points);
    const gapPx = Math.max(CLOSE_GAP_PX, Math.sqrt(width.value * height.value) / CLOSE_GAPS_IN_SIGHT);
    const closer = Math.max(1, gapPx / (graph().gap * leastScale(view.value)));
    const fitting = scaleToFit(target);
    const most = points.length > 1 ? 0.8 * Math.min(fitting.x / scale.x, fitting.y / scale.y) : Infinity;
    const wanted = aim.zoom * Math.min(closer, most);
    if (wanted > 1.2) Object.assign(aim, { x: target.x, y: target.y, zoom: wanted });
    else fit();
  }

  return { view, pointUnder, pan, zoom, visit, fit };
}
