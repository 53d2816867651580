// A MATPOWER change table as contingencies, one for each label.
import type { Case } from '../../grid/case.ts';
import type { Adjustment } from '../../outages/outage.ts';
import {
  ADD,
  type Change,
  CHANGED_TABLES,
  type ChangedTable as Table,
  MULTIPLY,
  readChanges,
  REPLACE,
} from '../matpower/change-table.ts';
import { cannotApply, type Draft, type ListBuilder, type Part } from './list-builder.ts';

const [BUS_TYPE, ISOLATED, GEN_STATUS, BR_STATUS] = [2, 4, 8, 11];

/** By column. For loads it is a code: all or only the fixed ones, with their MVAr or without. */
const QUANTITIES: Record<Table, Record<number, Adjustment['quantity'] | undefined>> = {
  bus: { 3: 'pd', 4: 'qd', 5: 'gs', 6: 'bs' },
  generator: { 2: 'pg', 6: 'vg' },
  branch: { 9: 'tap' },
  load: { 1: 'load', 2: 'load', 4: 'pd', 5: 'pd' },
};

export const isChangeTable = (text: string): boolean => /^\s*(function\b[^\n]*=|chgtab\s*=)/m.test(text);

export function readChangeTable(text: string, file: string, grid: Case, builder: ListBuilder): void {
  const { changes, warnings } = readChanges(text, file);
  for (const warning of warnings) builder.warn(warning);
  for (const [label, own] of Map.groupBy(changes, (change) => change.label)) {
    const parts = own.map((change): Part => ({
      line: change.line,
      addTo: (draft) => addChange(grid, change, draft),
    }));
    builder.add(`label_${label}`, parts);
  }
}

function addChange(grid: Case, { table: number, which, column, kind, value }: Change, draft: Draft): void {
  const [table, byArea] =
    CHANGED_TABLES[number - 1] ?? cannotApply(`changes to table ${number} are not applied`);
  if (![REPLACE, MULTIPLY, ADD].includes(kind))
    cannotApply(`the kind of change is ${kind}; it must be 1, 2 or 3`);
  if (!Number.isFinite(value)) cannotApply(`the value is ${value}`);
  const rows = rowsOf(grid, table, which, byArea);
  const sets = (own: Table, ownColumn: number): boolean =>
    table === own && column === ownColumn && kind === REPLACE;
  const isZero = value === 0 && kind !== ADD;
  const add = (target: number[]): void => rows.forEach((row) => target.push(row));
  if (table === 'branch' && column === BR_STATUS && isZero) return add(draft.branches);
  if (table === 'generator' && column === GEN_STATUS && isZero) return add(draft.units);
  if (sets('branch', BR_STATUS)) return add(draft.closedBranches);
  if (sets('generator', GEN_STATUS)) return add(value > 0 ? draft.startedUnits : draft.units);
  if (sets('bus', BUS_TYPE) && value === ISOLATED) return add(draft.buses);

  const quantity =
    QUANTITIES[table][column] ??
    cannotApply(`changes to column ${column} of the ${table} table are not applied`);
  if (table === 'load' && rows.length > 1 && kind !== MULTIPLY)
    cannotApply('a total for the load of many buses is not applied');
  if (
    table === 'load' &&
    [1, 4].includes(column) &&
    grid.generators.some(({ pmin, pmax, dcLine }) => pmin < 0 && pmax === 0 && !dcLine)
  )
    cannotApply('changes to dispatchable loads are not applied');
  const change = kind === MULTIPLY ? { scale: value, add: 0 } : { scale: Number(kind === ADD), add: value };
  // MATPOWER writes a ratio of 1 as 0.
  if (quantity === 'tap' && isZero) change.add = 1;
  for (const row of rows) draft.adjustments.push({ quantity, row, ...change });
}

function rowsOf(
  { buses, generators, branches }: Case,
  table: Table,
  which: number,
  byArea: boolean,
): number[] {
  // The ends of DC lines come after the file's own generators.
  const elements =
    table === 'branch' ? branches : table === 'generator' ? generators.filter((unit) => !unit.dcLine) : buses;
  if (!byArea) {
    if (which === 0) return [...elements.keys()];
    return elements[which - 1] ? [which - 1] : cannotApply(`the case has no ${table} in row ${which}`);
  }
  const inArea = new Set(buses.filter(({ area }) => area === which).map(({ id }) => id));
  if (inArea.size === 0) cannotApply(`the case has no area ${which}`);
  return elements.flatMap((element, row) => {
    const ends =
      'from' in element ? [element.from, element.to] : ['bus' in element ? element.bus : element.id];
    return ends.some((bus) => inArea.has(bus)) ? [row] : [];
  });
}
