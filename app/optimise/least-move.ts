// The AC point within all limits that moves the fewest MW. What cannot be met is taken up by dear slacks, so that one
// optimisation answers an hour that is feasible and explains one that is not.
import { clamp } from '../base/vectors.ts';
import { AcEquations } from '../grid/ac-equations.ts';
import { servedLoads, underConditions } from '../grid/conditions.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, type State } from '../grid/rows.ts';
import { emptySolution, type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { solveInjections } from '../opf/ac.ts';
import type { Injection } from '../opf/injection.ts';
import type { BusOptimum, BusProgram, BusResult, BusStart } from './bus-solver/program.ts';
import { solveOnBuses } from './bus-solver/solver.ts';
import { maxAbs, sumAbs } from '../sparse/vector.ts';

/** Beside the 1 of a MW moved. */
export const PRICES = { slack: 1000, shunt: 0.01, flowSquared: 1e-3 };
/** p.u. A smaller slack is the barrier's own, and within the tolerance of feasibility. */
export const NO_SLACK = 5e-7;
const LARGEST_TRACE = 1e-4;

/** How far a bus's susceptance may move down and up from the network's, p.u. */
export interface ShuntRange {
  bus: number;
  down: number;
  up: number;
}

export interface MoveProblem {
  /** Under the hour's conditions, with the ranges within which the units may move. */
  network: Network;
  loads: Loads;
  /** For each unit, the output to stay close to, p.u. */
  dispatch: Float64Array;
  /** For each branch, the active flow to stay close to where that costs next to nothing, or NaN. */
  flows?: Float64Array;
  start: State;
  /** The prices of a like hour, for the first rung to start from. */
  expected?: Pick<BusOptimum, 'multipliers' | 'limitPrices'>;
  shunts?: readonly ShuntRange[];
  /** Of a MW shed and of a MVAr missing. With the latter far higher, load is shed to hold the voltage. */
  slackPrices?: { active: number; reactive: number };
}

export interface Move {
  /** With the shunts where they ended. */
  network: Network;
  /** It meets `served`, but for `missing` and `surplus`. */
  solution: Solution;
  rows: Rows;
  /** The loads less what is shed, at constant power factor, and less those of dead buses. */
  served: Loads;
  /** By bus, p.u.: the MW shed, the MW that have nowhere to go, and the MVAr short (or, if negative, in excess). */
  shed: Float64Array;
  surplus: Float64Array;
  missing: Float64Array;
  /** The sum of those three. It leaves out the loads of dead buses. */
  shortfall: number;
  /** The sum of |output - dispatch|, p.u. */
  moved: number;
  /** The part of that which is not the net change, and so does not go to the losses. */
  redispatched: number;
  objective: number;
  multipliers: Float64Array;
  limitPrices: Rows;
  anglePrices: Float64Array;
  solver: string;
  iterations: number;
}

type Role = 'move' | 'reactive' | 'shed' | 'surplus' | 'missing' | 'shunt';
type Variable = Injection & { role: Role };

/** Short steps close to the central path. */
const CAUTIOUS = {
  firstGap: 300,
  centring: { least: 0.3, damped: 0.5 },
  boundaryShare: 0.9,
  largestStep: 0.1,
  maxIterations: 300,
};

/** Where no slack is expected, the barrier need not start wide enough for one. */
const EASY = { firstGap: 1 };
const isEasy = ({ multipliers }: BusStart): boolean =>
  multipliers !== undefined && maxAbs(multipliers) < PRICES.slack / 20;

/** Tried in turn, until one converges. */
const LADDER: Record<string, (network: Network, program: BusProgram, start: BusStart) => BusResult> = {
  bus: (network, program, start) => solveOnBuses(network, program, start, isEasy(start) ? EASY : {}),
  cautious: (network, program, { state }) => solveOnBuses(network, program, { state }, CAUTIOUS),
  general: solveGenerally,
};

/** Undefined if none of the ladder's first `rungs` converges. */
export function leastMove(problem: MoveProblem, rungs = Infinity): Move | undefined {
  const program = movesAndSlacks(problem);
  let iterations = 0;
  for (const [rung, solve] of Object.entries(LADDER).slice(0, rungs)) {
    const result = solve(
      problem.network,
      { ...program, squares: flowSquares(problem) },
      { ...problem.expected, state: problem.start },
    );
    iterations += result.iterations;
    if (result.converged) return moveAt(problem, program.injections, { ...result, iterations }, rung);
  }
  return undefined;
}

function flowSquares({ network, flows }: MoveProblem): BusProgram['squares'] {
  if (!flows) return undefined;
  const { pf, count } = rowLayout(network);
  const targets = new Float64Array(count).fill(NaN);
  targets.set(flows, pf);
  return { targets, weights: targets.map((target) => (Number.isNaN(target) ? 0 : PRICES.flowSquared)) };
}

/** It does not weigh the flows. Nor does it price the limits, so the causes of its hours name no branch. */
function solveGenerally(network: Network, { injections, loads }: BusProgram, start: BusStart): BusResult {
  const result = solveInjections(network, injections, loads, start);
  if ('reason' in result) return { converged: false, iterations: result.iterations };
  const bs = network.buses.bs.slice();
  injections.forEach(({ balance, isShunt }, index) => {
    if (isShunt) bs[balance - bs.length] += result.values[index];
  });
  const rows = new AcEquations({ ...network, buses: { ...network.buses, bs } }).evaluate(result.state);
  return {
    ...result,
    converged: true,
    rows,
    limitPrices: new Float64Array(rows.length),
    anglePrices: new Float64Array(network.branches.count),
  };
}

/** The units of a bus move as one, from their dispatch brought within range. */
export function movesAndSlacks(problem: MoveProblem): { loads: Loads; injections: Variable[] } {
  const { network, dispatch, shunts = [], slackPrices } = problem;
  const { buses, generators } = network;
  const { active, reactive } = slackPrices ?? { active: PRICES.slack, reactive: PRICES.slack };
  const demand = servedLoads(network, problem.loads);
  const loads = demand.slice();
  const injections: Variable[] = [];
  const add = (role: Role, balance: number, reach: number, price: number, reactiveRatio = 0): void => {
    if (reach === 0) return;
    const [lower, upper] = [Math.min(reach, 0), Math.max(reach, 0)];
    const isShunt = role === 'shunt';
    injections.push({ role, balance, lower, upper, price: Math.sign(reach) * price, reactiveRatio, isShunt });
  };
  for (let bus = 0; bus < buses.count; bus++) {
    if (buses.dead[bus]) continue;
    const q = buses.count + bus;
    let [down, up, qmin, qmax] = [0, 0, 0, 0];
    for (const unit of buses.units[bus]) {
      const [pmin, pmax, ratio] = [
        generators.pmin[unit],
        generators.pmax[unit],
        generators.reactiveRatio[unit],
      ];
      const output = clamp(dispatch[unit], pmin, pmax);
      loads[bus] -= output;
      if (Number.isNaN(ratio)) {
        [down, up] = [down + pmin - output, up + pmax - output];
        [qmin, qmax] = [qmin + generators.qmin[unit], qmax + generators.qmax[unit]];
      } else loads[q] -= ratio * output;
    }
    add('move', bus, down, 1);
    add('move', bus, up, 1);
    if (buses.units[bus].length > 0)
      injections.push({
        role: 'reactive',
        balance: q,
        lower: qmin,
        upper: qmax,
        price: 0,
        reactiveRatio: 0,
        isShunt: false,
      });
    // Its MVAr are priced too, or a load of poor power factor would be shed where the cause is MVAr short.
    const ratio = demand[q] / demand[bus];
    add('shed', bus, Math.max(demand[bus], 0), active * (1 + Math.abs(ratio)), ratio);
    add('surplus', bus, Math.min(loads[bus] - down - Math.max(demand[bus], 0), 0), active);
    add('missing', q, Infinity, reactive);
    add('missing', q, -Infinity, reactive);
  }
  for (const { bus, down, up } of shunts.filter(({ bus }) => !buses.dead[bus])) {
    add('shunt', buses.count + bus, down, PRICES.shunt);
    add('shunt', buses.count + bus, up, PRICES.shunt);
  }
  return { loads, injections };
}

function moveAt(problem: MoveProblem, variables: Variable[], optimum: BusOptimum, solver: string): Move {
  const { count, bs } = problem.network.buses;
  const totals = (role: Role): Float64Array => {
    const sums = new Float64Array(count);
    variables.forEach((variable, index) => {
      if (variable.role === role) sums[variable.balance % count] += optimum.values[index];
    });
    return sums;
  };
  const above = (least: number, values: Float64Array): Float64Array =>
    values.map((value) => (Math.abs(value) < least ? 0 : value));
  const slacks = [totals('shed'), totals('missing'), totals('surplus').map((value) => -value)];
  // Beside a slack that is used, the barrier leaves traces at the buses whose price is nearly as high.
  const trace = clamp(Math.max(...slacks.map(maxAbs)) / 1000, NO_SLACK, LARGEST_TRACE);
  const [shed, missing, surplus] = slacks.map((values) => above(trace, values));
  const switched = above(NO_SLACK, totals('shunt'));
  const shunts = problem.shunts?.map(({ bus }) => ({ bus, bs: bs[bus] + switched[bus] }));
  const network = shunts ? underConditions(problem.network, { shunts }) : problem.network;

  const served = servedLoads(network, problem.loads).slice();
  shed.forEach((amount, bus) => {
    if (amount === 0) return;
    served[count + bus] *= 1 - amount / served[bus];
    served[bus] -= amount;
  });
  const balanced = served.map((load, at) => (at < count ? load + surplus[at] : load - missing[at - count]));
  const solution = operatingPoint(network, optimum.rows, balanced, anchorOf(problem, totals('move')));
  const changes = solutionParts(network, solution).pg.map((output, unit) => output - problem.dispatch[unit]);
  const moved = sumAbs(changes);
  const { rows, objective, multipliers, limitPrices, anglePrices, iterations } = optimum;
  return {
    ...{ network, solution, rows, served, shed, surplus, missing },
    shortfall: shed.reduce((sum, amount, bus) => sum + amount + surplus[bus] + Math.abs(missing[bus]), 0),
    moved,
    redispatched: moved - Math.abs(changes.reduce((sum, change) => sum + change, 0)),
    ...{ objective, multipliers, limitPrices, anglePrices, solver, iterations },
  };
}

/** Gives a bus's move to its units in turn, the one with most room first, so that few units change. */
function anchorOf({ network, dispatch }: MoveProblem, moves: Float64Array): Solution {
  const { pmin, pmax, reactiveRatio } = network.generators;
  const anchor = emptySolution(network);
  const { pg } = solutionParts(network, anchor);
  network.buses.units.forEach((units, bus) => {
    for (const unit of units) pg[unit] = clamp(dispatch[unit], pmin[unit], pmax[unit]);
    let rest = moves[bus];
    const room = (unit: number): number =>
      Math.min(Math.abs((moves[bus] > 0 ? pmax : pmin)[unit] - pg[unit]), 1e9);
    const movers = units.filter((unit) => Number.isNaN(reactiveRatio[unit]));
    for (const unit of movers.sort((a, b) => room(b) - room(a))) {
      const output = clamp(pg[unit] + rest, pmin[unit], pmax[unit]);
      rest -= output - pg[unit];
      pg[unit] = output;
    }
  });
  return anchor;
}
