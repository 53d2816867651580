// The fewest MVAr that would hold the voltages after a contingency, with the generators' MW and voltage schedules as they
// are. It measures a contingency that has no solution, and its multipliers say what would bring that nearer to one.
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { servedLoads } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { type State, stateOf } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Injection } from '../opf/injection.ts';
import { type BusResult, type BusSolverSettings, CAUTIOUS } from '../optimise/bus-solver/program.ts';
import { solveOnBuses } from '../optimise/bus-solver/solver.ts';
import { type BusSlopes, noSlopes } from './sensitivities.ts';

export interface Support {
  /** The MVAr, and the MW that cannot be carried at their price, in p.u. */
  total: number;
  /** By bus, p.u. The MVAr are negative where there are too many. */
  missing: Float64Array;
  undeliverable: Float64Array;
  /** Of the total. */
  slopes: BusSlopes;
}

/** Beside the 1 of a MVAr. Load counts only where no MVAr can help. */
const SHED_PRICE = 20;
/** p.u. Voltages on the side that is not in question stay within this. */
const LOOSE_VOLTAGES = { low: 0.5, high: 1.5 };
/** A smaller share of the largest slack is the barrier's trace. */
const TRACE = 0.01;
/** The answer is wanted to a tenth of a MVAr. */
const ROUGHLY = {
  ...{ firstGap: 0.1, lastGap: 3e-7, feasibility: 1e-4, stationarity: 1e-2, maxIterations: 60 },
  ...{ limitMargin: 0.1, injectionMargin: 0.5, patience: { iterations: 5, factor: 10 } },
};

/**
 * `after` has the voltage limits that hold after the contingency, and the outputs that make up for it. `side` is 1 for
 * voltages that fall and -1 for those that rise. Undefined if the solver does not converge.
 */
export function supportFor(
  after: OperatingCase,
  regulates: Uint8Array,
  side: 1 | -1,
  caution: number,
  start: State,
): Support | undefined {
  const network = networkOf(after);
  const { buses, generators, references } = network;
  const { pg, qg } = solutionParts(network, after.dispatch);
  const demand = servedLoads(network, after.loads);
  const loads = demand.slice();
  const injections: Injection[] = [];
  const isHeld = new Uint8Array(buses.count);
  for (const bus of references)
    injections.push({ balance: bus, lower: -Infinity, upper: Infinity, price: 0 });
  buses.units.forEach((units, bus) => {
    let range = 0;
    for (const unit of units) {
      loads[bus] -= pg[unit];
      if (regulates[unit]) range += (side > 0 ? generators.qmax : generators.qmin)[unit];
      else loads[buses.count + bus] -= qg[unit] || 0;
    }
    if (!units.some((unit) => regulates[unit])) return;
    isHeld[buses.regulated[bus]] = 1;
    injections.push({ balance: buses.count + bus, ...upTo(range, side), price: 0 });
  });
  const firstSlack = injections.length;
  for (let bus = 0; bus < buses.count; bus++) {
    if (buses.dead[bus]) continue;
    injections.push({ balance: buses.count + bus, ...upTo(0, -side), price: side });
    if (side > 0 && demand[bus] > 0)
      injections.push({ balance: bus, lower: 0, upper: demand[bus], price: SHED_PRICE });
  }
  const bounded = withVoltagesOnly(network, after, isHeld, side, caution);
  const solve = (settings: Partial<BusSolverSettings>): BusResult =>
    solveOnBuses(bounded, { loads, injections }, { state: stateOf(network, start) }, settings);
  const quick = solve(ROUGHLY);
  const optimum = quick.converged ? quick : solve({ ...ROUGHLY, ...CAUTIOUS, firstGap: 1 });
  if (!optimum.converged) return undefined;

  const slacks = new Float64Array(2 * buses.count);
  const largest = optimum.values
    .subarray(firstSlack)
    .reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  let total = 0;
  injections.forEach(({ balance, price }, index) => {
    const value = optimum.values[index];
    if (index < firstSlack || Math.abs(value) < Math.max(TRACE * largest, ROUGHLY.feasibility)) return;
    slacks[balance] = value;
    total += price * value;
  });
  const slopes = noSlopes(buses.count);
  for (let bus = 0; bus < buses.count; bus++) {
    slopes.active[bus] = -optimum.multipliers[bus];
    slopes.reactive[bus] = -optimum.multipliers[buses.count + bus];
    if (isHeld[bus]) slopes.setpoint[bus] = -side * Math.max(side * optimum.limitPrices[bus], 0);
  }
  const [undeliverable, missing] = [slacks.subarray(0, buses.count), slacks.subarray(buses.count)];
  return { total, missing, undeliverable, slopes };
}

/** The bus that has most of the lack, if one has, with its neighbours. */
export function pocketOf({ branches }: Network, { missing, total }: Support): Set<number> | undefined {
  const bus = missing.findIndex((amount) => Math.abs(amount) > total / 2);
  if (bus < 0) return undefined;
  const pocket = new Set([bus]);
  branches.closed.forEach((isClosed, branch) => {
    const [from, to] = [branches.from[branch], branches.to[branch]];
    if (isClosed && (from === bus || to === bus)) pocket.add(from).add(to);
  });
  return pocket;
}

const upTo = (bound: number, side: number): Pick<Injection, 'lower' | 'upper'> =>
  side > 0 ? { lower: -Infinity, upper: bound } : { lower: bound, upper: Infinity };

/** A plant at its limit leaves its schedule on one side only, so the schedule bounds its voltage on the other. */
function withVoltagesOnly(
  network: Network,
  after: OperatingCase,
  isHeld: Uint8Array,
  side: number,
  caution: number,
): Network {
  const { buses, branches } = network;
  const { vm: schedule } = solutionParts(network, after.dispatch);
  const far = side > 0 ? LOOSE_VOLTAGES.high : LOOSE_VOLTAGES.low;
  const held = schedule.map((vm, bus) => (isHeld[bus] ? vm : far));
  const room = 1e-3;
  const [vmin, vmax] =
    side > 0
      ? [buses.vmin.map((limit, bus) => Math.min(limit + caution, held[bus] - room)), held]
      : [held, buses.vmax.map((limit, bus) => Math.max(limit - caution, held[bus] + room))];
  const unlimited = (bound: number): Float64Array => new Float64Array(branches.count).fill(bound);
  return {
    ...network,
    buses: { ...buses, vmin, vmax },
    branches: {
      ...branches,
      rating: unlimited(Infinity),
      angleMin: unlimited(-Infinity),
      angleMax: unlimited(Infinity),
    },
  };
}
