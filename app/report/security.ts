// The verdicts and tables of a study that secures its points, for one point and for the hours of a schedule.
import { capitalised, nameSome } from '../base/wording.ts';
import type { SetAside } from '../outages/outage.ts';
import { sentences } from '../outages/verdict.ts';
import type {
  BindingPair,
  NamedLimit,
  RankedBinding,
  RankedUnsecured,
  Security,
  SecuritySummary,
  Unsecured,
} from '../secure/results.ts';
import { contingencyCount, insecurityCauses, NOTABLE_MW, securityStatus } from '../secure/verdict.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import type { Fact } from './documents/model.ts';
import { countOf, formatCount, formatFixed, formatQuantity } from './format.ts';
import { stepNoun } from './schedule-verdict.ts';
import type { Verdict } from './verdict.ts';

const { count, tenths } = NUMBER_STYLES;

const LIMIT_WORDS: Record<NamedLimit['kind'], (name: string) => string> = {
  overload: (name) => `Rating of ${name}`,
  'low-voltage': (name) => `Lowest voltage at ${name}`,
  'high-voltage': (name) => `Highest voltage at ${name}`,
  'voltage-deviation': (name) => `Voltage deviation at ${name}`,
  'voltage-collapse': () => 'Voltage collapse',
  reserve: () => 'Reserve',
  reactive: (name) => `Reactive range at ${name}`,
  angle: (name) => `Angle across ${name}`,
  interface: (name) => `Interface ${name}`,
  'cut-off': (name) => `Supply of ${name}`,
};

export const limitText = ({ kind, name }: NamedLimit): string => LIMIT_WORDS[kind](name);

const contingency = textColumn<{ name: string }>({ key: 'name', title: 'Contingency' }, ({ name }) => name);
const limit = textColumn<{ limit: NamedLimit }>({ key: 'limit', title: 'Limit' }, (row) =>
  limitText(row.limit),
);
const hours = numberColumn<{ hours: number }>({ key: 'hours', title: 'Hours' }, count, (row) => row.hours);
const worstHour = textColumn<{ worstHour: string }>(
  { key: 'worstHour', title: 'Worst hour' },
  (row) => row.worstHour,
);

export const BINDING_TITLE = 'Binding contingencies';
export const UNSECURED_TITLE = 'Cannot be secured';
export const BINDING_HELP =
  'The limits that are just met after a contingency. What security adds is shared among them by how far each was exceeded, and by how dear it is to relieve.';
export const UNSECURED_HELP =
  'No redispatch was found that survives these, so they were set aside. The MVAr are the fewest that would hold the voltages within their limits.';
export const LOAD_LOST_HELP = 'Load that a contingency cuts off by itself does not make a point insecure.';

export const BINDING_COLUMNS: Column<BindingPair>[] = [
  contingency,
  limit,
  numberColumn({ key: 'movedMw', title: 'Moved', unit: 'MW' }, tenths, (row) => row.movedMw),
  numberColumn({ key: 'cost', title: 'Cost', unit: '$/h' }, count, (row) => row.cost),
];

export const UNSECURED_COLUMNS: Column<Unsecured>[] = [
  contingency,
  textColumn({ key: 'cause', title: 'Cause' }, (row) => row.cause),
];

export const LOAD_LOST_COLUMNS: Column<Security['loadLost'][number]>[] = [
  contingency,
  numberColumn({ key: 'mw', title: 'Load', unit: 'MW' }, tenths, (row) => row.mw),
];

export const RANKED_BINDING_COLUMNS: Column<RankedBinding>[] = [
  contingency,
  limit,
  hours,
  numberColumn({ key: 'movedMwh', title: 'Moved', unit: 'MWh' }, count, (row) => row.movedMwh),
  numberColumn({ key: 'cost', title: 'Cost', unit: '$' }, count, (row) => row.cost),
  worstHour,
];

export const RANKED_UNSECURED_COLUMNS: Column<RankedUnsecured>[] = [
  contingency,
  hours,
  worstHour,
  textColumn({ key: 'cause', title: 'Cause' }, (row) => row.cause),
];

export const RANKED_LOAD_LOST_COLUMNS: Column<SecuritySummary['loadLost'][number]>[] = [
  contingency,
  hours,
  numberColumn({ key: 'largestMw', title: 'Largest', unit: 'MW' }, tenths, (row) => row.largestMw),
];

