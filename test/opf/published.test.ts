// The convex formulations against costs and solutions found by PowerModels and Ipopt.
import { describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { generationCost, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { largestGap } from '../support/random-grids.ts';
import { readCaseAt, readDatasetAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const PGLIB_COSTS = {
  '5_pjm': { socp: 14999.72, qc: 14999.72, lpac: 17642.02, dc: 17479.9 },
  '14_ieee': { socp: 2175.7, qc: 2175.7, lpac: 2167.59, dc: 2051.53 },
  '30_ieee': { socp: 6662.16, qc: 6665.22, lpac: 8086.25, dc: 7472.81 },
  '57_ieee': { socp: 37529.72, qc: 37529.72, lpac: 37249.42, dc: 34772.95 },
  '118_ieee': { socp: 96335.86, qc: 96450.42, lpac: 96783.28, dc: 93100.73 },
  '200_activ': { socp: 27556.65, qc: 27556.65, lpac: 27558.03, dc: 27479.64 },
  '300_ieee': { socp: 550393.75, qc: 550656.45, lpac: 554716.27, dc: 517851.08 },
  '1354_pegase': { socp: 1239132.17, qc: 1239314.16, lpac: 1259069.31, dc: 1218182.04 },
};

/** The AC cost, then the QC and SOCP gaps in percent, which PGLib rounds up. */
const PGLIB_GAPS = {
  '3_lmbd': [5812.6, 1.22, 1.32],
  '24_ieee_rts': [63352, 0.02, 0.02],
  '89_pegase': [107290, 0.75, 0.75],
};

const POWERMODELS_COSTS = {
  case5: { socp: 15051, lpac: 18288.1, dc: 17613 },
  case5_asym: { socp: 14999, qc: 15921, sdp: 16662, lpac: 17645.6, dc: 17479 },
  case5_npg: { socp: 3603.91, sdp: 6827.7, lpac: 8082.54 },
  case6: { socp: 11472.3, qc: 11484.2, sdp: 11580.5, lpac: 11615.1, dc: 11391.8 },
  case9: { sdp: 347.746 },
  case14: { sdp: 8081.5 },
  case24: { socp: 70690.7, qc: 76599.9 },
};

/** Tolerances, p.u. and rad. The optimum does not fix reactive power on lossless branches, and QC's angles only loosely. */
const tolerances = (source) => ({
  pg: 1e-4,
  pf: 1e-4,
  pt: 1e-4,
  ...(source !== 'dc' && { vm: 1e-3 }),
  ...(source !== 'socp' && { va: source === 'qc' ? 5e-3 : 1e-4 }),
});

function solve(name, formulation) {
  const network = buildNetwork(readCaseAt(sharedPath('cases', `${name}.m`)));
  return createOpfSolver(network, formulation).solve(nominalLoads(network));
}

const figures = (table) =>
  Object.entries(table).flatMap(([name, costs]) => Object.entries(costs).map((figure) => [name, ...figure]));

describe.skipIf(!hasShared)('published figures', () => {
  it.each(figures(PGLIB_COSTS))('PGLib %s, %s', (name, formulation, cost) => {
    const { status, objective } = solve(`pglib_opf_case${name}`, formulation);
    expect(status).toBe('optimal');
    expect(Math.abs(objective / cost - 1)).toBeLessThan(1e-4);
  });

  it.each(Object.entries(PGLIB_GAPS))('the gaps of PGLib %s', (name, [cost, ...gaps]) => {
    ['qc', 'socp'].forEach((formulation, index) => {
      const gap = 100 * (1 - solve(`pglib_opf_case${name}`, formulation).objective / cost);
      expect(Math.abs(gap - gaps[index])).toBeLessThan(0.01);
    });
  });

  it('LPAC is infeasible on PGLib 89_pegase', () => {
    expect(solve('pglib_opf_case89_pegase', 'lpac').status).toBe('infeasible');
  });

  // Its SDP figures come from a first-order solver.
  it.each(figures(POWERMODELS_COSTS))('PowerModels %s, %s', (name, formulation, cost) => {
    const { objective } = solve(`pm_${name}`, formulation);
    expect(Math.abs(objective - cost)).toBeLessThan(formulation === 'sdp' ? 0.002 * cost : 1);
  });

  it.each(['pjm5', 'ieee14', 'ieee57', 'ieee118'])('the solutions of the %s dataset', async (name) => {
    const dataset = await readDatasetAt(sharedPath('datasets', name), { splits: ['test'] });
    const network = buildNetwork(dataset.case);
    for (const source of dataset.sources) {
      const solver = createOpfSolver(network, source);
      for (const { loads, sources } of dataset.test.slice(0, 5)) {
        const { solution, objective } = solver.solve(loads);
        const reference = sources.get(source);
        expect(objective / generationCost(network, reference)).toBeCloseTo(1, 6);
        expect(Array.from(solution, Number.isNaN)).toEqual(Array.from(reference, Number.isNaN));
        const [ours, theirs] = [solution, reference].map((values) => solutionParts(network, values));
        for (const [quantity, tolerance] of Object.entries(tolerances(source)))
          expect(largestGap(ours[quantity], theirs[quantity]), `${source} ${quantity}`).toBeLessThan(
            tolerance,
          );
      }
    }
  });
});
