import type { CaseEntry, CaseFacts } from '../../../app/api/items.ts';
import type { Branch, Bus, BusType, Case, Cost, Generator } from '../../../app/grid/case.ts';
import {
  type Column,
  NUMBER_STYLES,
  numberColumn,
  type NumberStyle,
  textColumn,
} from '../../../app/report/columns.ts';
import { identityColumns } from '../../../app/report/element-columns.ts';
import { formatCount, formatFixed, formatQuantity } from '../../../app/report/format.ts';
import type { Overlay } from '../../diagram/shading.ts';
import type { Fact } from '../../ui/facts.ts';

const { id, count, voltage, precise, hundredths, tenths } = NUMBER_STYLES;

export type Numbered<Row> = Row & { row: number };
type NumericKey<Row> = { [Key in keyof Row]-?: Row[Key] extends number ? Key : never }[keyof Row] & string;

/** Rows count from 1, as in the case's file. */
export function numbered<Row>(rows: Row[]): Numbered<Row>[] {
  return rows.map((fields, index) => ({ ...fields, row: index + 1 }));
}

function field<Row>(key: NumericKey<Row>, title: string, style: NumberStyle, unit?: string): Column<Row> {
  return numberColumn({ key, title, unit }, style, (row) => row[key] as number);
}

const serviceColumn = textColumn<{ inService: boolean }>({ key: 'inService', title: 'Status' }, (row) =>
  row.inService ? 'On' : 'Off',
);
const BUS_TYPES: Record<BusType, string> = {
  pq: 'PQ',
  pv: 'PV',
  reference: 'Reference',
  isolated: 'Isolated',
};

export const busColumns = (grid: Case): Column<Bus>[] => [
  field('id', 'Bus', id),
  textColumn({ key: 'name', title: 'Name' }, (bus) => bus.name),
  numberColumn({ key: 'kv', title: 'Base', unit: 'kV' }, tenths, (bus) => bus.baseKv || null),
  field('area', 'Area', id),
  textColumn({ key: 'areaName', title: 'Area name' }, (bus) => grid.areaNames?.[bus.area]),
  field('zone', 'Zone', id),
  textColumn({ key: 'zoneName', title: 'Zone name' }, (bus) => grid.zoneNames?.[bus.zone]),
  textColumn({ key: 'type', title: 'Type' }, (bus) => BUS_TYPES[bus.type]),
  field('pd', 'Load P', hundredths, 'MW'),
  field('qd', 'Load Q', hundredths, 'MVAr'),
  field('gs', 'Shunt G', hundredths, 'MW'),
  field('bs', 'Shunt B', hundredths, 'MVAr'),
  field('vmin', 'V min', voltage, 'p.u.'),
  field('vmax', 'V max', voltage, 'p.u.'),
];

function describeCost(cost: Cost | undefined): string | undefined {
  if (cost?.kind !== 'polynomial') return cost && `Piecewise linear, ${cost.points.length} points`;
  const terms = cost.coefficients.flatMap((coefficient, power) =>
    coefficient === 0
      ? []
      : [`${Number(coefficient.toPrecision(5))}${['', ' P', ' P²'][power] ?? ` P^${power}`}`],
  );
  return terms.reverse().join(' + ') || '0';
}

export const generatorColumns = (grid: Case): Column<Numbered<Generator>>[] => [
  ...identityColumns<Numbered<Generator>>(grid, 'generator', (unit) => unit.row),
  textColumn({ key: 'fuel', title: 'Fuel' }, (unit) => unit.fuel),
  serviceColumn,
  field('pmin', 'P min', hundredths, 'MW'),
  field('pmax', 'P max', hundredths, 'MW'),
  field('qmin', 'Q min', hundredths, 'MVAr'),
  field('qmax', 'Q max', hundredths, 'MVAr'),
  field('vg', 'Setpoint', voltage, 'p.u.'),
  textColumn({ key: 'cost', title: 'Cost', unit: '$/h', help: 'With P in MW.' }, (unit) =>
    describeCost(unit.cost),
  ),
];

const impedance: NumberStyle = {
  format: (value) => (Math.abs(value ?? 0) < 1e-5 ? precise.format(value) : formatFixed(value, 5)),
};

export const branchColumns = (grid: Case): Column<Numbered<Branch>>[] => [
  ...identityColumns<Numbered<Branch>>(grid, 'branch', (line) => line.row),
  serviceColumn,
  field('r', 'R', impedance, 'p.u.'),
  field('x', 'X', impedance, 'p.u.'),
  numberColumn(
    { key: 'charging', title: 'Charging', unit: 'p.u.' },
    impedance,
    (line) => line.bFrom + line.bTo,
  ),
  field('tap', 'Tap', voltage, 'p.u.'),
  field('shift', 'Shift', hundredths, 'deg'),
  field('rating', 'Rating', tenths, 'MVA'),
  numberColumn({ key: 'ratingB', title: 'Rating B', unit: 'MVA' }, tenths, (line) => line.ratingB),
  numberColumn({ key: 'ratingC', title: 'Rating C', unit: 'MVA' }, tenths, (line) => line.ratingC),
  field('angleMin', 'Angle min', tenths, 'deg'),
  field('angleMax', 'Angle max', tenths, 'deg'),
];

export const CASE_LIST_COLUMNS: Column<CaseEntry>[] = [
  field('buses', 'Buses', count),
  field('branches', 'Branches', count),
  field('generators', 'Generators', count),
  field('loadMw', 'Load', tenths, 'MW'),
  numberColumn({ key: 'warnings', title: 'Warnings' }, count, (entry) => entry.warnings.length),
  textColumn({ key: 'origin', title: 'From' }, (entry) => entry.origin),
];

export function caseFacts(facts: CaseFacts): Fact[] {
  const help = 'In service.';
  return [
    { label: 'Buses', value: formatCount(facts.buses), help },
    { label: 'Branches', value: formatCount(facts.branches), help },
    { label: 'Generators in service', value: formatCount(facts.generators), help },
    { label: 'Islands', value: formatCount(facts.islands) },
    { label: 'Active load', value: formatQuantity(facts.loadMw, 'MW', 4) },
    { label: 'Reactive load', value: formatQuantity(facts.loadMvar, 'MVAr', 4) },
    { label: 'Base', value: formatQuantity(facts.baseMva, 'MVA') },
  ];
}

export function caseOverlays({ buses, generators, branches }: Case): Overlay[] {
  const inUnit = (unit: string) => (value: number) => formatQuantity(value, unit);
  return [
    { label: 'Voltage level', element: 'bus', values: () => [], format: String },
    {
      label: 'Active load',
      element: 'bus',
      values: () => buses.map((bus) => [bus.id, bus.pd || null]),
      format: inUnit('MW'),
    },
    {
      label: 'Generator capacity',
      element: 'generator',
      values: () => generators.map((unit, row) => [row + 1, unit.inService ? unit.pmax : null]),
      format: inUnit('MW'),
    },
    {
      label: 'Rating',
      element: 'branch',
      values: () => branches.map((line, row) => [row + 1, line.rating]),
      format: inUnit('MVA'),
      logarithmic: true,
    },
  ];
}
