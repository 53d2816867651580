// The DC-OPF of a tuned case as one more source, so that a comparison shows what tuning buys.
import type { WorkContext } from '../../base/crew.ts';
import { mean } from '../../base/vectors.ts';
import type { Case } from '../../grid/case.ts';
import type { Dataset, Scenario } from '../../grid/dataset.ts';
import { buildNetwork } from '../../grid/network.ts';
import { createOpfSolver } from '../../opf/solver.ts';
import { TUNED_SOURCE } from '../../tune/settings.ts';
import { tuneDataset } from './tuning.ts';

/** Tuned on the training scenarios alone, for the convention of our own `dc`, which then solves it. */
export function withTunedSource(
  dataset: Dataset,
  seed: number,
  context: WorkContext,
): { dataset: Dataset; tunedCase: Case } {
  const tunedCase = tuneDataset(
    { ...dataset, test: [] },
    { conventions: ['powermodels'], seed },
    context,
  ).case;
  const [train, test] = [dataset.train, dataset.test].map((scenarios) => solveTuned(tunedCase, scenarios));
  const solveSeconds = new Map(dataset.solveSeconds).set(TUNED_SOURCE, test.seconds);
  const sources = [...dataset.sources, TUNED_SOURCE];
  return {
    dataset: { ...dataset, sources, train: train.scenarios, test: test.scenarios, solveSeconds },
    tunedCase,
  };
}

/** A scenario that the tuned case cannot solve goes without the source. `seconds` is the mean of a solve. */
export function solveTuned(
  tunedCase: Case,
  given: readonly Scenario[],
): { scenarios: Scenario[]; seconds: number } {
  const solver = createOpfSolver(buildNetwork(tunedCase), 'dc');
  const results = given.map(({ loads, changes }) => solver.solve(loads, undefined, changes));
  const scenarios = given.map((scenario, at) => {
    const result = results[at];
    return 'reason' in result
      ? scenario
      : { ...scenario, sources: new Map(scenario.sources).set(TUNED_SOURCE, result.solution) };
  });
  return { scenarios, seconds: mean(results.map(({ seconds }) => seconds)) };
}
