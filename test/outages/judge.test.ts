// The rules that decide a verdict, and that every study gives the same one.
import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { storedPoint } from '../../app/grid/case-point.ts';
import { DEFAULT_OUTAGE_SETTINGS, singleOutages } from '../../app/outages/outage.ts';
import { Screener } from '../../app/outages/screener.ts';
import { notableOutages } from '../../app/report/outage-tables.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { screenHours } from '../../app/run/outages/hours.ts';
import { solveOutage } from '../../app/run/outages/outages.ts';
import { restore } from '../schedule/small-schedules.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { listOf, screen, smallGrid } from './grids.ts';

const near = (value, digits = 4) => expect.closeTo(value, digits);
const only = (outage) => listOf(outage).outages[0];

/** Two equal lines without resistance, from a plant to a load. */
const twoLines = (load = {}, line = {}, more = []) =>
  makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 100, ...load })],
    [generator(1, { pg: load.pd ?? 100 }), ...more],
    [0, 1].map(() => branch(1, 2, { r: 0, ...line })),
  );
const DEGREES = 180 / Math.PI;

describe('the judge', () => {
  it('holds the intact grid to rating A, and what follows a contingency to rating C', async () => {
    const study = await screen(twoLines({}, { rating: 45, ratingC: 120 }));
    expect(study.intact.violations).toMatchObject(
      [1, 2].map((id) => ({ kind: 'overload', id, value: near(111.25, 1) })),
    );
    expect(study.branch_1).toMatchObject({ status: 'secure', maxLoadingPct: near(83.8, 1) });
  });

  it('reports a voltage that rises too high', async () => {
    // With no MW, V = 1 / (1 - x b).
    const { branch_1, intact } = await screen(twoLines({ pd: 0, bs: 100 }));
    expect(intact.violations).toEqual([]);
    expect(branch_1).toMatchObject({
      status: 'violated',
      newViolations: [
        { kind: 'high-voltage', id: 2, value: near(1 / 0.9), limit: 1.1, before: near(1 / 0.95) },
      ],
    });
  });

  it('holds a voltage to its emergency limits after a contingency, and only then', async () => {
    const study = await screen(twoLines({ pd: 0, bs: 100, vmax: 1.05, emergencyVmax: 1.12 }));
    expect(study.intact.violations).toMatchObject([{ kind: 'high-voltage', limit: 1.05 }]);
    expect(study.branch_1.status).toBe('secure');
    const tight = await screen(twoLines({ pd: 0, bs: -100, emergencyVmin: 0.92 }));
    expect(tight.branch_1.newViolations).toMatchObject([
      { kind: 'low-voltage', value: near(1 / 1.1), limit: 0.92 },
    ]);
  });

  it('judges angles before and after a contingency, as check does', async () => {
    // Both ends are held at 1 p.u., so sin(angle) = P x.
    const limited = (angleMax) =>
      twoLines({ type: 'pv' }, { angleMin: -30, angleMax }, [generator(2, { pmax: 0 })]);
    const { branch_1, intact } = await screen(limited(4));
    expect(intact.violations).toEqual([]);
    expect(branch_1.newViolations).toMatchObject([
      {
        kind: 'angle',
        id: 2,
        value: near(Math.asin(0.1) * DEGREES),
        limit: near(4),
        before: near(Math.asin(0.05) * DEGREES),
      },
    ]);
    const broken = await screen(limited(2));
    expect(broken.secure).toBe(0);
    expect(broken.intact.violations.map(({ id, value }) => [id, value])).toEqual(
      checkStoredCase(limited(2)).result.violations.map(({ id, value }) => [id, near(value)]),
    );
  });

  it('limits the change of a voltage, in each direction by itself', async () => {
    const rising = twoLines({ pd: 0, bs: 50 });
    const rise = 1 / 0.95 - 1 / 0.975;
    expect((await screen(rising, { voltageDeviation: { drop: 0.01 } })).branch_1.status).toBe('secure');
    expect(
      (await screen(rising, { voltageDeviation: { drop: 0.1, rise: 0.02 } })).branch_1.newViolations,
    ).toMatchObject([{ kind: 'voltage-deviation', id: 2, value: near(rise), limit: 0.02 }]);
    const falling = await screen(twoLines({ pd: 0, bs: -50 }), { voltageDeviation: { drop: 0.02 } });
    expect(falling.branch_1.newViolations).toMatchObject([
      { value: near(1 / 1.05 - 1 / 1.025), limit: -0.02 },
    ]);
  });

  it('gives the MW into shunts apart from the losses', () => {
    const { lossesMw, shuntMw, minVm } = checkStoredCase(twoLines({ gs: 4 })).result;
    expect([lossesMw, shuntMw]).toEqual([near(0), near(4 * minVm ** 2)]);
  });

  it('ranks an overload before a split that breaks no limit', async () => {
    const { results } = await screen(smallGrid({ branches: { 1: { rating: 70 } } }));
    const ranked = notableOutages(results).map(({ outage }) => outage);
    expect([ranked[0], ranked.at(-1)]).toEqual(['branch_1', 'branch_4']);
  });

  it('lists every violation of a case', () => {
    const ids = Array.from({ length: 91 }, (_, at) => at + 2);
    const star = makeCase(
      [bus(1, { type: 'reference' }), ...ids.map((id) => bus(id, { pd: 2 }))],
      [generator(1, { pg: 182 })],
      ids.map((id) => branch(1, id, { rating: 1 })),
    );
    expect(checkStoredCase(star).result).toMatchObject({ violationCount: 91, violations: { length: 91 } });
  });
});

