import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readSchedule } from '../../../app/formats/schedule/read.ts';
import { largestGap } from '../../support/random-grids.ts';
import { readCaseAt } from '../../support/read.ts';
import { hasShared, sharedPath } from '../../support/shared.ts';

const file = (name) => ({ name, bytes: readFileSync(sharedPath('schedules', name)) });
const rts = () => readCaseAt(sharedPath('schedules/rts-gmlc/case/RTS_GMLC.m'));
const week = (table) => file(`rts-gmlc/plexos-2weeks/allTX/PLEXOS_DA_solution_${table}.csv`);
const sum = (values) => values.reduce((total, value) => total + value, 0);

function expectBalance({ hours, hour }, tolerance) {
  const gaps = hours
    .map((_, index) => hour(index))
    .map(({ dispatch, pd }) => Math.abs(sum(dispatch) - sum(pd)));
  expect(Math.max(...gaps)).toBeLessThan(tolerance);
}

describe.skipIf(!hasShared)('published schedules', () => {
  test('two weeks of PLEXOS balance their loads, and every layout of the first day agrees', async () => {
    const grid = rts();
    const weeks = await readSchedule(grid, {
      ...{ dispatch: week('generation'), commitment: week('commitment'), flows: week('flow') },
      loads: file('rts-gmlc/timeseries/DAY_AHEAD_regional_Load.csv'),
    });
    expect(weeks.hours).toHaveLength(336);
    expectBalance(weeks, 1e-3);
    expect([...weeks.hour(0).dispatch.slice(-2)]).toEqual([-100, 100]);
    const commitments = [];
    for (const dispatch of ['dispatch-long', 'dispatch-units-in-rows'])
      for (const loads of ['loads-areas-in-rows', 'loads-clock-times']) {
        const day = await readSchedule(grid, {
          dispatch: file(`rts-gmlc/layouts/${dispatch}.csv`),
          loads: file(`rts-gmlc/layouts/${loads}.csv`),
        });
        expect(day.hours).toEqual(weeks.hours.slice(0, 24));
        for (const index of day.hours.keys()) {
          const [hour, same] = [day.hour(index), weeks.hour(index)];
          expect(largestGap(hour.dispatch.slice(0, -2), same.dispatch.slice(0, -2))).toBeLessThan(1e-3);
          expect(largestGap(hour.qd, same.qd)).toBeLessThan(1e-6);
        }
        // Only the long table has a status, by which a few plants that can give no MVAr are on at 0 MW.
        const matters = (_, row) => grid.generators[row].qmax > grid.generators[row].qmin;
        commitments.push(day.hours.map((_, index) => day.hour(index).running.filter(matters).join('')));
      }
    for (const running of commitments) expect(running).toEqual(commitments[0]);
  });

  test('the first days of the older run need its map of names', async () => {
    const year = (name) => file(`rts-gmlc/plexos-year-2017/${name}.csv`);
    const { name, bytes } = year('PLEXOS_DA_solution_generation');
    const files = {
      dispatch: { name, bytes: bytes.subarray(0, bytes.indexOf('2024-01-04')) },
      loads: year('DA_hourly'),
    };
    await expect(readSchedule(rts(), files)).rejects.toThrow('"113_pv" (nearest: 113_PV_1');
    expectBalance(await readSchedule(rts(), { ...files, names: year('name-map') }), 1e-3);
  });

  test('the Texas day has the same loads from its table and from the change table of the year', async () => {
    const grid = readCaseAt(sharedPath('schedules/texas2000/case_ACTIVSg2000.m'));
    const dispatch = file('texas2000/dispatch.csv');
    const day = await readSchedule(grid, { dispatch, loads: file('texas2000/loads.csv') });
    const year = await readSchedule(grid, { dispatch, loads: file('texas2000/scenarios_ACTIVSg2000.m') });
    expect([day.hours[10].id, day.warnings]).toEqual(['5363', []]);
    expectBalance(day, 0.1);
    expect(year.hour(10)).toEqual(day.hour(10));
  });
});
