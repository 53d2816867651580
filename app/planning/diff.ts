// Two runs of the same hours, side by side.
import { countOf } from '../base/wording.ts';
import type { Case } from '../grid/case.ts';
import { branchName } from '../grid/names.ts';
import { addedLoads } from '../grid/project.ts';
import type { ScheduleOutageStudy } from '../outages/results.ts';
import { hourReader, type StoredHour } from './hour-facts.ts';
import type { ComparedHour, HourFacts, Pair, RunDiff, Strain, StrainChange } from './results.ts';

export const SIDES = ['before', 'after'] as const;
export type Side = (typeof SIDES)[number];

export const pairOf = <Value>(valueOf: (side: Side) => Value): Pair<Value> => ({
  before: valueOf('before'),
  after: valueOf('after'),
});

/** A share of the load. Runs whose loads differ by more are not of the same hours. */
const SAME_LOAD = 1e-3;

/** Counts, on each side, the hours in which each limit is broken or binds. */
export class StrainTally {
  private readonly changes = new Map<string, StrainChange>();

  /** With `isLow`, the least amount is the worst. */
  add(side: Side, { title, kind, unit, amount }: Strain, hours = 1, isLow = false): void {
    const key = `${kind} ${title}`;
    const change = this.changes.get(key) ?? {
      title,
      kind,
      unit,
      hours: pairOf(() => 0),
      worst: pairOf<number | null>(() => null),
    };
    this.changes.set(key, change);
    change.hours[side] += hours;
    if (amount !== 0)
      change.worst[side] = (isLow ? Math.min : Math.max)(change.worst[side] ?? amount, amount);
  }

  get all(): StrainChange[] {
    return [...this.changes.values()];
  }
}

/** Is given the hours in pairs, and keeps only their figures. */
export class RunComparison {
  private readonly grids: Pair<Case>;
  private readonly readers: Pair<ReturnType<typeof hourReader>>;
  private readonly hours: ComparedHour[] = [];
  private readonly strains = new StrainTally();
  private readonly loadings: Pair<Float64Array>;
  private readonly voltages: Pair<Float64Array>;

  constructor(grids: Pair<Case>) {
    this.grids = grids;
    this.readers = pairOf((side) => hourReader(grids[side]));
    this.loadings = pairOf((side) => new Float64Array(grids[side].branches.length).fill(-Infinity));
    this.voltages = pairOf((side) => new Float64Array(grids[side].buses.length).fill(Infinity));
  }

  get feasibleInBoth(): ComparedHour[] {
    return this.hours.filter(isFeasibleInBoth);
  }

  add(stored: Pair<StoredHour>): void {
    const read = pairOf((side) => this.readers[side](stored[side]));
    const hour = { scenario: stored.before.scenario, ...pairOf((side) => brief(read[side].facts)) };
    this.hours.push(hour);
    // What one table records and the other cannot would show as a change.
    const isRecorded = SIDES.every((side) => stored[side].found?.causes);
    const isScreened = SIDES.every((side) => hour[side].secure !== null);
    for (const side of SIDES) {
      for (const strain of read[side].facts.strains) {
        const isComparable =
          strain.kind === 'binding' ? isRecorded && isFeasibleInBoth(hour) : strain.unit !== '' || isScreened;
        if (isComparable) this.strains.add(side, strain);
      }
      if (!isFeasibleInBoth(hour)) continue;
      const [loadings, voltages] = [this.loadings[side], this.voltages[side]];
      read[side].loadings.forEach((loading, row) => loading > loadings[row] && (loadings[row] = loading));
      stored[side].point?.buses.vm.forEach((vm, row) => vm > 0 && vm < voltages[row] && (voltages[row] = vm));
    }
  }

  /** `screens` are of the same hours of each run. */
  result(stepHours: number, screens?: Pair<ScheduleOutageStudy>): Omit<RunDiff, 'runs'> {
    const { hours, feasibleInBoth } = this;
    const sum = (of: ComparedHour[], key: Figure, scale = stepHours): Pair<number | null> =>
      pairOf((side) =>
        of.length === 0 || of.some((hour) => hour[side][key] === null)
          ? null
          : scale * of.reduce((total, hour) => total + (hour[side][key] ?? 0), 0),
      );
    const turned = (to: Side, from: Side, holds: (hour: Brief) => boolean | null): string[] =>
      hours.filter((hour) => holds(hour[to]) && holds(hour[from]) === false).map(({ scenario }) => scenario);
    const [isFeasible, isSecure] = [
      ({ status }: Brief) => status === 'feasible',
      ({ secure }: Brief) => secure,
    ];
    const tally = new StrainTally();
    if (screens) for (const side of SIDES) addContingencies(tally, side, screens[side]);
    const changes = [this.strains, tally].flatMap(({ all }) =>
      all.sort((a, b) => Math.abs(growth(b)) - Math.abs(growth(a))),
    );
    return {
      ...{ caseName: this.grids.before.name, hours: hours.length, stepHours },
      feasible: pairOf((side) => hours.filter((hour) => isFeasible(hour[side])).length),
      secure: pairOf((side) =>
        hours.every((hour) => hour[side].secure === null)
          ? null
          : hours.filter((hour) => hour[side].secure).length,
      ),
      ...{ gained: turned('after', 'before', isFeasible), lost: turned('before', 'after', isFeasible) },
      ...{
        secureGained: turned('after', 'before', isSecure),
        secureLost: turned('before', 'after', isSecure),
      },
      unservedMwh: sum(
        hours.filter((hour) => SIDES.every((side) => hour[side].unservedMw !== null)),
        'unservedMw',
      ),
      feasibleInBoth: feasibleInBoth.length,
      sums: {
        ...{ startedHours: sum(feasibleInBoth, 'started'), runningHours: sum(feasibleInBoth, 'running') },
        ...{ movedMwh: sum(feasibleInBoth, 'movedMw'), cost: sum(feasibleInBoth, 'cost') },
        addedCost: sum(feasibleInBoth, 'addedCost', 1),
        ...{ lossesMwh: sum(feasibleInBoth, 'lossesMw'), curtailedMwh: sum(feasibleInBoth, 'curtailedMw') },
      },
      contingencies: screens ? contingenciesOf(screens) : null,
      went: changes.filter((change) => change.kind === 'violation' && growth(change) < 0),
      came: changes.filter((change) => change.kind === 'violation' && growth(change) > 0),
      binding: changes.filter((change) => change.kind === 'binding' && growth(change) !== 0),
      ...this.extremes(),
      byHour: hours,
      warnings: this.loadWarnings(),
    };
  }

