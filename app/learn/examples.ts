import { AcEquations } from '../grid/ac-equations.ts';
import type { Scenario } from '../grid/dataset.ts';
import type { Network } from '../grid/network.ts';
import { type Rows, type State, stateOf } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import { isComplete } from '../base/vectors.ts';
import { caseReadings, readings } from '../restore/measurements.ts';

/** A training scenario that has its true voltages and every source. */
export interface Example {
  loads: Loads;
  truth: Solution;
  trueState: State;
  solutions: Solution[];
}

/** The true state, where the scenario has all of it. */
export function trueStateOf(network: Network, { truth }: Scenario): State | undefined {
  const state = truth && stateOf(network, truth);
  return state && isComplete(state) ? state : undefined;
}

export function examplesOf(
  network: Network,
  scenarios: readonly Scenario[],
  sources: readonly string[],
): Example[] {
  return scenarios.flatMap((scenario) => {
    const { loads, truth } = scenario;
    const trueState = trueStateOf(network, scenario);
    const solutions = sources.flatMap((source) => scenario.sources.get(source) ?? []);
    return truth && trueState && solutions.length === sources.length
      ? [{ loads, truth, trueState, solutions }]
      : [];
  });
}

/** What a model weighs: the readings of each source, then the case's own, which fill what no source gives. */
export function channelsOf(network: Network, solutions: readonly Solution[], loads: Loads): Rows[] {
  return [...solutions.map((solution) => readings(network, solution, loads)), caseReadings(network, loads)];
}

/** Gives an example's true rows: as stated, which is the more precise, and otherwise as its voltages imply. */
export function trueRowsReader(network: Network): (example: Example) => Rows {
  const equations = new AcEquations(network);
  return ({ truth, trueState, loads }) => {
    const rows = readings(network, truth, loads);
    if (isComplete(rows)) return rows;
    const implied = equations.evaluate(trueState);
    return rows.map((stated, row) => (Number.isNaN(stated) ? implied[row] : stated));
  };
}