describe('an interface', () => {
  /** The export of the plant at bus 1: 120 MW, or 150 MW without the other plant. */
  const exporting = (limits) => ({
    ...smallGrid(),
    interfaces: [
      {
        name: 'West',
        branches: [0, 1, 4].map((row) => ({ row, end: 'from', weight: 1 })),
        minMw: -Infinity,
        ...limits,
      },
    ],
  });

  it('is judged by check, which can repair it', () => {
    const { result, point } = checkStoredCase(exporting({ maxMw: 100 }), { repair: true });
    expect(result.violations).toMatchObject([
      { kind: 'interface', name: 'West', value: near(120), limit: 100, unit: 'MW' },
    ]);
    expect(point.generators.pg[0]).toBeCloseTo(100, 1);
  });

  it('is judged after a contingency by its emergency limit, in both power flows', async () => {
    const grid = exporting({ maxMw: 110, emergency: { minMw: -Infinity, maxMw: 140 } });
    const study = await screen(grid);
    expect(study.intact.violations).toMatchObject([
      { kind: 'interface', value: near(120), limit: near(110) },
    ]);
    expect(study.branch_1.status).toBe('secure');
    const expected = [
      { kind: 'interface', id: 1, name: 'West', value: near(150), limit: near(140), before: near(120) },
    ];
    expect(study.gen_2.newViolations).toMatchObject(expected);
    const careful = new Screener(grid, DEFAULT_OUTAGE_SETTINGS)
      .at()
      .screenCarefully(only({ units: [1] }), '');
    expect(careful.result.newViolations).toMatchObject(expected);
  });

  it('is held by a schedule, which names it as the cause', async () => {
    const { result, point } = await restore(exporting({ maxMw: 100 }), [{ mw: [120, 30] }]);
    expect([result.status, point.generators.pg[0]]).toEqual(['feasible', near(100, 2)]);
    expect(result.before).toMatchObject([{ kind: 'interface', name: 'West' }]);
    expect(result.causes).toMatchObject([{ kind: 'congestion', title: expect.stringContaining('West') }]);
  });

  it('is ranked over hours', async () => {
    const grid = exporting({ maxMw: 140 });
    const hours = { total: 1, read: () => [{ scenario: 'a', status: 'feasible', point: storedPoint(grid) }] };
    const { transfers } = await screenHours(grid, hours, {}, quietContext);
    expect(transfers).toMatchObject([{ outage: 'gen_2', kind: 'interface', name: 'West', worst: near(150) }]);
  });
});

