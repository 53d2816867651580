import type { MoveScreen, Screened } from './move-screen.ts';
import { excessOf, keyOf, quantityOf } from './quantities.ts';

/** In % of a rating and in p.u.: how near to a limit counts, and how much nearer than the intact grid. */
const NEAR = { loading: 90, voltage: 0.02 };
const NEARER = { loading: 2, voltage: 0.005 };

/**
 * The contingencies that are worth screening in every round: the worst few for each broken limit, and those that come
 * near one. Most are far from any limit, and are screened only when these have passed.
 */
export function worthWatching(
  { point }: MoveScreen,
  screened: readonly Screened[],
  mostForLimit: number,
): number[] {
  const intact = point.intactResult;
  const lowestLimit = point.limits.vmin.reduce((most, own) => Math.max(most, own), 0);
  const loading = Math.max(NEAR.loading, (intact.maxLoadingPct ?? 0) + NEARER.loading);
  const voltage = Math.min(lowestLimit + NEAR.voltage, (intact.minVm ?? 0) - NEARER.voltage);
  const near = screened.filter(
    ({ result: { converged, maxLoadingPct, minVm }, breaches }) =>
      !converged || (breaches.length === 0 && ((maxLoadingPct ?? 0) > loading || (minVm ?? 0) < voltage)),
  );
  const broken = screened
    .flatMap(({ outage, breaches }) =>
      breaches.map((breach) => ({ outage, breach, excess: excessOf(breach) })),
    )
    .sort((a, b) => b.excess - a.excess);
  const byLimit = Map.groupBy(broken, ({ breach }) => keyOf(quantityOf(breach)));
  return [...near, ...[...byLimit.values()].flatMap((own) => own.slice(0, mostForLimit))].map(
    ({ outage }) => outage,
  );
}
