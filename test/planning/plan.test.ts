import { describe, expect, test } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { withProjects } from '../../app/planning/with-projects.ts';
import { planProjects } from '../../app/run/plan/plan.ts';
import { view } from '../../app/study/plan/view.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { enumerate, restoreWith, scaledHours, seededProblem } from './seeded.ts';
import { candidatesOf, dispatchOf, valley } from './support.ts';

async function planFor(factors, rows, grid = valley(), more = {}) {
  const schedule = await readSchedule(grid, { dispatch: dispatchOf(grid, factors) });
  const candidates = rows && candidatesOf(grid, ...rows);
  return {
    grid,
    schedule,
    ...(await planProjects({ case: grid, schedule, candidates, ...more }, quietContext)),
  };
}

const svc = (name, cost, bus, mvar) => `${name},${cost},add svc,${bus},,,,,,,,,${mvar},`;
const UPRATE = 'uprate,5,rate branch,,3,5,1,,,,130,,,';
/** The village lacks MVAr from the third hour on, the mill's line is full from the fifth, and the last lacks MW. */
const DAY = [0.5, 0.8, 1.15, 1.25, 1.4, 1.5, 2.1];

describe('a plan from candidates', () => {
  test('is the cheapest set that cures most hours, with the figures of a schedule that has it', async () => {
    const plan = await planFor(DAY, [
      svc('small', 1, 4, 3),
      svc('right', 8, 4, 60),
      svc('dear', 30, 4, 90),
      svc('astray', 1, 1, 50),
      UPRATE,
    ]);
    expect(plan).toMatchObject({
      chosen: ['uprate', 'right'],
      cost: 13,
      feasibleBefore: 2,
      feasibleAfter: 6,
      harmed: [],
    });
    expect(plan.projects).toMatchObject([
      { gainedAlone: 0, lostWithout: 2 },
      { gainedAlone: 2, lostWithout: 4 },
    ]);
    expect(plan.uncured).toMatchObject([{ scenario: '7', curable: false }]);
    const { hours } = await restoreWith(plan.grid, plan.schedule, plan.projects);
    expect(plan.byHour.map(({ after }) => after)).toEqual(hours.map(({ result }) => result.status));
    expect(view.verdict(plan).headline).toBe(
      'Build 2 projects at a cost of 13: then 6 of 7 hours are feasible, against 2 without them.',
    );
  });

  test('weighs a capacitor against the light hours that it harms, and names those', async () => {
    const capacitor = ['bank,1,add shunt,4,,,,,,,,,42,'];
    const helped = await planFor([0.05, 1.2, 1.25, 1.3], capacitor);
    expect(helped).toMatchObject({ chosen: ['bank'], feasibleBefore: 1, feasibleAfter: 3, harmed: ['1'] });
    expect(helped.uncured).toMatchObject([
      { scenario: '1', cause: 'MVAr in excess at bus 4', curable: true },
    ]);
    expect(await planFor([0.05, 0.06, 0.07, 1.3], capacitor)).toMatchObject({ chosen: [], feasibleAfter: 3 });
  });

  test('never takes two that exclude each other', async () => {
    const circuit = (name, cost, x) => `${name},${cost},add branch,,3,4,2,0.04,${x},0,100,,,`;
    expect(await planFor([1.15, 1.3], [circuit('light', 1, 5), circuit('heavy', 9, 0.3)])).toMatchObject({
      chosen: ['heavy'],
      feasibleAfter: 2,
    });
  });

  test('finds the same among too many candidates to try every set', async () => {
    const decoys = Array.from({ length: 16 }, (_, at) => svc(`decoy${at}`, 2 + at, 1 + (at % 4), 4));
    const plan = await planFor(DAY, [
      ...decoys,
      svc('right', 8, 4, 60),
      svc('half', 5, 4, 20),
      svc('other', 5, 4, 20),
      UPRATE,
    ]);
    expect(plan).toMatchObject({ chosen: ['uprate', 'right'], feasibleAfter: 6 });
  });

  test('matches enumeration on seeded problems', async () => {
    const original = loadBundledCase('ieee14');
    let built = 0;
    for (let seed = 1; seed <= 6; seed++) {
      const { grid, candidates } = seededProblem(original, seed, 4);
      const hours = await scaledHours(original, [0.4, 0.85, 1.1], grid);
      const plan = await planProjects({ case: grid, schedule: hours, candidates }, quietContext);
      expect(plan).toMatchObject(await enumerate(grid, hours, candidates));
      built += plan.chosen.length;
    }
    expect(built).toBeGreaterThan(5);
  });
});

describe('a plan without candidates', () => {
  test('proposes the least SVC and uprate that do, at the given unit costs', async () => {
    const unitCosts = { svcCost: 2, uprateCost: 3, siteCost: 10 };
    const plan = await planFor(DAY, undefined, valley(), { unitCosts });
    expect(plan).toMatchObject({ feasibleAfter: 6, unitCosts });
    const changes = plan.projects.map(({ changes: [change] }) => change);
    const [support, uprate] = ['add svc', 'rate branch'].map((kind) =>
      changes.find(({ change }) => change === kind),
    );
    expect(changes).toHaveLength(2);
    expect([support.bus, uprate.from, uprate.to]).toEqual([4, 3, 5]);
    expect(plan.cost).toBeCloseTo(20 + 2 * support.mvar + 3 * (uprate.rateA - 80), 9);
    for (const smaller of [
      [{ ...support, mvar: support.mvar - 1 }, uprate],
      [support, { ...uprate, rateA: uprate.rateA - 1 }],
    ])
      expect(
        (await restoreWith(plan.grid, plan.schedule, [{ name: 'less', changes: smaller }])).summary.feasible,
      ).toBe(5);
  });

  test('builds nothing for an hour that lacks generation, and names that cause behind the nearer one', async () => {
    const { uncured, chosen } = await planFor([0.5, 2.2]);
    expect(chosen).toEqual([]);
    expect(uncured).toMatchObject([
      {
        cause: expect.stringContaining('short of load'),
        description: expect.stringContaining('Even with more'),
      },
    ]);
  });

  test('replaces a capacitor that was taken out with no more MVAr', async () => {
    const whole = withProjects(valley(), [
      { name: 'bank', changes: [{ change: 'add shunt', bus: 4, mvar: 15 }] },
    ]);
    expect(await planFor([0.8, 1.3], undefined, whole)).toMatchObject({ feasibleBefore: 2, chosen: [] });
    const { feasibleBefore, feasibleAfter, projects } = await planFor([0.8, 1.3]);
    expect([feasibleBefore, feasibleAfter, projects.length]).toEqual([1, 2, 1]);
    expect(projects[0].changes[0].mvar).toBeLessThanOrEqual(15);
  });
});
