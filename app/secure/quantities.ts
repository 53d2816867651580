// The limited quantities after a contingency, as weighted rows of h(x).
import { endFlow, worseEnd } from '../grid/figures.ts';
import { flowPartsOf, type GridLimits } from '../grid/judge.ts';
import { linearValue } from '../grid/linear-limit.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { OutageBreach } from '../outages/comparison.ts';

/** A limit as sign x (value - bound) <= 0. `support` is the MVAr that the voltages lack, or have too many of. */
export interface Quantity {
  kind: OutageBreach['kind'] | 'support';
  index: number;
  sign: 1 | -1;
  bound: number;
}

export const keyOf = ({ kind, index, sign }: Quantity): string => `${kind} ${index} ${sign}`;

/** Brings each kind to p.u. of power, so that one price and one margin serve all: 0.01 p.u. of voltage count as 10 MW. */
export const WEIGHTS: Record<Quantity['kind'], number> = {
  flow: 1,
  interface: 1,
  reserve: 1,
  reactive: 1,
  support: 1,
  angle: 10,
  voltage: 10,
  'voltage-deviation': 10,
};

export function quantityOf({ kind, index, value, limit }: OutageBreach): Quantity {
  return { kind, index, sign: value > limit ? 1 : -1, bound: limit };
}

export const excessOf = ({ kind, value, limit }: OutageBreach): number =>
  WEIGHTS[kind] * Math.abs(value - limit);

export interface Reading {
  value: number;
  /** Its slopes by rows of h(x). */
  terms: [row: number, weight: number][];
}

/** Of a quantity that the voltages decide, where h(x) is `values`. A deviation is read as its voltage. */
export function readQuantity(
  network: Network,
  values: Rows,
  { kind, index }: Quantity,
  limits: GridLimits,
): Reading {
  const { branches } = network;
  const { va, q, pf, pt } = rowLayout(network);
  const sumOf = (...terms: Reading['terms']): Reading => ({
    value: terms.reduce((sum, [row, weight]) => sum + weight * values[row], 0),
    terms,
  });
  if (kind === 'angle') return sumOf([va + branches.from[index], 1], [va + branches.to[index], -1]);
  if (kind === 'reactive') return sumOf([q + index, 1]);
  if (kind === 'interface') {
    const limit = limits.linear[index];
    return {
      value: linearValue(limit, values),
      terms: Array.from(limit.rows, (row, at) => [row, limit.coefficients[at]]),
    };
  }
  if (kind !== 'flow') return sumOf([index, 1]);
  const parts = flowPartsOf(network, values);
  const end = worseEnd(network, parts, index);
  const value = endFlow(network, parts, index, end);
  const [active, bus] = [(end === 'from' ? pf : pt) + index, branches[end][index]];
  const reactive = active + branches.count;
  const scale = value / (values[active] ** 2 + values[reactive] ** 2) || 0;
  const byVoltage = branches.limitsCurrent[index] ? -value / values[bus] : 0;
  return {
    value,
    terms: [
      [active, scale * values[active]],
      [reactive, scale * values[reactive]],
      [bus, byVoltage],
    ],
  };
}
