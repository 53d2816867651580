import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { solveOutage } from '../../app/run/outages/outages.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { largestGap } from '../support/random-grids.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const check = (grid, options = {}) => {
  const { result, point } = checkStoredCase(grid, { slack: 'single', ...options });
  return { ...result, ...point };
};
const to = (digits, ...values) => values.map((value) => expect.closeTo(value, digits));
const swing = (fields) => generator(1, { pmin: -900, qmin: -900, qmax: 900, ...fields });
const line = (from, end, x, r = 0.005) => branch(from, end, { r, x });
/** A swing bus that feeds one load. */
const feeder = (load, link = {}, units = []) =>
  makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 100, qd: 50, ...load })],
    [swing(), ...units],
    [branch(1, 2, link)],
  );

describe("PSS/E's answers", () => {
  const sharing = (limits) =>
    makeCase(
      [
        bus(1, { type: 'reference' }),
        bus(2, { type: 'pv' }),
        bus(3, { type: 'pv' }),
        bus(4),
        bus(5, { pd: 100, qd: 50 }),
      ],
      [
        swing(),
        ...[60, 40].map((reactiveShare, at) =>
          generator(at + 2, {
            pg: 80,
            qmax: limits[at],
            reactiveShare,
            regulates: { bus: 5, setpoint: 1.02 },
          }),
        ),
      ],
      [line(1, 2, 0.05), line(1, 3, 0.05), line(2, 4, 0.04), line(3, 4, 0.04), line(4, 5, 0.06)],
    );

  // PSS/E stops at a mismatch of 0.1 MVA, so its last digits are not exact. Bus 4 shows it: its voltage follows from
  // bus 5 and the load alone, yet PSS/E gives 1.05577 in one case and 1.05588 in the other.
  const EXACT_V4 = Math.hypot(1.02 + (0.005 + 0.5 * 0.06) / 1.02, (0.06 - 0.5 * 0.005) / 1.02);

  test.each([
    [[300, 300], [-270.65, 209.899, 139.932], [1.07615, 1.06209, 1.05577], -3.607, -57.136],
    [[20, 400], [-271.326, 20, 339.462], [1.03716, 1.10138, 1.05588], -3.6203, -56.117],
  ])('plants share a remote bus by RMPCT, within the limits %j', (limits, qg, vm, angle, mw) => {
    const { generators, buses } = check(sharing(limits));
    expect(largestGap(generators.qg, qg)).toBeLessThan(0.4);
    expect(largestGap(buses.vm.slice(1), vm)).toBeLessThan(2e-4);
    expect([buses.va[4], generators.pg[0]]).toEqual([expect.closeTo(angle, 2), expect.closeTo(mw, 1)]);
    expect([...buses.vm.slice(3)]).toEqual(to(8, EXACT_V4, 1.02));
    expect(generators.qg[1]).toBeCloseTo(Math.min(limits[0], 1.5 * generators.qg[2]), 5);
  });

  test('a remote bus that is out of reach leaves its plants at their limits', () => {
    const grid = sharing([40, 40]);
    grid.branches[4] = line(1, 5, 0.06);
    expect(check(grid)).toMatchObject({ converged: true, busesAtReactiveLimit: [2, 3] });
  });

  test('the swing bus passes its reactive limit, and that is reported', () => {
    const grid = makeCase(
      [bus(1, { type: 'reference' }), bus(2), bus(3, { pd: 80, qd: 60 })],
      [swing({ qmax: 20 })],
      [line(1, 2, 0.06), line(2, 3, 0.08)],
    );
    const { generators, buses, verdict } = check(grid);
    expect([generators.pg[0], generators.qg[0]]).toEqual(to(2, 81.264, 77.696));
    expect(buses.vm[2]).toBeCloseTo(0.88944, 5);
    expect(verdict).toContain('The swing bus 1 passes its reactive limit by 57.7 MVAr.');

    const helped = {
      ...grid,
      buses: grid.buses.with(1, bus(2, { type: 'pv' })),
      generators: [swing({ qmax: 20 }), generator(2, { vg: 0.96 })],
    };
    expect(check(helped).swingExcess).toMatchObject([{ bus: 1 }]);
    expect(check(helped, { slack: 'distributed' }).busesAtReactiveLimit).toEqual([1]);
  });

  test('a tap stops at the first step within its band', () => {
    const { branches, buses, movedDevices } = check(feeder({}, tapChanger(0.95, 1.03)), {
      controls: ['taps'],
    });
    expect([branches.tap[0], buses.vm[1]]).toEqual(to(5, 0.96667, 0.96782));
    expect(buses.va[1]).toBeCloseTo(-5.4448, 4);
    expect(movedDevices).toMatchObject([{ kind: 'taps', id: 1, from: 1, inBand: true, hunting: false }]);
  });
});

