import { InputError } from '../base/errors.ts';
import { caseAt, type CasePoint, casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { underConditions } from '../grid/conditions.ts';
import type { Scenario } from '../grid/dataset.ts';
import type { Network } from '../grid/network.ts';
import { elementIds, nominalLoads, SOLUTION_QUANTITIES } from '../grid/solution.ts';
import type { Restoration } from '../run/restore/results.ts';
import { withIslandTypes } from './bus-types.ts';
import { encodeText, fileExtension, fileStem } from './bytes/text.ts';
import { type PriceColumns, priceColumns } from './matpower/prices.ts';
import { matpowerText } from './matpower/write.ts';
import { powerModelsResult } from './powermodels/write.ts';
import { rawBytes } from './psse/write.ts';
import {
  type ColumnBlock,
  columnBlocks,
  type ExtraColumns,
  extraColumnsOf,
  isSolved,
  type SolutionRow,
} from './solutions/columns.ts';
import { ELEMENT_KINDS, PLURAL } from './solutions/element-index.ts';
import { csvBytes, csvLine, type OutputCell } from './tables/write-csv.ts';
import { SHEET_LIMITS } from './tables/sheet-limits.ts';
import { type Sheet, xlsxBytes } from './tables/write-xlsx.ts';

export type { ExtraColumns, SolutionRow };

const CASE_FORMATS = new Map([
  ['m', 'MATPOWER'],
  ['raw', 'PSS/E'],
]);
const EXTENSIONS = ['csv', 'xlsx', 'json', ...CASE_FORMATS.keys()];

/** A row for every scenario of a restoration, failed ones included. */
export function restoredRows(
  { results }: Pick<Restoration, 'results'>,
  scenarios: Pick<Scenario, 'id' | 'loads' | 'changes'>[],
): SolutionRow[] {
  const byId = new Map(scenarios.map((scenario) => [scenario.id, scenario]));
  return results.map((result) => ({
    scenario: result.scenario,
    status: result.status,
    ...(result.status !== 'failed' && { solution: result.solution, prices: result.prices }),
    loads: byId.get(result.scenario)?.loads,
    changes: byId.get(result.scenario)?.changes,
  }));
}

/** Lets long work fail before it starts. A name without an extension gets CSV. */
export function checkSolutionOutput(fileName: string, scenarios: number): void {
  const extension = fileExtension(fileName) || 'csv';
  if (!EXTENSIONS.includes(extension))
    throw new InputError('the name must end in .csv, .xlsx, .m or .json, or in .raw for PSS/E', {
      file: fileName,
    });
  if (CASE_FORMATS.has(extension) && scenarios !== 1)
    throw new InputError(
      `a ${CASE_FORMATS.get(extension)} case holds one scenario, and there are ${scenarios}; save as .csv, .xlsx or .json`,
      { file: fileName },
    );
}

/** In the format that the name's extension stands for. */
export async function writeSolutions(
  network: Network,
  rows: SolutionRow[],
  fileName: string,
): Promise<Uint8Array> {
  checkSolutionOutput(fileName, rows.length);
  const extension = fileExtension(fileName);
  if (CASE_FORMATS.has(extension)) return solvedRowBytes(network, rows[0], fileName);
  if (extension === 'json') return encodeText(`${JSON.stringify(powerModelsResult(network, rows))}\n`);
  const blocks = columnBlocks(network, extraColumnsOf(rows));
  if (extension === 'xlsx') return xlsxBytes(sheets(network, blocks, rows, fileName));
  return csvBytes(wideRows(network, blocks, rows));
}

/** The CSV of `writeSolutions`, a line at a time. */
export function solutionsCsv(
  network: Network,
  extras: ExtraColumns = {},
): { header: string; row(row: SolutionRow): string } {
  const blocks = columnBlocks(network, extras);
  return { header: csvLine(wideHeader(network, blocks)), row: (row) => csvLine(wideRow(blocks, row)) };
}

/**
 * The case at this point, as MATPOWER (.m) or PSS/E (.raw) by the name's extension. MATPOWER takes the remark and the prices. RAW keeps
 * its own titles, and takes the remark as a comment only if the point `isFlawed`.
 */
export function solvedCaseBytes(
  grid: Case,
  point: CasePoint,
  fileName: string,
  notes: { remark?: string; isFlawed?: boolean; prices?: PriceColumns } = {},
): Uint8Array {
  const extension = fileExtension(fileName);
  if (extension === 'raw') return rawBytes(caseAt(grid, point), notes.isFlawed ? notes.remark : undefined);
  if (extension !== 'm') throw new InputError('a solved case is saved as .m or .raw', { file: fileName });
  return encodeText(
    matpowerText(withIslandTypes(caseAt(grid, point)), fileStem(fileName), {
      flows: point.branches,
      ...notes,
    }),
  );
}

function solvedRowBytes(network: Network, row: SolutionRow, fileName: string): Uint8Array {
  const { scenario, status, solution, loads = nominalLoads(network), changes, prices } = row;
  if (!solution) throw new InputError(`scenario ${scenario} has no solution to save`, { file: fileName });
  const point = casePointOf(changes ? underConditions(network, changes) : network, solution, loads);
  return solvedCaseBytes(network.case, point, fileName, {
    remark: `Scenario ${scenario}: ${status}.`,
    isFlawed: status !== 'feasible',
    prices: prices && priceColumns(network, prices, point),
  });
}

function wideHeader(network: Network, blocks: ColumnBlock[]): string[] {
  const names = blocks.flatMap(({ name, kind, elements }) => {
    const ids = elementIds(network, kind);
    return elements.map((element) => `${name}_${ids[element]}`);
  });
  return ['scenario', 'status', ...names];
}

function wideRow(blocks: ColumnBlock[], row: SolutionRow): OutputCell[] {
  const cells: OutputCell[] = [row.scenario, row.status];
  for (const { elements, values, scale } of blocks) {
    const own = isSolved(row) ? values(row) : undefined;
    for (const element of elements) cells.push((own?.[element] ?? NaN) * scale);
  }
  return cells;
}

function* wideRows(network: Network, blocks: ColumnBlock[], rows: SolutionRow[]): Generator<OutputCell[]> {
  yield wideHeader(network, blocks);
  for (const row of rows) yield wideRow(blocks, row);
}

/** The wide layout for all, or else for the solution alone, if a sheet has room. The rest has a sheet for each kind of element. */
function sheets(network: Network, blocks: ColumnBlock[], rows: SolutionRow[], file: string): Sheet[] {
  const sheet = (name: string, [header, ...body]: OutputCell[][]): Sheet => {
    if (body.length >= SHEET_LIMITS.rows)
      throw new InputError('there are more rows than a workbook holds; save as .csv', { file });
    return {
      name,
      rows: [header.map((value) => ({ value, bold: true })), ...body],
      frozenRows: 1,
      widths: [12, 14],
    };
  };
  const fits = (chosen: ColumnBlock[]): boolean => wideHeader(network, chosen).length <= SHEET_LIMITS.columns;
  const wide = [blocks, blocks.slice(0, SOLUTION_QUANTITIES.length)].find(fits) ?? [];
  const byElement = ELEMENT_KINDS.flatMap((kind) => {
    const own = blocks.slice(wide.length).filter((block) => block.kind === kind);
    if (own.length === 0) return [];
    const body = rows.flatMap((row) => {
      const columns = own.map(({ values }) => (isSolved(row) ? values(row) : undefined));
      return elementIds(network, kind).map((id, element) => [
        row.scenario,
        row.status,
        id,
        ...own.map(({ scale }, at) => (columns[at]?.[element] ?? NaN) * scale),
      ]);
    });
    const headings = own.map(({ name, unit }) => (unit ? `${name} (${unit})` : name));
    return sheet(PLURAL[kind], [['scenario', 'status', kind, ...headings], ...body]);
  });
  return [...(wide.length > 0 ? [sheet('Solutions', [...wideRows(network, wide, rows)])] : []), ...byElement];
}
