// Costs from a PSS/E .rop, or from a table: one row for each generator with c2, c1 and c0, or several rows of power and cost.
import type { Case, Cost } from '../grid/case.ts';
import { InputError } from '../base/errors.ts';
import { nameSome } from '../base/wording.ts';
import { decodeText, fileExtension, quote } from './bytes/text.ts';
import { isZip, unpack } from './bytes/unpack.ts';
import { ElementLookup } from '../grid/element-lookup.ts';
import { costFromTerms, PIECEWISE } from './matpower/costs.ts';
import { type GivenCosts, isRop, readRop } from './psse/rop.ts';
import { numberInLabel } from './tables/element-matching.ts';
import { readHeading, wordsOf } from './tables/headings.ts';
import { looksNumeric } from './tables/numbers.ts';
import { readTables } from './tables/read-tables.ts';
import { numberAt } from './tables/section.ts';
import { type Cell, cellText, type InputFile, isBlank, placeIn, type Table } from './tables/table.ts';
import { Usage } from './tables/usage.ts';
import { bySpelling } from './tables/vocabulary.ts';

const TERMS = bySpelling({
  c0: 'c0 cp0 cost0 constant fixed noload',
  c1: 'c1 cp1 cost1 linear marginal price',
  c2: 'c2 cp2 cost2 quadratic',
  c3: 'c3 cubic',
  power: 'p pg power output mw genmw',
  cost: 'cost',
});
const COEFFICIENTS = ['c0', 'c1', 'c2', 'c3'] as const;

type Column = NonNullable<ReturnType<typeof columnOf>>;
const KEYS = ['generator', 'bus', 'index', 'name'] as const;
type Key = (typeof KEYS)[number];
type CostRow = Partial<Record<Exclude<Column, Key> | 'order', number> & Record<Key, string>> & {
  refuse(reason: string): never;
};

const isKey = (column: string | undefined): column is Key => KEYS.includes(column as Key);

function columnOf(cell: Cell) {
  const { meaning } = readHeading(cell);
  if (meaning === 'generator' || meaning === 'bus' || meaning === 'index' || meaning === 'name')
    return meaning;
  const [first = '', second = ''] = wordsOf(cell);
  return TERMS.get(first + second) ?? TERMS.get(first);
}

/** A copy of the case with the file's costs, in $/h for power in MW. */
export async function withCosts(grid: Case, { name, bytes: packed }: InputFile): Promise<Case> {
  const bytes = unpack(packed, name);
  const text = isZip(bytes) || fileExtension(name) === 'xls' ? '' : decodeText(bytes, name);
  const { costs, warnings } = isRop(text) ? readRop(grid, text, name) : readCostTable(grid, { name, bytes });
  const generators = grid.generators.map((unit) => ({ ...unit }));
  for (const [row, cost] of costs) generators[row].cost = cost;
  const unpriced = generators.flatMap((unit, row) =>
    unit.inService && !unit.cost && unit.pmin !== unit.pmax ? [row + 1] : [],
  );
  if (unpriced.length > 0)
    throw new InputError(`there is no cost for ${nameSome('generator', 'generators', unpriced)}`, {
      file: name,
    });
  return { ...grid, generators, warnings: [...grid.warnings, ...warnings] };
}

function readCostTable(grid: Case, { name, bytes }: InputFile): GivenCosts {
  const usage = new Usage();
  const rows = readTables(bytes, name).flatMap((table) => costRows(table, usage));
  if (rows.length === 0)
    throw new InputError(
      'no costs were found; a header such as "gen, c2, c1, c0" or "gen, mw, cost" is needed',
      { file: name },
    );
  const byUnit = Map.groupBy(rows, unitFinder(grid, rows));
  return {
    costs: new Map([...byUnit].map(([row, own]) => [row, costOf(own)])),
    warnings: usage.unread ? [`${name}: ${usage.unread}.`] : [],
  };
}

