// From an hour of the schedule to its operating case.
import { clamp } from '../base/vectors.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { Starter } from '../flow/start.ts';
import { isWeatherDriven } from '../grid/case.ts';
import { servedLoads } from '../grid/conditions.ts';
import { interfaceLimits } from '../grid/interfaces.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type State } from '../grid/rows.ts';
import { emptySolution, solutionParts } from '../grid/solution.ts';
import { runningRange, runsIn, startable } from './generators.ts';
import type { ScheduleRules } from './rules.ts';
import type { HeldHour } from './schedule.ts';

export interface PosedHour {
  /** As committed. Its dispatch has the scheduled MW, and the DC tool's flows where they were given. */
  posed: OperatingCase;
  /** The idle generators that could be started. */
  standby: number[];
}

/** Poses hours on one structure. `listed` is the schedule's. */
export function hourPoser(
  structure: Network,
  listed: Uint8Array,
  rules: ScheduleRules = {},
): (hour: HeldHour) => PosedHour {
  const { buses, generators, branches, baseMva, case: grid } = structure;
  const units = Array.from(generators.row, (row) => grid.generators[row]);
  const isRenewable = units.map(isWeatherDriven);
  const canStart = startable(grid.generators, listed, rules);
  const leftOut = [...grid.buses.keys()].filter(
    (row) => grid.buses[row].type !== 'isolated' && !structure.busIndex.has(grid.buses[row].id),
  );
  const limits = interfaceLimits(structure);
  const allBranches = [...branches.row.keys()];
  const isStoredOpen = allBranches.map((branch) => !grid.branches[branches.row[branch]].inService);

  return (hour) => {
    const loads = new Float64Array(2 * buses.count);
    buses.row.forEach((row, bus) => {
      loads[bus] = hour.pd[row] / baseMva;
      loads[buses.count + bus] = hour.qd[row] / baseMva;
    });
    const isOut = (branch: number): boolean =>
      isStoredOpen[branch] || hour.branchesOut.includes(branches.row[branch]);
    const idleUnits: number[] = [];
    const unitRanges: { unit: number; pmin: number; pmax: number }[] = [];
    const dispatch = emptySolution(structure);
    const { pg, pf } = solutionParts(structure, dispatch);
    const standby: number[] = [];
    generators.row.forEach((row, unit) => {
      pg[unit] = hour.dispatch[row] / baseMva;
      const runs = runsIn(hour, row);
      const ramped = hour.hold?.ranges.get(row);
      if (runs || ramped) {
        const [low, high] =
          ramped ??
          runningRange(units[unit], isRenewable[unit], hour.dispatch[row], hour.available?.[row] ?? NaN);
        unitRanges.push({ unit, pmin: low / baseMva, pmax: high / baseMva });
      }
      if (runs) return;
      idleUnits.push(unit);
      const isBarred = hour.unitsOut.includes(row) || hour.hold?.startSteps.get(row) === Infinity;
      if (canStart[row] && !isBarred) standby.push(unit);
    });
    const cutOff = leftOut.map((row) => ({
      id: grid.buses[row].id,
      pd: hour.pd[row] / baseMva,
      qd: hour.qd[row] / baseMva,
    }));
    const { flows } = hour;
    if (flows) branches.row.forEach((row, branch) => (pf[branch] = flows[row] / baseMva));
    const changes = { idleUnits, openBranches: allBranches.filter(isOut), unitRanges };
    return { posed: { structure: { ...structure, cutOff }, changes, loads, dispatch, limits }, standby };
  };
}

/** The angles of a DC power flow, and magnitudes a little above the middle of their ranges. */
export function dcStart(posed: OperatingCase): State {
  const { loads, dispatch } = posed;
  const network = networkOf(posed);
  const { buses, generators } = network;
  const { p, count } = rowLayout(network);
  const { pg } = solutionParts(network, dispatch);
  const targets = new Float64Array(count).fill(NaN);
  const served = servedLoads(network, loads);
  for (let bus = 0; bus < buses.count; bus++) {
    targets[bus] = clamp(1.02, buses.vmin[bus], buses.vmax[bus]);
    targets[p + bus] = -served[bus];
  }
  generators.bus.forEach((bus, unit) => (targets[p + bus] += generators.running[unit] * pg[unit]));
  return new Starter(network).startFrom(targets);
}
