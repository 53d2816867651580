import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { caseAt, storedPoint } from '../../app/grid/case-point.ts';
import { DEFAULT_OUTAGE_SETTINGS, singleOutages } from '../../app/outages/outage.ts';
import { Screener } from '../../app/outages/screener.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { screenOutages, solveOutage } from '../../app/run/outages/outages.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { between, forSeeds, randomCase } from '../support/random-grids.ts';
import { listOf, screen, smallGrid } from './grids.ts';

const near = (value, digits = 5) => expect.closeTo(value, digits);
const only = (outage) => listOf(outage).outages[0];

function loadedCase(random) {
  const grid = randomCase(random, 16);
  for (const own of grid.buses) Object.assign(own, { pd: between(random, 0, 20), qd: between(random, 0, 8) });
  for (const own of grid.buses.filter((_, at) => at > 0 && at % 3 === 0)) own.type = 'pv';
  for (const unit of grid.generators)
    Object.assign(unit, {
      pg: 25,
      pmin: 5,
      pmax: between(random, 30, 60),
      qmin: -40,
      qmax: between(random, 10, 60),
    });
  for (const line of grid.branches)
    Object.assign(line, { rating: 60, shift: line.shift / 3, limitsCurrent: random.uniform() < 0.3 });
  // The last branches close loops, so the grid stays whole.
  for (const line of grid.branches.slice(-2)) line.inService = false;
  grid.generators.push(generator(grid.buses[3].id, { pg: 20, pmax: 50, vg: 1.04, inService: false }));
  return grid;
}

it.each(['distributed', 'single'])(
  "reordering a case's rows changes no contingency's verdict: %s slack",
  async (slack) => {
    const statuses = new Set();
    const verdicts = (grid) => {
      const screener = new Screener(grid, { ...DEFAULT_OUTAGE_SETTINGS, slack }).at();
      return new Map(
        singleOutages(grid).map((outage) => {
          const element = grid.branches[outage.branches[0]] ?? grid.generators[outage.units[0]];
          const { status, newViolations, unservedMw, minVm } = screener.screen(outage, '');
          statuses.add(status);
          return [element, { status, broken: newViolations?.length, unservedMw, minVm }];
        }),
      );
    };
    await forSeeds((random) => {
      const grid = loadedCase(random);
      const [buses, generators, branches] = [grid.buses, grid.generators, grid.branches].map((rows) =>
        random.shuffled(rows),
      );
      const reordered = verdicts({ ...grid, buses, generators, branches });
      for (const [element, { unservedMw, minVm, ...verdict }] of verdicts(grid))
        expect(reordered.get(element)).toEqual({
          ...verdict,
          unservedMw: near(unservedMw),
          minVm: minVm && near(minVm),
        });
    }, 8);
    expect([...statuses]).toEqual(expect.arrayContaining(['secure', 'violated', 'islanded']));
  },
);

