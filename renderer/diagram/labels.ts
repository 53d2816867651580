import type { View } from './camera.ts';
import type { Node, Point } from './graph.ts';

export const LABEL_SIZE = 11;
const CHARACTER_WIDTH = 6.6;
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

function textOf({ id, name }: Node): string {
  const text = name ? `${id} ${name}` : String(id);
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

/** Each label takes the first free corner of its bus, which lies at `pixels`. One that finds none is left out. */
export function placeLabels(nodes: Node[], pixels: Point[], radius: number, view: View): Label[] {
  const taken: Box[] = pixels.map(({ x, y }) => ({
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

  return nodes.flatMap((node, index) => {
    const text = textOf(node);
    const { x, y } = pixels[index];
    const size = { width: CHARACTER_WIDTH * text.length + 2, height: TEXT_HEIGHT + 2 };
    const corners = [x + radius + 2, x - radius - 1 - size.width].flatMap((left) =>
      [y - size.height - 1, y + 2].map((top) => ({ x: left, y: top, ...size })),
    );
    const box = corners.find(isFree);
    if (!box) return [];
    taken.push(box);
    return [{ text, x: box.x, y: box.y + TEXT_HEIGHT }];
  });
}
