import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readUnits } from '../../app/formats/schedule/units.ts';
import { streamSchedule } from '../../app/run/schedule/schedule.ts';
import { ADDED, holdMinimumTimes, OFF, reachOf, SCHEDULED } from '../../app/schedule/minimum-times.ts';
import { bus, generator, makeCase, polynomial } from '../support/cases.ts';
import { forSeeds } from '../support/random-grids.ts';
import { breachesIn } from './recompute.ts';
import { lossless, peaker, restore, scheduleOf, slack, weakFeeder } from './small-schedules.ts';

const table = (...lines) => ({ name: 'units.csv', bytes: new TextEncoder().encode(lines.join('\n')) });
const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const onHours = (hours, row) => hours.flatMap(({ point }, at) => (point.generators.on[row] ? [at] : []));

describe('a table of generators', () => {
  const grid = weakFeeder([peaker('CT'), peaker('PV', { pmax: 25.9 })]);

  it("reads RTS-GMLC's columns, and names those that it does not use", () => {
    const header =
      'GEN UID,Bus ID,Unit Type,Fuel,Min Down Time Hr,Min Up Time Hr,Ramp Rate MW/Min,Start Heat Cold MBTU,Non Fuel Start Cost $,Fuel Price $/MMBTU,FOR';
    const read = readUnits(
      grid,
      table(header, 'CT,2,CT,NG,2.2,3,0.25,100,7,4,0.1', 'Elsewhere,9,CT,NG,1,1,1,0,0,0,0'),
    );
    expect(read.generators[1]).toMatchObject({ fuel: 'NG', type: 'CT' });
    expect(read.generators[1].operation).toEqual({
      minDownHours: 2.2,
      minUpHours: 3,
      rampUp: 15,
      rampDown: 15,
      startCost: 407,
    });
    expect(read.warnings.join(' ')).toMatch(
      /FOR.*not used: generator Elsewhere.*no row for generators Base.*PV/,
    );
  });

  it.each([
    ['ramp (MW/h)', 6, 6, false],
    ['Ramp up (MW/min)', 2, 120, false],
    ['ramp (%/min)', 2, 36, false],
    ['ramp', 6, 6, true],
    ['Max Ramp Up', 2, 120, true],
    ['ramp_limit_up', 0.5, 15, true],
  ])('reads the ramp %s, and says so if it had to assume the unit', (heading, value, perHour, isAssumed) => {
    const read = readUnits(grid, table(`name,${heading}`, `CT,${value}`));
    expect(read.generators[1].operation.rampUp).toBe(perHour);
    expect(read.warnings.some((warning) => warning.includes('names no unit'))).toBe(isAssumed);
  });

  it.each([
    [['name,Startup Cost ($)', 'CT,"$12,000"'], { startCost: 12000 }],
    [['name,Start Cost (k$)', 'CT,1.5'], { startCost: 1500 }],
    [['name,Start Cost ($/MW)', 'CT,20'], { startCost: 600 }],
    [['name,MUT,MDT', 'CT,4,2'], { minUpHours: 4, minDownHours: 2 }],
    [['name,Min up,Ramp up', ',h,MW/min', 'CT,4,2'], { minUpHours: 4, rampUp: 120 }],
  ])('reads %j', (lines, operation) =>
    expect(readUnits(grid, table(...lines)).generators[1].operation).toEqual(operation),
  );

  it.each(['Unit', 'Unit ID', 'Gen ID'])("takes %s beside a bus as the machine's id", (heading) => {
    const twins = weakFeeder(['1', '2'].map((machineId) => peaker(undefined, { machineId })));
    const { generators } = readUnits(twins, table(`Bus Number,${heading},Min up`, '2,2,5', '2,1,3'));
    expect(generators.map(({ operation }) => operation?.minUpHours)).toEqual([undefined, 3, 5]);
  });

  it('finds a generator by its bus and size where the id contradicts them', () => {
    const { generators } = readUnits(
      grid,
      table('name,bus,id,PMax MW,fuel', '2_PV_1,2,1,25.9,Solar', '2_CT_1,2,1,30,Gas'),
    );
    expect(generators.map(({ fuel }) => fuel)).toEqual([undefined, 'Gas', 'Solar']);
  });

  it.each([
    [['name,min_up', 'CT,-1'], /line 2.*-1 is below 0/],
    [['name,min_up', 'CT,1', 'ct,2'], /line 3.*CT already has a row, on line 2/],
    [['name,fuel', 'Other,gas'], /none of its rows, such as "Other", names a generator/],
    [['name,may start', 'CT,perhaps'], /neither yes nor no/],
    [['name,ramp (kW/s)', 'CT,1'], /cannot be given in kw\/s/],
    [['name,start cost ($/kW)', 'CT,1'], /cannot be given in \$\/kw/],
    [['name,colour', 'CT,red'], /no generators were found/],
  ])('refuses %j', (lines, message) => expect(() => readUnits(grid, table(...lines))).toThrow(message));
});

