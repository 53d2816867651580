// Each rule of what may move in an hour, on the smallest grid that shows it.
import { describe, expect, it } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { scheduleVerdict } from '../../app/report/schedule-verdict.ts';
import { HourRestorer } from '../../app/schedule/hour-restorer.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { lossless, peaker, restore, scheduleOf, slack, weakFeeder } from './small-schedules.ts';

const behindFullLine = (units, load = {}, more = []) =>
  makeCase([slack(), bus(2, { pd: 130, ...load })], units, [
    lossless(1, 2, { x: 0.001, rating: 100 }),
    ...more,
  ]);

describe('the rules of an hour', () => {
  it('leaves open a branch that the case has open', async () => {
    const grid = behindFullLine([generator(1)], {}, [lossless(1, 2, { x: 0.001, inService: false })]);
    const { result, point } = await restore(grid, [{ mw: [130] }]);
    expect(result.unservedMw).toBeCloseTo(30, 2);
    expect([...point.branches.closed]).toEqual([1, 0]);
  });

  it('starts storage only if the user says that it may', async () => {
    const startsOf = async (fields) =>
      (await restore(weakFeeder([peaker('Store', fields)]), [{ mw: [50, 0] }], ['start'])).result.started;
    expect(await startsOf({ fuel: 'Storage' })).toEqual([]);
    expect(await startsOf({ fuel: 'Storage', operation: { mayStart: true } })).toEqual(['Store']);
  });

  it('starts a generator that only the case has in service, unless the user says not', async () => {
    const startsOf = async (fields, rules = {}) => {
      const [grid, hours] = [weakFeeder([peaker('Unlisted', fields)]), [{ mw: [50, 0] }]];
      const schedule = { ...scheduleOf(grid, hours), listed: Uint8Array.of(1, 0) };
      return (await restore(grid, hours, { allow: ['start'], schedule, ...rules })).result.started;
    };
    expect(await startsOf({})).toEqual(['Unlisted']);
    expect(await startsOf({ inService: false })).toEqual([]);
    expect(await startsOf({}, { standby: 'listed' })).toEqual([]);
    expect(await startsOf({ operation: { mayStart: false } })).toEqual([]);
  });

  it('keeps a DC line at its schedule', async () => {
    const end = (at, side) =>
      generator(at, { pmin: -90, pmax: 90, dcLine: { line: 'DC', side, fixedLoss: 0, lossRate: 0 } });
    const { result, point } = await restore(behindFullLine([generator(1), end(1, 'from'), end(2, 'to')]), [
      { mw: [130, -10, 10] },
    ]);
    expect(result.unservedMw).toBeCloseTo(20, 2);
    expect([...point.generators.pg.slice(1)]).toEqual([expect.closeTo(-10, 6), expect.closeTo(10, 6)]);
  });

  it('counts as curtailed the renewables that go down, and no others', async () => {
    const grid = behindFullLine([generator(1, { fuel: 'wind' }), generator(2, { fuel: 'solar' })]);
    const { result, summary } = await restore(grid, [{ mw: [120, 10], available: [NaN, 80] }]);
    expect([result.curtailedMw, summary.curtailedMwh]).toEqual([
      expect.closeTo(20, 2),
      expect.closeTo(20, 2),
    ]);
  });

  it('sheds load with its MVAr', async () => {
    const { result, point } = await restore(behindFullLine([generator(1)], { pd: 160, qd: 120 }), [
      { mw: [160] },
    ]);
    expect(result.unservedMw).toBeCloseTo(160 - 0.8 * 100, 0);
    expect(point.branches.qt[0] / point.branches.pt[0]).toBeCloseTo(0.75, 4);
    const grid = behindFullLine([generator(1)], { pd: 160, qd: 120 });
    const { served } = new HourRestorer({ case: grid, listed: Uint8Array.of(1) }).move(
      scheduleOf(grid, [{ mw: [160] }]).hour(0),
    );
    expect(served[3] / served[1]).toBeCloseTo(0.75, 9);
  });

  it("fails an hour whose point does not hold, whatever the solver's word", () => {
    const grid = weakFeeder([], { qd: 0 });
    const tooHigh = (_, move) => {
      const rows = new AcEquations(move.network).evaluate(move.rows.slice(0, 4).fill(1.2, 1, 2));
      return { move: { ...move, rows }, amend: (result) => result };
    };
    const restorer = new HourRestorer({ case: grid, listed: Uint8Array.of(1) }, tooHigh);
    const { result, point } = restorer.restore(scheduleOf(grid, [{ mw: [50] }]).hour(0));
    expect(result.verdict).toMatch(/^Not restored: the solver's point does not hold/);
    expect([result.status, point]).toEqual(['failed', undefined]);
  });

  it('gives the MW into shunts apart from the losses', async () => {
    const grid = makeCase([slack(), bus(2, { pd: 100, gs: 4 })], [generator(1)], [branch(1, 2)]);
    const { result, point } = await restore(grid, [{ mw: [100] }]);
    expect(result.lossesMw).toBeCloseTo(point.branches.pf[0] + point.branches.pt[0], 9);
    expect(result.shuntMw).toBeCloseTo(4 * point.buses.vm[1] ** 2, 9);
  });

  it("keeps a generator's range with the hour", async () => {
    const grid = behindFullLine([generator(1), generator(2, { fuel: 'wind', pmax: 100 })]);
    const { point } = await restore(grid, [{ mw: [90, 40], available: [NaN, 50] }]);
    expect([...point.generators.pmax]).toEqual([500, 50]);
  });

  it('says so where a generator of unknown fuel was raised', async () => {
    const pointsWith = async (fields) => {
      const grid = makeCase([slack(), bus(2, { pd: 100 })], [generator(1, fields)], [branch(1, 2)]);
      return scheduleVerdict((await restore(grid, [{ mw: [100] }])).summary).points.join(' ');
    };
    expect(await pointsWith({})).toMatch(/Fuels are unknown.*--units/);
    expect(await pointsWith({ fuel: 'coal' })).not.toContain('Fuels');
  });
});
