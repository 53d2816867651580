import { describe, expect, it } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { PowerFlow } from '../../app/flow/power-flow.ts';
import { rowsOf } from '../../app/grid/rows.ts';
import { dot } from '../../app/sparse/vector.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { forSeeds, largestGap, normals, randomPoint } from '../support/random-grids.ts';

const flatStart = ({ buses }, state) =>
  state.map((value, index) => (index >= buses.count ? 0 : buses.units[index].length > 0 ? value : 1));

function scheduleOf({ network, values }) {
  const { layout } = new AcEquations(network);
  const holdsVoltage = Uint8Array.from(network.buses.units, (units) => Number(units.length > 0));
  return { p: rowsOf(layout, 'p', values).slice(), q: rowsOf(layout, 'q', values), holdsVoltage };
}

describe('h(x)', () => {
  it('gives the textbook flows of a lossless phase shifter with a tap', () => {
    const line = branch(1, 2, { r: 0, x: 0.25, tap: 1.05, shift: 10 });
    const network = buildNetwork(
      makeCase([bus(1, { type: 'reference' }), bus(2, { bs: 20 })], [generator(1)], [line]),
    );
    const [, , , , p1, p2, , q2, pf, qf, pt, qt] = new AcEquations(network).evaluate(
      Float64Array.of(1.02, 0.98, 0, -0.3),
    );
    const [inner, angle] = [1.02 / 1.05, 0.3 - Math.PI / 18];
    expect(pf).toBeCloseTo((inner * 0.98 * Math.sin(angle)) / 0.25, 12);
    expect(qf).toBeCloseTo((inner ** 2 - inner * 0.98 * Math.cos(angle)) / 0.25, 12);
    expect(qt).toBeCloseTo((0.98 ** 2 - inner * 0.98 * Math.cos(angle)) / 0.25, 12);
    expect(largestGap([p1, p2, pt, q2], [pf, -pf, -pf, qt - 0.2 * 0.98 ** 2])).toBeLessThan(1e-12);
  });

  it('has a Jacobian that agrees with finite differences, and with its own transpose', async () => {
    await forSeeds((random) => {
      const { network, state, values } = randomPoint(random);
      const equations = new AcEquations(network);
      const direction = normals(random, state.length);
      const at = (length) =>
        equations.evaluate(state.map((value, index) => value + length * direction[index])).slice();
      const [ahead, behind] = [at(1e-6), at(-1e-6), at(0)];
      const [change, pulled] = [new Float64Array(values.length), new Float64Array(state.length)];
      equations.multiply(direction, change);
      expect(
        largestGap(
          change,
          ahead.map((value, row) => (value - behind[row]) / 2e-6),
        ),
      ).toBeLessThan(1e-6);
      const rows = normals(random, values.length);
      equations.multiplyTransposed(rows, pulled);
      expect(dot(pulled, direction)).toBeCloseTo(dot(rows, change), 9);
    });
  });
});

describe('power flow', () => {
  it('finds the state that produced its schedule, in a few Newton steps', async () => {
    await forSeeds((random) => {
      const point = randomPoint(random);
      const state = flatStart(point.network, point.state);
      const outcome = new PowerFlow(point.network).solve(scheduleOf(point), state);
      expect(outcome.converged).toBe(true);
      expect(outcome.iterations).toBeLessThanOrEqual(5);
      expect(largestGap(state, point.state)).toBeLessThan(1e-8);
    });
  });

  it('shares a shortfall by participation', async () => {
    await forSeeds((random) => {
      const point = randomPoint(random);
      const schedule = scheduleOf(point);
      const participation = Float64Array.from(
        schedule.holdsVoltage,
        (holds) => holds * (0.5 + random.uniform()),
      );
      participation.forEach((share, index) => (schedule.p[index] -= 0.2 * share));
      const state = flatStart(point.network, point.state);
      expect(new PowerFlow(point.network).solve({ ...schedule, participation }, state).converged).toBe(true);
      expect(largestGap(state, point.state)).toBeLessThan(1e-8);
    });
  });

  it('does not converge on a load that the line cannot carry', () => {
    const network = buildNetwork(makeCase([bus(1), bus(2)], [generator(1)], [branch(1, 2, { x: 0.5 })]));
    const schedule = {
      p: Float64Array.of(0, -2),
      q: Float64Array.of(0, 0),
      holdsVoltage: Uint8Array.of(1, 0),
    };
    expect(new PowerFlow(network).solve(schedule, Float64Array.of(1, 1, 0, 0)).converged).toBe(false);
  });
});
