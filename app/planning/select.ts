// The few hours to study: the extremes, and then a greedy cover of the run's limits, each near its worst.
import { countOf, listOf, nameSome } from '../base/wording.ts';
import type { HourFacts, RunLimit, SelectedHour, Selection } from './results.ts';

export interface SelectionRules {
  /** The most hours to choose. */
  count: number;
  /** An hour covers a limit where it has at least this share of that limit's worst amount. */
  near: number;
}

const LIMITS_IN_A_REASON = 2;

type Limit = Omit<RunLimit, 'coveredBy'>;

export function selectFrom(
  all: readonly HourFacts[],
  { count, near }: SelectionRules,
): Omit<Selection, 'caseName'> {
  const hours = all.filter(({ loadMw }) => loadMw !== null);
  const limits = limitsOf(hours);
  const covers = new Map(hours.map((hour) => [hour, coveredIn(hour, limits, near)]));
  const extremes = [...Map.groupBy(extremesOf(hours), ({ hour }) => hour)].slice(0, count);
  const chosen = coverLimits(
    covers,
    extremes.map(([hour]) => hour),
    count,
  );
  const alike = Map.groupBy(hours, (hour) => mostLike(hour, chosen));
  const seen = new Set<Limit>();
  const selected = chosen.map((hour, rank): SelectedHour => {
    const { scenario, status, loadMw, windAndSolarShare } = hour;
    const own = covers.get(hour) ?? [];
    const fresh = own.filter((limit) => !seen.has(limit));
    for (const limit of own) seen.add(limit);
    const reasons = extremes[rank]?.[1].map(({ reason }) => reason) ?? [];
    const standsForHours = alike.get(hour)?.map((other) => other.scenario) ?? [];
    return {
      ...{
        scenario,
        status,
        why: whyOf(hour, reasons, fresh),
        standsFor: standsForHours.length,
        standsForHours,
      },
      ...{ covers: own.map(({ title }) => title), loadMw, windAndSolarShare },
    };
  });
  const ranked = [...limits.values()].sort((a, b) => b.hours - a.hours);
  const share = (weight: (limit: Limit) => number): number =>
    ranked.length === 0 ? 1 : total([...seen], weight) / total(ranked, weight);
  const coverOf = (limit: Limit): string | null =>
    highest(
      chosen.filter((hour) => covers.get(hour)?.includes(limit)),
      (hour) => amountIn(hour, limit),
    )?.scenario ?? null;
  return {
    ...{ totalHours: all.length, count, near, hours: selected },
    ...{ covered: share(() => 1), coveredByHours: share((limit) => limit.hours) },
    limits: ranked.map((limit) => ({ ...limit, coveredBy: coverOf(limit) })),
    loadsMw: all.map(({ loadMw }) => loadMw),
    warnings: warningsOn(all, hours),
  };
}

/** The share of the run's limits that these hours cover, so that any other choice can be judged by the same rule. */
export function coverageOf(all: readonly HourFacts[], chosen: readonly HourFacts[], near: number): number {
  const limits = limitsOf(all);
  return new Set(chosen.flatMap((hour) => coveredIn(hour, limits, near))).size / limits.size;
}

const total = <Item>(items: readonly Item[], valueOf: (item: Item) => number): number =>
  items.reduce((sum, item) => sum + valueOf(item), 0);

/** The first of equals. */
function highest<Item>(items: Iterable<Item>, valueOf: (item: Item) => number): Item | undefined {
  let best: { item: Item; value: number } | undefined;
  for (const item of items) {
    const value = valueOf(item);
    if (!best || value > best.value) best = { item, value };
  }
  return best?.item;
}

const amountIn = ({ strains }: HourFacts, { title }: Limit): number =>
  strains.find((strain) => strain.title === title)?.amount ?? 0;

function limitsOf(hours: readonly HourFacts[]): Map<string, Limit> {
  const limits = new Map<string, Limit>();
  for (const { scenario, strains } of hours)
    for (const { amount, ...strain } of strains) {
      const limit = limits.get(strain.title) ?? { ...strain, hours: 0, worst: amount, worstHour: scenario };
      limits.set(strain.title, limit);
      limit.hours++;
      if (strain.kind === 'violation') limit.kind = 'violation';
      if (amount > limit.worst) [limit.worst, limit.worstHour] = [amount, scenario];
    }
  return limits;
}

/** The most frequent first. */
function coveredIn({ strains }: HourFacts, limits: Map<string, Limit>, near: number): Limit[] {
  return strains
    .flatMap(({ title, amount }) => {
      const limit = limits.get(title);
      return limit && amount >= near * limit.worst ? [limit] : [];
    })
    .sort((a, b) => b.hours - a.hours);
}

