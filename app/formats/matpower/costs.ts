import type { Cost } from '../../grid/case.ts';

export const [PIECEWISE, POLYNOMIAL] = [1, 2];

/** From MATPOWER's terms: pairs of power and cost, or coefficients from the top power down. */
export function costFromTerms(model: number, terms: number[], refuse: (reason: string) => never): Cost {
  if (!terms.every(Number.isFinite)) refuse('a cost term is not a finite number');
  if (model === POLYNOMIAL) return { kind: 'polynomial', coefficients: terms.toReversed() };
  if (model !== PIECEWISE)
    refuse(`the cost model is ${model}; it must be 1 (piecewise linear) or 2 (polynomial)`);
  if (terms.length % 2 !== 0) refuse('a piecewise cost needs pairs of power and cost');
  const points = Array.from({ length: terms.length / 2 }, (_, at) => ({
    power: terms[2 * at],
    cost: terms[2 * at + 1],
  })).filter((point, at, all) => point.power !== all[at - 1]?.power || point.cost !== all[at - 1].cost);
  if (points.some((point, at) => at > 0 && point.power <= points[at - 1].power))
    refuse('the powers of a piecewise cost must increase');
  return { kind: 'piecewise', points };
}

/** A unit without a cost is free. */
export function costTerms(cost: Cost | undefined): { model: number; count: number; terms: number[] } {
  if (cost?.kind === 'piecewise')
    return {
      model: PIECEWISE,
      count: cost.points.length,
      terms: cost.points.flatMap((point) => [point.power, point.cost]),
    };
  const terms = cost?.coefficients.toReversed() ?? [0];
  return { model: POLYNOMIAL, count: terms.length, terms };
}

/** A row of `gencost`: model, start-up, shut-down, count, terms and padding. */
export function costFromRow(cells: ArrayLike<number>, refuse: (reason: string) => never): Cost {
  const [model, , , count, ...rest] = Array.from(cells);
  const length = model === PIECEWISE ? 2 * count : count;
  if (!Number.isInteger(count) || count < 0 || length > rest.length)
    refuse(`the row announces ${length} cost values but holds ${rest.length}`);
  return costFromTerms(model, rest.slice(0, length), refuse);
}

/** The same cost, for power measured in a unit that is `factor` times smaller. */
export function rescaleCost(cost: Cost, factor: number): Cost {
  if (cost.kind === 'polynomial')
    return {
      kind: 'polynomial',
      coefficients: cost.coefficients.map((term, degree) => term / factor ** degree),
    };
  return {
    kind: 'piecewise',
    points: cost.points.map((point) => ({ ...point, power: point.power * factor })),
  };
}