function tapChanger(low, high) {
  return {
    tapRange: { min: 0.9, max: 1.1, positions: 10 },
    control: { holds: 'voltage', bus: 2, low, high },
  };
}
const shunt = (settings, low, high, continuous = false) => ({
  switchedShunt: { mvar: 0, settings, continuous, control: { bus: 2, low, high } },
});
const ALL = { controls: ['all'] };

describe('devices', () => {
  test('are locked by default, and stay where they are within their bands', () => {
    expect(check(feeder({}, tapChanger(0.95, 1.03))).branches.tap[0]).toBe(1);
    expect(check(feeder(shunt([0, 20], 0.9, 1), tapChanger(0.9, 1)), ALL).movedDevices).toEqual([]);
  });

  test('stop at the end of their range', () =>
    expect(check(feeder(shunt([0, 5, 10], 1.1, 1.2), tapChanger(1.1, 1.2)), ALL).movedDevices).toMatchObject([
      { kind: 'taps', to: 0.9, inBand: false, hunting: false },
      { kind: 'shunts', to: 10, inBand: false, hunting: false },
    ]));

  test('that hunt are frozen on the nearer side, and named', () => {
    const { movedDevices, verdict } = check(feeder(shunt([0, 40, 80], 0.975, 0.98)), ALL);
    expect(movedDevices).toMatchObject([{ to: 40, hunting: true }]);
    expect(verdict).toContain('Frozen for hunting: shunt at bus 2.');
  });

  test.each([0.97, 0.974, 0.978, 0.982, 0.986])(
    'in parallel hunt around %f together, and are told apart',
    (low) => {
      const grid = feeder({ pd: 200, qd: 100 }, { ...tapChanger(low, low + 0.001), name: 'T' });
      const withTaps = (fields) => ({
        ...grid,
        branches: ['1', '2'].map((circuit) => ({ ...grid.branches[0], circuit, ...fields })),
      });
      const { buses, branches, verdict } = check(withTaps(), ALL);
      const distance = ({ vm }) => Math.abs(vm[1] - low - 0.0005);
      for (const step of [-0.2 / 9, 0.2 / 9])
        expect(distance(buses)).toBeLessThan(
          distance(check(withTaps({ tap: branches.tap[0] + step })).buses),
        );
      expect(verdict).toContain('tap of T (1-2 circuit 1), tap of T (1-2 circuit 2)');
    },
  );

  test.each([0.96, 0.97, 0.98, 0.99, 1])(
    'a tap that hunts around %f is asked again once a shunt has moved',
    (low) => {
      const grid = feeder(shunt([0, 5], 1.1, 1.2), tapChanger(low, low + 0.001));
      const { buses } = check(grid, ALL);
      const reachable = [...Array(10).keys()].map(
        (position) => check(feeder({ bs: 5 }, { tap: 0.9 + (0.2 * position) / 9 })).buses.vm[1],
      );
      const distance = (vm) => Math.abs(vm - low - 0.0005);
      expect(distance(buses.vm[1])).toBeCloseTo(Math.min(...reachable.map(distance)), 6);
    },
  );

  test('in parallel keep level', () => {
    const grid = feeder({ pd: 200, qd: 100 }, tapChanger(0.97, 1.03));
    const { tap } = check({ ...grid, branches: [grid.branches[0], grid.branches[0]] }, ALL).branches;
    expect([...tap]).toEqual(to(5, 0.94444, 0.94444));
  });

  test.each([
    [1, 1, 1],
    [0.98, 1.02, 0.98],
  ])('a continuous shunt with the band %f to %f holds %f', (low, high, vm) => {
    const grid = feeder(shunt([-50, 100], low, high, true));
    const { buses, movedDevices, status } = check(grid, { controls: ['svc'] });
    expect([buses.vm[1], movedDevices[0].to]).toEqual(to(5, vm, buses.bs[1]));
    expect(status).toBe('feasible');
    expect(check(feeder({ bs: buses.bs[1] })).buses.vm[1]).toBeCloseTo(vm, 5);
    expect(check(grid, { controls: ['shunts'] }).movedDevices).toEqual([]);
  });

  test('a continuous shunt keeps its range even without reactive limits', () =>
    expect(check(feeder(shunt([0, 20], 1, 1, true)), { ...ALL, qLimits: false }).buses.bs[1]).toBeCloseTo(
      20,
      5,
    ));

  test("`all` leaves locked what the case's own settings lock, and naming it does not", () => {
    const grid = { ...feeder(shunt([0, 40], 0.95, 1.05)), lockedControls: ['shunts'] };
    expect(check(grid, ALL)).toMatchObject({
      movedDevices: [],
      warnings: [expect.stringContaining('locks these controls: shunts')],
    });
    expect(check(grid, { controls: ['shunts'] }).movedDevices).toHaveLength(1);
  });

  const looped = (control, more) => {
    const grid = feeder({}, { control, ...more });
    return { ...grid, branches: [...grid.branches, branch(1, 2)] };
  };

  test('a phase shifter brings its MW into its band, before and after a contingency', () => {
    const grid = looped({ holds: 'mw', low: 19, high: 21, shiftMin: -30, shiftMax: 30 });
    grid.branches.push(branch(1, 2));
    const { result, intact, point } = solveOutage(grid, { id: 'x', branches: [2], units: [] }, ALL);
    expect([intact.branches.pf[0], point.branches.pf[0]]).toEqual(to(0, 20, 20));
    expect(result.movedDevices).toMatchObject([
      { from: intact.branches.shift[0], to: point.branches.shift[0] },
    ]);
  });

  test('a tap can hold its MVAr', () => {
    const grid = looped(
      { holds: 'mvar', low: -8, high: 8 },
      { tapRange: { min: 0.9, max: 1.1, positions: 33 } },
    );
    expect(Math.abs(check(grid, ALL).branches.qf[0])).toBeLessThan(8);
  });

  test.each(['single', 'distributed'])(
    'an area keeps its export at the metered end, with a %s slack',
    (slack) => {
      const twoAreas = (pmax) => ({
        ...feeder({ type: 'pv', area: 2 }, { meteredAtTo: true }, [generator(2, { pg: 20, pmax })]),
        interchanges: [{ area: 2, slackBus: 2, exportMw: 60, toleranceMw: 0.01 }],
        unapplied: ['area interchange schedules'],
      });
      const { branches, unapplied } = check(twoAreas(300), { ...ALL, slack });
      expect([branches.pt[0], unapplied]).toEqual([expect.closeTo(60, 1), []]);
      expect(check(twoAreas(130), { ...ALL, slack }).movedDevices).toMatchObject([
        { from: 20, to: 130, inBand: false },
      ]);
      expect(check(twoAreas(300), { slack }).unapplied).toHaveLength(1);
    },
  );
});

