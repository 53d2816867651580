// Convex envelopes of squares, products, sines and cosines over finite ranges.
import { type Affine, sum } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { Range } from '../statement.ts';
import { cosineRange, widestAngle } from './ranges.ts';

export interface Ranged extends Range {
  value: Affine;
}

/** The root of `square`, between the parabola and its chord. These two keep it within its range. */
export function rootEnvelope(model: ConicModel, square: Affine, { min, max }: Range): Ranged {
  if (min === max) return { value: sum(min), min, max };
  const value = model.variable();
  // Measured from the middle of the range, in half-widths, the parabola and its chord lie 1 apart.
  const [middle, half] = [(min + max) / 2, (max - min) / 2];
  const offset = sum([1 / half, value], -middle / half);
  const height = sum([1 / half ** 2, square], [(-2 * middle) / half ** 2, value], (middle / half) ** 2);
  model.squaresAtMostProduct([offset], height, sum(1));
  model.atLeast(1, height);
  return { value, min, max };
}

/** McCormick's four planes. They also keep both factors within their ranges. */
export function productEnvelope(model: ConicModel, product: Affine, left: Ranged, right: Ranged): void {
  const plane = (leftEnd: number, rightEnd: number): Affine =>
    sum([leftEnd, right.value], [rightEnd, left.value], -leftEnd * rightEnd);
  if (left.min === left.max || right.min === right.max) {
    model.equal(product, plane(left.min, right.min));
    for (const { value, min, max } of [left, right]) if (min < max) model.between(value, min, max);
    return;
  }
  model.atLeast(product, plane(left.min, right.min));
  model.atLeast(product, plane(left.max, right.max));
  model.atLeast(plane(left.min, right.max), product);
  model.atLeast(plane(left.max, right.min), product);
}

/** cosine <= the parabola through 1 at 0 and through the cosine of the widest angle. */
export function capCosine(model: ConicModel, cosine: Affine, angle: Ranged): void {
  const widest = widestAngle(angle);
  if (widest === 0) return;
  const depth = 1 - Math.cos(widest);
  model.squaresAtMostProduct([sum([1 / widest, angle.value])], sum(1 / depth, [-1 / depth, cosine]), sum(1));
}

export function cosineEnvelope(model: ConicModel, angle: Ranged): Ranged {
  const range = cosineRange(angle);
  if (angle.min === angle.max) return { value: sum(range.min), ...range };
  const value = model.variable();
  capCosine(model, value, angle);
  model.atLeast(value, chord(Math.cos, angle));
  return { value, ...range };
}

/** Tangents at half the widest angle; on a side where the sine does not bend away, its chord. */
export function sineEnvelope(model: ConicModel, angle: Ranged): Ranged {
  const range = { min: Math.sin(angle.min), max: Math.sin(angle.max) };
  if (angle.min === angle.max) return { value: sum(range.min), ...range };
  const value = model.variable();
  const tangent = (at: number): Affine => sum([Math.cos(at), angle.value], Math.sin(at) - at * Math.cos(at));
  const half = widestAngle(angle) / 2;
  model.atLeast(angle.max <= 0 ? chord(Math.sin, angle) : tangent(half), value);
  model.atLeast(value, angle.min >= 0 ? chord(Math.sin, angle) : tangent(-half));
  return { value, ...range };
}

function chord(curve: (angle: number) => number, { value, min, max }: Ranged): Affine {
  const slope = (curve(max) - curve(min)) / (max - min);
  return sum([slope, value], curve(min) - slope * min);
}
