// What an hour moved, in the user's units and names.
import { isWeatherDriven } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import type { HourResult, UnitMove } from './results.ts';

const SMALLEST_MOVE_MW = 0.005;
/** Tables round their MW, so a unit this far outside its range is at its limit. */
const ROUNDING_MW = 0.06;

/** A case's Pmin for wind, sun and water is often just their stored output, so only their Pmax counts. */
export function unitsOutsideRange(
  { generators, baseMva, case: grid }: Network,
  { network, solution }: Move,
): number[] {
  const { pg } = solutionParts(network, solution);
  return [...pg.keys()].filter((unit) => {
    const [below, above] = [generators.pmin[unit] - pg[unit], pg[unit] - generators.pmax[unit]];
    if (!network.generators.running[unit] || Math.max(below, above) * baseMva < ROUNDING_MW) return false;
    const record = grid.generators[generators.row[unit]];
    return !record.dcLine && (above > 0 || !isWeatherDriven(record));
  });
}

/** Largest first. */
export function unitMoves({ network, solution }: Move, dispatch: Float64Array): UnitMove[] {
  const { generators, baseMva, case: grid } = network;
  const { pg } = solutionParts(network, solution);
  return [...pg.keys()]
    .filter((unit) => Math.abs(pg[unit] - dispatch[unit]) * baseMva >= SMALLEST_MOVE_MW)
    .map((unit) => {
      const [row, fromMw, toMw] = [
        generators.row[unit],
        dispatch[unit] * baseMva,
        Number((pg[unit] * baseMva).toFixed(5)),
      ];
      const { bus } = grid.generators[row];
      return { unit: row + 1, name: unitName(grid, row), bus, fromMw, toMw, changeMw: toMw - fromMw };
    })
    .sort((a, b) => Math.abs(b.changeMw) - Math.abs(a.changeMw));
}

export function equipmentMoves(
  structure: Network,
  network: Network,
): Pick<HourResult, 'shuntMoves' | 'tapMoves'> {
  const { buses, branches, baseMva, case: grid } = network;
  const shuntMoves: HourResult['shuntMoves'] = [];
  const tapMoves: HourResult['tapMoves'] = [];
  structure.buses.bs.forEach((stored, bus) => {
    if (!buses.dead[bus] && Math.abs(buses.bs[bus] - stored) > 1e-10)
      shuntMoves.push({ bus: buses.id[bus], fromMvar: stored * baseMva, toMvar: buses.bs[bus] * baseMva });
  });
  structure.branches.sections.forEach(({ tap: from }, branch) => {
    const [row, to] = [branches.row[branch], branches.sections[branch].tap];
    if (branches.closed[branch] && to !== from)
      tapMoves.push({ branch: row + 1, name: branchName(grid, row), from, to });
  });
  return { shuntMoves, tapMoves };
}
