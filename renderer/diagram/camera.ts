import { computed, reactive, type Ref } from 'vue';
import { extentOf, type Graph, type Point } from './graph.ts';

const MARGIN_PX = 30;
/** Roughly the distance between neighbouring buses at which each can be told from the next. */
const CLOSE_SPACING_PX = 50;
const ZOOM_RANGE = { least: 0.7, most: 400 };

/** Maps the graph's positions to pixels: scale, then shift. */
export interface View {
  width: number;
  height: number;
  scale: number;
  shift: Point;
}

/** At zoom 1 the whole network fits, whatever the size of the picture. */
export function useCamera({ nodes }: Graph, width: Ref<number>, height: Ref<number>) {
  const across = extentOf(nodes.map(({ x }) => x));
  const down = extentOf(nodes.map(({ y }) => y));
  const whole = { x: across.middle, y: down.middle, zoom: 1 };
  const aim = reactive({ ...whole });

  const view = computed((): View => {
    const room = (pixels: number): number => Math.max(1, pixels - 2 * MARGIN_PX);
    const scale = aim.zoom * Math.min(room(width.value) / across.length, room(height.value) / down.length);
    const shift = { x: width.value / 2 - scale * aim.x, y: height.value / 2 - scale * aim.y };
    return { width: width.value, height: height.value, scale, shift };
  });

  function pointUnder({ x, y }: Point): Point {
    const { scale, shift } = view.value;
    return { x: (x - shift.x) / scale, y: (y - shift.y) / scale };
  }

  function pan(pixelsRight: number, pixelsDown: number): void {
    const { scale } = view.value;
    aim.x -= pixelsRight / scale;
    aim.y -= pixelsDown / scale;
  }

  /** What lies under `pixel` stays there. */
  function zoom(factor: number, pixel: Point = { x: width.value / 2, y: height.value / 2 }): void {
    const before = pointUnder(pixel);
    aim.zoom = Math.max(ZOOM_RANGE.least, Math.min(ZOOM_RANGE.most, aim.zoom * factor));
    const after = pointUnder(pixel);
    aim.x += before.x - after.x;
    aim.y += before.y - after.y;
  }

  /** Comes close enough for some dozens of buses to be in sight. A small network stays whole. */
  function visit({ x, y }: Point): void {
    const closeZoom = Math.max(
      aim.zoom,
      (aim.zoom * CLOSE_SPACING_PX * Math.sqrt(nodes.length)) / view.value.scale,
    );
    if (closeZoom > 1) Object.assign(aim, { x, y, zoom: closeZoom });
  }

  return { view, pointUnder, pan, zoom, visit, fit: () => void Object.assign(aim, whole) };
}
