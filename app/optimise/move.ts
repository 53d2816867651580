// What a least move gives back: the operating point, what it could not meet, and the prices that explain both.
import { clamp } from '../base/vectors.ts';
import type { OperatingCase } from '../flow/operating-case.ts';
import { servedLoads } from '../grid/conditions.ts';
import { operatingPoint } from '../grid/dispatch.ts';
import { excessOver } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import type { Rows } from '../grid/rows.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';
import { maxAbs, sumAbs } from '../sparse/vector.ts';
import type { BusOptimum } from './bus-solver/program.ts';
import type { MoveProgram, Role } from './move-program.ts';
import { movedOutputs } from './movers.ts';
import type { Nearby } from './nearby.ts';

/** p.u. A smaller slack is the barrier's own, and within the tolerance of feasibility. */
export const NO_SLACK = 5e-7;
const LARGEST_TRACE = 1e-4;

export interface Move {
  /** The case that it answers. */
  posed: OperatingCase;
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
  /** For each interface, p.u.: by how much it is missed. Only where no point holds them all. */
  beyond?: Float64Array;
  /** The sum of those. It leaves out the loads of dead buses. */
  shortfall: number;
  /** The sum of |output - dispatch|, p.u. */
  moved: number;
  /** The part of that which is not the net change, and so does not go to the losses. */
  redispatched: number;
  objective: number;
  multipliers: Float64Array;
  limitPrices: Rows;
  anglePrices: Float64Array;
  /** For each of the posed case's `limits`. */
  linearPrices: Float64Array;
  solver: string;
  iterations: number;
}

/** Undefined where no solver converges. */
export type MoveSolver = (posed: OperatingCase, nearby?: Nearby) => Move | undefined;

export function moveAt(
  unswitched: Network,
  posed: OperatingCase,
  { injections: variables, movers, limits = [] }: MoveProgram,
  optimum: BusOptimum,
  solver: string,
): Move {
  const { count, bs } = unswitched.buses;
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
  const network = switched.some(Boolean)
    ? { ...unswitched, buses: { ...unswitched.buses, bs: bs.map((own, bus) => own + switched[bus]) } }
    : unswitched;

  const served = servedLoads(network, posed.loads).slice();
  shed.forEach((amount, bus) => {
    if (amount === 0) return;
    served[count + bus] *= 1 - amount / served[bus];
    served[bus] -= amount;
  });
  const balanced = served.map((load, at) => (at < count ? load + surplus[at] : load - missing[at - count]));
  const moves = new Float64Array(movers.outputs.length);
  variables.forEach(({ unit }, index) => {
    if (unit !== undefined) moves[unit] += optimum.values[index];
  });
  const solution = operatingPoint(network, optimum.rows, balanced, movedOutputs(network, movers, moves));
  const { rows, objective, multipliers, limitPrices, anglePrices, linearPrices, iterations } = optimum;
  const interfaces = limits.slice(0, network.case.interfaces?.length ?? 0);
  const beyond = interfaces.some(({ price }) => price !== undefined)
    ? above(
        trace,
        Float64Array.from(interfaces, (limit) => excessOver(limit, rows)),
      )
    : undefined;
  return {
    ...{ posed, network, solution, rows, served, shed, surplus, missing, beyond },
    shortfall: shed.reduce(
      (sum, amount, bus) => sum + amount + surplus[bus] + Math.abs(missing[bus]),
      beyond ? sumAbs(beyond) : 0,
    ),
    ...movedFrom(network, posed.dispatch, solution),
    ...{ objective, multipliers, limitPrices, anglePrices, solver, iterations },
    linearPrices: linearPrices.subarray(0, posed.limits.length),
  };
}

export function movedFrom(
  network: Network,
  dispatch: Solution,
  solution: Solution,
): Pick<Move, 'moved' | 'redispatched'> {
  const given = solutionParts(network, dispatch).pg;
  const changes = solutionParts(network, solution).pg.map((output, unit) => output - given[unit]);
  const moved = sumAbs(changes);
  return { moved, redispatched: moved - Math.abs(changes.reduce((sum, change) => sum + change, 0)) };
}
