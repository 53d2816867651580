import type { Network } from '../grid/network.ts';
import { hasCosts, type LoadQuantity } from '../grid/solution.ts';

/** Counts cover what is in service. */
export function summariseCase(network: Network) {
  return {
    buses: network.buses.count,
    branches: network.branches.count,
    generators: network.generators.count,
    islands: network.references.length,
    baseMva: network.baseMva,
    ...totalLoad(network, network.buses),
    hasCosts: hasCosts(network),
    warnings: network.warnings,
    credit: network.case.credit ?? null,
  };
}

export function totalLoad(
  { baseMva }: Network,
  { pd, qd }: Record<LoadQuantity, Float64Array>,
): { loadMw: number; loadMvar: number } {
  // The rounding removes the noise of the way to per unit and back.
  const total = (loads: Float64Array): number =>
    Number((baseMva * loads.reduce((sum, load) => sum + load, 0)).toPrecision(12));
  return { loadMw: total(pd), loadMvar: total(qd) };
}
