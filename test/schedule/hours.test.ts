import { describe, expect, it } from 'vitest';
import { selectHours } from '../../app/schedule/select-hours.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { DELIVERABLE_MVAR, lossless, peaker, restore, slack, weakFeeder } from './small-schedules.ts';

describe('an hour that can be met', () => {
  it('moves only the losses, and keeps an idle unit idle', async () => {
    const grid = makeCase(
      [slack(), bus(2, { pd: 100, qd: 10 })],
      [generator(1), generator(2)],
      [branch(1, 2, { r: 0.02 })],
    );
    const { result, point } = await restore(grid, [{ mw: [100, 0] }]);
    expect(result.status).toBe('feasible');
    expect(result.lossesMw).toBeCloseTo((0.02 * (100 ** 2 + 10 ** 2)) / 100 / point.buses.vm[1] ** 2, 5);
    expect(result.movedMw).toBeCloseTo(result.lossesMw, 5);
    expect([point.generators.pg[1], point.generators.qg[1], point.generators.on[1]]).toEqual([0, 0, 0]);
    expect(result.largestMoves).toMatchObject([{ unit: 1, fromMw: 100 }]);
    expect(result.causes).toEqual([]);
  });

  it('relieves an overload by the least redispatch, and says what was wrong', async () => {
    const grid = makeCase(
      [slack(), bus(2, { pd: 150 })],
      [generator(1), generator(2)],
      [lossless(1, 2, { x: 0.001, rating: 100 })],
    );
    const { result, summary } = await restore(grid, [{ mw: [140, 10] }]);
    expect(result.movedMw).toBeCloseTo(80, 2);
    expect(result.before).toMatchObject([{ kind: 'flow', id: 1 }]);
    expect(result.causes).toMatchObject([{ kind: 'congestion', branch: 1, resolved: true }]);
    expect(result.verdict).toContain('large move');
    expect(summary.violatedBefore).toEqual([{ title: 'Overload of branch 1 (1-2)', hours: 1 }]);
  });

  it('raises wind only as far as was available', async () => {
    const units = [generator(1, { pmax: 50 }), generator(1, { fuel: 'Wind' })];
    const grid = makeCase([slack(), bus(2, { pd: 100 })], units, [branch(1, 2, { r: 0.05 })]);
    const { hours } = await restore(grid, [
      { mw: [50, 50] },
      { mw: [50, 50], available: [NaN, 52] },
      { mw: [50, 50], available: [NaN, 70] },
    ]);
    expect(hours.map(({ result }) => result.status)).toEqual(['not-feasible', 'not-feasible', 'feasible']);
    expect(hours[0].point.generators.pg[1]).toBeCloseTo(50, 4);
    expect(hours[1].point.generators.pg[1]).toBeCloseTo(52, 4);
    expect(hours[0].result.causes).toMatchObject([{ kind: 'short-capacity' }]);
  });

  it('counts as moved the MW of a unit that is out, and of those that make up for it', async () => {
    const grid = makeCase([slack(), bus(2, { pd: 100 })], [generator(1), generator(2)], [lossless(1, 2)]);
    const { result, point } = await restore(grid, [{ mw: [70, 30], unitsOut: [1] }]);
    expect(result.movedMw).toBeCloseTo(60, 4);
    expect([...point.generators.on]).toEqual([1, 0]);
  });

  it("follows the DC tool's flows where several points move equally", async () => {
    const buses = [slack({ pd: 100 }), bus(2), bus(3)];
    const grid = makeCase(buses, [generator(2), generator(3)], [lossless(2, 1), lossless(3, 1)]);
    const { result, point } = await restore(grid, [{ mw: [40, 40], flows: Float64Array.of(57, 43) }]);
    expect(result.movedMw).toBeCloseTo(20, 4);
    expect(point.generators.pg[0]).toBeCloseTo(57, 1);
  });

  it('leaves a unit below its minimum where the schedule has it, and says so', async () => {
    const grid = makeCase(
      [slack(), bus(2, { pd: 30 })],
      [generator(1, { name: 'Coal', pmin: 50 })],
      [lossless(1, 2)],
    );
    const { result, summary } = await restore(grid, [{ mw: [30] }]);
    expect(result.verdict).toMatch(/^Feasible.* Outside the case's range of MW, as scheduled: unit Coal\.$/);
    expect(summary.hoursOutsideRange).toBe(1);
  });

  it('names in its verdict what the case holds but is not applied', async () => {
    const grid = { ...weakFeeder([], { qd: 0 }), unapplied: ['interface limits'] };
    expect((await restore(grid, [{ mw: [50] }])).result.verdict).toMatch(
      /^Feasible.*Not checked: interface limits\.$/,
    );
  });
});

describe('an hour that cannot be met', () => {
  it('gives the MVAr that are short, and a start that would do', async () => {
    const { result } = await restore(weakFeeder([peaker('Peaker')]), [{ mw: [50, 0] }]);
    expect(result.missingMvar).toEqual([{ bus: 2, mvar: expect.closeTo(60 - DELIVERABLE_MVAR, 3) }]);
    expect(result.verdict).toBe('Not feasible: 25 MVAr short at bus 2; starting Peaker would do.');
  });

  it('gives the MW that cannot be delivered, and the branch that binds', async () => {
    const grid = makeCase(
      [slack(), bus(2, { pd: 130 })],
      [generator(1)],
      [lossless(1, 2, { x: 0.001, rating: 100 })],
    );
    const { result } = await restore(grid, [{ mw: [130] }]);
    expect(result.unservedMw).toBeCloseTo(30, 2);
    expect(result.verdict).toBe(
      'Not feasible: 30 MW cannot be delivered to bus 2: branch 1 (1-2) is at its limit.',
    );
  });

  it('says when minimum outputs exceed the load', async () => {
    const grid = makeCase([slack(), bus(2, { pd: 60 })], [generator(1, { pmin: 80 })], [lossless(1, 2)]);
    const { result } = await restore(grid, [{ mw: [80] }]);
    expect(result.surplusMw).toBeCloseTo(20, 3);
    expect(result.causes).toMatchObject([{ kind: 'surplus' }]);
  });

  it("counts the hour's own load as unserved where an outage cuts it off, and starts a unit there", async () => {
    const grid = weakFeeder([peaker('Island', { pmax: 40 })], { qd: 10 });
    const hours = [{ mw: [25, 0], scale: 0.5, branchesOut: [0] }];
    const { result, point } = await restore(grid, hours);
    expect(result).toMatchObject({ status: 'not-feasible', unservedMw: expect.closeTo(25, 4) });
    expect(point.buses.vm[1]).toBe(0);
    expect((await restore(grid, hours, ['start'])).result).toMatchObject({
      status: 'feasible',
      started: ['Island'],
    });
  });

  it('stops no other hour, and is ranked by the hours of its cause', async () => {
    const hours = [1, 0.3, 1.2, NaN].map((scale) => ({ mw: [50 * scale], scale }));
    const { summary, hours: restored } = await restore(weakFeeder(), [...hours, { mw: [0] }]);
    expect(restored.map(({ result }) => result.status)).toEqual([
      'not-feasible',
      'feasible',
      'not-feasible',
      'failed',
      'not-feasible',
    ]);
    expect(restored[3].point).toBeUndefined();
    expect(summary.causes[0]).toMatchObject({ title: 'MVAr short at bus 2', hours: 2, worstHour: '3' });
  });
});

describe('what may be allowed', () => {
  it('starts one unit that is enough, with the least minimum output, and never wind or a unit that is out', async () => {
    const units = [
      peaker('Small', { pmin: 1, qmax: 15 }),
      peaker('Large', { pmin: 25 }),
      peaker('Right'),
      peaker('Wind', { pmin: 0, fuel: 'wind' }),
      peaker('Broken', { pmin: 2 }),
    ];
    const { result } = await restore(
      weakFeeder(units),
      [{ mw: [50, 0, 0, 0, 0, 0], unitsOut: [5] }],
      ['start'],
    );
    expect(result.started).toEqual(['Right']);
    expect(result.movedMw).toBeCloseTo(10, 3);
    expect(result.causes).toMatchObject([{ kind: 'short-mvar', resolved: true, remedies: ['Right'] }]);
  });

  it('switches a shunt without steps between 0 and its value', async () => {
    const grid = weakFeeder([], { qd: 0, bs: 100 });
    expect((await restore(grid, [{ mw: [50] }])).result.causes).toMatchObject([
      { kind: 'excess-mvar', bus: 2 },
    ]);
    const { result } = await restore(grid, [{ mw: [50] }], ['shunts']);
    const most = (400 * (1.05 ** 2 - Math.sqrt((1.05 * 0.95) ** 2 - 0.125 ** 2))) / 1.05 ** 2;
    expect(result.shuntMoves).toEqual([{ bus: 2, fromMvar: 100, toMvar: expect.closeTo(most, 2) }]);
  });

  it('ends on a real step, though the nearest one is not enough', async () => {
    const switchedShunt = { mvar: 0, settings: [0, 25, 50], continuous: false };
    const { result, point } = await restore(weakFeeder([], { switchedShunt }), [{ mw: [50] }], ['shunts']);
    expect(result.status).toBe('feasible');
    expect(point.buses.bs[1]).toBeCloseTo(50, 9);
  });

  it('moves a tap to one of its positions', async () => {
    const grid = weakFeeder([], {}, { tapRange: { min: 0.9, max: 1.1, positions: 17 } });
    const { result } = await restore(grid, [{ mw: [50] }], ['taps']);
    expect(result.status).toBe('feasible');
    const position = (result.tapMoves[0].to - 0.9) / 0.0125;
    expect(position).toBeCloseTo(Math.round(position), 9);
    expect(position).toBeLessThan(8);
  });
});

describe('a choice of hours', () => {
  const dated = ['2020-07-05 22:00', '2020-07-05 23:00', '2020-07-06 00:00', '2020-07-06 01:00'];

  it.each([
    ['2020-07-06', dated, [2, 3]],
    ['2020-07-05T23:00:00,4', dated, [1, 3]],
    ['2020-07-05 23:00..2020-07-06', dated, [1, 2, 3]],
    ['1-2', dated, [0, 1]],
    ['5364-5365', ['5363', '5364', '5365'], [1, 2]],
  ])('reads %s', (choice, ids, positions) => expect(selectHours(choice, ids)).toEqual(positions));

  it('names an hour that is not there', () => {
    expect(() => selectHours('2', ['5363', '5364'])).toThrow(
      'there is no hour "2"; the 2 hours run from 5363 to 5364',
    );
  });
});
