// What the three relaxations share: variables for |V|^2 at each bus and Vfrom conj(Vto) on each pair, with their cuts.
import { type Affine, type ComplexAffine, sum } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { BusPair, OpfStatement, Range } from '../statement.ts';
import { liftedFlows, type Physics } from './physics.ts';
import { type AngleWindow, angleWindows, turned, voltageRanges } from './ranges.ts';

export interface LiftedVoltages extends Physics {
  /** By pair. */
  products: ComplexAffine[];
  windows: AngleWindow[];
  /** By bus. */
  ranges: Range[];
}

/** Makes the variables of a pair's product, given the squares. */
type ProductMaker = (pair: BusPair, squares: Affine[]) => ComplexAffine;

export function liftVoltages(
  model: ConicModel,
  statement: OpfStatement,
  notes: string[],
  makeProduct: ProductMaker,
): LiftedVoltages {
  const ranges = voltageRanges(statement, notes);
  const windows = angleWindows(statement, notes);
  const squares = ranges.map(({ min, max }) => model.variable(min ** 2, max ** 2));
  const products = statement.pairs.map((pair, index) => {
    const product = makeProduct(pair, squares);
    if (pair.isOpen) return product;
    addAngleLimits(model, product, windows[index]);
    addLiftedCuts(model, pair, product, windows[index], squares, ranges);
    return product;
  });
  return { squares, products, windows, ranges, flows: liftedFlows(statement, squares, products) };
}

function addAngleLimits(model: ConicModel, product: ComplexAffine, { centre, min, max }: AngleWindow): void {
  model.atLeast(turned(product, -centre - min).imaginary, 0);
  model.atLeast(0, turned(product, -centre - max).imaginary);
}

/**
 * The two lifted nonlinear cuts (Coffrin, Hijazi and Van Hentenryck, arXiv 1512.04644). With the angle limits and
 * the cone they imply the usual bounds on the product's two parts, so those take no rows.
 */
function addLiftedCuts(
  model: ConicModel,
  pair: BusPair,
  product: ComplexAffine,
  window: AngleWindow,
  squares: Affine[],
  ranges: Range[],
): void {
  const [from, to] = [ranges[pair.from], ranges[pair.to]];
  const [fromSum, toSum] = [from.min + from.max, to.min + to.max];
  const alongMiddle = turned(product, -window.centre - (window.min + window.max) / 2).real;
  const cosine = Math.cos((window.max - window.min) / 2);
  const spread = from.max * to.max - from.min * to.min;
  for (const [end, sign] of [
    ['max', -1],
    ['min', 1],
  ] as const) {
    const bound = sum(
      [to[end] * toSum, squares[pair.from]],
      [from[end] * fromSum, squares[pair.to]],
      sign * from[end] * to[end] * spread,
    );
    model.atLeast([fromSum * toSum, alongMiddle], [cosine, bound]);
  }
}
