import { AcEquations } from '../../grid/ac-equations.ts';
import { apparent } from '../../grid/figures.ts';
import type { Inconsistency } from '../../grid/assessment.ts';
import type { Network } from '../../grid/network.ts';
import { stateOf } from '../../grid/rows.ts';
import type { Loads, Solution } from '../../grid/solution.ts';
import { mean } from '../../base/vectors.ts';
import { readings } from '../../restore/measurements.ts';
import { Starter } from '../../flow/start.ts';

const tools = new WeakMap<Network, { starter: Starter; equations: AcEquations }>();

/** Null if the solution gives neither angles nor flows, so that it has no voltages to judge it by. */
export function measureInconsistency(
  network: Network,
  loads: Loads,
  solution: Solution,
): Inconsistency | null {
  const { starter, equations } = tools.get(network) ?? {
    starter: new Starter(network),
    equations: new AcEquations(network),
  };
  tools.set(network, { starter, equations });
  const { p, q, pf, qf } = equations.layout;
  const stated = readings(network, solution, loads);
  const anglesFitted = stateOf(network, stated).includes(NaN, network.buses.count);
  if (anglesFitted && stated.subarray(pf, qf).every(Number.isNaN)) return null;
  const computed = equations.evaluate(starter.startFrom(stated));
  const gapAt = (row: number): number => stated[row] - computed[row] || 0;
  const mismatches = network.buses.id.map(
    (_, bus) => network.baseMva * apparent(gapAt(p + bus), gapAt(q + bus)),
  );
  const worst = mismatches.reduce((best, mismatch, bus) => (mismatch > mismatches[best] ? bus : best), 0);
  return {
    anglesFitted,
    worstMismatchMva: mismatches[worst],
    meanMismatchMva: mean(mismatches),
    worstBus: network.buses.id[worst],
  };
}
