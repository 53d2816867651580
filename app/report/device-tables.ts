// The control devices that a power flow moved.
import type { DeviceMove, DeviceTally, OutageStudy } from '../outages/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { formatFixed } from './format.ts';

const DECIMALS = { 'p.u.': 4, deg: 2, MVAr: 1, MW: 1 };

const amount = (value: number, unit: DeviceMove['unit']): string => formatFixed(value, DECIMALS[unit]);

function settingColumn<Row extends Pick<DeviceMove, 'unit'>>(
  key: string,
  title: string,
  value: (row: Row) => number,
): Column<Row> {
  return {
    key,
    title,
    numeric: true,
    sheetFormat: '#,##0.0###',
    value,
    text: (row) => amount(value(row), row.unit),
  };
}

function describeHeld({ holds: { name, value, low, high, unit } }: DeviceMove): string {
  const band =
    low === high ? `target ${amount(low, unit)}` : `band ${amount(low, unit)} to ${amount(high, unit)}`;
  return `${name}: ${amount(value, unit)} ${unit} (${band})`;
}

export const DEVICE_COLUMNS: Column<DeviceMove>[] = [
  textColumn({ key: 'name', title: 'Device' }, (row) => row.name),
  settingColumn('from', 'From', (row) => row.from),
  settingColumn('to', 'To', (row) => row.to),
  textColumn({ key: 'unit', title: 'Unit' }, (row) => row.unit),
  textColumn({ key: 'holds', title: 'Controls' }, describeHeld),
  textColumn({ key: 'state', title: 'State' }, ({ hunting, inBand }) =>
    hunting ? 'frozen, hunting' : inBand ? 'in band' : 'can do no more',
  ),
];

export type ContingencyMove = DeviceMove & { outage: string };

export const CONTINGENCY_DEVICE_COLUMNS: Column<ContingencyMove>[] = [
  textColumn({ key: 'outage', title: 'Contingency' }, (row) => row.outage),
  ...DEVICE_COLUMNS,
];

export function contingencyMoves({ intact, results }: OutageStudy): ContingencyMove[] {
  return [{ ...intact, outage: 'intact' }, ...results].flatMap(({ outage, movedDevices = [] }) =>
    movedDevices.map((move) => ({ ...move, outage })),
  );
}

export const DEVICE_TALLY_COLUMNS: Column<DeviceTally>[] = [
  textColumn({ key: 'name', title: 'Device' }, (row) => row.name),
  numberColumn({ key: 'moves', title: 'Moves' }, NUMBER_STYLES.count, (row) => row.moves),
  settingColumn('lowest', 'Lowest', (row) => row.lowest),
  settingColumn('highest', 'Highest', (row) => row.highest),
  textColumn({ key: 'unit', title: 'Unit' }, (row) => row.unit),
  numberColumn({ key: 'hunting', title: 'Frozen, hunting' }, NUMBER_STYLES.count, (row) => row.hunting),
];
