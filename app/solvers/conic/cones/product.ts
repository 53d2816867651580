import type { ConeLayout } from '../problem.ts';
import type { ConeFamily } from './cone.ts';
import { LinearCones } from './linear.ts';
import { SecondOrderCones } from './second-order.ts';
import { SemidefiniteCones } from './semidefinite.ts';

/** All the cones of a problem, as one. */
export function coneProduct({ zero, linear, secondOrder, semidefinite }: ConeLayout): ConeFamily {
  const semidefiniteRow = secondOrder.reduce((row, size) => row + size, zero + linear);
  const families = [
    zeroCones(zero),
    new LinearCones(zero, linear),
    new SecondOrderCones(zero + linear, secondOrder),
    new SemidefiniteCones(semidefiniteRow, semidefinite),
  ].filter((family) => family.sizes.length > 0);
  return {
    sizes: families.flatMap((family) => family.sizes),
    degree: families.reduce((sum, family) => sum + family.degree, 0),
    writeCentre: (vector) => families.forEach((family) => family.writeCentre(vector)),
    rescale: (slack, dual, point) => families.every((family) => family.rescale(slack, dual, point)),
    writeWeights: (weights, start) =>
      families.reduce((next, family) => family.writeWeights(weights, next), start),
    scaleSlack: (slack, out) => families.forEach((family) => family.scaleSlack(slack, out)),
    unscaleDual: (scaled, out) => families.forEach((family) => family.unscaleDual(scaled, out)),
    correct: (point, slackStep, dualStep, barrier, out) =>
      families.forEach((family) => family.correct(point, slackStep, dualStep, barrier, out)),
    stepLimit: (point, step, limit) =>
      families.reduce((length, family) => family.stepLimit(point, step, length), limit),
  };
}

/** Equalities, on the first rows: the slack is 0 and the dual is free, so nothing is scaled or centred. */
function zeroCones(count: number): ConeFamily {
  const copy = (vector: Float64Array, out: Float64Array): void => {
    for (let row = 0; row < count; row++) out[row] = vector[row];
  };
  return {
    sizes: new Array<number>(count).fill(1),
    degree: 0,
    writeCentre: () => undefined,
    rescale: () => true,
    // They have no weights: their rows stay in the Newton system.
    writeWeights: (_weights, start) => start,
    scaleSlack: copy,
    unscaleDual: copy,
    correct: (_point, _slackStep, _dualStep, _barrier, out) => out.fill(0, 0, count),
    stepLimit: (_point, _step, limit) => limit,
  };
}
