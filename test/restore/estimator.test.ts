import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { assess } from '../../app/grid/assess.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { ROW_QUANTITIES, rowLayout, rowsOf, stateLoss } from '../../app/grid/rows.ts';
import { Random } from '../../app/base/random.ts';
import { Estimator } from '../../app/restore/estimator.ts';
import { GeneralFit } from '../../app/restore/general-fit.ts';
import { LeastSquares } from '../../app/restore/least-squares.ts';
import { fuse } from '../../app/restore/measurements.ts';
import { HOLDS } from '../../app/restore/methods.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import {
  exactPoint,
  forSeeds,
  largestGap,
  normals,
  randomCase,
  randomPoint,
} from '../support/random-grids.ts';

const noisy = (random, values, spread) => values.map((value) => value + spread * random.normal());
const randomTrust = (random, length, bias = 1e-3) => ({
  weights: normals(random, length).map(Math.exp),
  biases: normals(random, length, bias),
});

function only(network, values, quantities) {
  const rows = values.slice();
  for (const quantity of ROW_QUANTITIES)
    if (!quantities.includes(quantity)) rowsOf(rowLayout(network), quantity, rows).fill(NaN);
  return rows;
}

/** The stacked problem's objective, with no fusion. */
function objectiveOf(network, sources, trusts) {
  const equations = new AcEquations(network);
  return (state) => {
    const values = equations.evaluate(state);
    const part = (rows, { weights, biases }) =>
      rows.reduce(
        (sum, value, row) => sum + (weights[row] * (value + biases[row] - values[row]) ** 2) / 2,
        0,
      );
    return sources.reduce((sum, rows, source) => sum + part(rows, trusts[source]), 0);
  };
}

/**
 * Newton's step on the stacked problem, its Hessian by central differences of H^T W r. It leaves out the reference
 * angle, which in a random case is the first.
 */
function denseNewtonStep(network, sources, trusts, state) {
  const equations = new AcEquations(network);
  const free = [...state.keys()].toSpliced(network.buses.count, 1);
  const descent = (at) => {
    const pullOn = (value, row) =>
      sources.reduce(
        (sum, rows, source) =>
          sum + trusts[source].weights[row] * (rows[row] + trusts[source].biases[row] - value),
        0,
      );
    const product = new Float64Array(state.length);
    equations.multiplyTransposed(equations.evaluate(at).map(pullOn), product);
    return Matrix.columnVector(free.map((index) => product[index]));
  };
  const hessian = free.map((index) => {
    const [behind, ahead] = [-1e-6, 1e-6].map((by) => descent(state.with(index, state[index] + by)));
    return behind.sub(ahead).div(2e-6).getColumn(0);
  });
  return solve(new Matrix(hessian), descent(state)).getColumn(0);
}

/** A random point that lies just inside tight limits of every kind, so that noise breaks some. */
function tightPoint(random) {
  const grid = randomCase(random);
  const { network, state, values, solution } = randomPoint(random, grid);
  const { va, pf, qf, pt, qt } = rowLayout(network);
  grid.buses.forEach((row, index) =>
    Object.assign(row, { vmin: state[index] - 1e-3, vmax: state[index] + 2e-3 }),
  );
  grid.generators.forEach((unit, index) => {
    unit.pmax = 100 * solution[state.length + index] + 0.05;
    unit.qmin = 100 * solution[state.length + grid.generators.length + index] - 0.05;
  });
  grid.branches.forEach((line, index) => {
    const flow = (p, q) => Math.hypot(values[p + index], values[q + index]);
    const { from, to } = network.branches;
    line.rating = 100 * Math.max(flow(pf, qf), flow(pt, qt)) + 0.05;
    line.angleMax = ((values[va + from[index]] - values[va + to[index]] + 1e-4) * 180) / Math.PI;
  });
  return exactPoint(buildNetwork(grid), state);
}

