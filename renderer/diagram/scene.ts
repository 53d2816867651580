// What is in sight of the network, as plain shapes in pixels, for the canvas and for a saved picture alike.
import type { ChartTheme } from '../../app/report/theme.ts';
import type { View } from './camera.ts';
import { type ElementRef, type Graph, type Link, type Node, type Point, shapeOf } from './graph.ts';
import { type Label, placeLabels } from './labels.ts';
import type { Shading } from './shading.ts';

const MOST_LABELLED_BUSES = 400;

export interface Stroke {
  from: Point;
  to: Point;
  colour: string;
  width: number;
  dashed?: boolean;
}

export interface Dot extends Point {
  radius: number;
  square: boolean;
  fill?: string;
  outline?: { colour: string; width: number };
}

export interface Scene {
  width: number;
  height: number;
  theme: ChartTheme;
  strokes: Stroke[];
  dots: Dot[];
  labels: Label[];
}

export interface Look {
  theme: ChartTheme;
  shading: Shading | undefined;
  /** Drawn in the colour of a broken limit. */
  flagged: ElementRef[];
  selected: ElementRef | undefined;
}

export function composeScene(graph: Graph, view: View, look: Look): Scene {
  const { width, height, scale, shift } = view;
  const { theme, shading, flagged, selected } = look;
  const place = ({ x, y }: Point): Point => ({ x: x * scale + shift.x, y: y * scale + shift.y });
  const inSight = sightTest(view);
  const radius = Math.max(1.5, Math.min(7, (0.11 * scale) / Math.sqrt(graph.nodes.length)));
  const colours = shading?.colours ?? new Map<Node | Link, string>();
  const lineWidth = radius < 3 ? 1 : 1.4;

  const stroke = (link: Link): Stroke => ({
    from: place(link.from),
    to: place(link.to),
    colour: colours.get(link) ?? theme.axis,
    width: colours.has(link) && radius > 2 ? 2.5 : lineWidth,
    dashed: !link.inService,
  });
  const plainFill = (node: Node): string => (node.generates ? theme.restored : theme.muted);
  const rim = radius >= 3 ? { colour: shading ? theme.muted : theme.surface, width: 1 } : undefined;
  const dot = (node: Node): Dot => {
    const { x, y } = place(node);
    const fill = colours.get(node) ?? (shading ? theme.axis : plainFill(node));
    return { x, y, radius, square: node.generates, fill, outline: rim };
  };

  const nodes = graph.nodes.filter((node) => inSight(node, node));
  const strokes = graph.links.filter(({ from, to }) => inSight(from, to)).map(stroke);
  const dots = nodes.map(dot);
  const ringRadii = new Map<Node, number>();
  const highlight = (element: ElementRef, colour: string, size: number): void => {
    const shape = shapeOf(graph, element);
    if (!shape) return;
    if ('from' in shape) return void strokes.push({ ...stroke(shape), colour, width: size });
    const ring = { ...place(shape), radius: radius + size + 1, square: false, outline: { colour, width: 2 } };
    dots.push(ring);
    if (!ringRadii.has(shape)) ringRadii.set(shape, ring.radius);
  };
  if (selected) highlight(selected, theme.text, 7);
  for (const element of flagged) highlight(element, theme.limit, 3.5);

  const labelled = nodes.length <= MOST_LABELLED_BUSES ? nodes : [];
  const spots = labelled.map((node) => ({ ...place(node), node, radius: ringRadii.get(node) ?? radius }));
  const labels = placeLabels(spots, view);
  return { width, height, theme, strokes, dots, labels };
}

/** Whether the box between two points of the graph touches the picture. */
function sightTest({ width, height, scale, shift }: View): (one: Point, other: Point) => boolean {
  const [left, top] = [-shift.x / scale, -shift.y / scale];
  const [right, bottom] = [left + width / scale, top + height / scale];
  return (one, other) =>
    Math.max(one.x, other.x) >= left &&
    Math.min(one.x, other.x) <= right &&
    Math.max(one.y, other.y) >= top &&
    Math.min(one.y, other.y) <= bottom;
}
