import { isWeatherDriven } from '../grid/case.ts';
import type { Changes } from '../grid/conditions.ts';
import type { CutOffLoad, Network } from '../grid/network.ts';
import type { Loads } from '../grid/solution.ts';
import type { ScheduledHour } from './schedule.ts';

/** One hour in the structure's layout, in p.u. */
export interface HourConditions {
  changes: Changes & Required<Pick<Changes, 'idleUnits' | 'openBranches' | 'unitRanges'>>;
  loads: Loads;
  /** The hour's own loads at the buses that the structure leaves out. */
  cutOff: CutOffLoad[];
  dispatch: Float64Array;
  flows?: Float64Array;
  /** The idle units that could be started. */
  standby: number[];
}

const STORES_ENERGY = /storage|batter|^(ba|es|ess|ps|mwh)$/i;

/** Turns hours into conditions of one structure. `listed` is the schedule's. */
export function hourConditions(
  structure: Network,
  listed: Uint8Array,
): (hour: ScheduledHour) => HourConditions {
  const { buses, generators, branches, baseMva, case: grid } = structure;
  const units = Array.from(generators.row, (row) => grid.generators[row]);
  const isWeatherBound = units.map(isWeatherDriven);
  // A store's charge is not known, so nothing says that it could run.
  const canStart = units.map(
    ({ fuel = '', type = '', dcLine, reactiveRatio }, unit) =>
      listed[generators.row[unit]] &&
      !(isWeatherBound[unit] || dcLine || reactiveRatio !== undefined) &&
      ![fuel, type].some((word) => STORES_ENERGY.test(word)),
  );
  const leftOut = [...grid.buses.keys()].filter(
    (row) => grid.buses[row].type !== 'isolated' && !structure.busIndex.has(grid.buses[row].id),
  );
  const allBranches = [...branches.row.keys()];
  const isStoredOpen = allBranches.map((branch) => !grid.branches[branches.row[branch]].inService);

  /** A running unit's own range, widened to its schedule. */
  const rangeOf = (unit: number, scheduled: number, available: number): [number, number] => {
    if (units[unit].dcLine) return [scheduled, scheduled];
    const [pmin, pmax] = [
      Math.min(generators.pmin[unit], scheduled),
      Math.max(generators.pmax[unit], scheduled),
    ];
    if (!isWeatherBound[unit] && Number.isNaN(available)) return [pmin, pmax];
    const most = Number.isNaN(available) ? scheduled : Math.max(scheduled, Math.min(available, pmax));
    return [pmin, most];
  };

  return (hour) => {
    const loads = new Float64Array(2 * buses.count);
    buses.row.forEach((row, bus) => {
      loads[bus] = hour.pd[row] / baseMva;
      loads[buses.count + bus] = hour.qd[row] / baseMva;
    });
    const isOut = (branch: number): boolean =>
      isStoredOpen[branch] || hour.branchesOut.includes(branches.row[branch]);
    const changes: HourConditions['changes'] = {
      idleUnits: [],
      openBranches: allBranches.filter(isOut),
      unitRanges: [],
    };
    const dispatch = new Float64Array(generators.count);
    const standby: number[] = [];
    generators.row.forEach((row, unit) => {
      dispatch[unit] = hour.dispatch[row] / baseMva;
      const isAvailable = !hour.unitsOut.includes(row);
      if (hour.running[row] && isAvailable) {
        const [pmin, pmax] = rangeOf(unit, dispatch[unit], (hour.available?.[row] ?? NaN) / baseMva);
        changes.unitRanges.push({ unit, pmin, pmax });
      } else {
        changes.idleUnits.push(unit);
        if (canStart[unit] && isAvailable) standby.push(unit);
      }
    });
    const cutOff = leftOut.map((row) => ({
      id: grid.buses[row].id,
      pd: hour.pd[row] / baseMva,
      qd: hour.qd[row] / baseMva,
    }));
    const given = hour.flows?.some(Number.isFinite) ? hour.flows : undefined;
    const flows = given && Float64Array.from(branches.row, (row) => given[row] / baseMva);
    return { changes, loads, cutOff, dispatch, flows, standby };
  };
}
