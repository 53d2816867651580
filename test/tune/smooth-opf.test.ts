import { describe, expect, it } from 'vitest';
import { Random } from '../../app/base/random.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { emptySolution, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { dot } from '../../app/sparse/vector.ts';
import { noCorrections } from '../../app/tune/corrections.ts';
import { DcPrograms } from '../../app/tune/dc-program.ts';
import { addSlopes, noSlopes } from '../../app/tune/gradient.ts';
import { settleRatings } from '../../app/tune/ratings.ts';
import { solveFor } from '../../app/tune/score.ts';
import { tunedCase } from '../../app/tune/tuned-case.ts';
import { branch, bus, generator, makeCase, piecewise, polynomial } from '../support/cases.ts';
import { largestGap } from '../support/random-grids.ts';

/** The cheap generator is held back by a rating, and the next by an angle limit. */
const meshed = () =>
  makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 40, gs: 3 }), bus(3, { pd: 200 }), bus(4, { pd: 90 })],
    [
      generator(1, { cost: polynomial(5, 10, 0.01) }),
      generator(2, { pmin: 10, cost: polynomial(0, 20) }),
      generator(3, { pmax: 150, cost: piecewise([0, 0], [20, 500], [150, 6000]) }),
      generator(4, { cost: polynomial(0, 30, 0.05) }),
    ],
    [
      branch(1, 2, { r: 0.03 }),
      branch(1, 3, { rating: 110, tap: 0.95, shift: 2 }),
      branch(2, 4, { x: 0.2, angleMin: -8, angleMax: 8 }),
      branch(3, 4, { r: 0.04 }),
    ],
  );

function pose(grid) {
  const network = buildNetwork(grid);
  const target = { loads: nominalLoads(network), truth: emptySolution(network).fill(0.5) };
  return { network, target, programs: new DcPrograms(network, 2000) };
}

function someCorrections(network) {
  const random = new Random(3);
  const corrections = noCorrections(network);
  for (const [kind, spread] of Object.entries({ reactance: 0.1, rating: 0.02, conductance: 0.02 }))
    corrections[kind] = corrections[kind].map((value) => value + spread * random.normal());
  for (const unit of [0, 1, 3])
    [corrections.linear[unit], corrections.quadratic[unit], corrections.centre[unit]] = [50, 80, 0.7];
  return corrections;
}

describe('the smooth DC-OPF', () => {
  it('gives the dispatch that the conic solver finds on the written case', () => {
    const { network, target, programs } = pose(meshed());
    const corrections = someCorrections(network);
    const written = buildNetwork(tunedCase(network, corrections));
    const { solution } = createOpfSolver(written, 'dc').solve(target.loads);
    const { opf } = solveFor(programs, target, corrections, 'powermodels');
    expect(largestGap(opf.dispatch(), solutionParts(written, solution).pg)).toBeLessThan(1e-5);
  });

  it("applies taps and shifts by MATPOWER's convention", () => {
    const lines = [branch(1, 2, { r: 0.05 }), branch(1, 2, { tap: 2, shift: 0.1 * (180 / Math.PI) })];
    const { network, target, programs } = pose(
      makeCase([bus(1, { type: 'reference' }), bus(2, { pd: 100 })], [generator(1)], lines),
    );
    // 10 a + 5 (a - 0.1) = 1, so a = 0.1.
    const { opf } = solveFor(programs, target, noCorrections(network), 'matpower');
    expect(largestGap(opf.values, [1, 0])).toBeLessThan(1e-7);
  });

  it.each(['matpower', 'powermodels'])('has the gradient that differences give: %s', (convention) => {
    const { network, target, programs } = pose(meshed());
    const corrections = someCorrections(network);
    const solve = (own) => solveFor(programs, target, own, convention, 1e-7);
    const { opf, errors } = solve(corrections);
    const slopes = noSlopes(network);
    addSlopes(slopes, opf, corrections, errors, { weight: 1, overload: 0 });
    for (const [kind, values] of Object.entries(slopes)) {
      const differences = values.map((_, at) => {
        const [above, below] = [1e-4, -1e-4].map((step) => {
          const moved = structuredClone(corrections);
          if (kind === 'reactance' || kind === 'rating') moved[kind][at] *= Math.exp(step);
          else moved[kind][at] += step * (kind === 'conductance' ? 1 : programs.usualPrice);
          return solve(moved).errors;
        });
        return (dot(above, above) - dot(below, below)) / 2e-4;
      });
      expect(Math.max(...differences.map(Math.abs)), kind).toBeGreaterThan(0.01);
      expect(largestGap(values, differences), kind).toBeLessThan(2e-3);
    }
  });

  it('knows a load that the ratings cannot carry, and raises a rating that was lowered too far', () => {
    const buses = [bus(1, { type: 'reference' }), bus(2, { pd: 90 }), bus(3, { pd: 10 })];
    const lines = [branch(1, 2, { rating: 100 }), branch(1, 3, { rating: 100 })];
    const { network, target, programs } = pose(makeCase(buses, [generator(1)], lines));
    const lowered = { ...noCorrections(network), rating: Float64Array.of(0.8, 0.8) };
    const { opf, errors, isFeasible } = solveFor(programs, target, lowered, 'matpower');
    expect(isFeasible).toBe(false);
    const slopes = noSlopes(network);
    addSlopes(slopes, opf, lowered, errors, { weight: 0, overload: 1 });
    expect(slopes.rating[0]).toBeCloseTo(-0.8, 4);

    const settled = settleRatings(programs, [target], lowered, ['matpower']);
    expect(solveFor(programs, target, settled, 'matpower').isFeasible).toBe(true);
    expect(settled.rating[1]).toBe(1);
  });
});
