import type { Case } from '../grid/case.ts';
import type { Scenario } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import {
  elementIds,
  emptySolution,
  loadParts,
  type Loads,
  nominalLoads,
  type Quantity,
  QUANTITY_FACTS,
  type Solution,
  SOLUTION_QUANTITIES,
  solutionParts,
  userUnitScale,
} from '../grid/solution.ts';
import type { Restoration } from '../study/results.ts';
import { encodeText, fileExtension, fileStem } from './bytes/text.ts';
import { matpowerText } from './matpower/write.ts';
import { powerModelsResult, type SolutionRow } from './powermodels/write.ts';
import { ELEMENT_KINDS, PLURAL } from './solutions/element-index.ts';
import { wideColumns } from './tables/wide.ts';
import { csvBytes, type OutputCell } from './tables/write-csv.ts';
import { type Sheet, SHEET_LIMITS, xlsxBytes } from './tables/write-xlsx.ts';

export type { SolutionRow };

const EXTENSIONS = ['csv', 'xlsx', 'm', 'json'];

/** A row for every scenario of a restoration, failed ones included. */
export function restoredRows(
  { results }: Pick<Restoration, 'results'>,
  scenarios: Pick<Scenario, 'id' | 'loads'>[],
): SolutionRow[] {
  const loadsOf = new Map(scenarios.map(({ id, loads }) => [id, loads]));
  return results.map((result) => ({
    scenario: result.scenario,
    status: result.status,
    solution: result.status === 'failed' ? undefined : result.solution,
    loads: loadsOf.get(result.scenario),
  }));
}

/** Lets long work fail before it starts. A name without an extension gets CSV. */
export function checkSolutionOutput(fileName: string, scenarios: number): void {
  const extension = fileExtension(fileName) || 'csv';
  if (!EXTENSIONS.includes(extension))
    throw new InputError('the name must end in .csv, .xlsx, .m or .json', { file: fileName });
  if (extension === 'm' && scenarios !== 1)
    throw new InputError(
      `a MATPOWER case holds one scenario, and there are ${scenarios}; save as .csv, .xlsx or .json`,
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
  switch (fileExtension(fileName)) {
    case 'm':
      return encodeText(solvedMatpower(network, rows[0], fileName));
    case 'json':
      return encodeText(`${JSON.stringify(powerModelsResult(network, rows))}\n`);
    case 'xlsx':
      return xlsxBytes(sheets(network, rows, fileName));
    default:
      return csvBytes(wideRows(network, rows));
  }
}

function* wideRows(network: Network, rows: SolutionRow[]): Generator<OutputCell[]> {
  const { names, convert } = wideColumns(network, SOLUTION_QUANTITIES);
  yield ['scenario', 'status', ...names];
  for (const { scenario, status, solution } of rows)
    yield [scenario, status, ...convert(solution ?? emptySolution(network))];
}

/** The wide layout where a sheet has room for it; otherwise a sheet for each kind of element. */
function sheets(network: Network, rows: SolutionRow[], file: string): Sheet[] {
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
  if (emptySolution(network).length + 2 <= SHEET_LIMITS.columns)
    return [sheet('Solutions', [...wideRows(network, rows)])];
  return ELEMENT_KINDS.map((kind) => {
    const quantities = SOLUTION_QUANTITIES.filter((quantity) => QUANTITY_FACTS[quantity].element === kind);
    const body = rows.flatMap(({ scenario, status, solution }) => {
      const values = inUserUnits(network, solutionParts(network, solution ?? emptySolution(network)));
      return elementIds(network, kind).map((id, at) => [
        scenario,
        status,
        id,
        ...quantities.map((quantity) => values[quantity][at]),
      ]);
    });
    return sheet(PLURAL[kind], [
      [
        'scenario',
        'status',
        kind,
        ...quantities.map((quantity) => `${quantity} (${QUANTITY_FACTS[quantity].unit})`),
      ],
      ...body,
    ]);
  });
}

function inUserUnits<Name extends Quantity>(
  network: Network,
  parts: Record<Name, Float64Array>,
): Record<Name, Float64Array> {
  const converted = { ...parts };
  for (const name of Object.keys(parts) as Name[])
    converted[name] = parts[name].map((value) => value * userUnitScale(network, name));
  return converted;
}

function solvedMatpower(
  network: Network,
  { scenario, status, solution, loads }: SolutionRow,
  fileName: string,
): string {
  if (!solution) throw new InputError(`scenario ${scenario} has no solution to save`, { file: fileName });
  const values = inUserUnits(network, solutionParts(network, solution));
  const [pf, qf, pt, qt] = [values.pf, values.qf, values.pt, values.qt].map((flows) => {
    const byRow = network.case.branches.map(() => 0);
    network.branches.row.forEach((row, branch) => (byRow[row] = flows[branch]));
    return byRow;
  });
  const grid = caseAt(network, solution, loads ?? nominalLoads(network));
  return matpowerText(grid, fileStem(fileName), { pf, qf, pt, qt }, `Scenario ${scenario}: ${status}.`);
}

/** The case with this operating point as its own, so that a power flow on it gives the point back. */
function caseAt(network: Network, solution: Solution, loads: Loads): Case {
  const grid = structuredClone(network.case);
  const { vm, va, pg, qg, pd, qd } = inUserUnits(network, {
    ...solutionParts(network, solution),
    ...loadParts(network, loads),
  });
  network.buses.row.forEach((row, bus) =>
    Object.assign(grid.buses[row], { vm: vm[bus], va: va[bus], pd: pd[bus], qd: qd[bus] }),
  );
  network.generators.row.forEach((row, unit) => {
    const vg = vm[network.generators.bus[unit]] || grid.generators[row].vg;
    Object.assign(grid.generators[row], { pg: pg[unit], qg: qg[unit], vg });
  });
  return grid;
}
