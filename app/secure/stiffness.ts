// Tangents hold only near their point, so each round pays for the squares of its steps. The weights stand in for the
// curvature that the tangents leave out.
import { rowLayout } from '../grid/rows.ts';
import type { Move } from '../optimise/move.ts';
import type { Nearby } from '../optimise/nearby.ts';
import { binds, type Cut, isSuccessor } from './cuts.ts';
import type { SecuringSettings } from './settings.ts';

/** What the `old` tangents missed on the last step, at their prices, as if all of it came from the plants' voltages. */
export function curvatureOf(old: readonly Cut[], fresh: readonly Cut[], from: Move, to: Move): number {
  let [missed, step] = [0, 0];
  to.network.buses.units.forEach((units, bus) => {
    if (units.length > 0) step += (to.rows[bus] - from.rows[bus]) ** 2;
  });
  for (const cut of old.filter(binds))
    missed += cut.price * ((fresh.find((own) => isSuccessor(own, cut))?.excess ?? cut.overrun) - cut.overrun);
  return step > 0 ? (2 * missed) / step : 0;
}

/** `openedBy` gives the branches that a contingency opens. `urgency` is 1 until rounds are overdue. */
export function stiffnessAt(
  { network }: Move,
  cuts: readonly Cut[],
  openedBy: (outage: number) => number[],
  { curvature, urgency }: { curvature: number; urgency: number },
  { stiffness }: SecuringSettings,
): Nearby['stiffness'] {
  const { qf, pt, count } = rowLayout(network);
  const rows = new Float64Array(count).fill(stiffness.reactive * urgency ** 2, qf, pt);
  const voltage = Math.min(Math.max(stiffness.voltage, curvature) * urgency, stiffness.mostVoltage);
  network.buses.units.forEach((units, bus) => (rows[bus] = units.length > 0 ? voltage : 0));
  // Apparent power S bends with its MVAr by 1 / S, and those are the branch's own and part of what the opened ones carried.
  for (const { quantity, outage, price, excess } of cuts) {
    if (quantity.kind !== 'flow') continue;
    const likely = price > 0 || excess < 0 ? Math.min(price, stiffness.mostPrice) : stiffness.firstPrice;
    for (const branch of [quantity.index, ...openedBy(outage)])
      rows[qf + branch] += (stiffness.bend * likely) / quantity.bound;
  }
  return { rows, output: stiffness.output * urgency ** 2 };
}
