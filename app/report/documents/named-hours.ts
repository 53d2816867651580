// The few hours of a schedule that a report tells in full: the peak, and the worst by each measure.
import type { CasePoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import type { HourResult, RestoredHour } from '../../schedule/results.ts';
import { textColumn } from '../columns.ts';
import { formatFixed, listOf } from '../format.ts';
import { SETPOINT_COLUMNS } from '../schedule-operation.ts';
import { MOVE_COLUMNS } from '../schedule-tables.ts';
import { firstItems, hourName } from './common.ts';
import {
  type Block,
  listBlock,
  paragraph,
  type Section,
  sideBySide,
  type Table,
  tableBlock,
  tabulate,
} from './model.ts';

type Hour = Pick<RestoredHour, 'result' | 'point'>;

const MOST_LINES = 6;

export const missingMvarOf = ({ missingMvar }: HourResult): number =>
  missingMvar.reduce((sum, { mvar }) => sum + Math.abs(mvar), 0);

/** An hour is named for a measure only if it scores above 0. Of equals, the first is. */
const MEASURES: [reason: string, score: (result: HourResult) => number][] = [
  ['peak load', ({ loadMw }) => Math.max(loadMw, Number.MIN_VALUE)],
  ['most load unserved', ({ unservedMw }) => unservedMw ?? 0],
  ['most MVAr short or in excess', missingMvarOf],
  ['most surplus MW', ({ surplusMw }) => surplusMw ?? 0],
  ['the first that failed', ({ status }) => Number(status === 'failed')],
  ['most MW moved', ({ status, movedMw }) => (status === 'feasible' ? (movedMw ?? 0) : 0)],
  ['most generators started', ({ started }) => started.length],
  ['highest losses', ({ status, lossesMw }) => (status === 'feasible' ? (lossesMw ?? 0) : 0)],
];

export class NamedHours {
  private readonly leaders = MEASURES.map((): { score: number; hour?: Hour } => ({ score: 0 }));

  add(hour: Hour): void {
    MEASURES.forEach(([, scoreOf], at) => {
      const score = scoreOf(hour.result);
      if (score > this.leaders[at].score) this.leaders[at] = { score, hour };
    });
  }

  /** With `explained`, a title says why its hour is named. */
  sections(grid: Case, explained: boolean): Section[] {
    return [...this.reasons()].map(([hour, reasons]) => ({
      title: `${hourTitle(hour.result.scenario)}${explained ? `: ${reasons.join(', ')}` : ''}`,
      blocks: hourBlocks(grid, hour),
    }));
  }

  moves(): Table {
    const rows = [...this.reasons().keys()].flatMap(({ result: { scenario, largestMoves } }) =>
      largestMoves.map((move) => ({ scenario, ...move })),
    );
    const hour = textColumn<(typeof rows)[number]>({ key: 'scenario', title: 'Hour' }, (row) => row.scenario);
    return tabulate('Moves in named hours', [hour, ...MOVE_COLUMNS], rows, { mostPrinted: 0 });
  }

  setpointMoves(): Table {
    const rows = [...this.reasons().keys()].flatMap(({ result: { scenario, setpointMoves = [] } }) =>
      setpointMoves.map((move) => ({ scenario, ...move })),
    );
    const hour = textColumn<(typeof rows)[number]>({ key: 'scenario', title: 'Hour' }, (row) => row.scenario);
    return tabulate('Setpoints in named hours', [hour, ...SETPOINT_COLUMNS], rows, { mostPrinted: 0 });
  }

  private reasons(): Map<Hour, string[]> {
    const reasons = new Map<Hour, string[]>();
    this.leaders.forEach(({ hour }, at) => {
      if (hour) reasons.set(hour, [...(reasons.get(hour) ?? []), MEASURES[at][0]]);
    });
    return reasons;
  }
}

const hourTitle = (id: string): string => hourName(id).replace(/^hour(?= \d+$)/, 'Hour');

function hourBlocks(grid: Case, { result, point }: Hour): Block[] {
  const { status, verdict, before, beforeCount } = result;
  const violations = before?.map(({ description }) => description) ?? [];
  const wrong = {
    title: 'Violated before, in a plain power flow of the schedule',
    blocks: [
      violations.length > 0
        ? listBlock(firstItems(violations, MOST_LINES + 1, beforeCount ?? undefined))
        : paragraph(before ? 'Nothing.' : 'The power flow diverges.'),
    ],
  };
  if (status === 'failed') return [paragraph(verdict), sideBySide(wrong)];
  const moved = {
    title:
      status === 'feasible' ? 'Largest moves' : 'Largest moves to the closest point, which is not feasible',
    blocks: moveBlocks(result),
  };
  return [paragraph(verdict), paragraph(figuresOf(grid, result, point)), sideBySide(wrong, moved)];
}

function figuresOf(grid: Case, result: HourResult, point?: CasePoint): string {
  const { status, loadMw, lossesMw, curtailedMw, unservedMw, maxLoadingPct, minVm, maxVm } = result;
  const megawatts = (value: number | null): string => `${formatFixed(value, 1)} MW`;
  const voltage = (vm: number | null): string => {
    const row = point?.buses.vm.indexOf(vm ?? NaN) ?? -1;
    return `${formatFixed(vm, 4)} p.u.${row < 0 ? '' : ` (bus ${grid.buses[row].id})`}`;
  };
  const figures = [
    `losses of ${megawatts(lossesMw)}`,
    unservedMw ? `${megawatts(unservedMw)} unserved` : '',
    Number(curtailedMw) >= 0.05 ? `${megawatts(curtailedMw)} curtailed` : '',
    maxLoadingPct ? `a worst loading of ${formatFixed(maxLoadingPct, 1)}%` : '',
    `voltages from ${voltage(minVm)} to ${voltage(maxVm)}`,
  ];
  const subject = status === 'feasible' ? 'The restored point' : 'The closest point';
  return `The load is ${megawatts(loadMw)}. ${subject} has ${listOf(figures.filter(Boolean))}.`;
}

function moveBlocks({ largestMoves, setpointMoves = [], shuntMoves, tapMoves }: HourResult): Block[] {
  const equipment = [
    ...shuntMoves.map(
      ({ bus, fromMvar, toMvar }) =>
        `Shunt at bus ${bus}: from ${formatFixed(fromMvar, 1)} to ${formatFixed(toMvar, 1)} MVAr`,
    ),
    ...tapMoves.map(
      ({ name, from, to }) => `Tap of ${name}: from ${formatFixed(from, 4)} to ${formatFixed(to, 4)}`,
    ),
  ];
  return [
    largestMoves.length > 0
      ? tableBlock(tabulate(null, MOVE_COLUMNS, largestMoves.slice(0, MOST_LINES)))
      : paragraph('No generator moved.'),
    ...(setpointMoves.length > 0
      ? [tableBlock(tabulate(null, SETPOINT_COLUMNS, setpointMoves.slice(0, MOST_LINES / 2)))]
      : []),
    ...(equipment.length > 0 ? [listBlock(firstItems(equipment, MOST_LINES / 2))] : []),
  ];
}
