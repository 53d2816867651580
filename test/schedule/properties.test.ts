// What holds across the studies, on random small grids with open branches, idle generators and shunts.
import { describe, expect, it } from 'vitest';
import { Random } from '../../app/base/random.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { solvedCaseBytes } from '../../app/formats/write-solutions.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { generator } from '../support/cases.ts';
import { between, randomCase } from '../support/random-grids.ts';
import { restore } from './small-schedules.ts';

const SEEDS = Array.from({ length: 12 }, (_, at) => at + 1);
const RULES = [{}, { operable: true }, { allow: ['start'] }, { operable: true, allow: ['start', 'shunts'] }];

/** A case whose generators' `pg` are a lossless schedule. Its last branches close loops, so they may be open. */
function randomHour(seed) {
  const random = new Random(seed);
  const within = (low, high) => between(random, low, high);
  const grid = randomCase(random);
  const buses = grid.buses.map((bus) => ({
    ...bus,
    pd: within(5, 30),
    qd: within(0, 12),
    vmin: 0.96,
    vmax: 1.05,
  }));
  const load = buses.reduce((sum, { pd }) => sum + pd, 0);
  const units = grid.generators.map(({ bus }) =>
    generator(bus, {
      pg: load / grid.generators.length,
      // Some hours have no room for the losses.
      pmax: Math.min(within(1, 2) * load, [8, 9].includes(seed) ? load / grid.generators.length : Infinity),
      qmin: -30,
      qmax: within(15, 60),
      vg: within(0.99, 1.05),
    }),
  );
  const idle = generator(buses[1].id, {
    pmin: 3,
    pmax: 40,
    qmin: -20,
    qmax: 30,
    inService: random.uniform() < 0.5,
  });
  const branches = grid.branches.map((line, at) => ({
    ...line,
    // A RAW has no place for the charging of a transformer.
    ...(at % 3 === 0 ? { bFrom: 0, bTo: 0 } : { tap: 1, shift: 0 }),
    rating: within(15, 100),
    inService: at < buses.length - 1 || random.uniform() < 0.7,
  }));
  return { random, grid: { ...grid, buses, generators: [...units, idle], branches } };
}

const restored = (grid, seed) =>
  restore(grid, [{ mw: grid.generators.map(({ pg }) => pg) }], RULES[seed % RULES.length]);

/** An hour fails, and has no figures, where a loop's own circulating flow is above a rating. No slack relieves that. */
const near = (mw) => (mw === null ? null : expect.closeTo(mw, 2));

describe('a restored hour', () => {
  it('is feasible with the same losses once it is exported and checked', async () => {
    const feasible = [];
    for (const seed of SEEDS) {
      const { grid } = randomHour(seed);
      const { result, point } = await restored(grid, seed);
      if (result.status !== 'feasible') continue;
      feasible.push(result.solver);
      for (const name of ['hour.m', 'hour.raw']) {
        const { result: check } = checkStoredCase(readCase(solvedCaseBytes(grid, point, name), name));
        expect(check.violations, `${name} of seed ${seed}`).toEqual([]);
        expect(check.shuntMw, `${name} of seed ${seed}`).toBeCloseTo(result.shuntMw, 3);
        expect(check.lossesMw, `${name} of seed ${seed}`).toBeCloseTo(result.lossesMw, 3);
      }
    }
    expect(feasible.length).toBeGreaterThan(SEEDS.length / 2);
    expect(feasible).toEqual(expect.arrayContaining(['bus', 'power-flow']));
  });

  it("has the same verdict whatever the order of the case's rows", async () => {
    const statuses = new Set();
    for (const seed of SEEDS) {
      const { random, grid } = randomHour(seed);
      const [buses, generators, branches] = [grid.buses, grid.generators, grid.branches].map((rows) =>
        random.shuffled(rows),
      );
      const [first, second] = [
        await restored(grid, seed),
        await restored({ ...grid, buses, generators, branches }, seed),
      ];
      const { status, movedMw, lossesMw, beforeCount } = first.result;
      expect(second.result, `seed ${seed}`).toMatchObject({
        status,
        beforeCount,
        movedMw: near(movedMw),
        lossesMw: near(lossesMw),
      });
      expect(second.result.started).toHaveLength(first.result.started.length);
      statuses.add(status);
    }
    expect([...statuses]).toEqual(expect.arrayContaining(['feasible', 'not-feasible']));
  });
});
