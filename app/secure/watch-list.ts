import { Judge } from '../grid/judge.ts';
import type { MoveScreen, Screened } from './move-screen.ts';
import { excessOf, keyOf, quantityOf } from './quantities.ts';
import type { SecuringSettings } from './settings.ts';

/** In % of a rating and in p.u.: how near to a limit counts, and how much nearer than the intact grid. */
const NEAR = { loading: 90, voltage: 0.02 };
const NEARER = { loading: 2, voltage: 0.005 };
/** The MVAr that an estimate may misplace, in p.u., and its likely error as a share of a rating and in p.u. of voltage. */
const ESTIMATE = { roughness: 0.05, loading: 0.003, voltage: 0.001 };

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
  return [...near.map(({ outage }) => outage), ...worstForEachLimit(screened, mostForLimit)];
}

/**
 * On a large grid a full screen takes as long as many rounds, so estimates first pick out the contingencies that are
 * likely to fail it. They are judged by slightly narrower limits, to cover their error.
 */
export function suspects(
  { point, outages }: MoveScreen,
  among: number[],
  most: SecuringSettings['most'],
): number[] {
  const { limits, flow } = point;
  const judge = new Judge(flow.network, {
    ...limits,
    rating: limits.rating.map((rating) => rating * (1 - ESTIMATE.loading)),
    vmin: limits.vmin.map((limit) => limit + ESTIMATE.voltage),
    vmax: limits.vmax.map((limit) => limit - ESTIMATE.voltage),
  });
  const unknown: number[] = [];
  const estimated = among.flatMap((outage) => {
    if (point.changesNothing(outages[outage])) return [];
    const breaches = point.estimate(outages[outage], judge, ESTIMATE.roughness);
    if (!breaches) unknown.push(outage);
    return breaches?.length ? { outage, breaches } : [];
  });
  const worst = worstForEachLimit(estimated, most.forLimit);
  // Those without an estimate are often as they should be, and must not crowd out the others.
  return [...unknown.slice(0, most.unsolved), ...worst, ...unknown.slice(most.unsolved)];
}

/** Worst first. */
function worstForEachLimit(screened: readonly Omit<Screened, 'result'>[], most: number): number[] {
  const broken = screened
    .flatMap(({ outage, breaches }) =>
      breaches.map((breach) => ({ outage, breach, excess: excessOf(breach) })),
    )
    .sort((a, b) => b.excess - a.excess);
  const byLimit = Map.groupBy(broken, ({ breach }) => keyOf(quantityOf(breach)));
  const worst = [...byLimit.values()]
    .flatMap((own) => own.slice(0, most))
    .sort((a, b) => b.excess - a.excess);
  return [...new Set(worst.map(({ outage }) => outage))];
}
