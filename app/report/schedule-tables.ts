// The tables of a restored schedule, for the window and the reports.
import type { HourResult, HourStatus, UnitMove } from '../schedule/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { formatFixed, isKnown } from './format.ts';
import { HOUR_STATUS_LABELS, hourCounts } from './hour-map.ts';

type HourFigure =
  | 'loadMw'
  | 'movedMw'
  | 'lossesMw'
  | 'curtailedMw'
  | 'unservedMw'
  | 'maxLoadingPct'
  | 'minVm'
  | 'maxVm'
  | 'beforeCount';

/** A figure that is unknown is null or NaN. */
export interface HourRow extends Record<HourFigure, number | null> {
  scenario: string;
  status: HourStatus;
  unitsStarted: number;
  addedCost?: number | null;
  setpointsMoved?: number | null;
  secure?: number | null;
  bindingCount?: number | null;
  causes: string[];
}

const { count, id, tenths, voltage } = NUMBER_STYLES;

export function hourRow(result: HourResult): HourRow {
  const { scenario, status, loadMw, movedMw, lossesMw, curtailedMw, unservedMw } = result;
  const { maxLoadingPct, minVm, maxVm, beforeCount, addedCost, causes } = result;
  return {
    ...{ scenario, status, loadMw, movedMw, lossesMw, curtailedMw, unservedMw },
    ...{ maxLoadingPct, minVm, maxVm, beforeCount, addedCost, ...hourCounts(result) },
    causes: causes.map(({ title }) => title),
  };
}

/** Scripts read these in saved CSV files, so they do not follow the labels on screen. */
const TITLES_IN_FILES: Partial<Record<keyof HourRow, string>> = {
  movedMw: 'Moved',
  unitsStarted: 'Units started',
  maxLoadingPct: 'Worst loading',
};

const figure = (
  key: HourFigure | 'unitsStarted' | 'setpointsMoved' | 'addedCost',
  title: string,
  unit?: string,
  help?: string,
): Column<HourRow> => ({
  fileTitle: TITLES_IN_FILES[key],
  ...numberColumn<HourRow>(
    { key, title, unit, help },
    unit === 'p.u.' ? voltage : unit && unit !== '$' ? tenths : count,
    (row) => row[key],
  ),
});

export const HOUR_COLUMNS: Column<HourRow>[] = [
  textColumn({ key: 'scenario', title: 'Hour' }, (row) => row.scenario),
  textColumn(
    {
      key: 'status',
      title: 'Status',
      help: 'An hour that is not feasible has the figures of the closest point',
    },
    (row) => HOUR_STATUS_LABELS[row.status],
  ),
  textColumn({ key: 'secure', title: 'Secure' }, ({ secure }) =>
    isKnown(secure) ? ['No', 'Yes'][secure] : null,
  ),
  figure('loadMw', 'Load', 'MW'),
  figure(
    'movedMw',
    'Redispatch',
    'MW',
    'The sum over the generators of the change from the schedule, up or down',
  ),
  figure('lossesMw', 'Losses', 'MW'),
  figure('unitsStarted', 'Generators started'),
  figure('setpointsMoved', 'Setpoints moved'),
  figure('addedCost', 'Added cost', '$'),
  figure('curtailedMw', 'Curtailed', 'MW', 'Renewables turned down from their schedule'),
  figure('unservedMw', 'Unserved', 'MW'),
  figure('maxLoadingPct', 'Highest loading', '%'),
  figure('minVm', 'Lowest voltage', 'p.u.'),
  figure('maxVm', 'Highest voltage', 'p.u.'),
  figure(
    'beforeCount',
    'Violations before',
    undefined,
    'In a plain power flow of the schedule; none if it diverged',
  ),
  textColumn({ key: 'causes', title: 'Causes' }, (row) => row.causes.join('; ') || null),
];

export const SPAN_COLUMNS: Column<Pick<UnitMove, 'fromMw' | 'toMw' | 'changeMw'>>[] = [
  numberColumn({ key: 'fromMw', title: 'From', unit: 'MW' }, tenths, (move) => move.fromMw),
  numberColumn({ key: 'toMw', title: 'To', unit: 'MW' }, tenths, (move) => move.toMw),
  numberColumn(
    { key: 'changeMw', title: 'Change', unit: 'MW' },
    {
      format: (value) => (Number(value) >= 0.05 ? '+' : '') + formatFixed(value, 1),
      sheetFormat: '+#,##0.0;-#,##0.0;0.0',
    },
    (move) => move.changeMw,
  ),
];

export const MOVE_COLUMNS: Column<UnitMove>[] = [
  { ...textColumn({ key: 'name', title: 'Generator' }, (move: UnitMove) => move.name), fileTitle: 'Unit' },
  numberColumn({ key: 'bus', title: 'Bus' }, id, (move) => move.bus),
  ...SPAN_COLUMNS,
];
