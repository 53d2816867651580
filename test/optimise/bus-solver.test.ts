import { describe, expect, it } from 'vitest';
import { underConditions } from '../../app/grid/conditions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { solveInjections } from '../../app/opf/ac.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { solveOnBuses } from '../../app/optimise/bus-solver/solver.ts';
import { dcStart } from '../../app/schedule/hour-restorer.ts';
import { movesAndSlacks } from '../../app/optimise/least-move.ts';
import { switchableShunts, withFreeShunts } from '../../app/optimise/shunts.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

describe('the bus solver', () => {
  it.each([
    ['ieee14', 1, []],
    ['ieee57', 1.3, [2]],
    ['ieee118', 1.1, [7, 40]],
    ['ieee300', 1, []],
  ])('finds the optimum of the general solver on %s at %d times its load', (name, scale, openBranches) => {
    const structure = buildNetwork(loadBundledCase(name));
    const dispatch = solutionParts(
      structure,
      createOpfSolver(structure, 'dc').solve(nominalLoads(structure)).solution,
    ).pg;
    const network = underConditions(structure, { openBranches });
    const loads = nominalLoads(network).map((load) => scale * load);
    const start = { state: dcStart(network, { loads, dispatch }) };
    const program = movesAndSlacks(withFreeShunts({ network, loads, dispatch }, switchableShunts(network)));
    const general = solveInjections(network, program.injections, program.loads, start);
    expect(solveOnBuses(network, program, start).objective / general.objective).toBeCloseTo(1, 4);
  });
});
