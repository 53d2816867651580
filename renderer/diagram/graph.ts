import type { Layout } from '../../app/api/items.ts';
import type { Bus, Case } from '../../app/grid/case.ts';
import type { ElementRef } from '../../app/report/element-columns.ts';
import { between, boxOf, distance, distanceToPath, type Point } from './geometry.ts';
import { rankOf, voltageLevels } from './levels.ts';
import { route, type Wire } from './routing.ts';
import { busesIn, type Scope, WHOLE_NETWORK } from './scope.ts';

export type { ElementRef };

/** Width over height. */
const USUAL_PICTURE = 1.6;
/** The least distance between buses, as a share of their distance if they were spread evenly. */
const GAP_SHARE = { map: 0.4, computed: 0.5 };
const FRINGE_SHARE = 0.08;

/** In a picture about one unit high, y downwards. */
export interface Node extends Point {
  id: number;
  row: number;
  name: string | undefined;
  /** Of its voltage level. */
  rank: number;
  /** Rows of the case's generators. */
  units: number[];
  /** Shown only as the far end of a tie line. */
  isFringe: boolean;
}

export interface Link extends Wire {
  id: number;
  from: Node;
  to: Node;
  /** A transformer has that of its lower side. */
  rank: number;
  /** Its ends are in different areas. */
  isTie: boolean;
}

export interface Graph {
  grid: Case;
  scope: Scope;
  isMap: boolean;
  levels: number[];
  /** The least distance between two buses. */
  gap: number;
  /** Highest voltage first. */
  nodes: Node[];
  nodeOf: Map<number, Node>;
  /** Highest voltage last, so that it is drawn on top. */
  links: Link[];
  linkOf: Map<number, Link>;
}

/** A map keeps its shape. A computed layout has none to keep, so it is turned and stretched to suit a screen. */
function fitToScreen(nodes: Node[]): void {
  const { width, height } = boxOf(nodes.filter((node) => !node.isFringe));
  const stretch = (USUAL_PICTURE * Math.min(width, height)) / Math.max(width, height);
  for (const node of nodes) {
    if (height > width) [node.x, node.y] = [node.y, node.x];
    node.x *= Math.max(stretch, 0.5);
  }
}

/** The far end of a tie line may be anywhere. It is brought to just outside the area. */
function drawInFringe(nodes: Node[]): void {
  const { x, y, width, height } = boxOf(nodes.filter((node) => !node.isFringe));
  const margin = FRINGE_SHARE * Math.max(width, height);
  for (const node of nodes.filter(({ isFringe }) => isFringe)) {
    const beyond = Math.max(
      Math.abs(node.x - x) / (width / 2 + margin),
      Math.abs(node.y - y) / (height / 2 + margin),
    );
    if (beyond > 1) Object.assign(node, between({ x, y }, node, 1 / beyond));
  }
}

function gapOf(nodes: Node[], isMap: boolean): number {
  const core = nodes.filter((node) => !node.isFringe);
  const { width, height } = boxOf(core);
  const area = Math.max(width * height, Math.max(width, height) ** 2 / 4);
  return GAP_SHARE[isMap ? 'map' : 'computed'] * Math.sqrt(area / Math.max(core.length, 12));
}

export async function buildGraph(grid: Case, layout: Layout, scope = WHOLE_NETWORK): Promise<Graph> {
  const { core, fringe } = busesIn(grid, scope);
  const levels = voltageLevels(grid);
  const nodes: Node[] = [];
  grid.buses.forEach(({ id, name, baseKv }, row) => {
    if (!core.has(id) && !fringe.has(id)) return;
    const [x, y] = [layout.x[row], 1 - layout.y[row]];
    nodes.push({ x, y, id, row, name, rank: rankOf(levels, baseKv), units: [], isFringe: fringe.has(id) });
  });
  nodes.sort((one, other) => one.rank - other.rank);
  const nodeOf = new Map(nodes.map((node) => [node.id, node]));
  grid.generators.forEach((unit, row) => nodeOf.get(unit.bus)?.units.push(row));
  const links: Link[] = [];
  grid.branches.forEach((branch, row) => {
    const [from, to] = [nodeOf.get(branch.from), nodeOf.get(branch.to)];
    if (!from || !to || from === to || (from.isFringe && to.isFringe)) return;
    const isTie = grid.buses[from.row].area !== grid.buses[to.row].area;
    links.push({ from, to, path: [], id: row + 1, rank: Math.max(from.rank, to.rank), isTie });
  });
  links.sort((one, other) => other.rank - one.rank);
  const isMap = layout.geographic;
  if (!isMap) fitToScreen(nodes);
  drawInFringe(nodes);
  const gap = gapOf(nodes, isMap);
  await route(nodes, links, gap);
  const linkOf = new Map(links.map((link) => [link.id, link]));
  return { grid, scope, isMap, levels, gap, nodes, nodeOf, links, linkOf };
}

/** A generator is drawn as its bus. Undefined for what the graph leaves out. */
export function shapeOf(
  { grid, nodeOf, linkOf }: Graph,
  { element, id }: ElementRef,
): Node | Link | undefined {
  if (element === 'branch') return linkOf.get(id);
  return nodeOf.get(element === 'bus' ? id : grid.generators[id - 1]?.bus);
}

/** The nearest bus within `reach`, or else the nearest branch. */
export function elementAt({ nodes, links }: Graph, point: Point, reach: number): ElementRef | undefined {
  const node = nearest(nodes, reach, (candidate) => distance(point, candidate));
  if (node) return { element: 'bus', id: node.id };
  const link = nearest(links, reach / 2, ({ path }) => distanceToPath(point, path));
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
    const away = distanceTo(shape);
    if (away < least) [best, least] = [shape, away];
  }
  return best;
}

/** The bus of that number, then those whose names hold the text. */
export function findBuses({ buses }: Case, query: string): Bus[] {
  const text = query.trim().toLowerCase();
  if (text === '') return [];
  const numbered = buses.find(({ id }) => id === Number(text));
  const named = buses.filter((bus) => bus !== numbered && bus.name?.toLowerCase().includes(text));
  return numbered ? [numbered, ...named] : named;
}
