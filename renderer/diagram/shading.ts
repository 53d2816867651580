import type { ElementKind } from '../../app/grid/solution.ts';
import { type Figure, isKnown } from '../../app/report/format.ts';
import type { ChartTheme } from '../../app/report/theme.ts';
import { type Graph, type Link, type Node, shapeOf } from './graph.ts';

const SHADES = 24;

/** A value to colour the network by. */
export interface Overlay {
  label: string;
  element: ElementKind;
  /** Pairs of an element's id and its value. Worked out only once the overlay is chosen. */
  values(): [id: number, value: Figure][];
  /** With the unit. */
  format(value: number): string;
  logarithmic?: boolean;
  /** For a change: which sign is the harm. The scale is then centred on no change. */
  harm?: 'rise' | 'fall';
  /** The ends of the scale, so that a colour means the same from one point to the next. */
  range?: [least: number, most: number];
}

export interface Shading {
  overlay: Overlay;
  values: Map<number, number>;
  least: number;
  most: number;
  /** From least to most. */
  shades: string[];
  colours: Map<Node | Link, string>;
}

export function shade(graph: Graph, overlay: Overlay, theme: ChartTheme): Shading | undefined {
  const place = overlay.logarithmic ? Math.log : (value: number) => value;
  const values = new Map<number, number>();
  for (const [id, value] of overlay.values())
    if (isKnown(value) && isKnown(place(value))) values.set(id, value);
  if (values.size === 0) return undefined;
  const sorted = Float64Array.from(values.values()).sort();
  const ends = [sorted[0], sorted[sorted.length - 1]];
  const reach = Math.max(...ends.map(Math.abs));
  const [least, most] = overlay.range ?? (overlay.harm ? [-reach, reach] : ends);
  const span = place(most) - place(least);
  // The ramp's first colours are too near the background's for a thin line.
  const diverging = [theme.restored, theme.axis, theme.limit];
  const stops = { rise: diverging, fall: diverging.toReversed(), none: theme.sequential.slice(2) };
  const shades = spread(stops[overlay.harm ?? 'none']);
  const shareOf = (value: number): number => (span > 0 ? (place(value) - place(least)) / span : 0.6);
  const colourOf = (value: number): string =>
    shades[Math.round((SHADES - 1) * Math.max(0, Math.min(1, shareOf(value))))];
  const colours: Shading['colours'] = new Map();
  // A bus with several units has the colour of the largest value.
  const entries =
    overlay.element === 'generator'
      ? [...values].sort(([, one], [, other]) => Math.abs(one) - Math.abs(other))
      : values;
  for (const [id, value] of entries) {
    const shape = shapeOf(graph, { element: overlay.element, id });
    if (shape) colours.set(shape, colourOf(value));
  }
  return { overlay, values, least, most, shades, colours };
}

function spread(stops: string[]): string[] {
  const channels = stops.map((hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16)));
  return Array.from({ length: SHADES }, (_shade, index) => {
    const position = (index / (SHADES - 1)) * (stops.length - 1);
    const below = Math.min(Math.floor(position), stops.length - 2);
    const mixed = channels[below].map(
      (low, at) => low + (position - below) * (channels[below + 1][at] - low),
    );
    return `rgb(${mixed.map(Math.round).join(',')})`;
  });
}
