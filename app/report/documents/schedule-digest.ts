// What a report keeps of a schedule's hours as they stream past: one short row of each, and a few in full.
import type { HourResult } from '../../schedule/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../columns.ts';
import type { MappedFigures, NumericMeasure } from '../hour-map.ts';
import type { ScheduleInput } from '../input.ts';
import { HOUR_COLUMNS, type HourRow, hourRow } from '../schedule-tables.ts';
import { missingMvarOf, NamedHours } from './named-hours.ts';

export interface HourLine
  extends
    HourRow,
    Pick<HourResult, 'verdict' | 'started' | 'wouldStart' | 'outsideRange' | 'surplusMw' | 'addedCost'> {
  missingMvar: number;
  setpointsMoved?: number;
  setpointDistance?: number;
}

/** A cause, over only the hours in which it remains. */
export interface OpenCause {
  title: string;
  unit: string;
  hours: number;
  largest: number;
  worstHour: string;
}

export interface Digest {
  lines: HourLine[];
  figures: MappedFigures;
  /** Most hours first. */
  openCauses: OpenCause[];
  named: NamedHours;
}

export const LINE_COLUMNS: Column<HourLine>[] = [
  ...HOUR_COLUMNS,
  numberColumn(
    { key: 'missingMvar', title: 'Short or in excess', unit: 'MVAr' },
    NUMBER_STYLES.tenths,
    (line) => line.missingMvar || null,
  ),
  numberColumn(
    { key: 'surplusMw', title: 'Surplus', unit: 'MW' },
    NUMBER_STYLES.tenths,
    (line) => line.surplusMw || null,
  ),
  numberColumn(
    { key: 'setpointDistance', title: 'From the voltage schedule', unit: 'p.u.' },
    NUMBER_STYLES.voltage,
    (line) => line.setpointDistance ?? null,
  ),
  textColumn({ key: 'started', title: 'Started' }, (line) => line.started.join(', ') || null),
  textColumn(
    { key: 'wouldStart', title: 'Start that would do' },
    (line) => line.wouldStart.join(', ') || null,
  ),
  textColumn(
    { key: 'outsideRange', title: 'Scheduled outside their range' },
    (line) => line.outsideRange.join(', ') || null,
  ),
  textColumn({ key: 'verdict', title: 'Verdict' }, (line) => line.verdict),
];

export function digestOf(hours: ScheduleInput['hours']): Digest {
  const lines: HourLine[] = [];
  const named = new NamedHours();
  const open = new Map<string, OpenCause>();
  for (const hour of hours) {
    const { result } = hour;
    const { scenario, verdict, started, wouldStart, outsideRange, surplusMw } = result;
    lines.push({
      ...hourRow(result),
      verdict,
      started,
      wouldStart,
      outsideRange,
      surplusMw,
      missingMvar: missingMvarOf(result),
      addedCost: result.addedCost,
      setpointsMoved: result.setpointMoves?.length,
      setpointDistance: result.setpointDistancePu?.mean,
    });
    named.add(hour);
    for (const { title, unit, amount, resolved } of result.causes) {
      if (resolved) continue;
      const cause = open.get(title) ?? { title, unit, hours: 0, largest: amount, worstHour: scenario };
      open.set(title, cause);
      cause.hours++;
      if (amount > cause.largest) [cause.largest, cause.worstHour] = [amount, scenario];
    }
  }
  const column = (key: NumericMeasure | 'unitsStarted' | 'bindingCount'): Float64Array =>
    Float64Array.from(lines, (line) => line[key] ?? NaN);
  const figures = {
    status: lines.map(({ status }) => status),
    unitsStarted: column('unitsStarted'),
    secure: column('secure'),
    bindingCount: column('bindingCount'),
    addedCost: column('addedCost'),
    setpointsMoved: column('setpointsMoved'),
    movedMw: column('movedMw'),
    lossesMw: column('lossesMw'),
    maxLoadingPct: column('maxLoadingPct'),
    minVm: column('minVm'),
  };
  return { lines, figures, named, openCauses: [...open.values()].sort((a, b) => b.hours - a.hours) };
}

const STATUS_RANKS = { failed: 0, 'not-feasible': 1, feasible: 2 };

/** Failed hours, then by the MW and the MVAr that are missing, then by the MW moved. */
export function worstFirst(lines: HourLine[]): HourLine[] {
  const unbalanced = ({ unservedMw, surplusMw }: HourLine): number => (unservedMw ?? 0) + (surplusMw ?? 0);
  return lines.toSorted(
    (a, b) =>
      STATUS_RANKS[a.status] - STATUS_RANKS[b.status] ||
      unbalanced(b) - unbalanced(a) ||
      b.missingMvar - a.missingMvar ||
      (b.movedMw ?? 0) - (a.movedMw ?? 0),
  );
}