export const SECURITY_ASSUMPTION: Fact = {
  label: 'Security',
  text: 'A point is secure if a full AC screen finds it within limits, intact and after each contingency, with no corrective action. Load that a contingency cuts off by itself does not count against it. A contingency that cannot be secured is set aside, and the others are still secured.',
};

/** Whether a result is that of a study with `--secure`. */
export function isSecured<Result extends { stepHours: number }>(
  summary: Result,
): summary is Result & SecuritySummary {
  return 'secure' in summary;
}

const setAsidePoint = (setAside: SetAside[] = []): string | false =>
  setAside.length > 0 &&
  `${contingencyCount(setAside.length)} of the list could not be applied, and ${setAside.length === 1 ? 'was' : 'were'} not screened:${nameSome(
    '',
    '',
    setAside.map(({ id }) => id),
  )}.`;

const loadLostPoint = ({ length }: unknown[]): string | false =>
  length > 0 &&
  `${contingencyCount(length)} ${length === 1 ? 'cuts off load by itself' : 'cut off load by themselves'}.`;

/** The verdict on the intact grid, with that on the contingencies. `subject` names the secured point, if it is another. */
export function withPointSecurity(intact: Verdict, result: Partial<Security>, subject?: string): Verdict {
  if (result.secure === undefined) return intact;
  const security = result as Security;
  const { secure, binding, securityCost, loadLost } = security;
  const status = securityStatus(security);
  const points = [
    security.unsecured.length > 0 && insecurityCauses(security),
    binding.length > 0 &&
      `${countOf(binding.length, 'limit binds', 'limits bind')} after a contingency${securityCost === null ? '' : `, which adds ${formatFixed(securityCost, 2)} $/h`}.`,
    setAsidePoint(security.setAside),
    loadLostPoint(loadLost),
  ];
  return {
    tone: (secure && !security.setAside?.length) || intact.tone === 'bad' ? intact.tone : 'warning',
    headline: `${intact.headline} ${subject ? `${subject} is ${status}` : capitalised(status)}.`,
    points: [...points.filter((point) => point !== false), ...intact.points],
  };
}

function effortPoint({ binding, securityMwh, securityCost }: SecuritySummary): string | false {
  if (securityMwh < NOTABLE_MW)
    return (
      binding.length > 0 && 'Limits bind after contingencies, but meeting them takes no further redispatch.'
    );
  const [dearest] = binding.toSorted((a, b) => b.movedMwh - a.movedMwh);
  const cost =
    securityCost === null
      ? ''
      : ` and ${securityCost < 0 ? 'saves' : 'adds'} $${formatCount(Math.abs(securityCost))}`;
  return sentences(
    `Security moves ${formatQuantity(securityMwh, 'MWh')}${cost}.`,
    dearest?.movedMwh >= NOTABLE_MW &&
      `The largest part, ${formatQuantity(dearest.movedMwh, 'MWh')}, is for the loss of ${dearest.name}: ${limitText(dearest.limit).replace(/^./, (letter) => letter.toLowerCase())}.`,
  );
}

export function withHoursSecurity(
  intact: Verdict,
  summary: SecuritySummary & { hours: number; stepHours: number },
): Verdict {
  const { secure, hours: total, unsecured } = summary;
  const steps = (amount: number): string => countOf(amount, stepNoun(summary.stepHours));
  const share =
    secure === 0
      ? 'None is'
      : secure === total
        ? 'All are'
        : `${formatCount(secure)} ${secure === 1 ? 'is' : 'are'}`;
  const scope =
    secure > 0 && summary.setAside?.length ? ' against the part of the list that could be applied' : '';
  const points = [
    unsecured.length > 0 &&
      `${contingencyCount(unsecured.length)} cannot always be secured, and the others are secured without ${unsecured.length === 1 ? 'it' : 'them'}. ` +
        `${unsecured.length === 1 ? 'It' : 'The commonest'} is the loss of ${unsecured[0].name}, in ${steps(unsecured[0].hours)}. At worst: ${unsecured[0].cause}.`,
    effortPoint(summary),
    setAsidePoint(summary.setAside),
    loadLostPoint(summary.loadLost),
  ];
  return {
    tone: (secure === total && !summary.setAside?.length) || intact.tone === 'bad' ? intact.tone : 'warning',
    headline: `${intact.headline} ${total === 1 ? `It is ${secure ? '' : 'not '}secure` : `${share} secure`}${scope}.`,
    points: [...points.filter((point) => point !== false), ...intact.points],
  };
}
