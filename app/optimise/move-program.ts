// The least move as a program for the solvers: what may be injected at each bus, and at what price.
import type { OperatingCase } from '../flow/operating-case.ts';
import { servedLoads } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Injection } from '../opf/injection.ts';
import type { BusProgram } from './bus-solver/program.ts';
import { cheapestMovers, leastMovers, type Movers } from './movers.ts';

/** Beside the 1 of a MW moved. An interface that is missed all the same is not worth shedding load for. */
export const PRICES = { slack: 1000, interface: 500, shunt: 0.01, flowSquared: 1e-3 };

/** The susceptances that a bus can have, p.u. and ascending. */
export interface SwitchableShunt {
  bus: number;
  settings: number[];
  continuous: boolean;
}

export interface MoveRules {
  /** What is least: by default the MW moved from the dispatch, or else the generators' cost. */
  objective?: 'move' | 'cost';
  /** These may take any value in their range, unless the case's `changes` set them. */
  shunts?: readonly SwitchableShunt[];
  /** Of a MW shed and of a MVAr missing. With the latter far higher, load is shed to hold the voltage. */
  slackPrices?: { active: number; reactive: number };
  /** By default true. Without slacks, a case that cannot be met has no answer. */
  hasSlacks?: boolean;
}

export type Role = 'move' | 'reactive' | 'shed' | 'surplus' | 'missing' | 'shunt';
type Variable = Injection & { role: Role };

export interface MoveProgram extends BusProgram {
  injections: Variable[];
  movers: Movers;
}

/** All have the same shape, which the solver reads fastest. */
export function variable(role: Role, injection: Injection): Variable {
  const { balance, lower, upper, price, curvature = 0, reactiveRatio = 0, unit } = injection;
  return { role, balance, lower, upper, price, curvature, reactiveRatio, isShunt: role === 'shunt', unit };
}

export function freeShunts(
  { changes }: OperatingCase,
  shunts: readonly SwitchableShunt[] = [],
): SwitchableShunt[] {
  const fixed = new Set(changes.shunts?.map(({ bus }) => bus));
  return shunts.filter(({ bus }) => !fixed.has(bus));
}

/** Generators move from their dispatch brought within range. `network` is the posed case's. */
export function moveProgram(network: Network, posed: OperatingCase, rules: MoveRules = {}): MoveProgram {
  const { buses, generators } = network;
  const { pg: dispatch, pf: flows } = solutionParts(network, posed.dispatch);
  const movers =
    rules.objective === 'cost' ? cheapestMovers(network) : leastMovers(network, dispatch, posed.limits);
  const { outputs, atBus } = movers;
  const shunts = freeShunts(posed, rules.shunts);
  const { active, reactive } = rules.slackPrices ?? { active: PRICES.slack, reactive: PRICES.slack };
  const demand = servedLoads(network, posed.loads);
  const loads = demand.slice();
  const injections: Variable[] = [];
  const add = (role: Role, balance: number, reach: number, price: number, reactiveRatio = 0): void => {
    if (reach === 0) return;
    const [lower, upper] = [Math.min(reach, 0), Math.max(reach, 0)];
    injections.push(
      variable(role, { balance, lower, upper, price: Math.sign(reach) * price, reactiveRatio }),
    );
  };
  for (let bus = 0; bus < buses.count; bus++) {
    if (buses.dead[bus]) continue;
    const q = buses.count + bus;
    let [down, qmin, qmax] = [0, 0, 0];
    for (const unit of buses.units[bus]) {
      const ratio = generators.reactiveRatio[unit];
      loads[bus] -= outputs[unit];
      if (Number.isNaN(ratio)) [qmin, qmax] = [qmin + generators.qmin[unit], qmax + generators.qmax[unit]];
      else loads[q] -= ratio * outputs[unit];
    }
    for (const mover of atBus[bus]) {
      for (const injection of mover.injections) {
        injections.push(variable('move', injection));
        down += injection.lower;
      }
    }
    if (buses.units[bus].length > 0)
      injections.push(variable('reactive', { balance: q, lower: qmin, upper: qmax, price: 0 }));
    if (rules.hasSlacks === false) continue;
    // Its MVAr are priced too, or a load of poor power factor would be shed where the cause is MVAr short.
    const ratio = demand[q] / demand[bus];
    add('shed', bus, Math.max(demand[bus], 0), active * (1 + Math.abs(ratio)), ratio);
    add('surplus', bus, Math.min(loads[bus] - down - Math.max(demand[bus], 0), 0), active);
    add('missing', q, Infinity, reactive);
    add('missing', q, -Infinity, reactive);
  }
  for (const { bus, settings } of shunts.filter(({ bus }) => !buses.dead[bus])) {
    add('shunt', buses.count + bus, settings[0] - buses.bs[bus], PRICES.shunt);
    add('shunt', buses.count + bus, settings[settings.length - 1] - buses.bs[bus], PRICES.shunt);
  }
  return { loads, injections, movers, outputs, limits: posed.limits, squares: flowSquares(network, flows) };
}

/** The dispatch's active flows, where it has any, are stayed close to where that costs next to nothing. */
function flowSquares(network: Network, flows: Float64Array): BusProgram['squares'] {
  if (!flows.some(Number.isFinite)) return undefined;
  const { pf, count } = rowLayout(network);
  const targets = new Float64Array(count).fill(NaN);
  targets.set(flows, pf);
  return { targets, weights: targets.map((target) => (Number.isNaN(target) ? 0 : PRICES.flowSquared)) };
}
