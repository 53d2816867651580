import { type SolveOutcome, TRUE_SOURCE } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { Dataset } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { type Loads, nominalLoads } from '../../../app/grid/solution.ts';
import type { OpfResult, SolvedOpf } from '../../../app/opf/result.ts';
import { createOpfSolver } from '../../../app/opf/solver.ts';
import { formatFixed } from '../../../app/report/format.ts';
import { sendDataset } from './new-items.ts';
import { hashOf, type JobWork, loadCase, stopwatch } from './scope.ts';

/** What was solved also becomes a dataset of one scenario, so that it can be restored and exported. */
export const solve: JobWork<'runs.solve'> = async ({ caseId, name, formulations }, scope) => {
  const seconds = stopwatch();
  const { entry, grid } = loadCase(scope.store, caseId);
  const network = buildNetwork(grid);
  const loads = nominalLoads(network);
  const results = formulations.map((formulation, done) =>
    createOpfSolver(network, formulation).solve(loads, ({ iteration }) => {
      const stage = `Solving ${formulation.toUpperCase()}, iteration ${iteration}`;
      scope.context.report({ stage, done, total: formulations.length });
      return true;
    }),
  );
  const solved = results.filter((result) => 'solution' in result);
  const origin = 'Solved at the nominal loads';
  const headline = results.map(describe).join('; ');
  return {
    caseId,
    dataset:
      solved.length > 0 ? await sendDataset(scope, nominalDataset(grid, loads, solved), origin) : undefined,
    run: {
      name: name ?? `${entry.name}: ${formulations.join(', ').toUpperCase()} solved`,
      facts: {
        kind: 'solve',
        settings: { formulations },
        headline,
        seconds: seconds(),
        inputs: [hashOf('Case', entry)],
      },
      contents: { outcome: { kind: 'solve', solves: results.map(withoutSolution) } },
    },
  };
};

function nominalDataset(grid: Case, loads: Loads, solved: SolvedOpf[]): Dataset {
  const sources = new Map<string, Float64Array>(
    solved.map(({ formulation, solution }) => [formulation, solution]),
  );
  const truth = sources.get(TRUE_SOURCE);
  const prices = solved.find(({ formulation }) => formulation === TRUE_SOURCE)?.prices;
  sources.delete(TRUE_SOURCE);
  return {
    name: `${grid.name} at nominal loads`,
    case: grid,
    sources: [...sources.keys()],
    train: [],
    test: [{ id: 'nominal', loads, truth, prices: prices && { ...prices }, sources }],
    setAside: [],
    solveSeconds: new Map(solved.map(({ formulation, seconds }) => [formulation, seconds])),
    warnings: [],
  };
}

function withoutSolution(result: OpfResult): SolveOutcome {
  return Object.assign({}, result, { solution: undefined });
}

function describe(result: OpfResult): string {
  const unsolved = result.status === 'infeasible' ? 'infeasible' : 'not solved';
  return `${result.formulation.toUpperCase()} ${'objective' in result ? `${formatFixed(result.objective, 2)} $/h` : unsolved}`;
}
