// What a case holds beyond MATPOWER's columns. It is written as further fields, which MATPOWER loads and passes over.
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { CONTROL_KINDS } from '../../grid/controls.ts';
import { leaveUnapplied } from '../stored-case.ts';
import { BRANCH_CONTROLS, BUS_CONTROLS, GENERATOR_CONTROLS } from './control-details.ts';
import type { CaseStruct, TableRow } from './struct.ts';

export type DetailField =
  { field: string; columns: string; rows: number[][] } | { field: string; texts: string[] };

/** A table with a row for each element that has the detail. Shorter rows are padded with NaN. */
export interface DetailTable<Element> {
  field: string;
  columns: string;
  write(element: Element): number[] | undefined | false;
  read(values: number[], element: Element, refuse: TableRow['refuse']): Partial<Element>;
}

/** A list with a text for every element. */
interface DetailList<Element> {
  field: string;
  write(element: Element): string | undefined;
  read(text: string, element: Element): Partial<Element>;
}

interface Details<Element> {
  elements(grid: Case): Element[];
  /** The first columns of each table, which show whether another tool has since moved the rows. */
  keyColumns: string;
  key(element: Element, row: number): number[];
  tables: DetailTable<Element>[];
  lists: DetailList<Element>[];
}

const ownerTable = <Element extends { owner?: number }>(kind: string): DetailTable<Element> => ({
  field: `${kind}_owner`,
  columns: 'owner',
  write: ({ owner }) => owner !== undefined && [owner],
  read: ([owner]) => ({ owner }) as Partial<Element>,
});

const list = <Element>(field: string, key: keyof Element): DetailList<Element> => ({
  field,
  write: (element) => element[key] as string | undefined,
  read: (text) => ({ [key]: text }) as Partial<Element>,
});

/** MATPOWER's rule for a dispatchable load: Q / P is its one non-zero Q limit over Pmin. */
export function impliedReactiveRatio({ pmin, pmax, qmin, qmax }: Generator): number | undefined {
  const ratio = (qmin + qmax) / pmin;
  return pmin < 0 && pmax === 0 && (qmin === 0) !== (qmax === 0) && Number.isFinite(ratio)
    ? ratio
    : undefined;
}

const BUS_DETAILS: Details<Bus> = {
  elements: (grid) => grid.buses,
  keyColumns: 'bus_i',
  key: (bus) => [bus.id],
  tables: [
    ownerTable('bus'),
    {
      field: 'bus_map_position',
      columns: 'x y',
      write: ({ position }) => position && [position.x, position.y],
      read: ([x, y]) => ({ position: { x, y } }),
    },
    {
      field: 'bus_switched_shunt',
      columns: 'Bs_fixed continuous settings',
      // The fixed part is kept, so that a Bs which another tool has changed moves the setting.
      write: ({ bs, switchedShunt: shunt }) =>
        shunt && [bs - shunt.mvar, Number(shunt.continuous), ...shunt.settings],
      read: ([fixed, continuous, ...settings], { bs }) => {
        const mvar = settings.find((setting) => Math.abs(bs - fixed - setting) < 1e-9) ?? bs - fixed;
        return { switchedShunt: { mvar, settings, continuous: continuous > 0 } };
      },
    },
    ...BUS_CONTROLS,
  ],
  lists: [],
};

const GENERATOR_DETAILS: Details<Generator> = {
  elements: (grid) => grid.generators,
  keyColumns: 'row bus',
  key: (unit, row) => [row + 1, unit.bus],
  tables: [
    ownerTable('gen'),
    {
      field: 'gen_reactive_ratio',
      columns: 'fixed Q/P',
      write: (unit) =>
        unit.reactiveRatio !== impliedReactiveRatio(unit) && [
          Number(unit.reactiveRatio !== undefined),
          unit.reactiveRatio ?? 0,
        ],
      read: ([fixed, ratio]) => ({ reactiveRatio: fixed ? ratio : undefined }),
    },
    {
      field: 'gen_dcline_end',
      columns: 'is_to_end loss0 loss1',
      write: ({ dcLine }) => dcLine && [Number(dcLine.side === 'to'), dcLine.fixedLoss, dcLine.lossRate],
      read: ([isTo, fixedLoss, lossRate]) => ({
        dcLine: { line: '', side: isTo ? 'to' : 'from', fixedLoss, lossRate },
      }),
    },
    ...GENERATOR_CONTROLS,
  ],
  lists: [
    list('genfuel', 'fuel'),
    list('gentype', 'type'),
    list('gen_machine_id', 'machineId'),
    {
      field: 'gen_dcline_name',
      write: ({ dcLine }) => dcLine?.line,
      read: (line, { dcLine }) => ({ dcLine: dcLine && { ...dcLine, line } }),
    },
  ],
};

