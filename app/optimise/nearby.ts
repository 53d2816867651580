// Solving again after a few limits have changed: from the last answer, and not far from it.
import { clamp } from '../base/vectors.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, stateOf } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import type { BusOptimum, BusStart } from './bus-solver/program.ts';
import type { Move } from './move.ts';
import type { MoveProgram } from './move-program.ts';

export interface Nearby {
  move: Move;
  /** What is expected of each of the case's limits now. */
  linearPrices: Float64Array;
  /** Limits that are tangents hold only near their point. These weigh the squared steps of voltages, MVAr flows and MW. */
  stiffness: { rows: Rows; output: number };
}

export function startNear(network: Network, program: MoveProgram, { move, linearPrices }: Nearby): BusStart {
  const { count } = network.buses;
  const { q } = rowLayout(network);
  const { pg } = solutionParts(network, move.solution);
  const { outputs, atBus } = program.movers;
  const moves = new Float64Array(pg.length);
  for (const { units } of atBus.flat())
    for (const unit of units)
      moves[units[0]] += (move.network.generators.running[unit] ? pg[unit] : outputs[unit]) - outputs[unit];
  const reactive = program.loads.map((load, at) => (at < count ? 0 : load + move.rows[q + at - count]));
  const switched = move.network.buses.bs.map((bs, bus) => bs - network.buses.bs[bus]);
  /** The variables of one quantity take it up in turn. */
  const take = (rest: Float64Array, at: number, lower: number, upper: number): number => {
    const value = clamp(rest[at], lower, upper);
    rest[at] -= value;
    return value;
  };
  const values = new Float64Array(program.injections.length);
  program.injections.forEach(({ role, balance, lower, upper, unit }, index) => {
    if (unit !== undefined) values[index] = take(moves, unit, lower, upper);
    else if (role === 'reactive') values[index] = take(reactive, balance, lower, upper);
    else if (role === 'shunt') values[index] = take(switched, balance - count, lower, upper);
  });
  const { multipliers, limitPrices } = move;
  return { state: stateOf(network, move.rows), values, multipliers, limitPrices, linearPrices };
}

/** The program with a price on each step from `start`. It changes the injections of `program`. */
export function heldNear(program: MoveProgram, start: BusStart, { move, stiffness }: Nearby): MoveProgram {
  const weights = stiffness.rows.map((weight, row) => program.squares?.weights[row] || weight);
  const targets = move.rows.map((value, row) =>
    program.squares?.weights[row] ? program.squares.targets[row] : value,
  );
  program.injections.forEach((injection, index) => {
    if (injection.role !== 'move') return;
    injection.price -= stiffness.output * (start.values?.[index] ?? 0);
    injection.curvature = (injection.curvature ?? 0) + stiffness.output;
  });
  return { ...program, squares: { weights, targets } };
}

/** What `heldNear` added to the objective of this optimum. */
export function stepCost(
  program: MoveProgram,
  start: BusStart,
  optimum: BusOptimum,
  { move, stiffness }: Nearby,
): number {
  let cost = 0;
  for (let row = 0; row < stiffness.rows.length; row++)
    cost += (stiffness.rows[row] * (optimum.rows[row] - move.rows[row]) ** 2) / 2;
  program.injections.forEach(({ role }, index) => {
    const value = optimum.values[index];
    if (role === 'move') cost += stiffness.output * value * (value / 2 - (start.values?.[index] ?? 0));
  });
  return cost;
}