  /** A row that each run's own project adds is two elements. */
  private extremes(): Pick<RunDiff, 'branches' | 'buses'> {
    const branches = new Map<string, RunDiff['branches'][number]>();
    const buses = new Map<number, RunDiff['buses'][number]>();
    const unknown = (): Pair<number | null> => pairOf(() => null);
    for (const side of SIDES) {
      const grid = this.grids[side];
      this.loadings[side].forEach((loading, row) => {
        const name = branchName(grid, row);
        const entry = branches.get(`${row} ${name}`) ?? { branch: row + 1, name, maxLoadingPct: unknown() };
        if (loading >= 0) branches.set(`${row} ${name}`, entry);
        if (loading >= 0) entry.maxLoadingPct[side] = loading;
      });
      this.voltages[side].forEach((vm, row) => {
        if (vm === Infinity) return;
        const { id: bus } = grid.buses[row];
        const entry = buses.get(bus) ?? { bus, minVm: unknown() };
        buses.set(bus, entry);
        entry.minVm[side] = vm;
      });
    }
    return { branches: [...branches.values()], buses: [...buses.values()] };
  }

  private loadWarnings(): string[] {
    const added = pairOf((side) =>
      addedLoads(this.grids[side].projects).reduce((sum, { mw }) => sum + mw, 0),
    );
    const unlike = this.hours.filter(({ before, after }) => {
      if (before.loadMw === null || after.loadMw === null) return false;
      const difference = after.loadMw - added.after - (before.loadMw - added.before);
      return Math.abs(difference) > SAME_LOAD * Math.abs(before.loadMw);
    });
    if (unlike.length === 0) return [];
    return [
      `The runs have different loads in ${countOf(unlike.length, 'hour')}, first in ${unlike[0].scenario}, so not every difference comes from the grid.`,
    ];
  }
}

type Brief = ComparedHour['before'];
type Figure =
  'started' | 'running' | 'movedMw' | 'cost' | 'addedCost' | 'lossesMw' | 'curtailedMw' | 'unservedMw';

const isFeasibleInBoth = (hour: ComparedHour): boolean =>
  SIDES.every((side) => hour[side].status === 'feasible');

/** In hours. Where they stay the same, half an hour for MW or MVAr whose worst has changed by a tenth. */
function growth({ hours, worst: { before, after }, unit }: StrainChange): number {
  if (hours.after !== hours.before) return hours.after - hours.before;
  const isChanged = before && after && unit.startsWith('M') && Math.abs(after - before) > 0.1 * before;
  return isChanged ? Math.sign(after - before) / 2 : 0;
}

function brief(facts: HourFacts): Brief {
  const { status, secure, loadMw, windAndSolarShare, running, started, movedMw, curtailedMw } = facts;
  const { lossesMw, unservedMw, cost, addedCost, strains } = facts;
  const violations = strains.filter(({ kind }) => kind === 'violation').map(({ title }) => title);
  return {
    ...{ status, secure, loadMw, windAndSolarShare, running, started, movedMw, curtailedMw },
    ...{ lossesMw, unservedMw, cost, addedCost, violations },
  };
}

function contingenciesOf(screens: Pair<ScheduleOutageStudy>): RunDiff['contingencies'] {
  const counts = (key: 'secureHours' | 'outages' | 'violated' | 'islanded'): Pair<number> =>
    pairOf((side) => screens[side][key]);
  return {
    hours: screens.before.hours,
    ...{ secureHours: counts('secureHours'), screened: counts('outages') },
    ...{ violated: counts('violated'), islanded: counts('islanded') },
    diverged: pairOf((side) => screens[side].divergences.reduce((sum, { hours }) => sum + hours, 0)),
  };
}

function addContingencies(tally: StrainTally, side: Side, study: ScheduleOutageStudy): void {
  const add = (
    what: string,
    { outageName, hours }: { outageName: string; hours: number },
    amount: number,
    unit: Strain['unit'],
    isLow = false,
  ): void =>
    tally.add(
      side,
      { title: `${what} after the loss of ${outageName}`, kind: 'violation', amount, unit },
      hours,
      isLow,
    );
  for (const each of study.divergences) add('No solution', each, 0, '');
  for (const each of study.splits) if (each.unservedMw > 0) add('Load cut off', each, each.unservedMw, 'MW');
  for (const each of study.overloads) add(`Overload of ${each.name}`, each, each.worst, '%');
  for (const each of study.voltages) {
    const isLow = each.worst < each.limit;
    add(`${isLow ? 'Low' : 'High'} voltage at ${each.name}`, each, each.worst, 'p.u.', isLow);
  }
  for (const each of study.reserves) add('Too little reserve', each, Math.abs(each.worst), 'MW');
}