describe('without any flag', () => {
  test('a load follows its voltage, from the voltage at which it is stored', () => {
    const loadModel = { p: [0, 100, 0], q: [0, 0, 50] };
    const { buses, status, verdict } = check(feeder({ vm: 1.1, pd: 110, qd: 60.5, loadModel }));
    const vm = buses.vm[1];
    expect(verdict).toContain(`the loads draw ${(110 - 100 * vm).toFixed(1)} MW less than is stored`);
    expect([buses.pd[1], buses.qd[1]]).toEqual(to(6, 100 * vm, 50 * vm ** 2));
    expect(check(feeder({ pd: buses.pd[1], qd: buses.qd[1] })).buses.vm[1]).toBeCloseTo(vm, 7);
    expect(status).toBe('feasible');
  });

  test('a STATCOM regulates at a load bus, and at its limit gives a constant current', () => {
    const statcom = (qmax) => generator(2, { compensator: 'statcom', pmax: 0, qmin: -qmax, qmax, vg: 1.02 });
    expect(check(feeder({}, {}, [statcom(200)])).buses.vm[1]).toBeCloseTo(1.02, 8);
    expect(check(feeder({}, {}, [statcom(200)])).findings.map(({ kind }) => kind)).not.toContain(
      'unit-at-load-bus',
    );
    for (const qmax of [20, 75]) {
      const { buses, generators, status } = check(feeder({}, {}, [statcom(qmax)]));
      expect([generators.qg[1], status]).toEqual([expect.closeTo(qmax * buses.vm[1], 5), 'feasible']);
    }
  });

  test('each of several swing buses holds its voltage and its angle', () => {
    const grid = feeder({ type: 'reference', va: -2 }, {}, [generator(2, { vg: 1.01, qmax: 10 })]);
    const { buses, generators, branches, swingExcess } = check(grid);
    expect([buses.vm[1], buses.va[1], generators.pg[1]]).toEqual(to(6, 1.01, -2, 100 + branches.pt[0]));
    expect(swingExcess).toMatchObject([{ bus: 2 }]);
  });

  test('a condenser is not the slack', () => {
    const grid = feeder({ type: 'pv' }, { r: 0 }, [generator(2)]);
    grid.generators[0] = generator(1, { pmax: 0 });
    expect([...check(grid).generators.pg]).toEqual(to(6, 0, 100));
  });

  test.each([150, -150, 90, 180])('a flat start finds its way behind a shift of %i degrees', (shift) =>
    expect(check(feeder({}, { shift })).buses.vm[1]).toBeCloseTo(check(feeder({})).buses.vm[1], 7),
  );

  test('the lower of two solutions is never given, even where the case stores it', () => {
    // Both roots of V^4 - V^2 + (PX)^2 = 0, for PX = 0.48, are 0.8 and 0.6.
    const grid = feeder({ pd: 480, qd: 0, vm: 0.6, va: -53.13 }, { r: 0 });
    expect(check(grid).buses.vm[1]).toBeCloseTo(0.8, 7);
  });
});