describe('the fast flow', () => {
  it.each([
    ['distributed', true],
    ['distributed', false],
    ['single', true],
    ['single', false],
  ])(
    "agrees with Newton's method on the changed network: %s slack, reactive limits %s",
    async (slack, qLimits) => {
      let [fast, all] = [0, 0];
      await forSeeds((random) => {
        const grid = loadedCase(random);
        const screener = new Screener(grid, { ...DEFAULT_OUTAGE_SETTINGS, slack, qLimits }).at();
        const several = Array.from({ length: 10 }, () =>
          only({ branches: random.shuffled([...grid.branches.keys()]).slice(0, 4), units: [1] }),
        );
        const outages = [...singleOutages(grid), ...several];
        const results = outages.map((outage) => screener.screen(outage, ''));
        [fast, all] = [fast + outages.length - screener.fallbacks, all + outages.length];
        outages.forEach((outage, at) => {
          const { status, lostBuses, minVm, maxVm, maxLoadingPct, newViolations } = screener.screenCarefully(
            outage,
            '',
          ).result;
          expect(results[at]).toMatchObject({
            status,
            lostBuses,
            newViolations: { length: newViolations.length },
          });
          if (minVm !== null)
            expect(results[at]).toMatchObject({
              minVm: near(minVm, 6),
              maxVm: near(maxVm, 6),
              maxLoadingPct: near(maxLoadingPct, 3),
            });
        });
        expect(
          outages
            .toReversed()
            .map((outage) => screener.screen(outage, ''))
            .reverse(),
        ).toEqual(results);
      }, 5);
      expect(fast / all).toBeGreaterThan(0.8);
    },
  );

  it('keeps islands apart, each with its own balance', async () => {
    const grid = smallGrid();
    grid.buses.push(bus(5, { type: 'reference' }), bus(6, { pd: 50 }));
    grid.generators.push(generator(5, { pg: 30, pmax: 40 }), generator(5, { pg: 20 }));
    grid.branches.push(branch(5, 6, { r: 0 }));
    const { gen_4, gen_3, branch_6, branch_1 } = await screen(grid);
    expect(gen_4.newViolations).toMatchObject([{ kind: 'reserve', id: 5, value: near(10) }]);
    expect([gen_3.status, branch_1.status]).toEqual(['secure', 'secure']);
    expect(branch_6).toMatchObject({ status: 'islanded', lostBuses: [6], unservedMw: 50 });
  });
});