describe('minimum times', () => {
  /** The peaker is needed in the hours `needs`, and scheduled in the hours `scheduled`. */
  function study(operation, needs, scheduled = [], count = 52) {
    const grid = weakFeeder([peaker('Peaker', { operation, cost: polynomial(0, 20) })]);
    grid.generators[0].cost = polynomial(0, 20);
    const hours = range(count, (at) => {
      const [scale, own] = [needs.includes(at) ? 1 : 0.4, scheduled.includes(at) ? 5 : 0];
      return { mw: [50 * scale - own, own], scale };
    });
    return { grid, hours };
  }
  const restored = ({ grid, hours }) => restore(grid, hours, { operable: true, allow: ['start'] });

  it("keeps a start on across a block's border, and pays for it once", async () => {
    const { hours, summary } = await restored(study({ minUpHours: 3.2, startCost: 500 }, [22], [], 28));
    expect(onHours(hours, 1)).toEqual([22, 23, 24, 25]);
    expect(hours.slice(22, 24).map(({ result }) => result.keptOn)).toEqual([[], ['Peaker']]);
    expect(hours[22].result.causes).toMatchObject([
      { kind: 'short-mvar', resolved: true, remedies: ['Peaker'] },
    ]);
    expect(summary).toMatchObject({ feasible: 28, unitHoursKeptOn: 3, addedCost: expect.closeTo(500, 2) });
  });

  it('stays on through a pause that would be too short, which saves a scheduled start', async () => {
    const { hours, summary } = await restored(
      study({ minDownHours: 4, startCost: 500 }, [24], [20, 21, 27], 29),
    );
    expect(onHours(hours, 1)).toEqual([20, 21, 22, 23, 24, 25, 26, 27]);
    expect(summary.addedCost).toBeCloseTo(-500, 2);
  });

  it("tells the schedule's own breaches apart, and leaves them", async () => {
    const { hours, summary } = await restored(
      study({ minUpHours: 3, minDownHours: 2 }, [], [2, 3, 5, 6, 7], 10),
    );
    expect(onHours(hours, 1)).toEqual([2, 3, 5, 6, 7]);
    expect(summary.scheduleBreaches).toMatchObject([
      { kind: 'min-up', name: 'Peaker', value: 2, limit: 3, worstHour: '5' },
      { kind: 'min-down', value: 1, limit: 2, worstHour: '6' },
    ]);
  });

  it('starts no generator whose outage would cut its run short', async () => {
    const { grid, hours } = study({ minUpHours: 3 }, [2], [], 6);
    hours[4].unitsOut = [1];
    expect((await restored({ grid, hours })).hours[2].result).toMatchObject({
      status: 'not-feasible',
      started: [],
    });
  });

  it('prefers the start that forces the least energy', async () => {
    const units = [peaker('Slow', { pmin: 4, operation: { minUpHours: 4 } }), peaker('Quick', { pmin: 6 })];
    const hours = range(5, (at) => ({ mw: [at === 0 ? 50 : 20, 0, 0], scale: at === 0 ? 1 : 0.4 }));
    expect((await restored({ grid: weakFeeder(units), hours })).summary.starts).toEqual([
      { name: 'Quick', hours: 1 },
    ]);
  });

  it('adds no breach to any commitment, and looks no further than its reach', () =>
    forSeeds((random) => {
      const minimum = {
        up: 1 + Math.floor(5 * random.uniform()),
        down: 1 + Math.floor(5 * random.uniform()),
      };
      let isOn = false;
      const given = Uint8Array.from({ length: 90 }, () => {
        isOn = random.uniform() < 0.15 ? !isOn : isOn;
        return isOn ? SCHEDULED : random.uniform() < 0.1 ? ADDED : OFF;
      });
      const [whole, part] = [given.slice(), given.slice(45 - reachOf(minimum), 46 + reachOf(minimum))];
      for (const states of [whole, part]) holdMinimumTimes(states, minimum);
      const breaches = (least) =>
        breachesIn(
          Array.from(whole, (state) => ({ on: least(state), mw: 0 })),
          { minUpHours: minimum.up, minDownHours: minimum.down },
        );
      expect(breaches((state) => state === SCHEDULED)).toEqual(
        expect.arrayContaining(breaches((state) => state !== OFF)),
      );
      expect(part[reachOf(minimum)]).toBe(whole[45]);
    }, 200));

  it('gives the same hours whichever are asked for, and when it resumes', async () => {
    const { grid, hours } = study(
      { minUpHours: 3, minDownHours: 2, rampUp: 8, rampDown: 8, startCost: 9 },
      [21, 25, 46],
    );
    const run = async (more, held = 0) => {
      const found = [];
      const request = {
        case: grid,
        schedule: scheduleOf(grid, hours),
        allow: ['start'],
        operable: true,
        ...more,
      };
      await streamSchedule(
        request,
        { held, write: (hour, at) => void (found[at] = { ...hour, result: { ...hour.result, seconds: 0 } }) },
        quietContext,
      );
      return found;
    };
    const whole = await run({});
    expect(await run({ positions: [24, 48] })).toEqual([whole[24], whole[48]]);
    expect((await run({}, 47)).slice(47)).toEqual(whole.slice(47));
  });
});

