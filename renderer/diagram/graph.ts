import type { Layout } from '../../app/api/items.ts';
import type { Case } from '../../app/grid/case.ts';
import type { ElementKind } from '../../app/grid/solution.ts';

/** Width over height. */
const WIDE_PICTURE = 1.9;

export interface Point {
  x: number;
  y: number;
}

/** A bus number, or a generator or branch row from 1. */
export interface ElementRef {
  element: ElementKind;
  id: number;
}

/** In a picture about one unit high, y downwards. */
export interface Node extends Point {
  id: number;
  name: string | undefined;
  generates: boolean;
}

export interface Link {
  id: number;
  from: Node;
  to: Node;
  inService: boolean;
}

export interface Graph {
  grid: Case;
  nodes: Node[];
  nodeOf: Map<number, Node>;
  /** In the order of the case's branches. */
  links: Link[];
}

export function extentOf(values: number[]): { middle: number; length: number } {
  const least = values.reduce((one, other) => Math.min(one, other));
  const most = values.reduce((one, other) => Math.max(one, other));
  return { middle: (least + most) / 2, length: Math.max(most - least, 0.01) };
}

/** A map keeps its shape. A computed layout has none to keep, so it is turned and stretched to suit a screen. */
function fitToScreen({ x, y, geographic }: Layout): Pick<Layout, 'x' | 'y'> {
  if (geographic) return { x, y };
  const [long, short] = extentOf(x).length >= extentOf(y).length ? [x, y] : [y, x];
  const stretch = Math.max(1, (WIDE_PICTURE * extentOf(short).length) / extentOf(long).length);
  return { x: long.map((position) => position * stretch), y: short };
}

export function buildGraph(grid: Case, layout: Layout): Graph {
  const { x, y } = fitToScreen(layout);
  const generating = new Set(grid.generators.filter((unit) => unit.inService).map((unit) => unit.bus));
  const nodes = grid.buses.map(({ id, name }, row) => ({
    id,
    name,
    x: x[row],
    y: 1 - y[row],
    generates: generating.has(id),
  }));
  const nodeOf = new Map(nodes.map((node) => [node.id, node]));
  const links = grid.branches.flatMap((branch, row) => {
    const [from, to] = [nodeOf.get(branch.from), nodeOf.get(branch.to)];
    return from && to ? [{ id: row + 1, from, to, inService: branch.inService }] : [];
  });
  return { grid, nodes, nodeOf, links };
}

/** A generator is drawn as its bus. */
export function shapeOf(
  { grid, nodeOf, links }: Graph,
  { element, id }: ElementRef,
): Node | Link | undefined {
  if (element === 'branch') return links[id - 1];
  return nodeOf.get(element === 'bus' ? id : grid.generators[id - 1].bus);
}

export function centreOf(shape: Node | Link): Point {
  if (!('from' in shape)) return shape;
  return { x: (shape.from.x + shape.to.x) / 2, y: (shape.from.y + shape.to.y) / 2 };
}

/** The nearest bus within `reach`, or else the nearest branch. */
export function elementAt({ nodes, links }: Graph, point: Point, reach: number): ElementRef | undefined {
  const node = nearest(nodes, reach, ({ x, y }) => Math.hypot(x - point.x, y - point.y));
  if (node) return { element: 'bus', id: node.id };
  const link = nearest(links, reach / 2, (candidate) => distanceToLink(point, candidate));
  return link && { element: 'branch', id: link.id };
}

function nearest<Shape>(
  shapes: Shape[],
  reach: number,
  distanceTo: (shape: Shape) => number,
): Shape | undefined {
  let best: Shape | undefined;
  let least = reach;
  for (const shape of shapes) {
    const distance = distanceTo(shape);
    if (distance < least) [best, least] = [shape, distance];
  }
  return best;
}

function distanceToLink({ x, y }: Point, { from, to }: Link): number {
  const runX = to.x - from.x;
  const runY = to.y - from.y;
  const along = ((x - from.x) * runX + (y - from.y) * runY) / (runX ** 2 + runY ** 2);
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(from.x + share * runX - x, from.y + share * runY - y);
}

/** The bus of that number, then those whose names hold the text. */
export function findBuses({ nodes, nodeOf }: Graph, query: string): Node[] {
  const text = query.trim().toLowerCase();
  if (text === '') return [];
  const numbered = nodeOf.get(Number(text));
  const named = nodes.filter((node) => node !== numbered && node.name?.toLowerCase().includes(text));
  return numbered ? [numbered, ...named] : named;
}
