import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { busPattern } from '../../app/grid/bus-pattern.ts';
import { caseAt, casePointOf, scenarioAt } from '../../app/grid/case-point.ts';
import { buildStructure, servedLoads, storedChanges, underConditions } from '../../app/grid/conditions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

const grid = loadBundledCase('ieee57');
const structure = buildStructure(grid);
const optimum = (network) =>
  createOpfSolver(network, 'ac').solve(
    servedLoads(
      network,
      nominalLoads(network).map((load) => 0.7 * load),
    ),
  );

describe('conditions', () => {
  it('give the optimum of the network rebuilt with them, on the same analysis', () => {
    const some = (count, maxLength) => fc.uniqueArray(fc.integer({ min: 1, max: count - 1 }), { maxLength });
    let solved = 0;
    fc.assert(
      fc.property(
        some(grid.branches.length, 2),
        some(grid.generators.length, 1),
        (openBranches, idleUnits) => {
          const changed = structuredClone(grid);
          for (const branch of openBranches) changed.branches[branch].inService = false;
          for (const unit of idleUnits) changed.generators[unit].inService = false;
          const network = underConditions(structure, { openBranches, idleUnits });
          expect(busPattern(network)).toBe(busPattern(structure));
          expect(storedChanges(buildStructure(changed)).idleUnits).toEqual(idleUnits);
          const [rebuilt, kept] = [buildNetwork(changed), network].map(optimum);
          expect(kept.objective === undefined).toBe(rebuilt.objective === undefined);
          if (rebuilt.objective === undefined) return;
          solved++;
          expect(kept.objective / rebuilt.objective).toBeCloseTo(1, 7);
        },
      ),
      { seed: 7, numRuns: 12 },
    );
    expect(solved).toBeGreaterThan(5);
  });

  it('leave a cut-off bus dead, and come back whole from a point by row of the case', () => {
    const radial = grid.branches.findIndex(({ from, to }) => from === 32 && to === 33);
    const changes = {
      idleUnits: [1],
      openBranches: [radial],
      taps: [{ branch: 18, tap: 0.99 }],
      shunts: [{ bus: 17, bs: 0.05 }],
    };
    const network = underConditions(structure, changes);
    expect([...network.buses.id].filter((_, bus) => network.buses.dead[bus])).toEqual([33]);
    const point = casePointOf(network, optimum(network).solution, nominalLoads(network));
    expect(point.buses.vm[32]).toBe(0);
    expect(scenarioAt(structure, point).changes).toEqual(changes);
    expect(caseAt(grid, point).generators[1].inService).toBe(false);
  });
});
