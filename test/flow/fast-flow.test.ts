import { expect, test } from 'vitest';
import { caseAt } from '../../app/grid/case-point.ts';
import { DEFAULT_OUTAGE_SETTINGS, singleOutages } from '../../app/outages/outage.ts';
import { Screener } from '../../app/outages/screener.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { generator } from '../support/cases.ts';
import { between, forSeeds, randomCase } from '../support/random-grids.ts';

/** With an open branch, an idle generator, tight reactive limits and, if asked for, every kind of control. */
function loadedCase(random, hasControls) {
  const grid = randomCase(random, 10);
  const { buses, generators, branches } = grid;
  const within = (low, high) => between(random, low, high);
  for (const bus of buses) Object.assign(bus, { pd: within(5, 25), qd: within(0, 8) });
  generators.forEach((unit, at) => {
    Object.assign(unit, { pg: 35, pmin: 0, pmax: within(150, 250), vg: within(1, 1.02) });
    if (at > 0) Object.assign(unit, { qmin: -within(10, 30), qmax: within(10, 30) });
    if (at > 0) buses[3 * at].type = 'pv';
  });
  generators.push(generator(buses[1].id, { inService: false }));
  for (const line of branches) line.rating = 60;
  branches.at(-1).inService = false;
  if (!hasControls) return grid;

  // Two plants hold a bus to which each has a branch of its own.
  for (const at of [1, 2]) {
    Object.assign(generators[at], {
      regulates: { bus: buses[4].id, setpoint: 1.01 },
      reactiveShare: within(20, 100),
    });
    branches.push({ ...branches[0], from: generators[at].bus, to: buses[4].id, tap: 1, shift: 0 });
  }
  for (const bus of buses.slice(0, 5)) bus.loadModel = { p: [1, within(0, 2), 1], q: [0, 1, within(0, 2)] };
  generators.push(generator(buses[8].id, { compensator: 'statcom', pmax: 0, qmin: -8, qmax: 8, vg: 1.01 }));
  const shunt = (at, settings, low, high) =>
    (buses[at].switchedShunt = {
      mvar: 0,
      settings,
      continuous: low === high,
      control: { bus: buses[at].id, low, high },
    });
  shunt(5, [-15, 15], 1.005, 1.005);
  shunt(7, [-10, 0, 5, 10], 0.99, 1.03);
  return grid;
}

test.each([
  ['plain', 'distributed', undefined],
  ['plain', 'single', undefined],
  ['with controls locked', 'distributed', []],
  ['with controls', 'single', ['all']],
  ['with controls', 'distributed', ['all']],
])(
  "the fast flow agrees with Newton's method on the changed case: %s, %s slack",
  async (_, slack, controls) => {
    const settings = { ...DEFAULT_OUTAGE_SETTINGS, rating: 'a', slack, controls };
    let [fast, all] = [0, 0];
    await forSeeds((random) => {
      const grid = loadedCase(random, controls !== undefined);
      const screener = new Screener(grid, settings).at();
      if (!screener) return;
      const intact = screener.intactPoint();
      for (const outage of singleOutages(grid, intact)) {
        const result = screener.screenFast(outage, '');
        all++;
        if (!result) continue;
        fast++;
        const careful = screener.screenCarefully(outage, '').result;
        expect(result).toMatchObject({ status: careful.status, minVm: expect.closeTo(careful.minVm, 6) });
        expect(result.maxLoadingPct).toBeCloseTo(careful.maxLoadingPct, 3);
        expect(result.movedDevices?.map(({ to }) => expect.closeTo(to, 3))).toEqual(
          careful.movedDevices?.map(({ to }) => to),
        );
        if (result.lostBuses.length > 0) continue;

        // The same from a case of its own, with nothing kept from the screening but the intact grid's MW and settings.
        const solved = caseAt(grid, intact);
        const changed = {
          ...solved,
          generators: grid.generators.map((unit, row) => ({
            ...{ ...unit, pg: intact.generators.pg[row] },
            inService: unit.inService && !outage.units.includes(row),
          })),
          branches: grid.branches.map((line, row) => ({
            ...line,
            inService: line.inService && !outage.branches.includes(row),
          })),
        };
        const { minVm, maxLoadingPct } = checkStoredCase(changed, settings).result;
        expect([result.minVm, result.maxLoadingPct]).toEqual([
          expect.closeTo(minVm, 6),
          expect.closeTo(maxLoadingPct, 3),
        ]);
      }
    }, 5);
    expect(fast / all).toBeGreaterThan(0.7);
  },
);