describe('a solution makes sense', () => {
  const withCondenser = (...more) =>
    makeCase(
      [bus(1, { type: 'reference' }), bus(2, { type: 'pv', pd: 100 }), bus(3, { type: 'pv', pd: 60 })],
      [generator(1, { pg: 160 }), generator(2, { pmax: 0 }), ...more],
      [branch(1, 2, { r: 0 }), branch(2, 3, { r: 0 })],
    );

  it.each(['single', 'distributed'])('no condenser gives MW: %s slack', async (slack) => {
    const { gen_1, branch_1 } = await screen(withCondenser(), { slack });
    expect(gen_1).toMatchObject({ status: 'islanded', unservedMw: 160, lostGenMw: 160 });
    expect(branch_1).toMatchObject({ status: 'islanded', unservedMw: 160, lostBuses: [2, 3] });
    const shared = withCondenser(generator(1, { pmax: 0 }), generator(3));
    expect([...solveOutage(shared, only({ units: [0] }), { slack }).point.generators.pg]).toEqual([
      0,
      0,
      0,
      near(160),
    ]);
    expect(solveOutage(shared, only({ units: [0] }), { slack }).result.maxVm).toBeCloseTo(1);
  });

  it.each(['single', 'distributed'])(
    'an intact grid that only a condenser feeds is not secure: %s slack',
    async (slack) => {
      const grid = withCondenser();
      grid.generators[0].inService = false;
      const study = await screen(grid, { slack });
      expect(study.intact.violations).toMatchObject([{ kind: 'reserve', value: near(160) }]);
      expect(study.secure).toBe(0);
    },
  );

  it('a negative load that is cut off is lost generation', async () => {
    const { branch_4 } = await screen(smallGrid({ buses: { 3: { pd: -15 } } }));
    expect(branch_4).toMatchObject({ unservedMw: 0, lostGenMw: 15 });
    const apart = smallGrid({
      buses: { 3: { pd: -15, embeddedMw: 20 } },
      branches: { 3: { inService: false } },
    });
    expect(checkStoredCase(apart).result.unservedMw).toBe(5);
  });

  it("a very low voltage of the fast flow is left to Newton's method", () => {
    // The reactor draws V = 1 / (1 + x b) down to 0.62 p.u. over both lines, and to 0.45 p.u. over one.
    const screener = new Screener(twoLines({ pd: 0, bs: -1200 }), DEFAULT_OUTAGE_SETTINGS).at();
    const loss = { branches: [0], units: [], buses: [] };
    expect(screener.fastFlow.solve(loss)).toBe(true);
    expect(screener.screenFast(only({ branches: [0] }), '')).toBeUndefined();
  });

  it('a case without a dispatch says so first, and loses the solved output', async () => {
    const idle = smallGrid({ generators: { 0: { pg: 0, pmax: 400 }, 1: { pg: 0 } } });
    const study = await screen(idle);
    expect([study.gen_1.lostGenMw, study.gen_2.lostGenMw]).toEqual([near(100), near(50)]);
    for (const { verdict } of [study, checkStoredCase(idle).result])
      expect(verdict).toMatch(/^The case stores no dispatch/);
    expect(checkStoredCase(smallGrid()).result.verdict).toMatch(/^The case solves/);
  });
});

describe('lost MW are made up', () => {
  const fourPlants = () => {
    const grid = smallGrid({ buses: { 3: { type: 'pv', area: 2 } } });
    grid.generators.push(generator(2, { pmax: 10 }), generator(4, { pmax: 300 }));
    return grid;
  };
  const outputs = (outage, settings, grid = fourPlants()) => [
    ...solveOutage(grid, only(outage), settings).point.generators.pg,
  ];

  it('by participation factors, each within its range', () => {
    // The third would give 40 of the 120 MW. It stops at 10, and the others share 110 as 3 to 1.
    expect(outputs({ units: [0] }, { participation: [5, 3, 2, 1] })).toEqual([
      0,
      near(112.5),
      near(10),
      near(27.5),
    ]);
  });

  it('within the areas that the contingency touches', async () => {
    expect(outputs({ units: [0] }, { slack: 'area', participation: [5, 3, 2, 1] })).toEqual([
      0,
      near(140),
      near(10),
      near(0),
    ]);
    const short = await screen(fourPlants(), { slack: 'area', participation: [5, 0, 2, 1] });
    expect(short.gen_1.newViolations).toMatchObject([{ kind: 'reserve', value: near(110) }]);
  });

  it.each([
    { participation: [5, 3, 2, 1] },
    { slack: 'area' },
    { slack: 'area', participation: [5, 3, 2, 1] },
  ])('alike in both power flows: %j', (settings) => {
    const grid = fourPlants();
    for (const line of grid.branches) line.r = 0.02;
    const screener = new Screener(grid, { ...DEFAULT_OUTAGE_SETTINGS, ...settings }).at();
    for (const outage of singleOutages(grid)) {
      const { status, maxLoadingPct, minVm } = screener.screenCarefully(outage, '').result;
      expect(screener.screen(outage, '')).toMatchObject({
        status,
        maxLoadingPct: near(maxLoadingPct),
        minVm: near(minVm, 7),
      });
    }
    expect(screener.fallbacks).toBeLessThan(singleOutages(grid).length + 2);
  });
});
