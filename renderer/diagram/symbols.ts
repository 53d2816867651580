// The shapes that the diagram and its key are made of, in pixels.
import type { ChartTheme } from '../../app/report/theme.ts';
import type { Point } from './geometry.ts';

export interface Stroke {
  path: Point[];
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

export type Shape = Stroke | Dot;

export const DASHES = [4, 4];

/** `idle` has units, none of which runs. `dead` has no supply. */
export type BusState = 'plain' | 'generating' | 'idle' | 'dead';

/** It stays within `radius`, but for a square's corners. */
export function busDot(
  { x, y }: Point,
  state: BusState,
  radius: number,
  colour: string,
  theme: ChartTheme,
): Dot {
  const square = state === 'generating' || state === 'idle';
  const size = square ? 0.9 * radius : radius;
  if (state === 'plain' || state === 'generating') return { x, y, radius: size, square, fill: colour };
  const outline = { colour: state === 'dead' ? theme.text : colour, width: Math.min(2, 0.55 * size) };
  return { x, y, radius: size - outline.width / 2, square, fill: theme.surface, outline };
}

export function ring({ x, y }: Point, radius: number, colour: string): Dot {
  return { x, y, radius, square: false, outline: { colour, width: Math.min(2, radius / 2.5) } };
}

/** A cross in a circle. */
export function outageMark({ x, y }: Point, radius: number, theme: ChartTheme): Shape[] {
  const arm = 0.45 * radius;
  const bar = (rise: number): Stroke => ({
    path: [-1, 1].map((side) => ({ x: x + side * arm, y: y + side * rise })),
    colour: theme.surface,
    width: 2,
  });
  return [{ x, y, radius, square: false, fill: theme.text }, bar(arm), bar(-arm)];
}

/** An arrowhead that points up. */
export function startMark({ x, y }: Point, theme: ChartTheme): Stroke[] {
  const path = [-1, 0, 1].map((side) => ({ x: x + 4.5 * side, y: y + (side === 0 ? -2.5 : 2.5) }));
  return [
    { path, colour: theme.surface, width: 5.5 },
    { path, colour: theme.sources[2], width: 3 },
  ];
}

/** A bar across a tie line, where it crosses from one area into the next. */
export function tieMark(middle: Point, along: Point, reach: number, theme: ChartTheme): Stroke {
  const scale = reach / (Math.hypot(along.x, along.y) || 1);
  const path = [-1, 1].map((side) => ({
    x: middle.x - side * scale * along.y,
    y: middle.y + side * scale * along.x,
  }));
  return { path, colour: theme.text, width: Math.min(2, reach / 2.5) };
}
