import { describe, expect, it } from 'vitest';
import { scheduleVerdict } from '../../app/report/schedule-verdict.ts';
import { branch, bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { lossless, peaker, restore, slack, tight, weakFeeder } from './small-schedules.ts';

const operable = { operable: true };
const pointsOf = (summary) => scheduleVerdict(summary).points.join(' ');

/** Two plants, each with a line to the load at bus 3. */
const twoPlants = (first = {}, second = {}, load = {}, line = {}) =>
  makeCase(
    [slack(), bus(2, tight), bus(3, { pd: 150, qd: 30, ...tight, ...load })],
    [
      generator(1, { name: 'West', pmax: 400, vg: 1.01, ...first }),
      generator(2, { name: 'East', pmax: 150, vg: 1.02, ...second }),
    ],
    [branch(1, 3, { r: 0.02, ...line }), branch(2, 3, { r: 0.02 })],
  );
const hour = [{ mw: [100, 50] }];

describe('an hour whose plain power flow is within limits', () => {
  it('is that power flow: setpoints held, and losses shared by headroom', async () => {
    const { result, point, summary } = await restore(twoPlants(), hour, operable);
    expect(result).toMatchObject({ solver: 'power-flow', beforeCount: 0, setpointMoves: [], causes: [] });
    expect([...point.buses.vm.slice(0, 2)]).toEqual([1.01, 1.02]);
    expect(point.generators.pg[0] - 100).toBeCloseTo(0.75 * result.lossesMw, 5);
    expect(point.generators.pg[1] - 50).toBeCloseTo(0.25 * result.lossesMw, 5);
    expect(summary.hoursAsPlainFlow).toBe(1);
  });

  it('shares the losses by participation factors where they are given', async () => {
    const { result, point } = await restore(twoPlants(), hour, { ...operable, participation: [1, 4] });
    expect(point.generators.pg[1] - 50).toBeCloseTo(0.8 * result.lossesMw, 5);
  });

  it('has moved no setpoint where a plant stands at its reactive limit', async () => {
    const { result, point } = await restore(twoPlants({}, { qmax: 5 }), hour, operable);
    expect(point.generators.qg[1]).toBeCloseTo(5, 5);
    expect(point.buses.vm[1]).toBeLessThan(1.01);
    expect(result.setpointMoves).toEqual([]);
    expect(result.setpointDistancePu.max).toBeCloseTo(1.02 - point.buses.vm[1], 9);
  });

  it('strays from the schedule without the flag, which the verdict then names', async () => {
    const { point, summary } = await restore(twoPlants(), hour);
    expect(point.buses.vm[0]).toBeCloseTo(1.05, 4);
    expect(pointsOf(summary)).toMatch(/strayed 0\.03\d+ p\.u\. .*--operable/);
  });
});

describe('a STATCOM at its limit', () => {
  const statcom = peaker('STATCOM', { compensator: 'statcom', pmin: 0, pmax: 0, qmin: -20, qmax: 20 });
  const restored = (qd) =>
    restore(weakFeeder([statcom], { qd }), [{ mw: [50, 0], running: Uint8Array.of(1, 1) }], operable);

  it('has moved no setpoint in a plain power flow', async () => {
    const { result, point } = await restored(30);
    expect(point.generators.qg[1]).toBeCloseTo(20 * point.buses.vm[1], 4);
    expect(result).toMatchObject({ solver: 'power-flow', setpointMoves: [] });
  });

  it('gives no more than its current allows where a setpoint must move', async () => {
    const { result, point } = await restored(45);
    expect([point.buses.vm[1], point.generators.qg[1]]).toEqual([
      expect.closeTo(0.95, 6),
      expect.closeTo(19, 4),
    ]);
    expect(result.setpointMoves).toMatchObject([{ name: 'Base' }]);
    expect(result.verdict).not.toContain('Not checked');
  });
});

describe('an hour that a limit keeps from its plain power flow', () => {
  it('blames no limit for the MW that make room for a started generator', async () => {
    const grid = weakFeeder([peaker('CT', { pmin: 20, qmin: 0, qmax: 25 })]);
    const line = { ...grid.branches[0], r: 0.02 };
    const { result, point } = await restore({ ...grid, branches: [line] }, [{ mw: [50, 0] }], {
      ...operable,
      allow: ['start'],
    });
    expect(result.started).toEqual(['CT']);
    const abovePmin = point.generators.pg[1] - 20;
    expect(result.causes.find(({ kind }) => kind === 'voltage').amount).toBeCloseTo(2 * abovePmin, 3);
  });

  it('raises a setpoint just as far as the limit needs, and ranks it', async () => {
    const hours = [1, 1, 0.2].map((scale) => ({ mw: [50 * scale], scale }));
    const { result, summary } = await restore(weakFeeder([], { qd: 20 }), hours, operable);
    const needed = Math.hypot(0.95 + (0.25 * 0.2) / 0.95, (0.25 * 0.5) / 0.95);
    expect(result.setpointMoves).toMatchObject([
      { bus: 1, name: 'Base', fromPu: 1, toPu: expect.closeTo(needed, 6) },
    ]);
    expect(summary.setpointMoves).toMatchObject([{ bus: 1, direction: 'raised', hours: 2 }]);
    expect(pointsOf(summary)).toContain('cannot be kept most of the time at bus 1');
  });

  it('moves one setpoint, and leaves the plant that stands at a limit there', async () => {
    const { result, point } = await restore(twoPlants({ vg: 1 }, { qmax: 5 }, { qd: 45 }), hour, operable);
    expect(result.beforeCount).toBeGreaterThan(0);
    expect(result.setpointMoves).toMatchObject([{ name: 'West' }]);
    expect(point.generators.qg[1]).toBeCloseTo(5, 3);
    expect(point.buses.vm[2]).toBeCloseTo(0.95, 6);
    expect(result.movedMw).toBeCloseTo(result.lossesMw, 3);
  });

  it('holds the bus that plants regulate, and their shares of its MVAr', async () => {
    const regulates = { bus: 3, setpoint: 0.98 };
    const grid = twoPlants(
      { regulates, reactiveShare: 25 },
      { regulates, reactiveShare: 75 },
      {},
      { rating: 95 },
    );
    const { result, point } = await restore(grid, hour, operable);
    expect(result).toMatchObject({ solver: 'bus', setpointMoves: [], maxLoadingPct: expect.closeTo(100, 4) });
    expect(point.buses.vm[2]).toBeCloseTo(0.98, 6);
    expect(point.generators.qg[1] / point.generators.qg[0]).toBeCloseTo(3, 4);
  });

  it('never moves a setpoint just to save losses', async () => {
    const grid = makeCase(
      [slack(), bus(2, { pd: 3000 })],
      [generator(1, { pmax: 4000, qmax: 900 })],
      [branch(1, 2, { r: 0.001, x: 0.003 })],
    );
    const { result, point } = await restore(grid, [{ mw: [3000] }], { voltages: 'schedule' });
    expect(result.setpointMoves).toEqual([]);
    expect(point.buses.vm[0]).toBeCloseTo(1, 9);
  });

  it('shares the losses even where the plain power flow diverges', async () => {
    const units = [generator(1, { pmax: 250, vg: 0.7 })];
    const grid = weakFeeder(units, { pd: 120, qd: 0 }, { r: 0.02 });
    grid.generators[0].vg = 0.7;
    const { result, point } = await restore(grid, [{ mw: [60, 60] }], operable);
    expect(result).toMatchObject({ status: 'feasible', before: null });
    expect((point.generators.pg[0] - 60) / (point.generators.pg[1] - 60)).toBeCloseTo(440 / 190, 2);
  });
});

describe('planning margins and interfaces', () => {
  it.each([{}, operable])('holds a voltage band and a loading, with %o', async (rules) => {
    const grid = twoPlants({}, {}, {}, { rating: 100 });
    const { result } = await restore(grid, hour, { ...rules, voltageBand: [0.99, 1.025], maxLoading: 80 });
    expect(result.status).toBe('feasible');
    expect(result.maxLoadingPct).toBeCloseTo(80, 4);
    expect(result.minVm).toBeGreaterThan(0.99 - 1e-6);
    expect(result.maxVm).toBeLessThan(1.025 + 1e-6);
  });

  it('refuses a band that a bus cannot be in', async () => {
    await expect(restore(twoPlants(), hour, { voltageBand: [1.06, 1.1] })).rejects.toThrow('limits of bus 1');
  });

  it.each([{}, operable])('holds an interface and names it, with %o', async (rules) => {
    const interfaces = [
      { name: 'West', minMw: -Infinity, maxMw: 70, branches: [{ row: 0, end: 'from', weight: 1 }] },
    ];
    const { result, point } = await restore({ ...twoPlants(), interfaces }, hour, rules);
    expect(point.branches.pf[0]).toBeCloseTo(70, 4);
    expect(result.causes).toMatchObject([{ title: 'Congestion on interface West', resolved: true }]);
    const short = await restore({ ...twoPlants({}, { pmax: 60 }), interfaces }, hour, rules);
    expect(short.result.verdict).toMatch(/^Not feasible.*interface West is at its limit/);
  });
});

describe('starts', () => {
  /** A start at bus 2 is needed for its MVAr. Bus 3 is behind a full line, and only its idle generator can relieve that well. */
  const congested = () =>
    makeCase(
      [slack(), bus(2, { pd: 50, qd: 60, ...tight }), bus(3, { pd: 200, ...tight }), bus(4, tight)],
      [
        generator(1),
        peaker('Peaker'),
        generator(4, { pmax: 200 }),
        generator(3, { name: 'Near', pmin: 5, pmax: 50 }),
      ],
      [
        lossless(1, 2, { x: 0.25 }),
        lossless(1, 3, { x: 0.01, rating: 160 }),
        lossless(1, 4, { x: 0.005 }),
        lossless(4, 3, { x: 0.045 }),
      ],
    );
  const hours = [{ mw: [249, 0, 1, 0] }];

  it('makes a second one where that saves a large redispatch', async () => {
    const fewest = (await restore(congested(), hours, ['start'])).result;
    const { result } = await restore(congested(), hours, { ...operable, allow: ['start'] });
    expect(fewest.started).toEqual(['Peaker']);
    expect(result.started).toEqual(['Peaker', 'Near']);
    expect(result.movedMw).toBeLessThan(fewest.movedMw / 4);
  });

  it.each([{}, operable])(
    'names as committed just those that allowing them makes, with %o',
    async (rules) => {
      const units = Array.from({ length: 9 }, (_, at) =>
        peaker(`Peaker ${at}`, { pmin: 1 + at / 10, qmax: 4 }),
      );
      const [grid, short] = [weakFeeder(units), [{ mw: [50, ...units.map(() => 0)] }]];
      const { started } = (await restore(grid, short, { ...rules, allow: ['start'] })).result;
      expect(started.length).toBeGreaterThan(3);
      expect((await restore(grid, short, rules)).result.wouldStart).toEqual(started);
    },
  );

  it("adds a started generator's whole cost", async () => {
    const grid = weakFeeder([peaker('Peaker', { cost: polynomial(100, 50) })]);
    grid.generators[0].cost = polynomial(7, 20);
    const { result, summary } = await restore(grid, [{ mw: [50, 0] }], ['start']);
    expect(result.addedCost).toBeCloseTo(100 + 5 * (50 - 20), 2);
    expect(summary).toMatchObject({ scheduledCost: 1007, addedCost: result.addedCost });
    expect(pointsOf(summary)).toContain("adds $250, or 24.8% of the schedule's cost");
  });
});
