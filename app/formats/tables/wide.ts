// The wide layout: one row for each scenario, and a column `quantity_id` for each value.
import type { Network } from '../../grid/network.ts';
import {
  elementIds,
  type LoadQuantity,
  type Loads,
  QUANTITY_FACTS,
  type Solution,
  SOLUTION_QUANTITIES,
  type SolutionQuantity,
  userUnitScale,
} from '../../grid/solution.ts';
import { csvLine } from './write-csv.ts';

export const LOAD_QUANTITIES = ['pd', 'qd'] as const;

export interface WideColumns {
  names: string[];
  /** From p.u. and radians to the columns' units. */
  convert(values: Float64Array): number[];
}

export interface WideCsv<Values> {
  header: string;
  row(scenario: string, values: Values): string;
}

export function wideColumns(
  network: Network,
  quantities: readonly (SolutionQuantity | LoadQuantity)[],
): WideColumns {
  const columns = quantities.flatMap((quantity) => {
    const scale = userUnitScale(network, quantity);
    return elementIds(network, QUANTITY_FACTS[quantity].element).map((id) => ({
      name: `${quantity}_${id}`,
      scale,
    }));
  });
  return {
    names: columns.map((column) => column.name),
    convert: (values) => columns.map((column, index) => values[index] * column.scale),
  };
}

function wideCsv({ names, convert }: WideColumns): WideCsv<Float64Array> {
  return {
    header: csvLine(['scenario', ...names]),
    row: (scenario, values) => csvLine([scenario, ...convert(values)]),
  };
}

export const solutionCsv = (network: Network): WideCsv<Solution> =>
  wideCsv(wideColumns(network, SOLUTION_QUANTITIES));

export const loadsCsv = (network: Network): WideCsv<Loads> => wideCsv(wideColumns(network, LOAD_QUANTITIES));
