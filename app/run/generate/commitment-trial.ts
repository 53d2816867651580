// Trying a commitment: one solve with slacks, which shows where MW or MVAr are lacking or left over.
import { clamp } from '../../base/vectors.ts';
import { ADMITTANCE_TERMS } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import { emptySolution, type Loads, solutionParts } from '../../grid/solution.ts';
import { readings } from '../../restore/measurements.ts';
import { Starter } from '../../flow/start.ts';
import type { OperatingCase } from '../../flow/operating-case.ts';
import type { State } from '../../grid/rows.ts';
import { leastMove } from '../../optimise/least-move.ts';
import type { Move } from '../../optimise/move.ts';
import { type MoveRules, PRICES } from '../../optimise/move-program.ts';
import { islandLoads } from '../balance.ts';

/** The share of each range that is kept clear while a commitment is tried, so that the OPF's feasible set has an interior. */
const MARGIN = 0.03;
/** p.u. */
const FLAT_VOLTAGE = { low: 0.995, high: 1.005 };

export interface Trial {
  posed: OperatingCase;
  start: State;
}

/** By the fast solver alone: where that fails, another commitment is cheaper to try than another solver. */
export const tryMove = ({ posed, start }: Trial, rules: MoveRules = {}): Move | undefined =>
  leastMove(posed, { ...rules, start: { state: start }, rungs: 1 });

/**
 * The same on a network that is all but DC: no losses, flat voltages and free MVAr. In AC, losses can burn a surplus that
 * would leave a DC source without a solution.
 */
export function tryWithoutLosses({ posed, start }: Trial): Move | undefined {
  const { buses, branches } = posed.structure;
  const flat = { ...branches };
  for (const term of ADMITTANCE_TERMS) flat[term] = new Float64Array(branches.count);
  branches.sections.forEach(({ r, x }, branch) => {
    flat.bft[branch] = flat.btf[branch] = x / (r * r + x * x) || 0;
    flat.bff[branch] = flat.btt[branch] = -flat.bft[branch];
  });
  flat.sections = branches.sections.map((section) => ({ ...section, tap: 1, shift: 0 }));
  const everywhere = (value: number): Float64Array => new Float64Array(buses.count).fill(value);
  const structure = {
    ...posed.structure,
    branches: flat,
    buses: {
      ...buses,
      bs: everywhere(0),
      vmin: everywhere(FLAT_VOLTAGE.low),
      vmax: everywhere(FLAT_VOLTAGE.high),
    },
  };
  const move = tryMove(
    {
      posed: { ...posed, structure, loads: posed.loads.slice().fill(0, buses.count) },
      start: start.slice().fill(1, 0, buses.count),
    },
    { slackPrices: { active: PRICES.slack, reactive: 1 } },
  );
  const shortfall = move?.shed.reduce((sum, shed, bus) => sum + shed + move.surplus[bus], 0) ?? 0;
  return move && { ...move, missing: everywhere(0), shortfall };
}

/** The least move from the merit order's dispatch, within narrowed limits. */
export function trialProblem(network: Network, loads: Loads, order: number[]): Trial {
  const { buses, generators, branches } = network;
  const solution = emptySolution(network);
  const dispatch = solutionParts(network, solution).pg;
  const rest = islandLoads(network, loads);
  const raise = (unit: number, step: number): void => {
    dispatch[unit] += step;
    rest[buses.island[generators.bus[unit]]] -= step;
  };
  dispatch.fill(0).forEach((_, unit) => raise(unit, clamp(0, generators.pmin[unit], generators.pmax[unit])));
  for (const unit of order)
    raise(unit, clamp(rest[buses.island[generators.bus[unit]]], 0, generators.pmax[unit] - dispatch[unit]));
  const [vmin, vmax] = narrowed(buses.vmin, buses.vmax);
  const [qmin, qmax] = narrowed(generators.qmin, generators.qmax);
  const structure = {
    ...network,
    buses: { ...buses, vmin, vmax },
    generators: { ...generators, qmin, qmax },
    branches: { ...branches, rating: branches.rating.map((rating) => rating * (1 - MARGIN)) },
  };
  return {
    posed: { structure, changes: {}, loads, dispatch: solution, limits: [] },
    start: new Starter(network).startFrom(readings(network, solution, loads)),
  };
}

function narrowed(low: Float64Array, high: Float64Array): [Float64Array, Float64Array] {
  const margin = (at: number): number =>
    Number.isFinite(high[at] - low[at]) ? MARGIN * (high[at] - low[at]) : 0;
  return [low.map((limit, at) => limit + margin(at)), high.map((limit, at) => limit - margin(at))];
}
