import { Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { mean } from '../../app/base/vectors.ts';
import { Adam } from '../../app/learn/adam.ts';
import { timesTransposed } from '../../app/learn/dense.ts';
import { buildBasis, featuresOf } from '../../app/learn/kernel-basis.ts';
import { fitPerceptron, predictWith } from '../../app/learn/perceptron.ts';
import { Random } from '../../app/base/random.ts';
import { chooseRidge, coefficientsFor, crossProducts, leaveOneOutErrors } from '../../app/learn/ridge.ts';
import { fitScaler, scale } from '../../app/learn/scaler.ts';
import { dot } from '../../app/sparse/vector.ts';
import { forSeeds, largestGap, normals } from '../support/random-grids.ts';

const randomTable = (random, rows, columns, spread = 1) =>
  Array.from({ length: rows }, () => normals(random, columns, spread));
const matrixOf = (table) => new Matrix(table.map((row) => [...row]));

describe('regression', () => {
  it('multiplies tables of any shape as ml-matrix does', async () => {
    await forSeeds((random) => {
      const [rows, columns, depth] = [0, 1, 2].map(() => 1 + Math.floor(8 * random.uniform()));
      const [left, right] = [rows, columns].map((count) => randomTable(random, count, depth));
      const expected = matrixOf(left).mmul(matrixOf(right).transpose());
      expect(matrixOf(timesTransposed(left, right)).sub(expected).abs().max()).toBeLessThan(1e-13);
    });
  });

  it.each([1, 3])('gives the errors that refitting without each block of %i does', async (length) => {
    const blocks = Array.from({ length: 12 }, (_, row) => Math.floor(row / length));
    await forSeeds((random) => {
      const features = randomTable(random, 12, 5);
      const targets = features.map((row) => Float64Array.of(row[0] - row[3] + 0.3 * random.normal()));
      const { lower } = chooseRidge(features, targets);
      const penalty = lower[0][0] ** 2 - crossProducts(features, features)[0][0];
      const refitted = features.map((row, left) => {
        const [others, wanted] = [features, targets].map((table) =>
          matrixOf(table.toSpliced(blocks[left] * length, length)),
        );
        const gram = others
          .transpose()
          .mmul(others)
          .add(Matrix.eye(5, 5, penalty));
        return targets[left][0] - dot(row, solve(gram, others.transpose().mmul(wanted)).getColumn(0));
      });
      const errors = leaveOneOutErrors(
        lower,
        coefficientsFor(lower, crossProducts(targets, features)),
        features,
        targets,
        blocks,
      );
      expect(
        largestGap(
          errors.map(([error]) => error),
          refitted,
        ),
      ).toBeLessThan(1e-9);
    });
  });

  it('gives a training input the same features when it comes again, and stops at the rank of a linear kernel', () => {
    const inputs = randomTable(new Random(1), 30, 4, 0.5);
    for (const [curvature, rank] of [
      [0, 5],
      [0.01, 20],
    ]) {
      const { basis, features } = buildBasis(inputs, { curvature, firstCurved: 1 }, 20);
      expect(basis.landmarks).toHaveLength(rank);
      inputs.forEach((input, row) =>
        expect(largestGap(featuresOf(basis, input), features[row])).toBeLessThan(1e-8),
      );
    }
  });

  it('drops constant and absent inputs, and clips wild ones', () => {
    const scaler = fitScaler([Float64Array.of(1, 5, 0), Float64Array.of(3, 5 + 1e-9, NaN)]);
    expect([...scaler.kept]).toEqual([0]);
    expect(scale(scaler, Float64Array.of(1e6, 0, 0))).toEqual(scale(scaler, Float64Array.of(4, 0, 0)));
  });
});

describe('Adam', () => {
  it('first moves each parameter by the learning rate, whatever the size of its gradient', () => {
    const parameters = Float64Array.of(1, 1, 1);
    new Adam(3, 1e-16).step(parameters, Float64Array.of(1e-6, -50, 0), 0.1);
    expect(largestGap(parameters, [0.9, 1.1, 1])).toBeLessThan(1e-9);
  });
});

describe('the perceptron', () => {
  it('learns a kink that no linear model can', () => {
    const random = new Random(1);
    const kink = (input) => Float64Array.of(Math.abs(input[0] - input[1]) - 0.5);
    const [inputs, unseen] = [300, 100].map((count) => randomTable(random, count, 3, 0.6));
    const perceptron = fitPerceptron(inputs, inputs.map(kink), random);
    const squares = (predict) => mean(unseen.map((input) => (predict(input) - kink(input)[0]) ** 2));
    expect(squares((input) => predictWith(perceptron, input)[0])).toBeLessThan(0.01 * squares(() => 0));
  });
});