describe('an outage', () => {
  it('is judged by the emergency rating, in MVA or in current', async () => {
    const rated = (fields) => smallGrid({ branches: { 1: { rating: 70, ...fields } } });
    const plain = (await screen(rated())).branch_1;
    expect(plain).toMatchObject({
      status: 'violated',
      worstBranch: 2,
      newViolations: [{ kind: 'overload', id: 2, limit: 100 }],
    });
    expect(plain.newViolations[0].before).toBeLessThan(100);
    expect((await screen(rated({ ratingB: 100 }))).branch_1.status).toBe('secure');
    expect((await screen(rated({ ratingB: 100 }), { rating: 'a' })).branch_1.status).toBe('violated');
    const low = (fields) => smallGrid({ branches: { 3: { rating: 20, ...fields } } });
    const [mva, current] = [await screen(low()), await screen(low({ limitsCurrent: true }))];
    expect(current.branch_1.maxLoadingPct).toBeCloseTo(100 / current.branch_1.minVm, 5);
    expect(mva.branch_1.maxLoadingPct).toBeLessThan(current.branch_1.maxLoadingPct - 0.1);
  });

  it("shares a lost unit's MW by headroom, and says what no unit has room for", async () => {
    const grid = smallGrid({ generators: { 1: { pmax: 130 } } });
    grid.generators.push(generator(2, { pmax: 50 }), generator(2, { fuel: 'wind' }));
    const { point } = solveOutage(grid, only({ units: [0] }));
    expect([...point.generators.pg]).toEqual([0, near(110), near(40), 0]);
    const short = (await screen(grid, { list: listOf({ units: [0, 2] }) })).o0;
    expect(short).toMatchObject({
      status: 'violated',
      lostGenMw: 120,
      newViolations: [{ kind: 'reserve', value: near(20) }],
    });
  });

  it('has a point wherever the screening found a solution', async () => {
    const grid = loadedCase(new Random(3));
    for (const unit of grid.generators) unit.pmax = unit === grid.generators[1] ? 200 : 32;
    for (const outage of singleOutages(grid).slice(-8)) {
      const { result, point } = solveOutage(grid, outage);
      expect(Math.min(...point.buses.vm.filter(Boolean))).toBeCloseTo(result.minVm, 7);
    }
  });

  it('is not secure when the last unit must go beyond its reactive range', async () => {
    const { gen_2 } = await screen(smallGrid({ generators: { 0: { qmax: 5 } } }));
    expect(gen_2).toMatchObject({ status: 'violated', newViolations: [{ kind: 'reactive', id: 1 }] });
  });

  it('solves what remains of a split, even without the reference', async () => {
    const study = await screen(smallGrid(), {
      list: listOf({ branches: [3] }, { branches: [0, 1, 4] }, { buses: [2] }, { units: [0, 1] }),
    });
    expect(study.o0).toMatchObject({ status: 'islanded', converged: true, unservedMw: 20, lostBuses: [4] });
    expect(study.o1).toMatchObject({
      status: 'islanded',
      converged: true,
      unservedMw: 0,
      lostGenMw: 120,
      lostBuses: [1],
    });
    expect(study.o1.maxLoadingPct).toBeGreaterThan(75);
    expect(study.o2).toMatchObject({ unservedMw: 150, lostBuses: [3, 4] });
    expect(study.o3).toMatchObject({ status: 'islanded', converged: false, unservedMw: 150, minVm: null });
  });

  it('keeps the smaller part of a split where only that has a unit', async () => {
    const grid = smallGrid({
      branches: { 0: { inService: false }, 1: { inService: false }, 4: { inService: false } },
    });
    expect((await screen(grid)).branch_3).toMatchObject({
      converged: true,
      lostBuses: [3, 4],
      unservedMw: 150,
    });
  });

  it('is diverged, with no figures, where there is no solution', async () => {
    const weak = smallGrid({ branches: { 1: { x: 2 }, 2: { x: 2 } } });
    const study = await screen(weak);
    expect(study.branch_1).toMatchObject({
      status: 'diverged',
      converged: false,
      maxLoadingPct: null,
      minVm: null,
    });
    expect(study.verdict).toContain('1 has no solution');
    await expect(screen(smallGrid({ buses: { 2: { pd: 1e4 } } }))).rejects.toThrow(
      'diverges before any outage',
    );
  });

  it('judges and repairs voltages within a margin, but the intact grid without it', async () => {
    const grid = makeCase(
      [bus(1, { type: 'reference', vmin: 1, vmax: 1 }), bus(2, { pd: 10, qd: 60, vmin: 0.98 })],
      [generator(1, { pg: 10 })],
      [branch(1, 2), branch(1, 2)],
    );
    const at = (voltageMargin) => screenOutages(grid, { voltageMargin, repair: true }, quietContext);
    const [narrow, wide] = [await at(0.01), await at(0.06)];
    expect(narrow.results[0].worsenedViolations).toMatchObject([{ kind: 'low-voltage', limit: near(0.97) }]);
    expect(narrow.results[0].repair.status).toBe('load-shed');
    expect((await at(0.03)).results[0]).toMatchObject({
      status: 'violated',
      repair: { status: 'redispatched' },
    });
    expect(wide.results[0].status).toBe('secure');
    expect(wide.intact.violations).toMatchObject([{ kind: 'low-voltage', limit: near(0.98) }]);
  });

  it('tells old violations from new ones', async () => {
    const study = await screen(
      smallGrid({ branches: { 1: { rating: 40 }, 2: { rating: 55 }, 3: { rating: 10 } } }),
    );
    expect(study.intact.violations.map(({ id }) => id)).toEqual([4, 2]);
    expect(study.branch_1).toMatchObject({
      newViolations: [{ id: 3 }],
      worsenedViolations: [{ id: 2 }],
      preExistingCount: 2,
    });
    expect(study.branch_3).toMatchObject({ status: 'violated', newViolations: [] });
  });

  it('is never secure while load is cut off, and names what the case leaves unapplied', async () => {
    const study = await screen({
      ...smallGrid({ branches: { 3: { inService: false } } }),
      unapplied: ['interface limits'],
    });
    expect(study.intact.violations).toMatchObject([{ kind: 'cut-off', id: 4, value: 20 }]);
    expect(study).toMatchObject({ outages: 6, secure: 0, islanded: 0, withNewViolations: 0 });
    expect(study.verdict).toContain('interface limits');
  });

  it('trips both ends of a DC line, and does not call a lost star point a split', async () => {
    const grid = smallGrid();
    const end = (at, side, pg) =>
      generator(at, { pg, pmin: pg, pmax: pg, dcLine: { line: '1', side, fixedLoss: 0, lossRate: 0 } });
    grid.generators.push(end(1, 'from', -10), end(4, 'to', 10));
    grid.buses.push(bus(9));
    grid.branches.push(...[1, 2, 3].map((at) => branch(at, 9, { windingBuses: [1, 2, 3] })));
    expect([...solveOutage(grid, only({ branches: [3] })).point.generators.on]).toEqual([1, 1, 0, 0]);
    expect((await screen(grid, { list: listOf({ branches: [5, 6, 7] }) })).o0).toMatchObject({
      status: 'secure',
      lostBuses: [],
    });
  });

  it('can close, start and adjust, as an edited case would', () => {
    const before = smallGrid({
      branches: { 1: { inService: false } },
      generators: { 0: { pg: 150 }, 1: { inService: false, vg: 1.02 } },
    });
    const adjustments = [
      { quantity: 'load', row: 2, scale: 1, add: 13 },
      { quantity: 'bs', row: 3, scale: 0, add: 15 },
      { quantity: 'tap', row: 0, scale: 1.02, add: 0 },
    ];
    const { point } = solveOutage(before, only({ closedBranches: [1], startedUnits: [1], adjustments }));
    const edited = smallGrid({
      buses: { 2: { pd: 143, qd: 11 }, 3: { bs: 15 } },
      branches: { 0: { tap: 1.02 } },
      generators: { 0: { pg: 150 }, 1: { vg: 1.02 } },
    });
    expect([...point.branches.qf]).toEqual(
      [...checkStoredCase(edited).point.branches.qf].map((flow) => near(flow)),
    );
  });

  it('starts from a given point in place of the stored one', async () => {
    const grid = smallGrid();
    const point = storedPoint(smallGrid({ buses: { 3: { pd: 45 } }, branches: { 4: { inService: false } } }));
    const study = await screen(grid, { point });
    expect([study.outages, study.branch_4.unservedMw]).toEqual([6, 45]);
  });
});

