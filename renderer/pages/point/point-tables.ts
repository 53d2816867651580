// The tables and figures of a solved point. A row is its element's row in the case, from 0.
import type { CasePoint } from '../../../app/grid/case-point.ts';
import type { Case } from '../../../app/grid/case.ts';
import { branchName, unitName } from '../../../app/grid/names.ts';
import type { RatingSet } from '../../../app/grid/network.ts';
import type { Extremes } from '../../../app/outages/results.ts';
import {
  type Column,
  NUMBER_STYLES,
  numberColumn,
  type NumberStyle,
  textColumn,
} from '../../../app/report/columns.ts';
import { busRow, identityColumns, placeColumns } from '../../../app/report/element-columns.ts';
import { ABSENT, type Figure, formatFixed, withUnit } from '../../../app/report/format.ts';
import { loadingPct } from '../../diagram/point-overlays.ts';
import { type Fact, knownFacts } from '../../ui/facts.ts';

const { id, tenths, hundredths, voltage } = NUMBER_STYLES;

const figure = (title: string, unit: string | undefined, style: NumberStyle, read: (row: number) => Figure) =>
  numberColumn<number>({ key: title, title, unit }, style, read);
const words = (title: string, read: (row: number) => string | undefined) =>
  textColumn<number>({ key: title, title }, read);

export function unitColumns(grid: Case, point: CasePoint, scheduledMw?: Float64Array): Column<number>[] {
  const { generators: units } = grid;
  const { pg, qg, on } = point.generators;
  const running = (read: (row: number) => Figure) => (row: number) => (on[row] ? read(row) : null);
  const output = figure(
    'P',
    'MW',
    tenths,
    running((row) => pg[row]),
  );
  return [
    words('Generator', (row) => unitName(grid, row)),
    figure('Bus', undefined, id, (row) => units[row].bus),
    ...placeColumns<number>(grid, (row) => ({ element: 'generator', id: row + 1 })),
    figure(
      'Scheduled',
      'MW',
      tenths,
      running((row) => scheduledMw?.[row]),
    ),
    { ...output, text: (row) => (on[row] ? output.text(row) : 'Off') },
    figure('P max', 'MW', tenths, (row) => units[row].pmax),
    figure(
      'Q',
      'MVAr',
      tenths,
      running((row) => qg[row]),
    ),
    figure('Q min', 'MVAr', tenths, (row) => units[row].qmin),
    figure('Q max', 'MVAr', tenths, (row) => units[row].qmax),
    figure(
      'Setpoint',
      'p.u.',
      voltage,
      running((row) => point.buses.vm[busRow(grid, units[row].bus)]),
    ),
  ];
}

export function busColumns(grid: Case, point: CasePoint): Column<number>[] {
  const { buses } = grid;
  const { vm, va, pd, qd, bs } = point.buses;
  return [
    ...identityColumns<number>(grid, 'bus', (row) => buses[row].id),
    figure('Voltage', 'p.u.', voltage, (row) => vm[row] || null),
    figure('V min', 'p.u.', hundredths, (row) => buses[row].vmin),
    figure('V max', 'p.u.', hundredths, (row) => buses[row].vmax),
    figure('Angle', 'deg', hundredths, (row) => (vm[row] ? va[row] : null)),
    figure('Load P', 'MW', tenths, (row) => pd[row]),
    figure('Load Q', 'MVAr', tenths, (row) => qd[row]),
    figure('Shunt', 'MVAr', tenths, (row) => bs[row] || null),
  ];
}

export function branchColumns(grid: Case, point: CasePoint, set: RatingSet): Column<number>[] {
  const { branches } = grid;
  const { pf, qf, pt, closed } = point.branches;
  const ratingOf = (row: number): number => {
    const { rating: a, ratingB: b = a, ratingC: c = b } = branches[row];
    return { a, b, c }[set];
  };
  const nameOfBus = (bus: number) => grid.buses[busRow(grid, bus)]?.name;
  const inService = (read: (row: number) => Figure) => (row: number) => (closed[row] ? read(row) : null);
  return [
    words('Branch', (row) => branchName(grid, row)),
    words('From name', (row) => nameOfBus(branches[row].from)),
    words('To name', (row) => nameOfBus(branches[row].to)),
    ...placeColumns<number>(grid, (row) => ({ element: 'branch', id: row + 1 })),
    words('Status', (row) => (closed[row] ? 'In' : 'Out')),
    figure('Loading', '%', tenths, (row) => loadingPct(grid, point, row, set)),
    figure(`Rating ${set.toUpperCase()}`, 'MVA', tenths, ratingOf),
    figure(
      'P from',
      'MW',
      tenths,
      inService((row) => pf[row]),
    ),
    figure(
      'Q from',
      'MVAr',
      tenths,
      inService((row) => qf[row]),
    ),
    figure(
      'Losses',
      'MW',
      hundredths,
      inService((row) => pf[row] + pt[row]),
    ),
    figure('Tap', 'p.u.', voltage, (row) => (point.branches.tap[row] === 1 ? null : point.branches.tap[row])),
  ];
}

export const megawattFact = (label: string, value: Figure, help?: string): Fact => ({
  label,
  help,
  value: withUnit(formatFixed(value, 1), 'MW'),
});

export function extremeFacts({ maxLoadingPct, minVm, maxVm }: Omit<Extremes, 'worstBranch'>): Fact[] {
  return [
    { label: 'Highest loading', value: withUnit(formatFixed(maxLoadingPct, 1), '%') },
    {
      label: 'Voltages (p.u.)',
      value: minVm === null ? ABSENT : `${formatFixed(minVm, 3)} to ${formatFixed(maxVm, 3)}`,
    },
  ];
}

/** The figures of the very point that the tables and the diagram show. */
export function pointFacts(grid: Case, point: CasePoint, rating: RatingSet): Fact[] {
  const { pf, pt } = point.branches;
  const voltages = point.buses.vm.filter(Boolean).sort();
  const loadings = grid.branches.flatMap((_line, row) => loadingPct(grid, point, row, rating) ?? []);
  return knownFacts([
    megawattFact(
      'Load served',
      point.buses.pd.reduce((sum, mw, row) => sum + (point.buses.vm[row] ? mw : 0), 0),
    ),
    megawattFact(
      'Losses',
      pf.reduce((sum, mw, row) => sum + mw + pt[row], 0),
    ),
    ...extremeFacts({
      maxLoadingPct: loadings.length > 0 ? loadings.reduce((most, loading) => Math.max(most, loading)) : null,
      minVm: voltages.at(0) ?? null,
      maxVm: voltages.at(-1) ?? null,
    }),
  ]);
}
