import type { ConeLayout } from '../problem.ts';
import type { ConeFamily } from './cone.ts';
import { LinearCones } from './linear.ts';
import { SecondOrderCones } from './second-order.ts';
import { SemidefiniteCones } from './semidefinite.ts';
import { zeroCones } from './zero.ts';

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
