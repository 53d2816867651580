import { type CasePoint, scenarioAt } from '../../grid/case-point.ts';
import { worseEnd } from '../../grid/figures.ts';
import type { Network } from '../../grid/network.ts';
import { solutionParts } from '../../grid/solution.ts';
import type { Prices } from '../../opf/result.ts';

/** The last columns of MATPOWER's tables after an OPF, by row of the case. */
export type PriceColumns = Record<keyof typeof PRICE_HEADINGS, number[][]>;

export const PRICE_HEADINGS = {
  bus: 'lam_P lam_Q mu_Vmax mu_Vmin',
  gen: 'mu_Pmax mu_Pmin mu_Qmax mu_Qmin',
  branch: 'mu_Sf mu_St mu_angmin mu_angmax',
};

/** MATPOWER has a column for each side of a limit, and none is negative. */
const upperAndLower = (price: number): number[] => [Math.max(price, 0), Math.max(-price, 0)];

export function priceColumns(network: Network, prices: Prices, point: CasePoint): PriceColumns {
  const { buses, generators, branches, case: grid } = network;
  const byRow = (table: unknown[], rows: Int32Array, cells: (element: number) => number[]): number[][] => {
    const columns = table.map(() => [0, 0, 0, 0]);
    rows.forEach((row, element) => (columns[row] = cells(element).map((price) => price || 0)));
    return columns;
  };
  const parts = solutionParts(network, scenarioAt(network, point).solution);
  return {
    bus: byRow(grid.buses, buses.row, (bus) => [
      prices.lmp[bus],
      prices.reactiveLmp[bus],
      ...upperAndLower(prices.voltage[bus]),
    ]),
    gen: byRow(grid.generators, generators.row, (unit) => [
      ...upperAndLower(prices.activePower[unit]),
      ...upperAndLower(prices.reactivePower[unit]),
    ]),
    // The price of both ends goes to the one that is nearer its limit.
    branch: byRow(grid.branches, branches.row, (branch) => [
      ...(worseEnd(network, parts, branch) === 'from' ? [prices.flow[branch], 0] : [0, prices.flow[branch]]),
      ...upperAndLower(prices.angle[branch]).reverse(),
    ]),
  };
}
