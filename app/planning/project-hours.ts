// The hours of a schedule on a case with projects.
import { type Case, isCondenser } from '../grid/case.ts';
import { addedLoads } from '../grid/project.ts';
import type { Schedule, ScheduledHour } from '../schedule/schedule.ts';

/**
 * `schedule` was read on `read`, to which `grid` adds projects. A new generator that the dispatch does not list runs in
 * every hour, at its stated output. A retired one is out, so its MW count as moved. A new load comes on top of the hour's.
 */
export function scheduleWithProjects(schedule: Schedule, read: Case, grid: Case): Schedule {
  if (grid === read) return schedule;
  const revise = hourWithProjects(schedule.listed, read, grid);
  return {
    ...schedule,
    listed: padded(schedule.listed, new Uint8Array(grid.generators.length)),
    hour: (index) => revise(schedule.hour(index)),
    warnings: [...schedule.warnings, ...unscheduledWarnings(schedule.listed, grid)],
  };
}

export function hourWithProjects(
  listed: Uint8Array,
  read: Case,
  grid: Case,
): (hour: ScheduledHour) => ScheduledHour {
  const { buses, generators, branches } = grid;
  const retired = [...generators.keys()].filter((row) => generators[row].retired);
  const unscheduled = unscheduledUnits(listed, grid);
  const loads = addedLoads(grid.projects?.slice(read.projects?.length)).map((load) => ({
    ...load,
    row: buses.findIndex(({ id }) => id === load.bus),
  }));
  const open = [...branches.keys()].filter((row) => !branches[row].inService);
  return (hour) => {
    const revised: ScheduledHour = {
      ...hour,
      dispatch: padded(hour.dispatch, new Float64Array(generators.length)),
      running: padded(hour.running, new Uint8Array(generators.length)),
      pd: padded(hour.pd, new Float64Array(buses.length)),
      qd: padded(hour.qd, new Float64Array(buses.length)),
      unitsOut: [...new Set([...hour.unitsOut, ...retired])],
    };
    if (hour.available)
      revised.available = padded(hour.available, new Float64Array(generators.length).fill(NaN));
    if (hour.flows) {
      revised.flows = padded(hour.flows, new Float64Array(branches.length).fill(NaN));
      for (const row of open) revised.flows[row] = NaN;
    }
    for (const row of unscheduled) [revised.running[row], revised.dispatch[row]] = [1, generators[row].pg];
    for (const row of revised.unitsOut) revised.running[row] = 0;
    for (const { row, mw, mvar } of loads) {
      revised.pd[row] += mw;
      revised.qd[row] += mvar;
    }
    return revised;
  };
}

function padded<Values extends Float64Array | Uint8Array>(values: Values, longer: Values): Values {
  longer.set(values);
  return longer;
}

function unscheduledUnits(listed: Uint8Array, { generators }: Case): number[] {
  return [...generators.keys()].filter(
    (row) => generators[row].project !== undefined && generators[row].inService && !listed[row],
  );
}

function unscheduledWarnings(listed: Uint8Array, grid: Case): string[] {
  return unscheduledUnits(listed, grid)
    .map((row) => grid.generators[row])
    .filter((unit) => !isCondenser(unit))
    .map(
      ({ name, pg }) =>
        `The dispatch does not list the new generator ${name}, so it runs in every hour, scheduled at ${pg} MW.`,
    );
}
