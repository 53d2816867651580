// The prices that follow the solution in a dataset's ac.csv.
import type { Scenario } from '../grid/dataset.ts';
import type { Network } from '../grid/network.ts';
import { elementIds, type Solution, SOLUTION_QUANTITIES } from '../grid/solution.ts';
import { PRICE_COLUMNS } from './solutions/columns.ts';
import { numberAt } from './tables/section.ts';
import { cellText, type Table } from './tables/table.ts';
import { wideColumns, type WideCsv } from './tables/wide.ts';
import { csvLine } from './tables/write-csv.ts';

function priceHeadings(network: Network): { key: string; headings: string[] }[] {
  return Object.entries(PRICE_COLUMNS).map(([key, { name, kind }]) => ({
    key,
    headings: elementIds(network, kind).map((id) => `${name}_${id}`),
  }));
}

export function optimumCsv(
  network: Network,
  hasPrices: boolean,
): WideCsv<Pick<Scenario, 'prices'> & { truth: Solution }> {
  const { names, convert } = wideColumns(network, SOLUTION_QUANTITIES);
  const blocks = hasPrices ? priceHeadings(network) : [];
  return {
    header: csvLine(['scenario', ...names, ...blocks.flatMap(({ headings }) => headings)]),
    row: (id, { truth, prices }) =>
      csvLine([
        id,
        ...convert(truth),
        ...blocks.flatMap(({ key, headings }) => headings.map((_, at) => prices?.[key][at] ?? null)),
      ]),
  };
}

/** Nothing, unless the table has the columns that `optimumCsv` writes. */
export function* readPrices(network: Network, table: Table): Generator<Pick<Scenario, 'id' | 'prices'>> {
  const blocks = priceHeadings(network);
  let positions: Map<string, number> | undefined;
  for (const row of table.rows) {
    if (!positions) {
      positions = new Map(row.cells.map((cell, position) => [cellText(cell), position]));
      if (positions.get('scenario') !== 0 || !positions.has(blocks[0].headings[0])) return;
      continue;
    }
    const valueOf = (heading: string): number => numberAt(table, row, positions?.get(heading) ?? -1, heading);
    const prices = blocks.map(({ key, headings }) => [key, Float64Array.from(headings, valueOf)]);
    yield { id: cellText(row.cells[0]), prices: Object.fromEntries(prices) };
  }
}
