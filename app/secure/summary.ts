// What binds and what cannot be secured, ranked over the hours of a schedule.
import { severityOf } from '../outages/verdict.ts';
import type { HourResult } from '../schedule/results.ts';
import type {
  NamedLimit,
  RankedBinding,
  RankedUnsecured,
  SecuredHour,
  SecuritySummary,
  Unsecured,
} from './results.ts';

const pairOf = (outage: string, { kind, id }: NamedLimit): string => `${outage} ${kind} ${id}`;
const mvarOf = ({ missingMvar }: Unsecured): number =>
  missingMvar.reduce((sum, { mvar }) => sum + Math.abs(mvar), 0);

/** The MVAr that are lacking say most about an hour. Without any, it goes by its worst violation. */
const badness = (own: Unsecured): number =>
  mvarOf(own) || (own.violations.length > 0 ? severityOf(own.violations[0]) : 0);

/** Of hours that were restored with contingencies. Reads the results once, and holds none of them. */
export function summariseSecurity(results: Iterable<HourResult>, stepHours: number): SecuritySummary {
  const binding = new Map<string, { ranked: RankedBinding; mostMw: number }>();
  const unsecured = new Map<string, { ranked: RankedUnsecured; worst: number }>();
  const loadLost = new Map<string, SecuritySummary['loadLost'][number]>();
  let [secure, securityMwh] = [0, 0];
  let securityCost: number | null = null;
  for (const hour of results as Iterable<SecuredHour>) {
    const worstHour = hour.scenario;
    secure += Number(hour.secure);
    securityMwh += hour.securityMw * stepHours;
    if (hour.securityCost !== null) securityCost = (securityCost ?? 0) + hour.securityCost * stepHours;
    const counted = new Set<string>();
    for (const { outage, name, limit, movedMw, cost } of hour.binding) {
      const key = pairOf(outage, limit);
      const fresh = { outage, name, limit, hours: 0, movedMwh: 0, cost: null, worstHour };
      const entry = binding.get(key) ?? { ranked: fresh, mostMw: movedMw };
      const { ranked } = entry;
      binding.set(key, entry);
      ranked.hours += Number(!counted.has(key));
      counted.add(key);
      ranked.movedMwh += movedMw * stepHours;
      if (cost !== null) ranked.cost = (ranked.cost ?? 0) + cost * stepHours;
      if (movedMw > entry.mostMw) [entry.mostMw, ranked.worstHour] = [movedMw, worstHour];
    }
    for (const own of hour.unsecured) {
      const { outage, name, cause, limit } = own;
      const fresh = { outage, name, cause, limit, hours: 0, worstHour, largestMvar: 0 };
      const entry = unsecured.get(outage) ?? { ranked: fresh, worst: badness(own) };
      unsecured.set(outage, entry);
      entry.ranked.hours++;
      entry.ranked.largestMvar = Math.max(entry.ranked.largestMvar, mvarOf(own));
      if (badness(own) <= entry.worst) continue;
      entry.worst = badness(own);
      Object.assign(entry.ranked, { cause, limit, worstHour });
    }
    for (const { outage, name, mw } of hour.loadLost) {
      const { hours = 0, largestMw = 0 } = loadLost.get(outage) ?? {};
      loadLost.set(outage, { outage, name, hours: hours + 1, largestMw: Math.max(largestMw, mw) });
    }
  }
  return {
    secure,
    binding: [...binding.values()]
      .map(({ ranked }) => ranked)
      .sort((a, b) => b.hours - a.hours || b.movedMwh - a.movedMwh),
    unsecured: [...unsecured.values()]
      .sort((a, b) => b.ranked.hours - a.ranked.hours || b.worst - a.worst)
      .map(({ ranked }) => ranked),
    loadLost: [...loadLost.values()].sort((a, b) => b.hours - a.hours || b.largestMw - a.largestMw),
    securityMwh,
    securityCost,
  };
}
