// What is in sight of the network, as plain shapes in pixels, for the canvas and for a saved picture alike.
import type { CasePoint } from '../../app/grid/case-point.ts';
import type { ChartTheme } from '../../app/report/theme.ts';
import { leastScale, type View } from './camera.ts';
import { middleOf, type Point } from './geometry.ts';
import { type ElementRef, type Graph, type Link, type Node, shapeOf } from './graph.ts';
import { type Label, placeLabels } from './labels.ts';
import { levelStyles } from './levels.ts';
import { CLEARANCE } from './routing.ts';
import type { Shading } from './shading.ts';
import {
  busDot,
  type BusState,
  type Dot,
  outageMark,
  ring,
  type Shape,
  startMark,
  type Stroke,
  tieMark,
} from './symbols.ts';

const MOST_LABELLED_BUSES = 500;
/** The room between buses that labels need. Those that are marked have them anyway. */
const LABELLED_GAP_PX = { numbers: 15, names: 28 };
const MOST_MARKED_LABELS = 12;
const BUS_RADIUS_PX = { least: 1, most: 6.5 };
const WIDEST_LINE_PX = { least: 1, most: 3.6 };
const OUTAGE_RADIUS_PX = 7;
const RING_MARGIN_PX = 3.5;
const FEW_VIOLATIONS = 30;
/** As the last two digits of a colour. */
const HALO_OPACITY = '55';

export interface Scene {
  width: number;
  height: number;
  theme: ChartTheme;
  /** In the order of drawing: what lies behind the branches, the branches, the buses, and what marks them. */
  halos: Stroke[];
  strokes: Stroke[];
  dots: Dot[];
  marks: Shape[];
  labels: Label[];
}

export interface Look {
  theme: ChartTheme;
  shading?: Shading;
  /** Without one, what is in service is as the case stores it. */
  point?: CasePoint;
  /** Drawn in the colour of a broken limit. */
  flagged?: ElementRef[];
  out?: ElementRef[];
  started?: ElementRef[];
  binding?: ElementRef[];
  selected?: ElementRef;
}

export function busState({ grid }: Graph, { row, units }: Node, point?: CasePoint): BusState {
  if (point ? point.buses.vm[row] === 0 : grid.buses[row].type === 'isolated') return 'dead';
  if (units.length === 0) return 'plain';
  const runs = (unit: number) => (point ? point.generators.on[unit] : grid.generators[unit].inService);
  return units.some(runs) ? 'generating' : 'idle';
}

export function isOpen({ grid }: Graph, { id }: Link, point?: CasePoint): boolean {
  return point ? !point.branches.closed[id - 1] : !grid.branches[id - 1].inService;
}

/** By rank. Voltage levels have their colours only while nothing else is shown by colour. */
export function lineStyles({ levels }: Graph, { theme, shading }: Look): ReturnType<typeof levelStyles> {
  const styles = levelStyles(levels, theme);
  return shading ? styles.map(({ weight }) => ({ weight, colour: theme.axis })) : styles;
}

/** A bus, corners included, and half the widest line fit in the clearance, down to where they would vanish. */
function sizesFor(gapPx: number): { radius: number; widest: number } {
  const within = ({ least, most }: typeof BUS_RADIUS_PX, size: number) =>
    Math.max(least, Math.min(most, size));
  const clearance = CLEARANCE * gapPx;
  return {
    radius: within(BUS_RADIUS_PX, 0.58 * clearance),
    widest: within(WIDEST_LINE_PX, 0.44 * clearance),
  };
}

