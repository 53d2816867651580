// What an hour moved, in the user's units and names.
import { isWeatherDriven } from '../grid/case.ts';
import { branchName, unitName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import { movedSetpoints, regulatedBuses } from '../optimise/voltage-schedule.ts';
import { ROUNDING_MW, runningRange } from './generators.ts';
import type { HeldHour } from './schedule.ts';
import type { HourResult, SetpointMove, UnitMove } from './results.ts';

const SMALLEST_MOVE_MW = 0.005;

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

/** Those at an end of the range that their ramps allow, where that is not an end of their own. */
export function unitsAtRamp({ hold, dispatch }: HeldHour, { network, solution }: Move): number[] {
  if (!hold?.ranges.size) return [];
  const { generators, baseMva, case: grid } = network;
  const { pg } = solutionParts(network, solution);
  return [...pg.keys()].filter((unit) => {
    const row = generators.row[unit];
    const record = grid.generators[row];
    const [low, high] = hold.ranges.get(row) ?? [-Infinity, Infinity];
    const [least, most] = runningRange(record, isWeatherDriven(record), dispatch[row], NaN);
    const isAt = (end: number): boolean => Math.abs(pg[unit] * baseMva - end) < SMALLEST_MOVE_MW;
    return generators.running[unit] && ((low > least && isAt(low)) || (high < most && isAt(high)));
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

/** How far the regulated voltages are from their schedule, and if that is held, the setpoints that moved. */
export function setpointFigures(
  { posed, network, solution }: Move,
  isHeld: boolean,
): Pick<HourResult, 'setpointMoves' | 'setpointDistancePu' | 'converterMvar'> {
  const { buses, generators, case: grid } = network;
  const regulated = regulatedBuses(posed);
  const { vm, qg } = solutionParts(network, solution);
  const setpointDistancePu = { mean: 0, max: 0 };
  for (const { bus, setpoint } of regulated) {
    const distance = Math.abs(vm[bus] - setpoint);
    setpointDistancePu.mean += distance / regulated.length;
    setpointDistancePu.max = Math.max(setpointDistancePu.max, distance);
  }
  if (!isHeld) return { setpointDistancePu };
  const setpointMoves = movedSetpoints(network, regulated, solution).map(
    ({ bus, setpoint, plants }): SetpointMove => {
      const [row, toPu] = [generators.row[plants[0].units[0]], Number(vm[bus].toFixed(7))];
      return {
        unit: row + 1,
        name: unitName(grid, row),
        bus: buses.id[bus],
        fromPu: setpoint,
        toPu,
        changePu: toPu - setpoint,
      };
    },
  );
  setpointMoves.sort((a, b) => Math.abs(b.changePu) - Math.abs(a.changePu));
  const converterMvar = generators.row.reduce((most, row, unit) => {
    const { dcLine, compensator } = grid.generators[row];
    return dcLine && !compensator ? Math.max(most, Math.abs(qg[unit]) * network.baseMva) : most;
  }, 0);
  return { setpointMoves, setpointDistancePu, converterMvar };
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
