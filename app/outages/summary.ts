import { activeControls } from '../flow/targets.ts';
import { unappliedByFlow } from '../grid/unapplied.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { OutagePlan } from './plan.ts';
import type {
  DeviceMove,
  DeviceTally,
  HourTally,
  IntactResult,
  LimitViolation,
  OutageResult,
  OutageStudy,
  OutageTally,
  Recurrence,
  RecurringRepair,
  RecurringSplit,
  RecurringViolation,
  ScheduleOutageStudy,
  ScreenedHour,
  StatusCounts,
} from './results.ts';
import { hoursVerdict, noDispatchSentence, outageVerdict, sentences, severityOf } from './verdict.ts';

/** A result, and the seconds that solving it took. */
export type TimedResult = [result: OutageResult, seconds: number];

type Counts = StatusCounts & { withNewViolations: number };

const noStatuses = (): StatusCounts => ({ secure: 0, violated: 0, islanded: 0, diverged: 0, noSolution: 0 });

function countStatus(counts: StatusCounts, { status, converged }: OutageResult): void {
  counts[status]++;
  if (!converged) counts.noSolution = (counts.noSolution ?? 0) + 1;
}

function count(counts: Counts, result: OutageResult): void {
  countStatus(counts, result);
  if (result.newViolations.length > 0) counts.withNewViolations++;
}

function studyFacts(
  { case: grid, settings, setAside, warnings }: OutagePlan,
  counts: Counts,
  seconds: number,
) {
  const outages = counts.secure + counts.violated + counts.islanded + counts.diverged;
  const secondsPerOutage = seconds / Math.max(outages, 1);
  return {
    caseName: grid.name,
    settings,
    outages,
    ...counts,
    secondsPerOutage,
    setAside,
    warnings,
    unapplied: unappliedByFlow(grid, activeControls(grid, settings)),
  };
}

export function summariseOutages(
  plan: OutagePlan & { point?: CasePoint },
  intact: IntactResult,
  timed: Iterable<TimedResult>,
): OutageStudy {
  const counts = { ...noStatuses(), withNewViolations: 0 };
  const results: OutageResult[] = [];
  let seconds = 0;
  for (const [result, own] of timed) {
    results.push(result);
    count(counts, result);
    seconds += own;
  }
  const study = { ...studyFacts(plan, counts, seconds), intact, results };
  return { verdict: sentences(!plan.point && noDispatchSentence(plan.case), outageVerdict(study)), ...study };
}

/** All that is kept of one outage. */
interface History {
  tally: OutageTally;
  violations: Partial<Record<LimitViolation['kind'], Map<number, RecurringViolation>>>;
  split?: RecurringSplit;
  divergence?: Recurrence;
  repair?: RecurringRepair;
}

/** Sums up hours as they stream past. It grows with the pairs of outage and limit, and by one small record an hour. */
export class HoursSummary {
  private readonly plan: OutagePlan;
  private readonly counts = { ...noStatuses(), withNewViolations: 0 };
  private readonly histories = new Map<string, History>();
  private readonly byHour: HourTally[] = [];
  private readonly skippedHours: ScheduleOutageStudy['skippedHours'] = [];
  private readonly devices = new Map<string, DeviceTally>();
  private secureHours = 0;
  private hoursWithinLimits = 0;
  private seconds = 0;

  constructor(plan: OutagePlan) {
    this.plan = plan;
  }

  add({ scenario, skipped, intact, results, seconds }: ScreenedHour): void {
    if (skipped) return void this.skippedHours.push({ scenario, reason: skipped });
    const hour: HourTally = { scenario, ...noStatuses(), withNewViolations: 0, maxLoadingPct: null };
    for (const own of [intact, ...results]) own?.movedDevices?.forEach((move) => this.addMove(move));
    for (const result of results) {
      count(this.counts, result);
      count(hour, result);
      if ((result.maxLoadingPct ?? -1) > (hour.maxLoadingPct ?? -1))
        hour.maxLoadingPct = result.maxLoadingPct;
      this.addResult(scenario, result);
    }
    this.byHour.push(hour);
    this.secureHours += Number(results.every(isSurvived));
    this.hoursWithinLimits += Number(results.every(keepsLimits));
    this.seconds += seconds;
  }