describe('Algorithm 1', () => {
  it.each([
    [ROW_QUANTITIES],
    [['vm', 'p', 'q', 'pf', 'qf', 'pt', 'qt']],
    [['vm', 'va']],
    [['vm', 'p']],
    [['vm', 'pt']],
  ])('recovers the state from exact %j', async (quantities) => {
    await forSeeds((random) => {
      const { network, state, values, loads } = randomPoint(random);
      for (const hold of HOLDS) {
        const measurements = fuse([only(network, values, quantities)]);
        const estimate = new Estimator(network).estimate({ measurements, loads, hold });
        expect(largestGap(estimate.values, state)).toBeLessThan(1e-6);
      }
    }, 10);
  });

  it('minimises the stacked objective of several weighted, biased sources', async () => {
    await forSeeds((random) => {
      const { network, values, loads } = randomPoint(random);
      const sources = [0.01, 0.05, 0.1].map((spread) => noisy(random, values, spread));
      const trusts = sources.map(() => randomTrust(random, values.length));
      const estimate = new Estimator(network).estimate({
        measurements: fuse(sources, trusts),
        loads,
        hold: 'none',
      });
      const remaining = denseNewtonStep(
        network,
        sources,
        trusts,
        estimate.values.slice(0, 2 * network.buses.count),
      );
      expect(Math.max(...remaining.map(Math.abs))).toBeLessThan(1e-6);
    }, 8);
  });

  it('has second derivatives that agree with finite differences', async () => {
    await forSeeds((random) => {
      const { network, state, values } = randomPoint(random);
      const [rows, trust] = [noisy(random, values, 0.02), randomTrust(random, values.length)];
      const problem = new LeastSquares(network);
      problem.pose(fuse([rows], [trust]));
      problem.linearise(state);
      // A solve with all states frozen sets the injections' multipliers to their weighted residuals.
      problem.factorExact(1e30);
      problem.solve();
      problem.factorExact(0);
      problem.solve();
      const step = [...problem.step].toSpliced(network.buses.count, 1);
      expect(largestGap(step, denseNewtonStep(network, [rows], [trust], state))).toBeLessThan(
        1e-5 * problem.solve(),
      );
    }, 8);
  });

  it('names the buses that the data cannot determine', () => {
    const grid = makeCase(
      [1, 2, 3, 4].map((id) => bus(id)),
      [generator(1)],
      [branch(1, 2), branch(2, 3), branch(3, 4)],
    );
    const { network, values, loads } = randomPoint(new Random(1), grid);
    const rows = only(network, values, ['vm', 'pf']);
    rows[rowLayout(network).pf + 1] = NaN;
    const estimate = new Estimator(network).estimate({ measurements: fuse([rows]), loads, hold: 'none' });
    expect(estimate).toMatchObject({
      converged: false,
      reason: 'the data do not determine the voltage at buses 3, 4',
    });
  });

  it('does not depend on what it solved before', () => {
    const random = new Random(4);
    const { network, values, loads } = tightPoint(random);
    const [first, second] = [0, 1].map(() => ({
      measurements: fuse([noisy(random, values, 0.02)]),
      loads,
      hold: 'limits',
    }));
    const used = new Estimator(network);
    used.estimate(first);
    expect(used.estimate(second)).toEqual(new Estimator(network).estimate(second));
  });
});

describe('holds', () => {
  it('meet the loads, then the limits too, each at the price of a worse fit but never worse than the truth', async () => {
    let limitsMattered = 0;
    await forSeeds((random) => {
      const { network, state, values, loads } = tightPoint(random);
      const [rows, trust] = [noisy(random, values, 0.02), randomTrust(random, values.length)];
      const objective = objectiveOf(network, [rows], [trust]);
      const [free, onLoads, inLimits] = HOLDS.map((hold) => {
        const fit = new Estimator(network).estimate({
          measurements: fuse([rows], [trust]),
          loads,
          hold,
        }).values;
        return {
          ...assess(network, fit, operatingPoint(network, fit, loads), loads),
          objective: objective(fit.slice(0, state.length)),
        };
      });
      expect(free.loadMismatchMva).toBeGreaterThan(0.01);
      expect(onLoads.loadMismatchMva).toBeLessThan(1e-4);
      expect(inLimits.violations).toEqual([]);
      const objectives = [
        free.objective,
        onLoads.objective,
        inLimits.objective + 1e-9,
        objective(state) + 2e-9,
      ];
      expect(objectives).toEqual(objectives.toSorted((a, b) => a - b));
      limitsMattered += Number(!onLoads.feasible);
    }, 60);
    expect(limitsMattered).toBeGreaterThan(50);
  });

  it('reach the same point by the barrier as by the general nonlinear solver', async () => {
    await forSeeds((random) => {
      const { network, state, values, loads } = tightPoint(random);
      const measurements = fuse([noisy(random, values, 0.02)], [randomTrust(random, values.length)]);
      const general = new Float64Array(state.length);
      expect(new GeneralFit(network).solve(measurements, loads, general).converged).toBe(true);
      const estimate = new Estimator(network).estimate({ measurements, loads, hold: 'limits' });
      expect(largestGap(estimate.values, general)).toBeLessThan(1e-5);
    });
  });
});

describe('the adjoint', () => {
  it.each(HOLDS)(
    'gives the gradients by weight and by bias that finite differences do, holding %s',
    async (hold) => {
      await forSeeds((random) => {
        const grid = randomCase(random, 10);
        const { state, values, loads } = randomPoint(random, grid);
        // A limit that binds by more than the noise, so that no difference step lets it go.
        grid.buses[1].vmax = state[1] - 2e-4;
        const network = buildNetwork(grid);
        const [rows, trust] = [noisy(random, values, 1e-4), randomTrust(random, values.length, 1e-5)];
        const estimator = new Estimator(network);
        const truth = noisy(random, state, 3e-3).with(grid.buses.length, 0);
        const fitWith = (used) =>
          estimator.differentiate({ measurements: fuse([rows], [used]), loads, hold }, truth);
        const { values: fitted, adjoint } = fitWith(trust);
        const gradient = {
          weights: adjoint.map((entry, row) => (rows[row] + trust.biases[row] - fitted[row]) * entry),
          biases: adjoint.map((entry, row) => trust.weights[row] * entry),
        };
        for (const [part, step] of [
          ['weights', 5e-3],
          ['biases', 2e-5],
        ]) {
          // Along the gradient itself, where an error in any large entry shows.
          const direction = gradient[part].map((entry) => entry / Math.hypot(...gradient[part]));
          const lossAt = (length) =>
            stateLoss(
              fitWith({ ...trust, [part]: trust[part].map((value, row) => value + length * direction[row]) })
                .values,
              truth,
            );
          const slope = (lossAt(step) - lossAt(-step)) / (2 * step);
          expect(slope / Math.hypot(...gradient[part])).toBeCloseTo(1, 1);
        }
      }, 10);
    },
  );
});
