// Results in plain words.
import { countOf, nameSome } from '../base/wording.ts';
import { type Case, hasSwing } from '../grid/case.ts';
import type { OutageSettings, SetAside } from './outage.ts';
import type {
  DeviceMove,
  LimitViolation,
  OutageStudy,
  ScheduleOutageStudy,
  StatusCounts,
} from './results.ts';

const figure = (value: number, decimals = 0): string =>
  value.toLocaleString('en', { maximumFractionDigits: decimals });

export const megawatts = (amount: number, unit = 'MW'): string =>
  `${figure(amount, Math.abs(amount) < 1 ? 3 : 1)} ${unit}`;

/** In each kind's unit: by how much more a limit must be broken to count as worsened. Violations are ranked by it too. */
export const NOTICEABLE: Record<LimitViolation['kind'], number> = {
  overload: 1,
  'low-voltage': 0.005,
  'high-voltage': 0.005,
  reserve: 1,
  reactive: 1,
  'cut-off': 1,
  angle: 0.5,
  interface: 1,
  'voltage-deviation': 0.005,
};

export const severityOf = ({
  kind,
  value,
  limit,
}: Pick<LimitViolation, 'kind' | 'value' | 'limit'>): number => Math.abs(value - limit) / NOTICEABLE[kind];

/** `A11 (107-108) at 112.4% of its rating`. */
export function describeViolation({ kind, name, value, limit }: Omit<LimitViolation, 'before'>): string {
  const amount = Math.abs(value);
  if (kind === 'overload') return `${name} at ${figure(value, value < 100.1 ? 4 : 1)}% of its rating`;
  if (kind === 'cut-off') return `${megawatts(value)} of load at ${name} without supply`;
  if (kind === 'reserve')
    return `${megawatts(amount)} ${value > 0 ? 'more than the units can give' : "below the units' minimum"}`;
  if (kind === 'reactive') return `${megawatts(amount, 'MVAr')} beyond the range of the units at ${name}`;
  if (kind === 'angle') return `${figure(value, 2)} degrees across ${name}, beyond ${figure(limit, 2)}`;
  if (kind === 'interface') return `${megawatts(value)} over interface ${name}, beyond ${megawatts(limit)}`;
  if (kind === 'voltage-deviation')
    return `${name} ${value < 0 ? 'drops' : 'rises'} by ${amount.toFixed(4)} p.u., more than ${figure(Math.abs(limit), 4)}`;
  const decimals = Math.abs(value - limit) < 1e-4 ? 6 : 4;
  return `${name} at ${value.toFixed(decimals)} p.u., ${kind === 'low-voltage' ? 'below' : 'above'} ${figure(limit, 4)}`;
}