  study(): ScheduleOutageStudy {
    const { byHour, skippedHours, secureHours, hoursWithinLimits } = this;
    const histories = [...this.histories.values()];
    const ranked = <Item extends Recurrence>(of: (history: History) => Item | undefined): Item[] =>
      histories.flatMap((history) => of(history) ?? []).sort((a, b) => b.hours - a.hours);
    const violations = (...kinds: LimitViolation['kind'][]): RecurringViolation[] =>
      histories
        .flatMap((history) => kinds.flatMap((kind) => [...(history.violations[kind]?.values() ?? [])]))
        .sort(
          (a, b) =>
            b.hours - a.hours || severityOf({ ...b, value: b.worst }) - severityOf({ ...a, value: a.worst }),
        );
    const transfers = violations('interface', 'angle');
    const study = {
      ...studyFacts(this.plan, this.counts, this.seconds),
      ...{
        hours: byHour.length + skippedHours.length,
        screenedHours: byHour.length,
        secureHours,
        hoursWithinLimits,
        skippedHours,
      },
      overloads: violations('overload'),
      voltages: violations('low-voltage', 'high-voltage', 'voltage-deviation'),
      reserves: violations('reserve', 'reactive'),
      ...(transfers.length > 0 && { transfers }),
      ...(this.devices.size > 0 && { devices: [...this.devices.values()].sort((a, b) => b.moves - a.moves) }),
      splits: ranked(({ split }) => split),
      divergences: ranked(({ divergence }) => divergence),
      repairs: ranked(({ repair }) => repair),
      results: histories.map(({ tally }) => tally),
      byHour,
    };
    return { verdict: hoursVerdict(study), ...study };
  }

  private addResult(scenario: string, result: OutageResult): void {
    const { outage, name, maxLoadingPct, worstBranch, minVm, maxVm, unservedMw, lostGenMw, lostBuses } =
      result;
    const first = (): Recurrence => ({ outage, outageName: name, hours: 0, worstHour: scenario });
    const history = this.histories.get(outage) ?? this.newHistory(first());
    const { tally } = history;
    tally.hours++;
    countStatus(tally, result);
    if ((maxLoadingPct ?? -1) > (tally.maxLoadingPct ?? -1))
      Object.assign(tally, { maxLoadingPct, worstBranch, worstHour: scenario });
    if (minVm !== null) tally.minVm = Math.min(minVm, tally.minVm ?? minVm);
    if (maxVm !== null) tally.maxVm = Math.max(maxVm, tally.maxVm ?? maxVm);

    const addViolation = ({ kind, id, name, value, limit }: LimitViolation, preExisting: number): void => {
      const ofKind = (history.violations[kind] ??= new Map<number, RecurringViolation>());
      // An island's reference bus differs from hour to hour, so its reserve goes by the direction in which it lacks.
      const key = kind === 'reserve' ? Math.sign(value) : id;
      const known = ofKind.get(key);
      const own = known ?? { ...first(), kind, id, name, limit, worst: value, preExistingHours: 0 };
      if (!known) ofKind.set(key, own);
      // Two islands may lack reserve in one hour.
      own.hours = Math.min(own.hours + 1, tally.hours);
      own.preExistingHours += preExisting;
      if (Math.abs(value - limit) > Math.abs(own.worst - limit))
        [own.worst, own.worstHour] = [value, scenario];
    };
    for (const violation of result.newViolations) addViolation(violation, 0);
    for (const violation of result.worsenedViolations) addViolation(violation, 1);

    if (!result.converged) (history.divergence ??= first()).hours++;
    if (result.status === 'islanded') {
      const split = (history.split ??= { ...first(), unservedMw, lostGenMw, lostBuses });
      split.hours++;
      if ((unservedMw - split.unservedMw || lostGenMw - split.lostGenMw) > 0)
        Object.assign(split, { unservedMw, lostGenMw, lostBuses, worstHour: scenario });
    }
    if (!result.repair) return;
    const { status, movedMw, shedMw } = result.repair;
    const repair = (history.repair ??= { ...first(), movedMw: 0, shedMw: 0, shedHours: 0, failedHours: 0 });
    repair.hours++;
    repair.shedHours += Number(status === 'load-shed');
    if (movedMw === null || shedMw === null) repair.failedHours++;
    else if ((shedMw - repair.shedMw || movedMw - repair.movedMw) > 0)
      Object.assign(repair, { movedMw, shedMw, worstHour: scenario });
  }

  private addMove({ kind, id, name, unit, from, to, hunting }: DeviceMove): void {
    const key = `${kind} ${id}`;
    const tally = this.devices.get(key) ?? {
      kind,
      id,
      name,
      unit,
      moves: 0,
      hunting: 0,
      lowest: to,
      highest: to,
    };
    tally.moves += Number(from !== to);
    tally.hunting += Number(hunting);
    [tally.lowest, tally.highest] = [Math.min(tally.lowest, to), Math.max(tally.highest, to)];
    this.devices.set(key, tally);
  }

  private newHistory(first: Recurrence): History {
    const history: History = {
      tally: { ...first, ...noStatuses(), maxLoadingPct: null, worstBranch: null, minVm: null, maxVm: null },
      violations: {},
    };
    this.histories.set(first.outage, history);
    return history;
  }
}

function keepsLimits({ converged, newViolations, preExistingCount }: OutageResult): boolean {
  return converged && newViolations.length + preExistingCount === 0;
}

/** A split that loses no load and leaves the rest within limits is survived too. */
function isSurvived(result: OutageResult): boolean {
  return keepsLimits(result) && result.unservedMw <= 0;
}
