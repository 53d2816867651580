// How the window words, tones and places the results of checks and outages.
import type { Outage, SetAside } from '../../../app/outages/outage.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { LimitViolation, OutageResult, OutageStatus, Repair } from '../../../app/outages/results.ts';
import { describeViolation } from '../../../app/outages/verdict.ts';
import { placeColumns } from '../../../app/report/element-columns.ts';
import { formatCount } from '../../../app/report/format.ts';
import type { Verdict } from '../../../app/report/verdict.ts';
import type { StudyTable } from '../../../app/study/view.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import type { Tone } from '../../ui/tones.ts';

export function outageTone({ status, converged }: OutageResult): Tone {
  if (!converged) return 'bad';
  return status === 'secure' ? 'good' : 'warning';
}

export const REPAIR_TONES: Record<Repair['status'], Tone> = {
  redispatched: 'good',
  'load-shed': 'warning',
  failed: 'bad',
};

export function setAsideNotes(setAside: SetAside[]): string[] {
  return setAside.map(
    ({ id, line, reason }) => `${id}${line ? ` (line ${line})` : ''} is not run: ${reason}`,
  );
}

export function resultVerdict(result: OutageResult): Verdict {
  const { status, converged, newViolations, worsenedViolations, preExistingCount, lostBuses } = result;
  const worst = newViolations.at(0) ?? worsenedViolations.at(0);
  const headlines: Record<OutageStatus, string> = {
    secure: 'Secure: every load is served, and every limit kept.',
    violated: worst
      ? `${newViolations.length > 0 ? 'Breaks a limit' : 'Worsens a broken limit'}: ${describeViolation(worst)}.`
      : 'It breaks only limits that the intact grid breaks too.',
    islanded: `Splits the grid, and cuts off ${lostBuses.length === 1 ? `bus ${lostBuses[0]}` : `${formatCount(lostBuses.length)} buses`}.`,
    diverged: 'No solution: the power flow diverged.',
  };
  const points = [
    status === 'islanded' && !converged && 'What remains has no solution.',
    status === 'islanded' && worst && `In what remains: ${describeViolation(worst)}.`,
    worst &&
      preExistingCount > 0 &&
      `Limits that were broken before, and still are: ${formatCount(preExistingCount)}.`,
  ];
  return {
    tone: outageTone(result),
    headline: headlines[status],
    points: points.filter((point) => typeof point === 'string'),
  };
}

/** What an outage of the default list takes out. */
export function soleElement(outage: string): ElementRef | undefined {
  const [, kind, row] = /^(branch|gen)_(\d+)$/.exec(outage) ?? [];
  return row ? { element: kind === 'gen' ? 'generator' : 'branch', id: Number(row) } : undefined;
}

const LEADING_COLUMNS = ['outage', 'outageName', 'name', 'status', 'worst'];

type Placed = { outage: string } & Partial<Pick<LimitViolation, 'kind' | 'id'>>;

/**
 * Adds the kV and area of a row's violation, or else of its contingency. The ids of the default list are left out, as
 * they say no more than its names.
 */
export function withPlaces(grid: Case, table: StudyTable): StudyTable {
  if (!('outage' in Object(table.rows[0]))) return table;
  const rows = table.rows as Placed[];
  const areOwn = rows.every(({ outage }) => soleElement(outage));
  const place = placeColumns<Placed>(grid, ({ outage, kind, id }) =>
    kind && id ? placeOf({ kind, id }) : areOwn ? soleElement(outage) : undefined,
  );
  const columns = table.columns
    .filter(({ key }) => !areOwn || key !== 'outage')
    .map((column) => (column.key === 'status' ? { ...column, tone: outageTone } : column));
  // What is wrong stands beside the status, where a narrow window still shows it.
  const rank = ({ key }: (typeof columns)[number]): number => Number(!LEADING_COLUMNS.includes(key));
  return {
    ...table,
    columns: [
      ...(table.key === 'results' ? columns.toSorted((a, b) => rank(a) - rank(b)) : columns),
      ...place,
    ],
  };
}

/** An interface and a collapse have no element. */
export function placeOf({ kind, id }: { kind: string; id: number }): ElementRef | undefined {
  if (['interface', 'voltage-collapse'].includes(kind)) return undefined;
  return { element: kind === 'overload' || kind === 'angle' ? 'branch' : 'bus', id };
}

export function elementsOut(grid: Case, { branches, units, buses = [] }: Outage): ElementRef[] {
  return [
    ...branches.map((row): ElementRef => ({ element: 'branch', id: row + 1 })),
    ...units.map((row): ElementRef => ({ element: 'generator', id: row + 1 })),
    ...buses.map((row): ElementRef => ({ element: 'bus', id: grid.buses[row].id })),
  ];
}