const BRANCH_DETAILS: Details<Branch> = {
  elements: (grid) => grid.branches,
  keyColumns: 'row fbus tbus',
  key: (line, row) => [row + 1, line.from, line.to],
  tables: [
    ownerTable('branch'),
    {
      field: 'branch_current_limit',
      columns: 'ratings_are_currents',
      write: ({ limitsCurrent }) => limitsCurrent && [1],
      read: ([isCurrent]) => ({ limitsCurrent: isCurrent > 0 }),
    },
    {
      field: 'branch_tap_range',
      columns: 'min max positions',
      write: ({ tapRange }) => tapRange && [tapRange.min, tapRange.max, tapRange.positions],
      read: ([min, max, positions], _, refuse) =>
        min > 0 && min <= max && positions >= 1
          ? { tapRange: { min, max, positions } }
          : refuse('the ratios must be positive and in order, with at least one position'),
    },
    {
      field: 'branch_winding_buses',
      columns: 'buses',
      write: ({ windingBuses }) => windingBuses,
      read: (windingBuses) => ({ windingBuses }),
    },
    ...BRANCH_CONTROLS,
  ],
  lists: [list('branch_circuit', 'circuit')],
};

const DETAILS = [BUS_DETAILS, GENERATOR_DETAILS, BRANCH_DETAILS] as Details<object>[];
const REGIONS = { area: 'areaNames', zone: 'zoneNames' } as const;

const INTERCHANGE = { field: 'area_interchange', columns: 'area slack_bus export tolerance' };

export const DETAIL_TABLES = [...DETAILS.flatMap(({ tables }) => tables), INTERCHANGE].map(
  ({ field }) => field,
);

/** Only the fields that have something to say. */
export function detailFields(grid: Case): DetailField[] {
  const fields = DETAILS.flatMap((details): DetailField[] => {
    const elements = details.elements(grid);
    const tables = details.tables.map(({ field, columns, write }) => ({
      field,
      columns: `${details.keyColumns} ${columns}`,
      rows: elements.flatMap((element, row) => {
        const values = write(element);
        return values ? [[...details.key(element, row), ...values]] : [];
      }),
    }));
    const lists = details.lists.map(({ field, write }) => ({
      field,
      texts: elements.map((element) => write(element) ?? ''),
    }));
    return [...tables, ...lists];
  });
  for (const [region, key] of Object.entries(REGIONS))
    fields.push({ field: `${region}_number_name`, texts: Object.entries(grid[key] ?? {}).flat() });
  const schedules = (grid.interchanges ?? []).map((own) => [
    own.area,
    own.slackBus,
    own.exportMw,
    own.toleranceMw,
  ]);
  fields.push({ ...INTERCHANGE, rows: schedules });
  fields.push({ field: 'locked_controls', texts: grid.lockedControls ?? [] });
  fields.push({ field: 'unapplied', texts: grid.unapplied ?? [] });
  return fields.filter((field) => ('rows' in field ? field.rows.length > 0 : field.texts.some(Boolean)));
}

/** Before any element is added to those of the file's own tables. */
export function readDetails(grid: Case, struct: CaseStruct): void {
  for (const details of DETAILS) {
    const elements = details.elements(grid);
    for (const table of details.tables) readTable(grid, struct, details, table);
    for (const { field, read } of details.lists)
      struct.textRows(field, elements.length).forEach(([text], row) => {
        if (text.trim()) assign(elements[row], read(text.trim(), elements[row]));
      });
  }
  for (const [region, key] of Object.entries(REGIONS)) {
    const field = `${region}_number_name`;
    const pairs = struct.textRows(field, Math.floor(struct.texts(field).length / 2));
    if (pairs.length > 0) grid[key] = Object.fromEntries(pairs.map(([id, name]) => [Number(id), name]));
  }
  for (const {
    cells: [area, slackBus, exportMw, toleranceMw],
  } of struct.table(INTERCHANGE.field, 4))
    (grid.interchanges ??= []).push({ area, slackBus, exportMw, toleranceMw });
  const locked = CONTROL_KINDS.filter((kind) => struct.texts('locked_controls').includes(kind));
  if (locked.length > 0) grid.lockedControls = locked;
  for (const what of struct.texts('unapplied')) leaveUnapplied(grid, what);
}

function readTable(
  grid: Case,
  struct: CaseStruct,
  details: Details<object>,
  table: DetailTable<object>,
): void {
  const keyWidth = details.keyColumns.split(' ').length;
  const rows = struct.table(table.field, keyWidth + table.columns.split(' ').length);
  if (rows.length === 0) return;
  const byKey = new Map(
    details.elements(grid).map((element, row) => [details.key(element, row).join(), element]),
  );
  for (const { cells, refuse } of rows) {
    const element = byKey.get(cells.subarray(0, keyWidth).join());
    const values = Array.from(cells.subarray(keyWidth)).filter((value) => !Number.isNaN(value));
    if (!values.every(Number.isFinite)) refuse('a value is infinite');
    if (element) assign(element, table.read(values, element, refuse));
    else leaveUnapplied(grid, `rows of ${table.field} that fit no element`);
  }
}

/** An undefined value takes the key away. */
function assign(element: object, fields: object): void {
  for (const [key, value] of Object.entries(fields))
    if (value === undefined) Reflect.deleteProperty(element, key);
    else Reflect.set(element, key, value);
}
