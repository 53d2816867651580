import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { solvedCaseBytes } from '../../app/formats/write-solutions.ts';
import { storedPoint } from '../../app/grid/case-point.ts';
import { planOutages } from '../../app/outages/plan.ts';
import { solveSecurely } from '../../app/run/secure/cheapest.ts';
import { repairSecurely } from '../../app/run/secure/repair.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { listOf, screen } from '../outages/grids.ts';
import { lossless, restore, slack, tight } from '../schedule/small-schedules.ts';
import { bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { insecureOutages } from './rescreen.ts';

const firstCircuit = listOf({ branches: [0] });

/** Each hour's claim is checked by the separate power flow. */
async function secure(grid, hours, { rules = {}, ...options } = {}) {
  const contingencies = planOutages(grid, options);
  const restored = await restore(grid, hours, { ...rules, contingencies });
  for (const { result, point } of restored.hours) {
    if (result.status !== 'feasible') continue;
    const failing = insecureOutages(grid, point, contingencies.outages, contingencies.settings);
    expect(failing, result.verdict).toEqual(result.unsecured.map(({ outage }) => outage));
    expect(result.secure).toBe(failing.length === 0);
  }
  return restored;
}

/** A cheap plant feeds 150 MW over a double circuit, beside a dear one at the load. */
const corridor = (line = {}, dear = {}) =>
  makeCase(
    [slack(), bus(2, { pd: 150, ...tight })],
    [
      generator(1, { pg: 140, cost: polynomial(0, 10) }),
      generator(2, { pg: 10, cost: polynomial(0, 30), ...dear }),
    ],
    [0, 1].map(() => lossless(1, 2, { x: 0.001, rating: 80, ratingC: 100, ...line })),
  );

/** 50 MW and 60 MVAr behind a double circuit. One circuit alone delivers fewer MVAr at 0.95 p.u. */
const feeder = (units = [], load = {}, x = 0.25) =>
  makeCase(
    [slack(), bus(2, { pd: 50, qd: 60, ...tight, ...load })],
    [generator(1), ...units],
    [0, 1].map(() => lossless(1, 2, { x })),
  );
const deliverableMvar = (x, vm = 1.05) =>
  (100 / x) * (Math.sqrt((vm * 0.95) ** 2 - (0.5 * x) ** 2) - 0.95 ** 2);
const peaker = generator(2, { name: 'Peaker', pmin: 5, pmax: 30, qmin: -10, qmax: 60 });

describe('schedule --secure', () => {
  it('moves what the emergency rating needs, and says what bound and what that cost', async () => {
    const { result, summary } = await secure(corridor(), [{ mw: [140, 10] }, { mw: [90, 60] }], {
      list: firstCircuit,
    });
    expect(result.securityMw).toBeGreaterThan(80);
    expect(result.securityMw).toBeLessThan(81.5);
    expect(result.securityCost).toBeCloseTo(10 * result.securityMw, 3);
    expect(result.binding).toMatchObject([
      { outage: 'o0', limit: { kind: 'overload', id: 2 }, movedMw: result.securityMw },
    ]);
    expect(result.verdict).toContain('Secure against 1 contingency');
    expect(summary).toMatchObject({
      secure: 2,
      binding: [{ hours: 1, worstHour: '1', movedMwh: result.securityMw }],
    });
  });

  it('leaves an hour that is secure as it is', async () => {
    const hours = [{ mw: [90, 60] }];
    const { point, result } = await secure(corridor(), hours, { list: firstCircuit });
    expect(point).toEqual((await restore(corridor(), hours)).point);
    expect(result).toMatchObject({ secure: true, rounds: 0, binding: [] });
  });

  it('raises a voltage schedule for the voltage after a contingency, and moves no MW', async () => {
    const grid = feeder([], { qd: 20 });
    const { result } = await secure(grid, [{ mw: [50] }], { list: firstCircuit, rules: { operable: true } });
    expect(result).toMatchObject({ secure: true, binding: [{ limit: { kind: 'low-voltage', id: 2 } }] });
    expect(deliverableMvar(0.25, result.setpointMoves[0].toPu)).toBeCloseTo(20, 0);
    expect(result.movedMw).toBeLessThan(1e-3);
  });

  it.each([
    ['a low voltage', 0.25, 60, /bus 2 at 0\.\d+ p\.u\., below 0\.95; bus 2 lacks \d+ MVAr/],
    ['no solution', 0.5, 60, /no solution; bus 2 lacks \d+ MVAr/],
  ])('names a contingency with %s, and the MVAr that it lacks', async (_, x, qd, cause) => {
    const grid = feeder([], { qd }, x);
    grid.branches[0].x = 0.1;
    const { result, point, summary } = await secure(grid, [{ mw: [50] }], {
      list: firstCircuit,
    });
    expect(result).toMatchObject({ status: 'feasible', secure: false });
    expect(result.unsecured[0].cause).toMatch(cause);
    expect(result.unsecured[0].missingMvar).toEqual([
      { bus: 2, mvar: expect.closeTo(qd - deliverableMvar(x, point.buses.vm[0]), 1) },
    ]);
    expect(summary.unsecured).toMatchObject([{ outage: 'o0', hours: 1 }]);
  });

  it('spends nothing on a contingency that it cannot secure, and still secures the others', async () => {
    const grid = corridor({}, { pmax: 60 });
    grid.branches.push(lossless(1, 2, { x: 0.001, rating: 80, ratingC: 65 }));
    grid.branches[1].ratingC = 80;
    const list = listOf({ branches: [0] }, { branches: [0, 1] });
    const { result } = await secure(grid, [{ mw: [140, 10] }], { list });
    expect(result.unsecured).toMatchObject([{ outage: 'o1', limit: { kind: 'overload', id: 3 } }]);
    expect(result.binding).toMatchObject([{ outage: 'o0' }]);
    expect(result.movedMw).toBeCloseTo(20, -0.5);
  });

  it('names the contingency that another conflicts with', async () => {
    const grid = feeder([], { qd: 28 });
    grid.buses.push(bus(3, { bs: 20, ...tight }));
    grid.branches.push(lossless(1, 3, { x: 0.02 }), lossless(1, 3, { x: 0.25 }));
    const { result } = await secure(grid, [{ mw: [50] }], {
      list: listOf({ branches: [0] }, { branches: [2] }),
    });
    expect(result.unsecured).toMatchObject([
      { cause: expect.stringContaining('conflicts with the loss of branch') },
    ]);
  });

  it('brings back a solution where there was none', async () => {
    const grid = corridor({ x: 0.9, rating: Infinity, ratingC: Infinity }, { qmin: -20, qmax: 40 });
    grid.buses[1].qd = -10;
    const { result } = await secure(grid, [{ mw: [125, 25] }], { list: firstCircuit });
    expect(result.secure).toBe(true);
    expect(result.securityMw).toBeGreaterThan(20);
  });

  it('lowers the one generator of a plant whose loss overloads a line', async () => {
    const grid = corridor({ rating: 100, ratingC: 50 }, { pmax: 100, fuel: 'wind' });
    grid.generators.push(generator(2, { pmin: 10, pmax: 60, fuel: 'wind' }));
    const hours = [{ mw: [30, 100, 20], available: [NaN, 100, 60] }];
    const { result, point } = await secure(grid, hours, { list: listOf({ units: [1] }) });
    expect(result.secure).toBe(true);
    expect(point.generators.pg[2]).toBeCloseTo(50, -0.3);
  });

  it('starts a generator for the voltage, but only if that is allowed', async () => {
    const grid = feeder([peaker]);
    const hours = [{ mw: [50, 0] }];
    expect((await secure(grid, hours, { list: firstCircuit })).result).toMatchObject({
      secure: false,
      started: [],
    });
    const { result } = await secure(grid, hours, { list: firstCircuit, rules: { allow: ['start'] } });
    expect(result).toMatchObject({ secure: true, started: ['Peaker'], startedForSecurity: ['Peaker'] });
    expect(result.binding[0]).toMatchObject({ outage: 'o0', movedMw: expect.closeTo(10, 1) });
  });

  it('starts the smallest generator that covers the reserve, and none where none would', async () => {
    const idle = (name, pmin, pmax) => generator(2, { name, pmin, pmax });
    const grid = corridor({ rating: 500, ratingC: 500 }, { pmax: 110 });
    grid.generators.push(idle('Large', 40, 200), idle('Small', 10, 50), idle('Tiny', 1, 5));
    const options = { list: listOf({ units: [0] }), rules: { allow: ['start'] } };
    const { hours } = await secure(
      grid,
      [1, 4].map((scale) => ({ mw: [150 * scale - 110, 110, 0, 0, 0], scale })),
      options,
    );
    expect(hours[0].result).toMatchObject({ secure: true, started: ['Small'] });
    expect(hours[1].result).toMatchObject({ started: [], unsecured: [{ limit: { kind: 'reserve' } }] });
  });

  it('switches a shunt to a step for a contingency', async () => {
    const grid = feeder([], { switchedShunt: { mvar: 0, settings: [0, 20, 40], continuous: false } });
    const { result } = await secure(grid, [{ mw: [50] }], {
      list: firstCircuit,
      rules: { allow: ['shunts'] },
    });
    expect(result).toMatchObject({ secure: true, shuntMoves: [{ bus: 2, toMvar: expect.closeTo(40, 6) }] });
  });

  it('reports load that a contingency cuts off, and calls the hour secure', async () => {
    const grid = corridor();
    grid.buses.push(bus(3, { pd: 12 }));
    grid.branches.push(lossless(2, 3));
    const { result } = await secure(grid, [{ mw: [92, 70] }], { list: listOf({ branches: [2] }) });
    expect(result).toMatchObject({ secure: true, loadLost: [{ outage: 'o0', mw: 12 }] });
  });

  it('never calls secure an hour that is not feasible', async () => {
    const { result, summary } = await secure(corridor({}, { pmax: 20 }), [{ mw: [290, 10], scale: 2 }], {
      list: firstCircuit,
    });
    expect(result).toMatchObject({ status: 'not-feasible', secure: false, screened: 0 });
    expect(summary.secure).toBe(0);
  });

  it('holds a limit on voltage deviation after a contingency', async () => {
    const grid = corridor({ x: 0.3, rating: 500, ratingC: 500 }, { qmin: 0, qmax: 0 });
    grid.buses[1].vmin = 0.7;
    const contingencies = planOutages(grid, { list: firstCircuit, voltageDeviation: { drop: 0.02 } });
    const { result, point } = await restore(grid, [{ mw: [140, 10] }], { contingencies });
    expect(result).toMatchObject({ secure: true, binding: [{ limit: { kind: 'voltage-deviation' } }] });
    const { o0 } = await screen(grid, { list: firstCircuit, point });
    expect(point.buses.vm[1] - o0.minVm).toBeCloseTo(0.02, 2);
  });
});

describe('one case', () => {
  it('is repaired to a secure point, which is secure again when it is read back', async () => {
    const grid = corridor();
    const { result, point } = repairSecurely(planOutages(grid, {}, storedPoint(grid)));
    expect(result).toMatchObject({
      status: 'feasible',
      secure: true,
      repair: { movedMw: expect.closeTo(80.5, -0.4) },
    });
    for (const name of ['secure.m', 'secure.raw']) {
      const study = await screen(readCase(solvedCaseBytes(grid, point, name), name));
      expect(study.secure, name).toBe(study.outages);
    }
  });

  it('is solved at the least cost that is secure', () => {
    const { result } = solveSecurely(planOutages(corridor(), { list: firstCircuit }));
    expect(result.objective).toBeCloseTo(100 * 10 + 50 * 30, -0.5);
    expect(result.securityCost).toBeCloseTo(1000, -0.5);
  });

  it('says why, if even the intact grid cannot be met', () => {
    const { result } = solveSecurely(planOutages(corridor({ rating: 50 }, { pmax: 20 }), {}));
    expect(result).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('30 MW cannot be delivered'),
    });
  });

  it.each(['ieee14', 'ieee57'])('claims of %s just what a separate power flow finds', (name) => {
    const grid = loadBundledCase(name);
    const plan = planOutages(grid, { voltageMargin: 0.02 }, storedPoint(grid));
    const { result, point } = solveSecurely(plan);
    expect(result.unsecured.length).toBeLessThan(result.screened / 3);
    expect(insecureOutages(grid, point, plan.outages, plan.settings)).toEqual(
      result.unsecured.map(({ outage }) => outage),
    );
  });
});
