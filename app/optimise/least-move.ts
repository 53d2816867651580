// The AC point within all limits that moves the fewest MW. What cannot be met is taken up by dear slacks, so that one
// optimisation answers an hour that is feasible and explains one that is not.
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { withStatcomsAt } from '../flow/voltage-dependence.ts';
import { AcEquations } from '../grid/ac-equations.ts';
import type { Network } from '../grid/network.ts';
import { solveInjections } from '../opf/ac.ts';
import { maxAbs } from '../sparse/vector.ts';
import { type BusProgram, type BusResult, type BusStart, CAUTIOUS } from './bus-solver/program.ts';
import { solveOnBuses } from './bus-solver/solver.ts';
import { type Move, moveAt } from './move.ts';
import { type MoveProgram, moveProgram, type MoveRules, PRICES } from './move-program.ts';
import { heldNear, type Nearby, startNear, stepCost } from './nearby.ts';
import { type Regulation, regulatorsFirst, withRegulation } from './voltage-schedule.ts';

export interface MoveOptions extends MoveRules {
  /** The voltages to start from, and for the first rung the prices of a like hour. */
  start: BusStart;
  /** The answer to a case with other limits. It takes the place of `start`, and since it was met there are no slacks. */
  nearby?: Nearby;
  /** How many rungs of the ladder are tried, if not all. */
  rungs?: number;
  /** The voltage schedule to stay close to. Without one, voltages are free. */
  regulation?: Regulation;
  /** The voltages at which STATCOMs have their ranges. By default, 1 p.u. */
  statcomVoltages?: Float64Array;
}

/** Where no slack is expected, the barrier need not start wide enough for one. */
const EASY = { firstGap: 1 };
const isEasy = ({ multipliers }: BusStart): boolean =>
  multipliers !== undefined && maxAbs(multipliers) < PRICES.slack / 20;

/** From a nearby answer the barrier starts narrow. Such a solve is one of several, so it also ends sooner. */
const WARM = {
  firstGap: 0.1,
  lastGap: 1e-7,
  injectionMargin: 0.1,
  limitMargin: 0.02,
  maxIterations: 70,
};

type Ladder = Record<string, (network: Network, program: BusProgram, start: BusStart) => BusResult>;

/** Tried in turn, until one converges. */
const LADDER: Ladder = {
  bus: (network, program, start) => solveOnBuses(network, program, start, isEasy(start) ? EASY : {}),
  cautious: (network, program, { state }) => solveOnBuses(network, program, { state }, CAUTIOUS),
  general: solveGenerally,
};
const NEARBY_LADDER: Ladder = {
  bus: (network, program, start) => solveOnBuses(network, program, start, WARM),
};

/** Stays close to the `pg` of the case's dispatch. Undefined if no rung converges. */
export function leastMove(posed: OperatingCase, options: MoveOptions): Move | undefined {
  const { regulation, nearby, statcomVoltages } = options;
  const network = statcomVoltages ? withStatcomsAt(networkOf(posed), statcomVoltages) : networkOf(posed);
  const free = moveProgram(network, posed, { ...options, hasSlacks: !nearby });
  const regulated = regulation ? withRegulation(free, network, regulation) : free;
  const start = nearby ? startNear(network, regulated, nearby) : options.start;
  const strict = nearby ? heldNear(regulated, start, nearby) : regulated;
  const rungs = Object.entries(nearby ? NEARBY_LADDER : LADDER).slice(0, options.rungs);
  const mayMiss = !nearby && network.case.interfaces?.length;
  let iterations = 0;
  for (const program of mayMiss ? [strict, withSoftInterfaces(strict, network)] : [strict])
    for (const [rung, solve] of rungs) {
      const result = solve(network, program, start);
      iterations += result.iterations;
      if (!result.converged) continue;
      const objective = result.objective - (nearby ? stepCost(program, start, result, nearby) : 0);
      const move = moveAt(network, posed, program, { ...result, objective, iterations }, rung);
      if (regulation) regulatorsFirst(network, regulation.regulated, move.solution);
      return move;
    }
  return undefined;
}

/** No slack at a bus can hold some interfaces, such as one whose minimum is more than its generators have. */
function withSoftInterfaces(program: MoveProgram, network: Network): MoveProgram {
  const count = network.case.interfaces?.length ?? 0;
  const limits = program.limits?.map((limit, at) =>
    at < count ? { ...limit, price: PRICES.interface } : limit,
  );
  return { ...program, limits };
}

/** It does not weigh the flows. Nor does it price the limits, so the causes of its hours name no branch. */
function solveGenerally(network: Network, program: BusProgram, start: BusStart): BusResult {
  const { injections, loads } = program;
  const result = solveInjections(network, injections, loads, start, program);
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
