import { expect } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { pointsCsv } from '../../app/formats/schedule/write-points.ts';
import { movedElements } from '../../app/formats/schedule/point-columns.ts';
import { restoreSchedule } from '../../app/run/schedule/schedule.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { csvRows, worstBreach } from './recompute.ts';

/** Each hour gives its MW by unit, where 0 is off, and whatever else differs from the case. */
export function scheduleOf(grid, hours) {
  return {
    hours: hours.map((_, at) => ({ id: String(at + 1), start: null })),
    stepHours: 1,
    listed: new Uint8Array(grid.generators.length).fill(1),
    warnings: [],
    hour(at) {
      const { mw, scale = 1, available, ...rest } = hours[at];
      return {
        id: String(at + 1),
        dispatch: Float64Array.from(mw),
        running: Uint8Array.from(mw, (output) => Number(output !== 0)),
        available: available && Float64Array.from(available),
        pd: Float64Array.from(grid.buses, ({ pd }) => scale * pd),
        qd: Float64Array.from(grid.buses, ({ qd }) => scale * qd),
        branchesOut: [],
        unitsOut: [],
        ...rest,
      };
    },
  };
}

/** `rules` may be just the allowances. Each written hour is judged again from its voltages. */
export async function restore(grid, hours, rules = []) {
  const request = {
    case: grid,
    schedule: scheduleOf(grid, hours),
    ...(Array.isArray(rules) ? { allow: rules } : rules),
  };
  const restored = await restoreSchedule(request, quietContext);
  const csv = pointsCsv(
    grid,
    movedElements(
      grid,
      restored.hours.map(({ point }) => point),
    ),
  );
  for (const { result, point } of restored.hours) {
    if (!point || point.buses.vm.includes(0) || result.outsideRange.length > 0) continue;
    const breach = worstBreach(grid, csvRows(csv.header + csv.row(result.scenario, result.status, point))[0]);
    if (result.status === 'feasible' || Array.isArray(rules))
      expect(breach < 1e-6, result.verdict).toBe(result.status === 'feasible');
  }
  return { ...restored, ...restored.hours[0] };
}

export const tight = { vmin: 0.95, vmax: 1.05 };
export const slack = (fields = {}) => bus(1, { type: 'reference', ...tight, ...fields });
export const lossless = (from, to, fields) => branch(from, to, { r: 0, ...fields });

/** 50 MW and 60 MVAr at the end of a reactance of 0.25, which can deliver less at 0.95 p.u. */
export const weakFeeder = (units = [], load = {}, line = {}) =>
  makeCase(
    [slack(), bus(2, { pd: 50, qd: 60, ...tight, ...load })],
    [generator(1, { name: 'Base' }), ...units],
    [lossless(1, 2, { x: 0.25, ...line })],
  );
export const DELIVERABLE_MVAR = 400 * (Math.sqrt((1.05 * 0.95) ** 2 - 0.125 ** 2) - 0.95 ** 2);
export const peaker = (name, fields) =>
  generator(2, { name, pmin: 5, pmax: 30, qmin: -10, qmax: 30, ...fields });
