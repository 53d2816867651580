// True solutions for a dataset that has none: AC-OPF on a few scenarios that stand for the rest.
import { spread, type Task, type WorkContext } from '../base/crew.ts';
import { InputError } from '../base/errors.ts';
import type { Random } from '../base/random.ts';
import type { Case } from '../grid/case.ts';
import type { Scenario } from '../grid/dataset.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import type { OpfResult } from '../opf/result.ts';
import { createOpfSolver } from '../opf/solver.ts';
import { dotRange, rowByRow } from './dense.ts';
import { networkOf, totalLoad } from './examples.ts';
import { fitScaler, scale } from './scaler.ts';
import { scenarioInputs } from './training-range.ts';

export interface Solving {
  /** All that were given, in their order, some now with their true solutions. */
  scenarios: Scenario[];
  solved: number;
  /** Why each of the others that were tried has no solution. */
  failures: string[];
  /** In all, of the solves that succeeded. */
  seconds: number;
}

/** Of the picks, this share goes to the scenarios least like any before them. */
const EXTREME_SHARE = 0.2;
/** A scenario without a solution is replaced, until this many times the count have been tried. */
const MOST_TRIES = 3;

export const truthTask: Task<Case, Pick<Scenario, 'loads' | 'changes'>, OpfResult> = {
  name: 'solve-truth',
  prepare(grid) {
    const solver = createOpfSolver(buildNetwork(grid), 'ac');
    return ({ loads, changes }) => solver.solve(loads, undefined, changes);
  },
};

/** Solves the scenarios that `order` gives until `count` have their solution. */
export async function solveSome(
  grid: Case,
  scenarios: readonly Scenario[],
  order: Iterator<Scenario>,
  count: number,
  context: WorkContext,
): Promise<Solving> {
  if (!grid.generators.some(({ cost }) => cost))
    throw new InputError('the case has no costs, so AC-OPF cannot supply true solutions', {
      file: grid.name,
    });
  const truths = new Map<Scenario, Scenario>();
  const failures: string[] = [];
  let seconds = 0;
  for (let tries = MOST_TRIES * count; ;) {
    const picks: Scenario[] = [];
    while (picks.length < Math.min(count - truths.size, tries)) {
      const next = order.next();
      if (next.done) break;
      picks.push(next.value);
    }
    if (picks.length === 0) break;
    tries -= picks.length;
    const results: OpfResult[] = [];
    let done = truths.size;
    const inputs = picks.map(({ loads, changes }) => ({ loads, changes }));
    await spread(context.crew, truthTask, grid, inputs, (result, pick) => {
      results[pick] = result;
      context.report({ stage: 'Solving AC-OPF', done: 'reason' in result ? done : ++done, total: count });
    });
    results.forEach((result, pick) => {
      if ('reason' in result) failures.push(`scenario ${picks[pick].id}: ${result.reason}`);
      else {
        truths.set(picks[pick], { ...picks[pick], truth: result.solution });
        seconds += result.seconds;
      }
    });
  }
  const all = scenarios.map((scenario) => truths.get(scenario) ?? scenario);
  return { scenarios: all, solved: truths.size, failures, seconds };
}

/**
 * The scenarios in an order whose first `count` stand for them all: the highest and the lowest total load, then those
 * farthest from any picked before, then draws by squared distance (Arthur and Vassilvitskii's k-means++), which also
 * follow where scenarios are dense. Distance is in standardised loads and conditions.
 */
export function* representatives(
  structure: Network,
  scenarios: readonly Scenario[],
  count: number,
  random: Random,
): Generator<Scenario> {
  if (scenarios.length === 0) return;
  const inputsOf = (scenario: Scenario): Float64Array =>
    scenarioInputs(networkOf(structure, scenario), scenario.loads);
  const scaler = fitScaler(rowByRow(scenarios, inputsOf));
  const points = scenarios.map((scenario) => scale(scaler, inputsOf(scenario)));
  const inner = (left: number, right: number): number =>
    dotRange(points[left], points[right], 0, scaler.kept.length);
  const squares = points.map((_, index) => inner(index, index));
  const totals = scenarios.map(totalLoad);
  const distances = new Float64Array(scenarios.length).fill(Infinity);

  const waiting = new Set(scenarios.keys());
  const greatest = (score: (index: number) => number): number =>
    [...waiting].reduce((best, index) => (score(index) > score(best) ? index : best));
  for (let picked = 0; waiting.size > 0; picked++) {
    let scores: ArrayLike<number> = distances;
    if (picked < 2) scores = totals.map((total) => (picked === 0 ? total : -total));
    // The greatest of weight / an exponential variate is a draw in proportion to weight.
    else if (picked >= EXTREME_SHARE * count)
      scores = distances.map((distance) => distance / -Math.log(random.uniform()));
    const pick = greatest((index) => scores[index]);
    waiting.delete(pick);
    yield scenarios[pick];
    for (const index of waiting)
      distances[index] = Math.min(distances[index], squares[index] + squares[pick] - 2 * inner(index, pick));
  }
}
