import { lossesOf } from '../../grid/figures.ts';
import { branchName, unitName } from '../../grid/names.ts';
import type { Network } from '../../grid/network.ts';
import { loadParts, type Loads, type Solution, solutionParts } from '../../grid/solution.ts';
import type { Moves } from './results.ts';

const MOVES_LISTED = 5;
/** MW. */
const SMALLEST_MOVE = 0.005;
/** A move is large if it passes the losses, which any DC source lacks, by this share of the load. */
const LARGE_SHARE = 0.05;

/** How far `restored` is from the first source that gives outputs, or else flows. Null if none gives either. */
export function measureMoves(
  network: Network,
  sources: readonly { name: string; solution: Solution }[],
  restored: Solution,
  loads: Loads,
): Moves | null {
  const { baseMva, generators, branches, case: grid } = network;
  const given = sources.map(({ name, solution }) => ({ name, ...solutionParts(network, solution) }));
  const before =
    given.find(({ pg }) => pg.some(Number.isFinite)) ?? given.find(({ pf }) => pf.some(Number.isFinite));
  if (!before) return null;
  const after = solutionParts(network, restored);
  const units = compare(before.pg, after.pg, baseMva);
  const flows = compare(before.pf, after.pf, baseMva);
  const movedMw = before.pg.some(Number.isFinite) ? units.totalMw : null;
  const loadMw = baseMva * loadParts(network, loads).pd.reduce((sum, load) => sum + Math.abs(load), 0);
  const farthestMw = Math.max(units.totalMw, Math.abs(flows.largest[0]?.move.changeMw ?? 0));
  return {
    source: before.name,
    movedMw,
    isLarge: farthestMw - lossesOf(network, after).lossesMw > Math.max(LARGE_SHARE * loadMw, SMALLEST_MOVE),
    largestMoves: units.largest.map(({ element, move }) => {
      const row = generators.row[element];
      return { unit: row + 1, name: unitName(grid, row), bus: grid.generators[row].bus, ...move };
    }),
    largestFlowMoves: flows.largest.map(({ element, move }) => {
      const row = branches.row[element];
      return { branch: row + 1, name: branchName(grid, row), ...move };
    }),
  };
}

function compare(before: Float64Array, after: Float64Array, baseMva: number) {
  const size = (element: number): number => baseMva * Math.abs(after[element] - before[element]) || 0;
  const leaders: number[] = [];
  let [totalMw, least] = [0, SMALLEST_MOVE];
  for (let element = 0; element < before.length; element++) {
    totalMw += size(element);
    if (size(element) <= least) continue;
    leaders.push(element);
    leaders.sort((first, second) => size(second) - size(first)).splice(MOVES_LISTED);
    if (leaders.length === MOVES_LISTED) least = size(leaders[MOVES_LISTED - 1]);
  }
  const largest = leaders.map((element) => {
    const [fromMw, toMw] = [before[element] * baseMva, after[element] * baseMva];
    return { element, move: { fromMw, toMw, changeMw: toMw - fromMw } };
  });
  return { totalMw, largest };
}
