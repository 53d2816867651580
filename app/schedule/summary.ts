import type { Violation } from '../grid/assessment.ts';
import type { Case } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import { unappliedByOptimisers } from '../grid/unapplied.ts';
import { OperationTally } from './operation-summary.ts';
import type { HourResult, RankedCause, ScheduleSummary } from './results.ts';
import { isOperable, lossRule, type ScheduleRules, voltageRule } from './rules.ts';

const REMEDIES_KEPT = 3;
const PLACES_KEPT = 50;

/** Counts the hours in which each name occurs. */
class Tally {
  private readonly counts = new Map<string, number>();

  add(names: Iterable<string>): void {
    for (const name of new Set(names)) this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  ranked(): { name: string; hours: number }[] {
    return [...this.counts].map(([name, hours]) => ({ name, hours })).sort((a, b) => b.hours - a.hours);
  }
}

/** Reads the results once, and holds none of them. */
export function summariseSchedule(
  settings: ScheduleRules & { case: Case; stepHours: number },
  results: Iterable<HourResult>,
): ScheduleSummary {
  const { case: grid, allow = [], stepHours, voltageBand, maxLoading } = settings;
  const operation = new OperationTally();
  const counts = { feasible: 0, 'not-feasible': 0, failed: 0 };
  const sums = {
    seconds: 0,
    moved: 0,
    losses: 0,
    curtailed: 0,
    unserved: 0,
    started: 0,
    violated: 0,
    outside: 0,
  };
  const [starts, before] = [new Tally(), new Tally()];
  const causes = new Map<string, Omit<RankedCause, 'remedies'> & { remedies: Tally }>();
  let peak = { scenario: '', loadMw: -Infinity };
  for (const result of results) {
    const { scenario, status, started } = result;
    counts[status]++;
    sums.seconds += result.seconds;
    sums.unserved += result.unservedMw ?? 0;
    sums.started += started.length;
    sums.violated += Number(result.beforeCount !== 0);
    sums.outside += Number(result.outsideRange.length > 0);
    if (status === 'feasible') {
      sums.moved += result.movedMw ?? 0;
      sums.losses += result.lossesMw ?? 0;
      sums.curtailed += result.curtailedMw ?? 0;
    }
    if (result.loadMw > peak.loadMw) peak = result;
    operation.add(result);
    starts.add(started);
    before.add(result.before?.map((violation) => placeOf(grid, violation)) ?? ['The power flow diverges']);
    for (const { kind, title, unit, bus, branch, amount, resolved, remedies } of result.causes) {
      const ranked = causes.get(title) ?? {
        ...{ kind, title, unit, bus, branch },
        ...{ hours: 0, unresolvedHours: 0, largest: amount, worstHour: scenario, remedies: new Tally() },
      };
      causes.set(title, ranked);
      ranked.hours++;
      ranked.unresolvedHours += Number(!resolved);
      ranked.remedies.add(remedies ?? []);
      if (amount > ranked.largest) [ranked.largest, ranked.worstHour] = [amount, scenario];
    }
  }
  const hours = counts.feasible + counts['not-feasible'] + counts.failed;
  const perFeasibleHour = (sum: number): number | null =>
    counts.feasible > 0 ? sum / counts.feasible : null;
  return {
    caseName: grid.name,
    allow: [...allow],
    voltages: voltageRule(settings),
    losses: lossRule(settings),
    ...(voltageBand && { voltageBand }),
    ...(maxLoading !== undefined && { maxLoading }),
    stepHours,
    hours,
    feasible: counts.feasible,
    notFeasible: counts['not-feasible'],
    failed: counts.failed,
    secondsPerHour: sums.seconds / hours,
    meanMovedMw: perFeasibleHour(sums.moved),
    meanLossesMw: perFeasibleHour(sums.losses),
    lossesMwh: sums.losses * stepHours,
    curtailedMwh: sums.curtailed * stepHours,
    unservedMwh: sums.unserved * stepHours,
    unitHoursStarted: sums.started * stepHours,
    starts: starts.ranked(),
    causes: [...causes.values()]
      .map((cause) => ({ ...cause, remedies: cause.remedies.ranked().slice(0, REMEDIES_KEPT) }))
      .sort((a, b) => b.hours - a.hours),
    violatedBefore: before
      .ranked()
      .slice(0, PLACES_KEPT)
      .map(({ name, hours }) => ({ title: name, hours })),
    hoursViolatedBefore: sums.violated,
    hoursOutsideRange: sums.outside,
    ...operation.summary(grid, stepHours),
    peakHour: peak.scenario,
    unapplied: unappliedByOptimisers(grid, isOperable(settings)),
  };
}

function placeOf(grid: Case, { kind, id, name, value, limit }: Violation): string {
  const side = value < limit ? 'below' : 'above';
  if (kind === 'load') return `Load unserved at bus ${id}`;
  if (kind === 'voltage') return `${value < limit ? 'Low' : 'High'} voltage at bus ${id}`;
  if (kind === 'flow') return `Overload of ${branchName(grid, id - 1)}`;
  if (kind === 'interface') return `Flow over interface ${name}`;
  if (kind === 'angle') return `Angle across ${branchName(grid, id - 1)}`;
  return `${kind === 'active-power' ? 'MW' : 'MVAr'} of ${unitName(grid, id - 1)} ${side} its limit`;
}