function extremesOf(hours: readonly HourFacts[]): { hour: HourFacts; reason: string }[] {
  const mw = ({ loadMw }: HourFacts): number => loadMw ?? 0;
  const share = ({ windAndSolarShare }: HourFacts): number => windAndSolarShare ?? 0;
  const [peak, lightest] = [highest(hours, mw), highest(hours, (hour) => -mw(hour))];
  const greenest = highest(hours, share);
  if (!peak || !lightest || !greenest) return [];
  const extremes = [
    { hour: peak, reason: `the peak load (${countOf(mw(peak), 'MW', 'MW')})` },
    { hour: lightest, reason: `the lightest load (${countOf(mw(lightest), 'MW', 'MW')})` },
    { hour: greenest, reason: `the highest share of wind and solar (${Math.round(100 * share(greenest))}%)` },
  ];
  return extremes.slice(0, share(greenest) > 0 ? 3 : 2);
}

/** A violation counts twice, and a frequent limit for more than a rare one, but not for all the rare ones together. */
const weightOf = ({ kind, hours }: Limit): number => (kind === 'violation' ? 2 : 1) * (1 + Math.log10(hours));

/** Adds the hour that covers most, and then exchanges or drops each added hour, until neither gains anything. */
function coverLimits(covers: Map<HourFacts, Limit[]>, fixed: HourFacts[], count: number): HourFacts[] {
  const useful = [...covers.keys()].filter((hour) => covers.get(hour)?.length);
  const gainBeside = (others: HourFacts[]): ((hour: HourFacts) => number) => {
    const covered = new Set([...fixed, ...others].flatMap((hour) => covers.get(hour) ?? []));
    return (hour) => total(covers.get(hour) ?? [], (limit) => (covered.has(limit) ? 0 : weightOf(limit)));
  };
  /** Among equals, the hour that is nearest the worst, and then the one with more load. */
  const best = (hours: HourFacts[], gain: (hour: HourFacts) => number): HourFacts | undefined =>
    highest(hours, (hour) => {
      const nearness = total(covers.get(hour) ?? [], (limit) => amountIn(hour, limit) / limit.worst || 0);
      return gain(hour) + 1e-6 * nearness + 1e-15 * (hour.loadMw ?? 0);
    });
  let added: HourFacts[] = [];
  for (let isImproving = true; isImproving;) {
    isImproving = false;
    while (fixed.length + added.length < count) {
      const gain = gainBeside(added);
      const next = best(useful, gain);
      if (!next || gain(next) === 0) break;
      added.push(next);
    }
    for (const hour of added) {
      const others = added.filter((other) => other !== hour);
      const gain = gainBeside(others);
      const rival = best(useful, gain) ?? hour;
      if (gain(hour) > 0 && gain(rival) <= gain(hour) + 1e-9) continue;
      [added, isImproving] = [others, true];
      break;
    }
  }
  const ordered: HourFacts[] = [];
  while (ordered.length < added.length)
    ordered.push(
      best(
        added.filter((hour) => !ordered.includes(hour)),
        gainBeside(ordered),
      ) as HourFacts,
    );
  return [...fixed, ...ordered];
}

/** The chosen hour that has this one's status and most of its violations, and among those the nearest in load and generation. */
function mostLike(hour: HourFacts, chosen: HourFacts[]): HourFacts | undefined {
  if (chosen.includes(hour)) return hour;
  const violations = hour.strains.filter(({ kind }) => kind === 'violation');
  const shared = chosen.map(
    ({ strains, status }) =>
      violations.filter(({ title }) => strains.some((own) => own.title === title)).length +
      Number(status === hour.status),
  );
  const most = Math.max(...shared);
  return highest(
    chosen.filter((_, at) => shared[at] === most),
    ({ profile }) => -profile.reduce((sum, mw, at) => sum + (mw - hour.profile[at]) ** 2, 0),
  );
}

function whyOf(hour: HourFacts, reasons: string[], limits: Limit[]): string {
  const named = limits.slice(0, LIMITS_IN_A_REASON).map((limit) => {
    const amount = amountIn(hour, limit);
    const figure = `${Number(amount.toPrecision(3))} ${limit.unit}`;
    return amount > 0
      ? `${limit.title} (${figure}, ${amount === limit.worst ? 'its worst' : 'near its worst'})`
      : limit.title;
  });
  const rest = limits.length - named.length;
  const parts = [listOf(reasons), ...named, rest > 0 ? `and ${countOf(rest, 'more limit')}` : ''];
  const text = parts.filter(Boolean).join('; ');
  return `${text[0].toUpperCase()}${text.slice(1)}`;
}

function warningsOn(all: readonly HourFacts[], solved: readonly HourFacts[]): string[] {
  const failed = all.filter(({ loadMw }) => loadMw === null).map(({ scenario }) => scenario);
  return [
    failed.length > 0 && `Not considered, for want of a solution: ${nameSome('hour', 'hours', failed)}.`,
    solved.every(({ windAndSolarShare }) => windAndSolarShare === null) &&
      'The case marks no generator as wind or solar, so no hour is chosen for their share.',
    solved.every(({ movedMw }) => movedMw === null) &&
      'The table does not say how much each binding limit moved, so any hour in which it binds covers it.',
  ].filter((warning) => warning !== false);
}
