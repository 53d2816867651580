import { describe, expect, it } from 'vitest';
import { assess } from '../../app/grid/assess.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, solutionParts } from '../../app/grid/solution.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { exactPoint, largestGap } from '../support/random-grids.ts';

/** 100 MW over a lossless line, to which the generator's bus adds a load of 10 MW. */
function twoBuses(units, { line = {}, far = {} } = {}) {
  const grid = makeCase([bus(1, { type: 'reference' }), bus(2, far)], units, [
    branch(1, 2, { r: 0, x: 0.1, ...line }),
  ]);
  return exactPoint(buildNetwork(grid), Float64Array.of(1, 1, 0, -Math.asin(0.1)));
}

describe('assess', () => {
  it('calls a point feasible when loads and limits are met, and prices it', () => {
    const { network, values, solution, loads } = twoBuses([generator(1)]);
    const assessment = assess(network, values, solution, loads);
    expect(assessment).toMatchObject({
      feasible: true,
      violations: [],
      worstLimit: null,
      loadMismatchMva: 0,
    });
    expect(assessment.cost).toBeCloseTo(20 * 110 + 0.01 * 110 ** 2, 8);
  });

  it('ranks every kind of violation', () => {
    const limits = { line: { rating: 80, angleMax: 5 }, far: { vmin: 1.03 } };
    const { network, values, solution, loads } = twoBuses([generator(1, { pmax: 70, qmin: 25 })], limits);
    loads[1] += 0.5;
    const { feasible, violations, worstLimit, loadMismatchMva } = assess(network, values, solution, loads);
    expect(feasible).toBe(false);
    expect(loadMismatchMva).toBeCloseTo(50, 9);
    expect(worstLimit).toEqual(violations[1]);
    expect(violations.map(({ description }) => description)).toEqual([
      'The demand at bus 2 is missed by 50 MVA',
      'The active power of generator 1 is 40 MW above its limit of 70 MW',
      'The flow on branch 1 is 20.1 MVA above its limit of 80 MVA',
      'The reactive power of generator 1 is 9.99 MVAr below its limit of 25 MVAr',
      'The voltage at bus 2 is 0.03 p.u. below its limit of 1.03 p.u.',
      'The angle across branch 1 is 0.739 deg above its limit of 5 deg',
    ]);
  });
});

describe('the split of a bus among its units', () => {
  it.each([
    ['moves the marginal unit first', [40, 100], [0.4, 0.5], [0.4, 0.7]],
    ['then the others', [40, 80], [0, 0.5], [0.3, 0.8]],
    ['goes by headroom without an anchor', [55, 165], [NaN, NaN], [0.275, 0.825]],
    ['shares what nobody has room for', [40, 50], [0.1, 0.1], [0.5, 0.6]],
    ['copes with unlimited units', [Infinity, Infinity], [0.2, 0.3], [0.5, 0.6]],
  ])('%s', (_, capacities, anchored, expected) => {
    const { network, values, loads } = twoBuses(capacities.map((pmax) => generator(1, { pmax })));
    const anchor = emptySolution(network);
    solutionParts(network, anchor).pg.set(anchored);
    const { pg } = solutionParts(network, operatingPoint(network, values, loads, anchor));
    expect(largestGap(pg, expected)).toBeLessThan(1e-12);
  });
});
