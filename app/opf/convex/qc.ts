import { sum, timesComplex } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { OpfStatement } from '../statement.ts';
import { cosineEnvelope, productEnvelope, type Ranged, rootEnvelope, sineEnvelope } from './envelopes.ts';
import type { LiftedVoltages } from './lifted.ts';
import { angleAcross, angleVariables, type Formulate } from './physics.ts';
import { turned } from './ranges.ts';
import { formulateSocp } from './socp.ts';

/**
 * The quadratic convex relaxation (Coffrin, Hijazi and Van Hentenryck, 2016), as PowerModels' QCRM: the SOCP
 * relaxation, tied to polar voltages by envelopes.
 */
export const formulateQc: Formulate = (model, statement, notes) => {
  const lifted = formulateSocp(model, statement, notes);
  const magnitudes = lifted.squares.map((square, bus) => rootEnvelope(model, square, lifted.ranges[bus]));
  const angles = angleVariables(model, statement.network);
  statement.pairs.forEach((pair, index) => {
    const { centre, min, max } = lifted.windows[index];
    const angle = { value: angleAcross(angles, pair, centre), min, max };
    model.between(angle.value, min, max);
    const modulus = magnitudeProduct(model, magnitudes[pair.from], magnitudes[pair.to]);
    const { real, imaginary } = turned(lifted.products[index], -centre);
    productEnvelope(model, real, modulus, cosineEnvelope(model, angle));
    productEnvelope(model, imaginary, modulus, sineEnvelope(model, angle));
    limitCurrent(model, statement, lifted, index, pair.branches[0]);
  });
  return { ...lifted, magnitudes: magnitudes.map(({ value }) => value), angles };
};

function magnitudeProduct(model: ConicModel, from: Ranged, to: Ranged): Ranged {
  const range = { min: from.min * to.min, max: from.max * to.max };
  if (range.min === range.max) return { value: sum(range.min), ...range };
  const value = model.variable();
  productEnvelope(model, value, from, to);
  return { value, ...range };
}

/**
 * The current-magnitude link, on a pair's first branch. The squared current is linear in the lifted voltages, and
 * |S|^2 <= |V|^2 |I|^2 is the SOCP cone in other coordinates, so only the current's upper bound is new.
 */
function limitCurrent(
  model: ConicModel,
  { network: { branches }, ratings }: OpfStatement,
  { squares, products, ranges }: LiftedVoltages,
  pair: number,
  branch: number,
): void {
  const [from, to] = [branches.from[branch], branches.to[branch]];
  const { rating, isCurrent } = ratings[branch];
  const limit = isCurrent ? rating : rating / ranges[from].min;
  if (limit === Infinity) return;
  const [gff, bff, gft, bft] = [branches.gff, branches.bff, branches.gft, branches.bft].map(
    (part) => part[branch],
  );
  const cross = timesComplex(products[pair], gff * gft + bff * bft, bff * gft - gff * bft).real;
  const squaredCurrent = sum(
    [gff ** 2 + bff ** 2, squares[from]],
    [gft ** 2 + bft ** 2, squares[to]],
    [2, cross],
  );
  model.atLeast(1, [1 / limit ** 2, squaredCurrent]);
}
