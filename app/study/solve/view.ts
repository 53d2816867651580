import { listOf, nameBuses } from '../../base/wording.ts';
import { RELAXATIONS, type SolvedOpf, type UnsolvedOpf } from '../../opf/result.ts';
import { type Column, NUMBER_STYLES, numberColumn } from '../../report/columns.ts';
import { formatFixed, formatScientific, formatSeconds } from '../../report/format.ts';
import { sourceLabel } from '../../report/glossary.ts';
import { withPointSecurity } from '../../report/security.ts';
import type { Verdict } from '../../report/verdict.ts';
import type { HourResult } from '../../schedule/results.ts';
import type { Security } from '../../secure/results.ts';
import { pointSecurityTables } from '../security-tables.ts';
import { type StudyTable, studyTable, type View } from '../view.ts';

export interface Optimum
  extends Omit<SolvedOpf, 'solution' | 'prices'>, Partial<Security & Pick<HourResult, 'shuntMoves'>> {
  /** $/MWh, by bus number. */
  lmp?: Record<string, number>;
  /** Load that has no path to a generator, which the cost leaves out. */
  unservedMw: number;
  unservedBuses: number[];
  unapplied: string[];
}

export type SolveResult = (Optimum | (UnsolvedOpf & { objective: null })) & { warnings: string[] };

type Price = [bus: string, price: number];

const PRICE_COLUMNS = [
  numberColumn<Price>({ key: 'bus', title: 'Bus' }, NUMBER_STYLES.id, ([bus]) => Number(bus)),
  numberColumn<Price>(
    { key: 'lmp', title: 'Price', unit: '$/MWh' },
    NUMBER_STYLES.hundredths,
    ([, price]) => price,
  ),
];

/** The dearest first. */
const pricesOf = (result: SolveResult): Price[] =>
  Object.entries(('lmp' in result && result.lmp) || {})
    .filter(([, price]) => Number.isFinite(price))
    .sort(([, first], [, second]) => second - first);

const SHUNT_COLUMNS: Column<HourResult['shuntMoves'][number]>[] = [
  numberColumn({ key: 'bus', title: 'Bus' }, NUMBER_STYLES.id, ({ bus }) => bus),
  numberColumn(
    { key: 'fromMvar', title: 'From', unit: 'MVAr' },
    NUMBER_STYLES.tenths,
    ({ fromMvar }) => fromMvar,
  ),
  numberColumn({ key: 'toMvar', title: 'To', unit: 'MVAr' }, NUMBER_STYLES.tenths, ({ toMvar }) => toMvar),
];

export function securityTables(result: SolveResult): StudyTable[] {
  if ('reason' in result || !result.shuntMoves) return [];
  const shunts = studyTable({
    key: 'shuntMoves',
    title: 'Shunts switched',
    columns: SHUNT_COLUMNS,
    rows: result.shuntMoves,
  });
  return [...pointSecurityTables(result), shunts];
}

export const view = {
  verdict(result) {
    const formulation = `The ${sourceLabel(result.formulation)} optimal power flow`;
    if ('reason' in result)
      return { tone: 'bad', headline: `${formulation} has no solution.`, points: [result.reason] };
    const { unservedMw, unservedBuses, unapplied } = result;
    const isCutOff = unservedBuses.length > 0;
    const points = [
      isCutOff &&
        `${formatFixed(unservedMw, 1)} MW are cut off at ${nameBuses(unservedBuses)}, and are not in the cost.`,
      unapplied.length > 0 && `Not applied: ${listOf(unapplied)}.`,
    ];
    const intact: Verdict = {
      tone: isCutOff ? 'bad' : unapplied.length > 0 ? 'warning' : 'good',
      headline: isCutOff
        ? `${formulation} is solved, but not all load is served.`
        : `${formulation} is solved.`,
      points: points.filter((point) => point !== false),
    };
    return withPointSecurity(intact, result);
  },

  figures(result) {
    const solved = 'reason' in result ? undefined : result;
    const meaning = RELAXATIONS.includes(result.formulation) ? ', a lower bound on the AC optimum' : '';
    const prices = pricesOf(result).map(([, price]) => price);
    const texts = {
      Status: result.status,
      Cost: solved && `${formatFixed(solved.objective, 2)} $/h${meaning}`,
      'Rank measure':
        solved?.rankMeasure !== undefined && `${formatScientific(solved.rankMeasure)} (0 is rank one)`,
      Prices: prices.length > 0 && `${formatFixed(prices.at(-1), 2)} to ${formatFixed(prices[0], 2)} $/MWh`,
      Iterations: String(result.iterations),
      Time: formatSeconds(result.seconds),
    };
    return Object.entries(texts).flatMap(([label, text]) => (text ? [{ label, text }] : []));
  },

  tables: (result) => [
    ...securityTables(result),
    studyTable({ key: 'prices', title: 'Prices', columns: PRICE_COLUMNS, rows: pricesOf(result) }),
  ],
} satisfies View<SolveResult>;