/** A unit goes by its row, its name, its bus if it is alone there, or its bus and id. */
function unitFinder(grid: Case, rows: CostRow[]): (row: CostRow) => number {
  const lookup = new ElementLookup(grid);
  const busOf = ({ bus = '' }: CostRow): number => grid.buses[lookup.buses(bus)[0]]?.id ?? numberInLabel(bus);
  const atItsBus = (row: CostRow, units: number[]): number[] =>
    units.filter((unit) => row.bus === undefined || grid.generators[unit].bus === busOf(row));
  const byLabel = (row: CostRow, label: string): number[] => {
    const units = lookup.units(label);
    return atItsBus(row, units.length > 0 ? units : lookup.units(String(numberInLabel(label))));
  };
  // Beside a bus, "unit" may hold rows or machine ids. A table keeps to one of them.
  const areRows = rows.every((row) => !row.generator || byLabel(row, row.generator).length === 1);
  const areNames = rows.every((row) => row.name && atItsBus(row, lookup.units(row.name)).length === 1);
  return (row) => {
    const { generator, bus, index, name = '', order } = row;
    const one = (units: number[], what: string): number => {
      if (units.length === 0) row.refuse(`the case has no generator ${what}`);
      return units.length === 1 ? units[0] : row.refuse(`${units.length} generators fit ${what}`);
    };
    if (areNames && generator === undefined && index === undefined)
      return atItsBus(row, lookup.units(name))[0];
    if (bus === undefined || (generator !== undefined && areRows)) {
      const label = generator ?? index ?? order?.toString() ?? row.refuse('this row names no generator');
      return one(
        byLabel(row, label),
        /^\d+$/.test(label) ? `${label}; they are counted from 1` : quote(label),
      );
    }
    const units = lookup.unitsAt(busOf(row));
    const id = generator ?? (units.length === 1 ? undefined : index);
    if (id !== undefined) return one(lookup.unitsAt(busOf(row), id), `with id ${quote(id)} at bus ${bus}`);
    return units.length === 1
      ? units[0]
      : row.refuse(
          `bus ${bus} has ${units.length} generators; number them in a column "gen", or give their ids in "id"`,
        );
  };
}

function costRows(table: Table, usage: Usage): CostRow[] {
  const rows = [...table.rows];
  const isHeader = (cells: Cell[]): boolean => {
    const columns = cells.map(columnOf);
    return columns.filter(Boolean).length > 1 && columns.some((column) => column?.startsWith('c'));
  };
  const start = rows.findIndex(({ cells }) => isHeader(cells));
  if (start < 0 && rows.length > 0 && table.sheet !== undefined) usage.meet('sheet', table.sheet);
  if (start < 0) return [];
  const header = rows[start].cells;
  const columns = header.map(columnOf);
  columns.forEach((column, at) => {
    // Of two columns with one meaning, the later one holds wherever it is filled in.
    const isUnread = !column || columns.lastIndexOf(column) !== at;
    if (isUnread && !isBlank(header[at])) usage.meet('column', cellText(header[at]));
  });
  const isKeyed = columns.some((column) => isKey(column) && column !== 'name');
  const filled = rows.slice(start + 1).filter(({ cells }) => cells.some(looksNumeric));
  return filled.map((row, order) => {
    const refuse = (reason: string): never => {
      throw new InputError(reason, placeIn(table, row.line));
    };
    if (!row.cells.slice(header.length).every(isBlank))
      refuse(`this row has ${row.cells.length} cells, but the header has ${header.length}`);
    const values = columns.flatMap((column, at): [Column, string | number][] => {
      if (!column || isBlank(row.cells[at])) return [];
      if (isKey(column)) return [[column, cellText(row.cells[at])]];
      const value = numberAt(table, row, at, String(header[at]));
      return [
        [
          column,
          Number.isNaN(value) ? refuse(`"${header[at]}" is not known; an empty cell would mean 0`) : value,
        ],
      ];
    });
    return { ...(!isKeyed && { order: order + 1 }), ...Object.fromEntries(values), refuse };
  });
}

function costOf(rows: CostRow[]): Cost {
  const [first, second] = rows;
  const degree = COEFFICIENTS.findLastIndex((term) => first[term] !== undefined);
  if (degree >= 0) {
    second?.refuse('this generator already has a cost');
    return {
      kind: 'polynomial',
      coefficients: COEFFICIENTS.slice(0, degree + 1).map((term) => first[term] ?? 0),
    };
  }
  if (!second) first.refuse('this generator needs c2, c1 or c0, or at least two rows of power and cost');
  const points = rows.map((row) => [
    row.power ?? row.refuse('the power is missing'),
    row.cost ?? row.refuse('the cost is missing'),
  ]);
  return costFromTerms(PIECEWISE, points.sort(([left], [right]) => left - right).flat(), first.refuse);
}