export function composeScene(graph: Graph, view: View, look: Look): Scene {
  const { width, height, scale, shift } = view;
  const { theme, shading, point } = look;
  const place = ({ x, y }: Point): Point => ({ x: x * scale.x + shift.x, y: y * scale.y + shift.y });
  const gapPx = graph.gap * leastScale(view);
  const { radius, widest } = sizesFor(gapPx);
  // A line much under a pixel wide is too faint to show its colour.
  const thinnest = Math.min(1, 0.55 * widest);
  const styles = lineStyles(graph, look);
  const colours = shading?.colours;
  const [broken, out] = [shapesOf(graph, look.flagged), shapesOf(graph, look.out)];
  const colourOf = (link: Link): string => {
    if (out.has(link)) return theme.text;
    return broken.has(link) ? theme.limit : (colours?.get(link) ?? styles[link.rank].colour);
  };

  const stroke = (link: Link): Stroke => ({
    path: link.path.map(place),
    colour: colourOf(link),
    width: Math.max(thinnest, widest * styles[link.rank].weight),
    dashed: out.has(link) || isOpen(graph, link, point),
  });
  const plainFill = (node: Node): string => {
    if (node.isFringe) return theme.axis;
    if (shading) return shading.overlay.element === 'branch' ? theme.methods.initial : theme.axis;
    return graph.levels.length === 0 && node.units.length > 0 ? theme.restored : styles[node.rank].colour;
  };
  const dot = (node: Node): Dot =>
    busDot(place(node), busState(graph, node, point), radius, colours?.get(node) ?? plainFill(node), theme);

  const inSight = sightTest(view, graph.gap);
  const nodes = graph.nodes.filter((node) => inSight(node, node));
  const links = graph.links.filter(({ from, to }) => inSight(from, to));
  const strokes = links.map(stroke);
  const ties = links
    .filter(({ isTie }) => isTie)
    .map(({ path, from, to }) => {
      const along = { x: (to.x - from.x) * scale.x, y: (to.y - from.y) * scale.y };
      return tieMark(place(middleOf(path)), along, widest + radius / 2, theme);
    });
  const { halos, marks, marked } = markElements(graph, look, { place, radius, widest });

  const hasRoom = gapPx >= LABELLED_GAP_PX.numbers && nodes.length <= MOST_LABELLED_BUSES;
  const spots = [...new Set([...marked.keys(), ...(hasRoom ? nodes : [])])]
    .filter((node) => inSight(node, node))
    .slice(0, hasRoom ? MOST_LABELLED_BUSES : MOST_MARKED_LABELS)
    .map((node) => ({
      ...place(node),
      node,
      radius: marked.get(node) ?? radius,
      isNamed: marked.has(node) || gapPx >= LABELLED_GAP_PX.names,
    }));
  return {
    width,
    height,
    theme,
    halos,
    strokes,
    dots: nodes.map(dot),
    marks: [...ties, ...marks],
    labels: placeLabels(spots, hasRoom ? strokes : [], view),
  };
}

function shapesOf(graph: Graph, elements: ElementRef[] = []): Set<Node | Link> {
  return new Set(elements.flatMap((element) => shapeOf(graph, element) ?? []));
}

/** `marked` has the buses that are marked or end a marked branch, each with the radius that it then takes up. */
function markElements(
  graph: Graph,
  { theme, selected, flagged, out, started, binding }: Look,
  { place, radius, widest }: { place: (point: Point) => Point; radius: number; widest: number },
): Pick<Scene, 'halos' | 'marks'> & { marked: Map<Node, number> } {
  const [halos, marks]: [Stroke[], Shape[]] = [[], []];
  const marked = new Map<Node, number>();
  const claim = (shape: Node | Link, room: number): void => {
    if ('path' in shape) [shape.from, shape.to].forEach((end) => claim(end, radius));
    else marked.set(shape, Math.max(room, marked.get(shape) ?? 0));
  };
  const highlight = (shape: Node | Link, colour: string, margin: number): void => {
    claim(shape, radius + margin);
    if (!('path' in shape)) marks.push(ring(place(shape), radius + margin, colour));
    else
      halos.push({
        path: shape.path.map(place),
        colour: colour + HALO_OPACITY,
        width: widest + 1.5 * margin,
      });
  };
  for (const shape of shapesOf(graph, selected && [selected]))
    highlight(shape, theme.text, 2 * RING_MARGIN_PX);
  const [lost, broken] = [shapesOf(graph, out), shapesOf(graph, flagged)];
  for (const shape of lost) claim(shape, OUTAGE_RADIUS_PX);
  // A few rings must catch the eye. Many must leave the network to be seen.
  const margin = broken.size > FEW_VIOLATIONS ? Math.min(RING_MARGIN_PX, 0.6 * radius) : RING_MARGIN_PX;
  for (const shape of shapesOf(graph, binding)) highlight(shape, theme.methods.distributed, RING_MARGIN_PX);
  for (const shape of broken) highlight(shape, theme.limit, margin);
  for (const shape of lost)
    marks.push(...outageMark(place('path' in shape ? middleOf(shape.path) : shape), OUTAGE_RADIUS_PX, theme));
  for (const shape of shapesOf(graph, started)) {
    if ('path' in shape) continue;
    claim(shape, radius + 3);
    const { x, y } = place(shape);
    marks.push(...startMark({ x, y: y - radius - 6 }, theme));
  }
  return { halos, marks, marked };
}

/** Whether the box between two points of the graph comes within `margin` of the picture. */
function sightTest(
  { width, height, scale, shift }: View,
  margin: number,
): (one: Point, other: Point) => boolean {
  const [left, top] = [-shift.x / scale.x - margin, -shift.y / scale.y - margin];
  const [right, bottom] = [(width - shift.x) / scale.x + margin, (height - shift.y) / scale.y + margin];
  return (one, other) =>
    Math.max(one.x, other.x) >= left &&
    Math.min(one.x, other.x) <= right &&
    Math.max(one.y, other.y) >= top &&
    Math.min(one.y, other.y) <= bottom;
}
