// Columns and wording that the planning studies share.
import type { Project, ProjectChange } from '../grid/project.ts';
import type { Pair, Strain, StrainChange } from '../planning/results.ts';
import {
  type Column,
  type Heading,
  NUMBER_STYLES,
  type NumberStyle,
  numberColumn,
  textColumn,
} from './columns.ts';
import type { Fact } from './documents/model.ts';
import { type Figure, formatAmount, formatQuantity, listOf } from './format.ts';

export const STATUS_LABELS: Record<string, string> = {
  secure: 'Secure',
  feasible: 'Feasible',
  'not-feasible': 'Not feasible',
  failed: 'Failed',
};

/** A cost or a size as it was given: without trailing zeros. */
export const plainNumber = (value: Figure): string =>
  (value ?? NaN).toLocaleString('en', { maximumSignificantDigits: 10 });

/** `$8.7M` for the units `$M` and `M$`, and `8.7 MEUR` for one that has no such sign. */
export function costText(cost: number, unit = ''): string {
  const [, before, sign, after] = /^([kM]?) ?([$€£]) ?([kM]?)$/.exec(unit) ?? [];
  return sign ? `${sign}${plainNumber(cost)}${before}${after}` : `${plainNumber(cost)} ${unit}`.trim();
}

export const amountOf = (amount: Figure, unit: Strain['unit']): string | null =>
  amount ? formatQuantity(amount, unit, unit === 'p.u.' && amount >= 1 ? 4 : 3) : null;

/** `Hours before` and `Hours after`. */
export function pairColumns<Row>(
  heading: Heading,
  style: NumberStyle,
  pairIn: (row: Row) => Pair<Figure>,
): Column<Row>[] {
  return (['before', 'after'] as const).map((side) =>
    numberColumn(
      { ...heading, key: `${heading.key}-${side}`, title: `${heading.title} ${side}` },
      style,
      (row) => pairIn(row)[side],
    ),
  );
}

export function pairFact(label: string, { before, after }: Pair<Figure>): Fact[] {
  if (before === null || before === undefined || after === null || after === undefined) return [];
  return [{ label, text: `${formatAmount(before)} before, ${formatAmount(after)} after` }];
}

export const strainColumns = (title: string): Column<StrainChange>[] => [
  textColumn({ key: 'title', title }, (strain) => strain.title),
  ...pairColumns<StrainChange>({ key: 'hours', title: 'Hours' }, NUMBER_STYLES.count, ({ hours }) => hours),
  textColumn({ key: 'worst-before', title: 'Worst before' }, ({ worst, unit }) =>
    amountOf(worst.before, unit),
  ),
  textColumn({ key: 'worst-after', title: 'Worst after' }, ({ worst, unit }) => amountOf(worst.after, unit)),
];

/** `Add an SVC of 80 MVAr at bus 207`. */
export function describeProject({ changes }: Project): string {
  const text = listOf(changes.map(describeChange));
  return `${text[0].toUpperCase()}${text.slice(1)}`;
}

function describeChange(given: ProjectChange): string {
  const { change, bus, from, to, circuit, unit, name, rateA, mw, mvar = 0 } = given;
  const branch =
    from === undefined ? `branch ${name}` : `branch ${from}-${to}${circuit ? ` circuit ${circuit}` : ''}`;
  const named =
    (name ?? unit)?.toLowerCase() === 'all' ? 'all generators' : `generator ${name ?? unit ?? ''}`.trim();
  const generator = bus === undefined ? named : `${named} at bus ${bus}`;
  const sentences: Record<ProjectChange['change'], string> = {
    'add branch': `add ${branch}${rateA ? ` of ${plainNumber(rateA)} MVA` : ''}`,
    'rate branch': rateA ? `rate ${branch} at ${plainNumber(rateA)} MVA` : `change ${branch}`,
    remove: `remove ${branch}`,
    close: `put ${branch} in service`,
    'add shunt': `add a ${mvar < 0 ? 'reactor' : 'capacitor'} of ${plainNumber(Math.abs(mvar))} MVAr at bus ${bus}`,
    'add svc': `add an SVC of ${plainNumber(mvar)} MVAr at bus ${bus}`,
    'add unit': `add a generator of ${plainNumber(mw)} MW at bus ${bus}`,
    'rate unit': `change ${generator}`,
    retire: `retire ${generator}`,
    'add load': `add ${plainNumber(mw)} MW of load at bus ${bus}`,
    'add bus': `add bus ${bus}`,
  };
  return sentences[change];
}