describe('ramps', () => {
  /** A line of 100 MVA leaves the slow generator at bus 2 whatever its load exceeds that by. */
  function study(excesses, count, scheduledAt = () => 10) {
    const units = [
      generator(1),
      generator(2, { name: 'Slow', pmax: 100, operation: { rampUp: 10, rampDown: 10 } }),
    ];
    const grid = makeCase([slack(), bus(2, { pd: 100 })], units, [lossless(1, 2, { x: 0.001, rating: 100 })]);
    const hours = range(count, (at) => {
      const load = 100 + (excesses[at] ?? 0);
      return { mw: [load - scheduledAt(at), scheduledAt(at)], scale: load / 100 };
    });
    return restore(grid, hours, { operable: true });
  }
  const outputs = (hours) => hours.map(({ point }) => Math.round(point.generators.pg[1]));

  it.each([5, 22, 23, 24])('ramps up ahead of hour %d and down after it', async (peak) => {
    const { hours, summary } = await study({ [peak]: 35 }, 30);
    expect(summary.feasible).toBe(30);
    expect(outputs(hours).slice(peak - 3, peak + 4)).toEqual([10, 15, 25, 35, 25, 15, 10]);
    expect(hours[peak - 1].result.rampLimited).toEqual(['Slow']);
  });

  it("leaves the schedule's own breach, and does not make it worse", async () => {
    const { hours, summary } = await study({ 2: 45 }, 4, (at) => (at < 2 ? 10 : 40));
    expect(outputs(hours)).toEqual([10, 15, 45, 40]);
    expect(summary.scheduleBreaches).toMatchObject([{ kind: 'ramp', value: 30, limit: 10, worstHour: '3' }]);
  });

  it('lists no range that a ramp narrowed among the violations before', async () => {
    const units = [generator(1, { operation: { rampUp: 10, rampDown: 10 } })];
    const grid = makeCase([slack(), bus(2, { pd: 100 })], units, [lossless(1, 2, { r: 0.02 })]);
    const { hours } = await restore(
      grid,
      [50, 100].map((mw) => ({ mw: [mw], scale: mw / 100 })),
      { operable: true },
    );
    expect(hours.some(({ result }) => result.rampLimited.length > 0)).toBe(true);
    expect(hours.map(({ result }) => result.before)).toEqual([[], []]);
  });

  it('calls an hour not feasible if a ramp keeps it from being met', async () => {
    const { hours } = await study({ 1: 35 }, 3, (at) => (at === 0 ? 0 : 10));
    expect(hours[1].result.verdict).toMatch(
      /^Not feasible: 25 MW cannot be delivered.*At a ramp limit: Slow\./,
    );
  });
});
