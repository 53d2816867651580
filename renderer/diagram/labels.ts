import { busName } from '../../app/report/element-columns.ts';
import type { View } from './camera.ts';
import type { Point } from './geometry.ts';
import type { Node } from './graph.ts';

export const LABEL_SIZE = 11;
export const CHARACTER_WIDTH = 6.6;
const TEXT_HEIGHT = 9;
const LONGEST_LABEL = 24;

/** Placed by the left end of its baseline. */
export interface Label extends Point {
  text: string;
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

/** Each label takes the first free corner of its bus. One that finds none drops its name, or is left out. */
export function placeLabels(spots: Spot[], view: View): Label[] {
  const taken = spots.map(({ x, y, radius }): Box => ({
    x: x - radius,
    y: y - radius,
    width: 2 * radius,
    height: 2 * radius,
  }));
  const isFree = (box: Box): boolean =>
    box.x > 0 &&
    box.y > 0 &&
    box.x + box.width < view.width &&
    box.y + box.height < view.height &&
    !taken.some((other) => overlap(box, other));

  return spots.flatMap(({ node, x, y, radius, isNamed }) => {
    for (const text of [...(isNamed && node.name ? [textOf(node)] : []), String(node.id)]) {
      const size = { width: CHARACTER_WIDTH * text.length + 2, height: TEXT_HEIGHT + 2 };
      const corners = [x + radius + 2, x - radius - 1 - size.width].flatMap((left) =>
        [y - size.height - 1, y + 2].map((top) => ({ x: left, y: top, ...size })),
      );
      const box = corners.find(isFree);
      if (!box) continue;
      taken.push(box);
      return [{ text, x: box.x, y: box.y + TEXT_HEIGHT }];
    }
    return [];
  });
}
