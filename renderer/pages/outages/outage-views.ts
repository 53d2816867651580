// How the window words, tones and places the results of checks and outages.
import type { OutageSummary } from '../../../app/api/planning.ts';
import type { Outage, SetAside } from '../../../app/outages/outage.ts';
import type { Case } from '../../../app/grid/case.ts';
import type {
  CaseCheck,
  LimitViolation,
  OutageResult,
  OutageStatus,
  Repair,
  ScheduleOutageStudy,
} from '../../../app/outages/results.ts';
import { describeViolation } from '../../../app/outages/verdict.ts';
import type { Column } from '../../../app/report/columns.ts';
import { placeColumns } from '../../../app/report/element-columns.ts';
import { formatCount } from '../../../app/report/format.ts';
import type { Verdict } from '../../../app/report/verdict.ts';
import type { ElementRef } from '../../diagram/graph.ts';
import { type Fact, knownFacts } from '../../ui/facts.ts';
import type { Tone } from '../../ui/tones.ts';
import { extremeFacts, megawattFact } from '../point/point-tables.ts';

export function outageTone({ status, converged }: OutageResult): Tone {
  if (!converged) return 'bad';
  return status === 'secure' ? 'good' : 'warning';
}

export const REPAIR_TONES: Record<Repair['status'], Tone> = {
  redispatched: 'good',
  'load-shed': 'warning',
  failed: 'bad',
};

type Study = OutageSummary | ScheduleOutageStudy;

/** The first sentence leads. */
export function splitVerdict(verdict: string): Omit<Verdict, 'tone'> {
  const [headline, ...rest] = verdict.split(/(?<=\.) (?=[A-Z\d])/);
  return { headline, points: rest.length > 0 ? [rest.join(' ')] : [] };
}

export function studyVerdict({ verdict, secure, outages, setAside, unapplied }: Study): Verdict {
  const isClean = outages > 0 && secure === outages && setAside.length + unapplied.length === 0;
  return { tone: isClean ? 'good' : 'warning', ...splitVerdict(verdict) };
}

export function studyFacts(study: Study): Fact[] {
  const counted = (label: string, count: number, help?: string): Fact => ({
    label,
    help,
    value: formatCount(count),
  });
  return [
    counted('hours' in study ? 'Outage-hours' : 'Outages', study.outages),
    counted('Secure', study.secure, 'Every load is served, and every limit kept.'),
    counted('Break a limit', study.violated),
    counted('Split the grid', study.islanded),
    counted('No solution', study.diverged, 'The power flow diverged.'),
    counted(
      'New violations',
      study.withNewViolations,
      'Those that break a limit which the intact grid keeps, splits among them.',
    ),
    {
      label: 'Voltage margin',
      value: `${study.settings.voltageMargin ?? 0} p.u.`,
      help: 'By which a voltage may pass its normal limits after an outage.',
    },
  ];
}

export function checkFacts(check: CaseCheck): Fact[] {
  return knownFacts([
    megawattFact('Load', check.loadMw),
    megawattFact('Losses', check.lossesMw),
    megawattFact('Imbalance', check.imbalanceMw, 'What the units must give beyond their stored MW.'),
    megawattFact('Unserved', check.unservedMw || null),
    ...extremeFacts(check),
    {
      label: 'At a MVAr limit',
      value: formatCount(check.converged ? check.busesAtReactiveLimit.length : null),
      help: 'Buses that have left their voltage setpoint, because their units are at a reactive limit.',
    },
  ]);
}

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
function soleElement(outage: string): ElementRef | undefined {
  const [, kind, row] = /^(branch|gen)_(\d+)$/.exec(outage) ?? [];
  return row ? { element: kind === 'gen' ? 'generator' : 'branch', id: Number(row) } : undefined;
}

/**
 * Adds the kV and area of a row's violation, or else of its outage. The ids of the default list are left out, as they
 * say no more than its names.
 */
export function placed<Row extends { outage: string } & Partial<Pick<LimitViolation, 'kind' | 'id'>>>(
  grid: Case,
  columns: Column<Row>[],
  rows: Row[],
): Column<Row>[] {
  const areOwn = rows.every(({ outage }) => soleElement(outage));
  const place = placeColumns<Row>(grid, ({ outage, kind, id }) =>
    kind && id ? placeOf({ kind, id }) : areOwn ? soleElement(outage) : undefined,
  );
  return [...columns.filter(({ key }) => !areOwn || key !== 'outage'), ...place];
}

export function placeOf({ kind, id }: Pick<LimitViolation, 'kind' | 'id'>): ElementRef {
  return { element: kind === 'overload' ? 'branch' : 'bus', id };
}

export function elementsOut(grid: Case, { branches, units, buses = [] }: Outage): ElementRef[] {
  return [
    ...branches.map((row): ElementRef => ({ element: 'branch', id: row + 1 })),
    ...units.map((row): ElementRef => ({ element: 'generator', id: row + 1 })),
    ...buses.map((row): ElementRef => ({ element: 'bus', id: grid.buses[row].id })),
  ];
}