describe('a repair', () => {
  it('moves the fewest MW, to a point that a power flow confirms', () => {
    const grid = smallGrid({ branches: { 1: { rating: 100 }, 4: { inService: false } } });
    const { result, repaired } = solveOutage(grid, only({ branches: [0] }), { repair: true });
    expect(result.repair).toMatchObject({
      status: 'redispatched',
      movedMw: near(40, 0),
      shedMw: 0,
      moves: { length: 2 },
    });
    expect(checkStoredCase(caseAt(grid, repaired)).result).toMatchObject({
      status: 'feasible',
      maxLoadingPct: near(100, 1),
    });
  });

  it('sheds what wind cannot make up, and leaves a secure outage alone', async () => {
    const grid = smallGrid({
      branches: { 1: { rating: 100 }, 4: { inService: false } },
      generators: { 1: { fuel: 'wind' } },
    });
    const { branch_1, branch_2 } = await screen(grid, { repair: true });
    expect(branch_1.repair).toMatchObject({ status: 'load-shed', shedMw: near(20, 0) });
    expect(branch_2).not.toHaveProperty('repair');
  });

  it('says so when only stopping a unit would do', async () => {
    const grid = smallGrid({
      branches: { 1: { rating: 100 }, 4: { inService: false } },
      generators: { 0: { pmin: 120 } },
    });
    const { repair } = (await screen(grid, { repair: true })).branch_1;
    expect(repair).toMatchObject({
      status: 'failed',
      movedMw: null,
      verdict: expect.stringContaining('unless a unit stops'),
    });
  });
});
