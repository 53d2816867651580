import { controlRows, type LinearLimit } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';

/**
 * A variable of the AC program that feeds one bus, in p.u. An objective is a list of them with their prices: outputs
 * for a cost, moves up and down for the MW moved, and slacks for what cannot be met.
 */
export interface Injection {
  /** The balance that it feeds, numbered as in Loads: a bus for P, and the number of buses more for Q. */
  balance: number;
  lower: number;
  upper: number;
  /** It costs price x value + curvature x value^2 / 2. */
  price: number;
  curvature?: number;
  /** For one of active power: it feeds the bus's reactive balance too, with this much for each unit. */
  reactiveRatio?: number;
  /** A susceptance, which injects its value times the voltage squared. */
  isShunt?: boolean;
  /** The generator whose active output it adds to, for the linear limits that weigh that. */
  unit?: number;
}

/** A voltage to stay close to, with the price of each p.u. above and below it. One of the two may be 0. */
export interface VoltageTarget {
  bus: number;
  vm: number;
  priceAbove: number;
  priceBelow: number;
}

/** The cheapest injections that meet the loads within the limits. The network's own generators play no part. */
export interface InjectionProgram {
  /** Less whatever is injected and cannot move. */
  loads: Loads;
  /** Prices are best scaled so that the usual one is near 1. */
  injections: readonly Injection[];
  limits?: readonly LinearLimit[];
  voltageTargets?: readonly VoltageTarget[];
  /** What each generator gives before its injections, by default nothing. Only `limits` read it. */
  outputs?: Float64Array;
}

/** A row that is a constant plus a share of each of some injections. */
export interface InjectionSum {
  constant: number;
  parts: { index: number; share: number }[];
}

/** The rows of a linear limit that the injections decide, in place of the voltages: P, Q and the control rows. */
export function injectionSums(
  network: Network,
  { loads, injections, outputs }: InjectionProgram,
): (row: number) => InjectionSum | undefined {
  const { p, q, pf } = rowLayout(network);
  const { pg, bs } = controlRows(network);
  const parts: InjectionSum['parts'][] = [];
  injections.forEach(({ balance, reactiveRatio, isShunt, unit }, index) => {
    const add = (row: number, share = 1): unknown => (parts[row] ??= []).push({ index, share });
    add(isShunt ? bs + balance - network.buses.count : p + balance);
    if (reactiveRatio) add(q + balance, reactiveRatio);
    if (unit !== undefined) add(pg + unit);
  });
  return (row) => {
    if (row < p || (row >= pf && row < pg)) return undefined;
    const constant = row < pf ? -loads[row - p] : row < bs ? outputs?.[row - pg] : network.buses.bs[row - bs];
    return { constant: constant ?? 0, parts: parts[row] ?? [] };
  };
}