test('line ratings can be taken as currents', () => {
  const loading = (link, options) => check(feeder({}, { rating: 120, ...link }), options).maxLoadingPct;
  const low = (grid) => ({ ...grid, generators: [swing({ vg: 0.95 })] });
  const [asMva, asCurrent] = [{}, { lineRatings: 'current' }].map(
    (options) => check(low(feeder({}, { rating: 120 })), options).maxLoadingPct,
  );
  expect(asCurrent).toBeCloseTo(asMva / 0.95, 6);
  expect(loading({ tap: 0.9 }, { lineRatings: 'current' })).toBe(loading({ tap: 0.9 }));
});

describe.skipIf(!hasShared)('public cases', () => {
  const read = (name, edit = (text) => text) =>
    readCase(Buffer.from(edit(readFileSync(sharedPath('controls', name), 'latin1')), 'latin1'), name);
  const distance = (stored, { buses }) =>
    Math.max(...stored.buses.map(({ vm }, row) => Math.abs(buses.vm[row] - vm)));

  test('WECC 240 finds its stored voltages from a flat start', () => {
    const name = 'wecc240_remote_v34.raw';
    const flat = (text) =>
      text.replace(/^( *\d+,'[^']{12}',(?:[^,]*,){5})[^,]*,[^,]*,(?=1\.1)/gm, '$11.0,0.0,');
    const erased = read(name, flat);
    expect(erased.buses.every(({ vm, va }) => vm === 1 && va === 0)).toBe(true);
    for (const unit of erased.generators) unit.qg = 0;
    expect(distance(read(name), check(erased))).toBeLessThan(1e-4);
  });

  test('eight swing buses', () => {
    const grid = read('texas3125_eight_swings.raw');
    expect(distance(grid, check(grid))).toBeLessThan(2e-4);
    expect(check(grid, { slack: 'distributed' }).converged).toBe(true);
  });
});