/** Those that hold after a contingency. */
export function describeVoltageLimits({ voltageMargin, voltageDeviation, monitor }: OutageSettings): string {
  const own = monitor?.ranges
    ? "the monitor file's ranges"
    : "the case's emergency limits, or else its normal ones";
  const { drop, rise } = voltageDeviation ?? {};
  return [
    voltageMargin
      ? `${monitor?.ranges ? own : 'the normal ones'}, ${voltageMargin} p.u. wider after a contingency`
      : own,
    monitor?.deviations && "the monitor file's limits on deviation",
    drop && `a drop of at most ${drop} p.u.${rise ? `, and a rise of at most ${rise}` : ''}`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function unappliedSentence(unapplied: string[]): string {
  return unapplied.length > 0
    ? `The case also has ${unapplied.join(', ')}, which this verdict leaves out.`
    : '';
}

export function devicesSentence(moves: DeviceMove[] = []): string {
  const moved = moves.filter(({ from, to }) => from !== to).length;
  const hunting = moves.filter((move) => move.hunting).map(({ name }) => name);
  return sentences(
    moved > 0 && `${countOf(moved, 'control device')} moved.`,
    hunting.length > 0 && `Frozen for hunting:${nameSome('', '', hunting)}.`,
  );
}

/** Of the load. Generators that are stored with less have not been dispatched. */
const LEAST_DISPATCH = 0.5;

/** Empty if the case stores a dispatch. */
export function noDispatchSentence(grid: Case): string {
  const total = (amounts: number[]): number => amounts.reduce((sum, amount) => sum + amount, 0);
  const loadMw = total(grid.buses.map(({ type, pd }) => (type === 'isolated' ? 0 : pd)));
  const storedMw = total(grid.generators.map(({ inService, pg }) => (inService ? pg : 0)));
  if (hasSwing(grid) || loadMw <= 0 || storedMw >= LEAST_DISPATCH * loadMw) return '';
  return `The case stores no dispatch for its load: its generators have ${megawatts(storedMw)} of ${megawatts(loadMw)}, so the power flow makes up the rest.`;
}

export const sentences = (...parts: (string | false)[]): string => parts.filter(Boolean).join(' ');

type Counts = StatusCounts & { outages: number; withNewViolations: number };

/** The counts that users are shown, which add up to all outages. A split that has no solution counts as the latter only. */
export function shownCounts({ secure, violated, islanded, diverged, noSolution = diverged }: StatusCounts) {
  return { secure, violated, splits: islanded + diverged - noSolution, noSolution };
}

function statusSentence(counts: Counts, noun: string): string {
  const { outages, diverged } = counts;
  const { secure, violated, splits, noSolution } = shownCounts(counts);
  if (outages === 0) return 'No outage was screened.';
  if (secure === outages)
    return outages === 1 ? 'The outage is secure.' : `All ${countOf(outages, noun)} are secure.`;
  const afterSplits = noSolution > diverged ? ` (${figure(noSolution - diverged)} after a split)` : '';
  const parts = [
    secure === 0 ? 'none is secure' : countOf(secure, 'is secure', 'are secure'),
    violated > 0 && countOf(violated, 'breaks a limit', 'break a limit'),
    splits > 0 && countOf(splits, 'splits the grid', 'split the grid'),
    noSolution > 0 && countOf(noSolution, 'has no solution', 'have no solution') + afterSplits,
  ];
  return `Of ${countOf(outages, noun)}, ${parts.filter(Boolean).join(', ')}.`;
}

function setAsideSentence(setAside: SetAside[]): string {
  const names = nameSome(
    '',
    '',
    setAside.map(({ id }) => id),
  );
  return setAside.length > 0
    ? `${countOf(setAside.length, 'more was', 'more were')} set aside, and not run:${names}.`
    : '';
}

function huntingSentence({ intact, results }: Omit<OutageStudy, 'verdict'>): string {
  const hunting = [intact, ...results].flatMap(({ movedDevices = [] }) =>
    movedDevices.filter((move) => move.hunting),
  );
  const names = [...new Set(hunting.map(({ name }) => name))];
  return names.length > 0
    ? `Frozen for hunting, before or after a contingency:${nameSome('', '', names)}.`
    : '';
}

export function outageVerdict(study: Omit<OutageStudy, 'verdict'>): string {
  const broken = study.intact.violations.length;
  return sentences(
    statusSentence(study, 'outage'),
    broken > 0 &&
      `The intact grid breaks ${countOf(broken, 'limit')} already; ${study.withNewViolations === 0 ? 'no outage breaks' : countOf(study.withNewViolations, 'outage breaks', 'outages break')} a further one.`,
    huntingSentence(study),
    setAsideSentence(study.setAside),
    unappliedSentence(study.unapplied),
  );
}

export function hoursVerdict(study: Omit<ScheduleOutageStudy, 'verdict'>): string {
  const { screenedHours, secureHours, hoursWithinLimits = secureHours, skippedHours } = study;
  const onlyLoseLoad = hoursWithinLimits - secureHours;
  return sentences(
    screenedHours > 0 &&
      `${figure(secureHours)} of ${countOf(screenedHours, 'screened hour')} ${secureHours === 1 ? 'survives' : 'survive'} every outage.`,
    onlyLoseLoad > 0 &&
      `${countOf(onlyLoseLoad, 'hour keeps', 'hours keep')} every limit, and only ${onlyLoseLoad === 1 ? 'loses' : 'lose'} load that a contingency cuts off by itself, which --secure accepts.`,
    statusSentence(study, 'outage-hour'),
    skippedHours.length > 0 &&
      `${countOf(skippedHours.length, 'hour has', 'hours have')} no sound point to start from, and ${skippedHours.length === 1 ? 'was' : 'were'} not screened.`,
    setAsideSentence(study.setAside),
    unappliedSentence(study.unapplied),
  );
}
