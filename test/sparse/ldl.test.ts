import * as fc from 'fast-check';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { Random } from '../../app/base/random.ts';
import { LdlFactor } from '../../app/sparse/ldl.ts';
import { multiplySymmetric, PatternBuilder } from '../../app/sparse/pattern.ts';
import { RefinedSolver } from '../../app/sparse/refinement.ts';
import { analysePattern } from '../../app/sparse/symbolic.ts';
import { maxAbs } from '../../app/sparse/vector.ts';

/** Scattered entries plus a few dense blocks, with a dominant diagonal of mixed signs. */
function randomSystem({ seed, size, density, blocks }) {
  const random = new Random(seed);
  const dense = Matrix.zeros(size, size);
  const builder = new PatternBuilder(size);
  const values = [];
  const indices = [...Array(size).keys()];
  const add = (row, column) => {
    const value = random.normal();
    const slot = random.uniform() < 0.5 ? builder.slot(row, column) : builder.newSlot(column, row);
    values[slot] = (values[slot] ?? 0) + value;
    dense.set(row, column, dense.get(row, column) + value).set(column, row, dense.get(row, column));
  };
  const fill = (members, share) =>
    members.forEach((row, rank) =>
      members.slice(0, rank).forEach((column) => random.uniform() < share && add(row, column)),
    );
  fill(indices, density / size);
  for (let block = 0; block < blocks; block++)
    fill(random.shuffled(indices).slice(0, random.uniform() * size * 0.7), 1);
  const signs = Int8Array.from(indices, () => (random.uniform() < 0.6 ? 1 : -1));
  for (const row of indices) {
    values[row] = signs[row] * dense.getRow(row).reduce((sum, value) => sum + Math.abs(value), 0.5);
    dense.set(row, row, values[row]);
  }
  const rightSide = Float64Array.from(indices, () => random.normal());
  return { dense, pattern: builder.build(), values: Float64Array.from(values), signs, rightSide, random };
}

const systems = fc
  .record({
    seed: fc.nat(),
    size: fc.integer({ min: 1, max: 90 }),
    density: fc.integer({ min: 0, max: 6 }),
    blocks: fc.integer({ min: 0, max: 3 }),
  })
  .map(randomSystem);
const forAllSystems = (check) => fc.assert(fc.property(systems, check), { seed: 1, numRuns: 60 });
const distance = (vector, column) => maxAbs(vector.map((value, row) => value - column.get(row, 0)));
const denseSolution = (dense, rightSide) => solve(dense, Matrix.columnVector([...rightSide]));

function twoByTwo(first, offDiagonal, second) {
  const builder = new PatternBuilder(2);
  builder.slot(0, 1);
  const factor = new LdlFactor(analysePattern(builder.build(), Int32Array.of(0, 1)));
  return { factor, values: Float64Array.of(first, second, offDiagonal) };
}

describe('a symmetric pattern', () => {
  it('gives an entry and its mirror image one slot, after the diagonal', () => {
    const builder = new PatternBuilder(3);
    expect([builder.slot(2, 2), builder.slot(0, 2), builder.slot(2, 0), builder.slot(1, 0)]).toEqual([
      2, 3, 3, 4,
    ]);
  });

  it('refuses an entry outside the matrix', () => {
    expect(() => new PatternBuilder(3).slot(3, 0)).toThrow(RangeError);
  });

  it('multiplies like a dense matrix', async () => {
    await forAllSystems(({ dense, pattern, values, rightSide }) => {
      const product = new Float64Array(pattern.size);
      multiplySymmetric(pattern, values, rightSide, product);
      expect(distance(product, dense.mmul(Matrix.columnVector([...rightSide])))).toBeLessThan(1e-11);
    });
  });
});

describe('the LDL factorisation', () => {
  it('solves like a dense solver in any order, also when it is used again', async () => {
    await forAllSystems(({ dense, pattern, values, rightSide, random }) => {
      const expected = denseSolution(dense, rightSide);
      for (const order of [undefined, Int32Array.from(random.shuffled([...rightSide.keys()]))]) {
        const factor = new LdlFactor(analysePattern(pattern, order));
        factor.factor(values.map(() => NaN));
        factor.factor(values);
        const solution = rightSide.slice();
        factor.solve(solution, solution);
        expect(distance(solution, expected)).toBeLessThan(1e-11);
      }
    });
  });

  it('counts the signs of the eigenvalues', async () => {
    await forAllSystems(({ dense, pattern, values }) => {
      const eigenvalues = new EigenvalueDecomposition(dense).realEigenvalues;
      const positive = eigenvalues.filter((value) => value > 0).length;
      expect(new LdlFactor(analysePattern(pattern)).factor(values)).toEqual({
        positive,
        negative: pattern.size - positive,
        singular: 0,
        replaced: 0,
      });
    });
  });

  it('reports a singular matrix', () => {
    const { factor, values } = twoByTwo(1, 2, 4);
    expect(factor.factor(values).singular).toBe(1);
  });

  it('replaces a pivot of the wrong sign', () => {
    const { factor, values } = twoByTwo(-1, 0, -4);
    const inertia = factor.factor(values, {
      signs: Int8Array.of(1, -1),
      dynamic: { threshold: 1e-13, replacement: 0.5 },
    });
    const solution = Float64Array.of(1, 1);
    factor.solve(solution, solution);
    expect(inertia).toEqual({ positive: 1, negative: 1, singular: 0, replaced: 1 });
    expect([...solution]).toEqual([2, -0.25]);
  });
});

describe('iterative refinement', () => {
  it('removes the error of a static shift', async () => {
    await forAllSystems(({ dense, pattern, values, signs, rightSide }) => {
      const factor = new LdlFactor(analysePattern(pattern));
      factor.factor(values, { signs, shift: 1e-3 });
      const expected = denseSolution(dense, rightSide);
      const solution = new Float64Array(pattern.size);
      factor.solve(rightSide, solution);
      expect(distance(solution, expected)).toBeGreaterThan(1e-9);
      expect(new RefinedSolver(factor).solve(values, rightSide, solution)).toBeLessThan(1e-12);
      expect(distance(solution, expected)).toBeLessThan(1e-10);
    });
  });

  it('solves a saddle point whose first pivot is zero', () => {
    const { factor, values } = twoByTwo(0, 2, 1);
    factor.factor(values, { signs: Int8Array.of(-1, 1), shift: 1e-8 });
    const solution = new Float64Array(2);
    new RefinedSolver(factor).solve(values, Float64Array.of(6, 5), solution);
    expect(solution[0]).toBeCloseTo(1, 11);
    expect(solution[1]).toBeCloseTo(3, 11);
  });
});
