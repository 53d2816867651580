import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { branch, bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { largestGap } from '../support/random-grids.ts';

/** A unit at `price` feeds a load over the lines, with a dear one beside the load. Both voltages are held. */
function solve(formulation, lines, price = 10) {
  const held = { vmin: 1.05, vmax: 1.05 };
  const units = [generator(1, { cost: polynomial(0, price) }), generator(2, { cost: polynomial(0, 50) })];
  const network = buildNetwork(
    makeCase([bus(1, { type: 'reference', ...held }), bus(2, { pd: 100, ...held })], units, lines),
  );
  const result = createOpfSolver(network, formulation).solve(nominalLoads(network));
  return { ...result, ...solutionParts(network, result.solution) };
}

describe('DC with losses', () => {
  it('shares a flow with a phase shifter, and loses power, as AC does', () => {
    const lines = [branch(1, 2), branch(2, 1, { shift: 4 })];
    const [ac, dc, dcll] = ['ac', 'dc', 'dcll'].map((formulation) => solve(formulation, lines));
    expect(largestGap(dc.pf, ac.pf)).toBeGreaterThan(0.3);
    expect(largestGap([...dcll.pf, ...dcll.pt], [...ac.pf, ...ac.pt])).toBeLessThan(1e-3);
    expect((dcll.pg[0] - 1) / (ac.pg[0] - 1)).toBeCloseTo(1, 2);
    expect(dcll.notes).toEqual([]);
  });

  it.each([
    [1, 2],
    [2, 1],
  ])('keeps the sending end of a line from %d to %d within its rating', (from, to) => {
    expect(solve('dcll', [branch(from, to, { rating: 60 })]).pg[0]).toBeCloseTo(0.6, 6);
  });

  it('says so where a negative price makes it waste power', () => {
    const { notes } = solve('dcll', [branch(1, 2, { rating: 300 })], -10);
    expect(notes).toEqual([expect.stringContaining('more than the flows explain')]);
  });
});
