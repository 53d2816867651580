import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import { servedLoads } from '../grid/conditions.ts';
import { interfaceLimits } from '../grid/interfaces.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { type Solution, solutionLength } from '../grid/solution.ts';
import {
  DEFAULT_SETTINGS,
  type NonlinearFailure,
  type NonlinearSolution,
} from '../solvers/nonlinear/problem.ts';
import { NonlinearSolver } from '../solvers/nonlinear/solver.ts';
import type { AcObjective } from './ac-layout.ts';
import { leastCost, leastPrice, linearLimits, nearTargets } from './ac-objectives.ts';
import { AcProgram } from './ac-program.ts';
import type { InjectionProgram } from './injection.ts';
import type { Prices, StatementSolver } from './result.ts';
import { type OpfStatement, stateLimits } from './statement.ts';

const REASONS: Record<NonlinearFailure['status'], string> = {
  'locally-infeasible':
    'no operating point was found that meets the loads within the limits; there is probably none',
  stalled: 'the solver stopped making progress',
  'iteration-limit': 'the solver reached its iteration limit',
  cancelled: 'the solve was cancelled',
};

/** Every constraint is in p.u. Scaling the balances beside a very short branch would hide their mismatch. */
export function acProgramSolver(program: AcProgram): NonlinearSolver {
  return new NonlinearSolver(program, { scaleConstraints: false });
}

/** A local optimum of the exact problem. A local method cannot prove infeasibility, so it only ever reports `failed`. */
export function createAcSolver(structure: OpfStatement): StatementSolver {
  const objective: AcObjective = (layout) => {
    leastCost(structure)(layout);
    const limits = interfaceLimits(layout.statement.network);
    linearLimits({ injections: [], loads: new Float64Array(), limits })(layout);
  };
  const usual = new AcProgram(structure, objective);
  const solver = acProgramSolver(usual);
  return {
    solve(loads, monitor, statement) {
      const began = performance.now();
      const problem = statement ? new AcProgram(statement, objective, structure) : usual;
      problem.loads.set(loads);
      const result = solver.solve({ problem, monitor });
      const outcome = {
        formulation: 'ac' as const,
        iterations: result.iterations,
        seconds: (performance.now() - began) / 1000,
        notes: [...structure.notes],
      };
      if (!('point' in result)) return { ...outcome, status: 'failed', reason: REASONS[result.status] };
      const hasStalled = result.optimalityError > DEFAULT_SETTINGS.reducedTolerance;
      if (hasStalled) outcome.notes.push(stallNote(result));
      return {
        ...outcome,
        status: result.status,
        objective: result.objective,
        solution: solutionAt(problem, result.point),
        ...(!hasStalled && { prices: pricesAt(problem, result) }),
      };
    },
  };
}

function stallNote({ optimalityError }: NonlinearSolution): string {
  const error = optimalityError.toExponential(0);
  return `The solver stalled at a feasible point, with an optimality error of ${error}. A cheaper point may exist, and there are no prices.`;
}

export type InjectionResult =
  | {
      status: NonlinearSolution['status'];
      iterations: number;
      objective: number;
      state: State;
      /** Of each injection. */
      values: Float64Array;
      /** Laid out as Loads: what one p.u. more of that load would add to the objective. */
      multipliers: Float64Array;
      /** For each linear limit, what one p.u. more of its quantity costs. */
      linearPrices: Float64Array;
    }
  | { status: NonlinearFailure['status']; iterations: number; reason: string };

/**
 * The cheapest injections that meet the loads within the limits on voltages, flows and angles. The units give nothing
 * of their own, and dead buses take no load. Each list has a sparsity of its own, which is analysed anew.
 */
export function solveInjections(
  network: Network,
  injections: InjectionProgram['injections'],
  loads: InjectionProgram['loads'],
  start: { state?: State; values?: Float64Array } = {},
  { limits = [], outputs, voltageTargets = [] }: Omit<InjectionProgram, 'injections' | 'loads'> = {},
): InjectionResult {
  const program = new AcProgram(stateLimits(network), (layout) => {
    leastPrice(injections)(layout);
    nearTargets(voltageTargets)(layout);
    linearLimits({ injections, loads, limits, outputs })(layout);
  });
  program.loads.set(servedLoads(network, loads));
  const point = program.start.slice();
  point.set(start.state ?? []);
  point.set(start.values ?? [], loads.length);
  const result = acProgramSolver(program).solve({ start: point });
  if (!('point' in result))
    return { status: result.status, iterations: result.iterations, reason: REASONS[result.status] };
  return {
    status: result.status,
    iterations: result.iterations,
    objective: result.objective,
    state: result.point.slice(0, loads.length),
    values: result.point.slice(loads.length, loads.length + injections.length),
    multipliers: result.multipliers.slice(0, loads.length),
    linearPrices: result.multipliers.slice(result.multipliers.length - limits.length),
  };
}

function solutionAt({ equations, loads }: AcProgram, point: Float64Array): Solution {
  const solution = new Float64Array(solutionLength(equations.network));
  const flows = equations.evaluate(point.subarray(0, loads.length)).subarray(equations.layout.pf);
  solution.set(point.subarray(0, solution.length - flows.length));
  solution.set(flows, solution.length - flows.length);
  return solution;
}

function pricesAt(
  { layout }: AcProgram,
  { point, multipliers, boundMultipliers }: NonlinearSolution,
): Prices {
  const { network, pairs, ratings } = layout.statement;
  const { buses, generators, branches, baseMva } = network;
  const byBus = (first: number): Float64Array =>
    Float64Array.from(buses.dead, (dead, bus) => (dead ? NaN : multipliers[first + bus] / baseMva));
  const byUnit = (first: number): Float64Array =>
    Float64Array.from(generators.running, (runs, unit) =>
      runs ? boundMultipliers[first + unit] / baseMva : 0,
    );
  // A rating's row loosens by as much as the rating rises, or for a current by that times the voltage squared.
  const flow = Float64Array.from(layout.ratingRows, (row, branch) => {
    if (row < 0) return 0;
    const gain = (bus: number): number => (ratings[branch].isCurrent ? point[bus] ** 2 : 1);
    return (
      (multipliers[row] * gain(branches.from[branch]) + multipliers[row + 1] * gain(branches.to[branch])) /
      baseMva
    );
  });
  const angle = new Float64Array(branches.count);
  pairs.forEach((pair, index) => {
    if (layout.angleRows[index] < 0) return;
    const price = multipliers[layout.angleRows[index]] * RADIANS_PER_DEGREE;
    // Of parallel branches, the one with the tightest limit has the price.
    const sides = pair.branches.map((branch) => {
      const own = branches.from[branch] < branches.to[branch] ? price : -price;
      return { branch, own, limit: own > 0 ? branches.angleMax[branch] : -branches.angleMin[branch] };
    });
    const { branch, own } = sides.reduce((best, side) => (side.limit < best.limit ? side : best));
    angle[branch] = own;
  });
  return {
    lmp: byBus(0),
    reactiveLmp: byBus(buses.count),
    voltage: boundMultipliers.slice(0, buses.count),
    activePower: byUnit(2 * buses.count),
    reactivePower: byUnit(2 * buses.count + generators.count),
    flow,
    angle,
  };
}
