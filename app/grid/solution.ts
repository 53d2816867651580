import type { Vector } from '../base/vectors.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import { costAt } from './case.ts';
import type { Network } from './network.ts';

export const SOLUTION_QUANTITIES = ['vm', 'va', 'pg', 'qg', 'pf', 'qf', 'pt', 'qt'] as const;
export type SolutionQuantity = (typeof SOLUTION_QUANTITIES)[number];
export type LoadQuantity = 'pd' | 'qd';
/** `p` and `q` are bus injections: generation less load. */
export type Quantity = SolutionQuantity | LoadQuantity | 'p' | 'q';

/**
 * One operating point, exact or simplified: SOLUTION_QUANTITIES end to end, in the network's element order,
 * in p.u. and radians. Flows count positive into the branch. NaN is an absent value.
 */
export type Solution = Vector<'solution'>;
export type SolutionParts = Record<SolutionQuantity, Float64Array>;

/** `pd` of every bus, then `qd`, in p.u. */
export type Loads = Vector<'loads'>;

export type ElementKind = 'bus' | 'generator' | 'branch';

export const QUANTITY_FACTS: Record<Quantity, { element: ElementKind; unit: string; label: string }> = {
  vm: { element: 'bus', unit: 'p.u.', label: 'Voltage magnitude' },
  va: { element: 'bus', unit: 'deg', label: 'Voltage angle' },
  pd: { element: 'bus', unit: 'MW', label: 'Active load' },
  qd: { element: 'bus', unit: 'MVAr', label: 'Reactive load' },
  p: { element: 'bus', unit: 'MW', label: 'Active injection' },
  q: { element: 'bus', unit: 'MVAr', label: 'Reactive injection' },
  pg: { element: 'generator', unit: 'MW', label: 'Active generation' },
  qg: { element: 'generator', unit: 'MVAr', label: 'Reactive generation' },
  pf: { element: 'branch', unit: 'MW', label: 'Active flow, from end' },
  qf: { element: 'branch', unit: 'MVAr', label: 'Reactive flow, from end' },
  pt: { element: 'branch', unit: 'MW', label: 'Active flow, to end' },
  qt: { element: 'branch', unit: 'MVAr', label: 'Reactive flow, to end' },
};

/** What a value in p.u. or radians is multiplied by to be in the quantity's own unit. */
export function userUnitScale(network: Network, quantity: Quantity): number {
  if (quantity === 'vm') return 1;
  return quantity === 'va' ? 1 / RADIANS_PER_DEGREE : network.baseMva;
}

/** The ids that users know: bus numbers, and generator or branch rows from 1. */
export function elementIds(network: Network, element: ElementKind): number[] {
  if (element === 'bus') return Array.from(network.buses.id);
  return Array.from((element === 'generator' ? network.generators : network.branches).row, (row) => row + 1);
}

export function solutionLength({ buses, generators, branches }: Network): number {
  return 2 * buses.count + 2 * generators.count + 4 * branches.count;
}

export function emptySolution(network: Network): Solution {
  return new Float64Array(solutionLength(network)).fill(NaN);
}

/** Views into the solution, not copies. */
export function solutionParts({ buses, generators, branches }: Network, solution: Solution): SolutionParts {
  let end = 0;
  const next = (count: number): Float64Array => solution.subarray(end, (end += count));
  return {
    vm: next(buses.count),
    va: next(buses.count),
    pg: next(generators.count),
    qg: next(generators.count),
    pf: next(branches.count),
    qf: next(branches.count),
    pt: next(branches.count),
    qt: next(branches.count),
  };
}

/** Views into the loads, not copies. */
export function loadParts({ buses }: Network, loads: Loads): Record<LoadQuantity, Float64Array> {
  return { pd: loads.subarray(0, buses.count), qd: loads.subarray(buses.count) };
}

export function nominalLoads({ buses }: Network): Loads {
  const loads = new Float64Array(2 * buses.count);
  loads.set(buses.pd);
  loads.set(buses.qd, buses.count);
  return loads;
}

export function hasCosts(network: Network): boolean {
  return network.generators.costs.some((cost) => cost !== undefined);
}

/** Of active power, $/h, or null where the case has no costs or the solution lacks a priced output. */
export function generationCost(network: Network, solution: Solution): number | null {
  if (!hasCosts(network)) return null;
  const { pg } = solutionParts(network, solution);
  let total = 0;
  network.generators.costs.forEach((cost, unit) => {
    if (cost && network.generators.running[unit]) total += costAt(cost, pg[unit] * network.baseMva);
  });
  return Number.isFinite(total) ? total : null;
}
