import { busName } from '../../app/report/element-columns.ts';
import type { View } from './camera.ts';
import { boxOf, type Point } from './geometry.ts';
import type { Node } from './graph.ts';
import type { Stroke } from './symbols.ts';

export const LABEL_SIZE = 11;
export const CHARACTER_WIDTH = 6.6;
const TEXT_HEIGHT = 9;
const LONGEST_LABEL = 24;
/** They cover the lower right corner. */
const ZOOM_BUTTONS = { width: 34, height: 86 };

/** Placed by the left end of its baseline. */
export interface Label extends Point {
  text: string;
  /** It may lie over a line. */
  needsRim?: boolean;
}

interface Box extends Point {
  width: number;
  height: number;
}

const overlap = (one: Box, other: Box): boolean =>
  one.x < other.x + other.width &&
  other.x < one.x + one.width &&
  one.y < other.y + other.height &&
  other.y < one.y + one.height;

function boxAround(points: Point[]): Box {
  const { x, y, width, height } = boxOf(points);
  return { x: x - width / 2, y: y - height / 2, width, height };
}

function textOf(node: Node): string {
  const text = busName(node);
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

/** Where a bus is drawn, and how much room it takes with any ring around it. */
export interface Spot extends Point {
  node: Node;
  radius: number;
  isNamed: boolean;
}

/** Whether a line passes through the box: it does unless all four corners are on one side of it. */
function crosses({ x, y, width, height }: Box, from: Point, to: Point): boolean {
  if (Math.max(from.x, to.x) < x || Math.min(from.x, to.x) > x + width) return false;
  if (Math.max(from.y, to.y) < y || Math.min(from.y, to.y) > y + height) return false;
  const [runX, runY] = [to.x - from.x, to.y - from.y];
  const offCentre = (x + width / 2 - from.x) * runY - (y + height / 2 - from.y) * runX;
  return 2 * Math.abs(offCentre) < width * Math.abs(runY) + height * Math.abs(runX);
}

function placesAround({ x, y, radius }: Spot, text: string): Box[] {
  const [width, height] = [CHARACTER_WIDTH * text.length + 2, TEXT_HEIGHT + 2];
  const sides = [x + radius + 2, x - radius - 1 - width];
  return [
    ...sides.flatMap((left) => [y - height - 2, y + 3, y - height / 2].map((top) => ({ x: left, y: top }))),
    ...[y - radius - height - 2, y + radius + 3].map((top) => ({ x: x - width / 2, y: top })),
  ].map((corner) => ({ ...corner, width, height }));
}

/** Each label takes a free place beside its bus, if possible off the lines. One that finds none drops its name, or is left out. */
export function placeLabels(spots: Spot[], lines: Stroke[], { width, height }: View): Label[] {
  const taken = spots.map(({ x, y, radius }): Box => ({
    x: x - radius,
    y: y - radius,
    width: 2 * radius,
    height: 2 * radius,
  }));
  taken.push({ x: width - ZOOM_BUTTONS.width, y: height - ZOOM_BUTTONS.height, ...ZOOM_BUTTONS });
  const isInside = (box: Box): boolean =>
    box.x > 0 && box.y > 0 && box.x + box.width < width && box.y + box.height < height;
  const lineBoxes = lines.map(({ path }) => Object.assign(boxAround(path), { path }));

  return spots.flatMap((spot) => {
    const { node, isNamed } = spot;
    for (const text of [...(isNamed && node.name ? [textOf(node)] : []), String(node.id)]) {
      const places = placesAround(spot, text);
      const surroundings = boxAround(
        places.flatMap((box) => [box, { x: box.x + box.width, y: box.y + box.height }]),
      );
      const nearBoxes = taken.filter((box) => overlap(box, surroundings));
      const free = places.filter((box) => isInside(box) && !nearBoxes.some((other) => overlap(box, other)));
      if (free.length === 0) continue;
      const nearLines = lineBoxes.filter((box) => overlap(box, surroundings));
      const clear = free.find(
        (box) =>
          !nearLines.some(({ path }) =>
            path.some((point, end) => end > 0 && crosses(box, path[end - 1], point)),
          ),
      );
      const box = clear ?? free[0];
      taken.push(box);
      return [{ text, x: box.x, y: box.y + TEXT_HEIGHT, needsRim: !clear || lines.length === 0 }];
    }
    return [];
  });
}
