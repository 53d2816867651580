// A table of costs: one row for each generator with c2, c1 and c0, or several rows of power and cost.
import type { Case, Cost } from '../grid/case.ts';
import { InputError } from '../base/errors.ts';
import { nameSome } from '../base/wording.ts';
import { unpack } from './bytes/unpack.ts';
import { costFromTerms, PIECEWISE } from './matpower/costs.ts';
import { bySpelling, readHeading, wordsOf } from './tables/headings.ts';
import { looksNumeric } from './tables/numbers.ts';
import { readTables } from './tables/read-tables.ts';
import { numberAt } from './tables/section.ts';
import { type Cell, type InputFile, isBlank, placeIn, type Table } from './tables/table.ts';

const TERMS = bySpelling({
  c0: 'c0 cp0 cost0 constant fixed noload',
  c1: 'c1 cp1 cost1 linear marginal price',
  c2: 'c2 cp2 cost2 quadratic',
  c3: 'c3 cubic',
  power: 'p pg power output mw',
  cost: 'cost',
});
const COEFFICIENTS = ['c0', 'c1', 'c2', 'c3'] as const;

type Column = NonNullable<ReturnType<typeof columnOf>>;
type CostRow = Partial<Record<Column, number>> & { refuse(reason: string): never };

function columnOf(cell: Cell) {
  const { meaning } = readHeading(cell);
  if (meaning === 'generator' || meaning === 'bus' || meaning === 'index') return meaning;
  const [first = '', second = ''] = wordsOf(cell);
  return TERMS.get(first + second) ?? TERMS.get(first);
}

/** A copy of the case with the table's costs, in $/h for power in MW. */
export async function withCosts(grid: Case, { name, bytes }: InputFile): Promise<Case> {
  const rows = (await readTables(unpack(bytes, name), name)).flatMap(costRows);
  if (rows.length === 0)
    throw new InputError(
      'no costs were found; a header such as "gen, c2, c1, c0" or "gen, mw, cost" is needed',
      { file: name },
    );
  const generators = grid.generators.map((unit) => ({ ...unit }));
  const unitsAt = Map.groupBy(generators.keys(), (row) => generators[row].bus);
  const unitOf = (row: CostRow): number => {
    const id = row.generator ?? (row.bus === undefined ? row.index : undefined);
    if (id !== undefined)
      return generators[id - 1]
        ? id - 1
        : row.refuse(`the case has no generator ${id}; they are counted from 1`);
    if (row.bus === undefined) return row.refuse('this row names no generator');
    const units = unitsAt.get(row.bus) ?? [];
    return units.length === 1
      ? units[0]
      : row.refuse(`bus ${row.bus} has ${units.length} generators; number them in a column "gen"`);
  };
  for (const [unit, own] of Map.groupBy(rows, unitOf)) generators[unit].cost = costOf(own);
  const unpriced = generators.flatMap((unit, row) =>
    unit.inService && !unit.cost && unit.pmin !== unit.pmax ? [row + 1] : [],
  );
  if (unpriced.length > 0)
    throw new InputError(`there is no cost for ${nameSome('generator', 'generators', unpriced)}`, {
      file: name,
    });
  return { ...grid, generators };
}

function costRows(table: Table): CostRow[] {
  const rows = [...table.rows];
  const isHeader = (cells: Cell[]): boolean => {
    const columns = cells.map(columnOf);
    return columns.filter(Boolean).length > 1 && columns.some((column) => column?.startsWith('c'));
  };
  const start = rows.findIndex(({ cells }) => isHeader(cells));
  if (start < 0) return [];
  const header = rows[start].cells;
  const columns = header.map(columnOf);
  const isKeyed = columns.some((column) => column === 'generator' || column === 'bus' || column === 'index');
  const filled = rows.slice(start + 1).filter(({ cells }) => cells.some(looksNumeric));
  return filled.map((row, order) => {
    const refuse = (reason: string): never => {
      throw new InputError(reason, placeIn(table, row.line));
    };
    if (!row.cells.slice(header.length).every(isBlank))
      refuse(`this row has ${row.cells.length} cells, but the header has ${header.length}`);
    const values = columns.flatMap((column, at) => {
      if (!column || isBlank(row.cells[at])) return [];
      const value = numberAt(table, row, at, String(header[at]));
      return [
        [
          column,
          Number.isNaN(value) ? refuse(`"${header[at]}" is not known; an empty cell would mean 0`) : value,
        ],
      ];
    });
    return { ...(!isKeyed && { generator: order + 1 }), ...Object.fromEntries(values), refuse };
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
