import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { evaluate, packHermitian, sum } from '../../app/solvers/conic/affine.ts';
import { chordalCliques } from '../../app/solvers/conic/chordal.ts';
import { semidefiniteEigenvalues } from '../../app/solvers/conic/cones/hermitian.ts';
import { coneProduct } from '../../app/solvers/conic/cones/product.ts';
import { ConicModel } from '../../app/solvers/conic/model.ts';
import { ConicSolver } from '../../app/solvers/conic/solver.ts';
import { multiplyRows, transpose } from '../../app/solvers/conic/sparse-rows.ts';
import { addScaled, dot, maxAbs } from '../../app/sparse/vector.ts';
import { forSeeds, largestGap, normals, randomEdges } from '../support/random-grids.ts';

const LAYOUT = { zero: 2, linear: 4, secondOrder: [2, 3, 5], semidefinite: [1, 2, 4] };
const ROWS = 37;
const VARIABLES = 8;

const solve = (problem, settings?) => new ConicSolver(problem, settings).solve(problem.rightSide);

function solveModel(write) {
  const model = new ConicModel();
  const watched = write(model, model.variable(), model.variable());
  const result = solve(model.build());
  return { ...result, values: result.x && watched?.map((value) => evaluate(value, result.x)) };
}

function times(matrix, vector) {
  const product = new Float64Array(matrix.starts.length - 1);
  multiplyRows(matrix, vector, product);
  return product;
}

/** By way of the real embedding [A -B; B A], which has each eigenvalue of A + jB twice. */
function oracleEigenvalues(packed) {
  const order = Math.sqrt(packed.length);
  const embedded = Matrix.zeros(2 * order, 2 * order);
  const set = (row, column, value) => embedded.set(row, column, value).set(column, row, value);
  for (let row = 0; row < order; row++) {
    for (let column = 0; column <= row; column++) {
      const at = row * row + 2 * column;
      const [real, imaginary] =
        column < row ? [packed[at] * Math.SQRT1_2, packed[at + 1] * Math.SQRT1_2] : [packed[at], 0];
      set(row, column, real);
      set(order + row, order + column, real);
      set(order + row, column, imaginary);
      set(order + column, row, -imaginary);
    }
  }
  return new EigenvalueDecomposition(embedded).realEigenvalues
    .filter((_, index) => index % 2)
    .sort((a, b) => b - a);
}

/** The least eigenvalue over the cones of LAYOUT, found without the solver's own code. */
function margin(vector) {
  let end = LAYOUT.zero;
  const take = (count) => vector.slice(end, (end += count));
  return Math.min(
    ...take(LAYOUT.linear),
    ...LAYOUT.secondOrder.map(take).map(([head, ...tail]) => head - Math.hypot(...tail)),
    ...LAYOUT.semidefinite.flatMap((order) => oracleEigenvalues(take(order * order))),
  );
}

function interior(random) {
  const vector = normals(random, ROWS);
  const centre = new Float64Array(ROWS);
  coneProduct(LAYOUT).writeCentre(centre);
  addScaled(vector, 0.5 - margin(vector), centre);
  return vector;
}

/** Dense, with a point inside the primal cones and one inside the dual cones: so it has a solution. */
function solvableProblem(random) {
  const matrix = {
    starts: Int32Array.from({ length: ROWS + 1 }, (_, row) => row * VARIABLES),
    columns: Int32Array.from({ length: ROWS * VARIABLES }, (_, entry) => entry % VARIABLES),
    values: normals(random, ROWS * VARIABLES),
  };
  const rightSide = interior(random).fill(0, 0, LAYOUT.zero);
  addScaled(rightSide, 1, times(matrix, normals(random, VARIABLES)));
  const linear = times(transpose(matrix, VARIABLES), interior(random)).map((value) => -value);
  const quadratic = normals(random, VARIABLES).map((value) => Math.max(0, value));
  return { quadratic, linear, constant: 3, matrix, rightSide, cones: LAYOUT };
}

describe('the cones', () => {
  function scaledAtRandom(random) {
    const cones = coneProduct(LAYOUT);
    const [slack, dual] = [interior(random), interior(random)].map((vector) =>
      vector.fill(0, 0, LAYOUT.zero),
    );
    const point = new Float64Array(ROWS);
    expect(cones.rescale(slack, dual, point)).toBe(true);
    const apply = (operation, vector) => {
      const out = new Float64Array(ROWS);
      cones[operation](vector, out);
      return out;
    };
    return { cones, slack, dual, point, apply };
  }

  it('scale slack and dual to the same point', () =>
    forSeeds((random) => {
      const { slack, dual, point, apply } = scaledAtRandom(random);
      expect(largestGap(apply('scaleSlack', slack), point)).toBeLessThan(1e-10);
      expect(largestGap(apply('unscaleDual', point), dual)).toBeLessThan(1e-10);
    }));

  it('write the weights of that scaling', () =>
    forSeeds((random) => {
      const { cones, apply } = scaledAtRandom(random);
      const weights = new Float64Array(ROWS * ROWS);
      const count = cones.writeWeights(weights, 0);
      const expected = [];
      let first = LAYOUT.zero;
      for (const size of cones.sizes.slice(LAYOUT.zero)) {
        for (let row = first; row < first + size; row++) {
          const unit = new Float64Array(ROWS).fill(1, row, row + 1);
          expected.push(...apply('unscaleDual', apply('scaleSlack', unit)).slice(first, row + 1));
        }
        first += size;
      }
      expect(count).toBe(expected.length);
      expect(largestGap(weights, expected)).toBeLessThan(1e-10);
    }));

  it('stop a step at their boundary', () =>
    forSeeds((random) => {
      const { cones, point } = scaledAtRandom(random);
      const step = normals(random, ROWS, 5);
      const length = cones.stepLimit(point, step, 100);
      const marginAt = (share) => margin(point.map((value, row) => value + share * length * step[row]));
      expect(marginAt(0.999)).toBeGreaterThan(0);
      expect(marginAt(1.01)).toBeLessThan(0);
    }));

  it('find the eigenvalues that ml-matrix does', () =>
    forSeeds((random) => {
      const packed = interior(random).slice(-16);
      expect(largestGap(semidefiniteEigenvalues(packed), oracleEigenvalues(packed))).toBeLessThan(1e-10);
    }));
});

describe('the conic solver', () => {
  it('meets the optimality conditions of random problems with every kind of cone', () =>
    forSeeds((random) => {
      const problem = solvableProblem(random);
      const { status, x, dual, objective } = solve(problem);
      expect(status).toBe('optimal');
      const slack = times(problem.matrix, x).map((value, row) => problem.rightSide[row] - value);
      const gradient = x.map((value, column) => problem.quadratic[column] * value + problem.linear[column]);
      expect(objective).toBeCloseTo(3 + (dot(gradient, x) + dot(problem.linear, x)) / 2, 8);
      addScaled(gradient, 1, times(transpose(problem.matrix, VARIABLES), dual));
      expect(maxAbs(gradient)).toBeLessThan(1e-6);
      expect(maxAbs(slack.slice(0, LAYOUT.zero))).toBeLessThan(1e-7);
      expect(Math.min(margin(slack), margin(dual))).toBeGreaterThan(-1e-7);
      expect(Math.abs(dot(slack, dual))).toBeLessThan(1e-5);
    }));

  it('proves random problems infeasible, with a certificate that checks', () =>
    forSeeds((random) => {
      const problem = solvableProblem(random);
      // The first two inequalities come to contradict each other.
      const { values } = problem.matrix;
      const row = LAYOUT.zero;
      values.set(
        values.slice(row * VARIABLES, (row + 1) * VARIABLES).map((value) => -value),
        (row + 1) * VARIABLES,
      );
      problem.rightSide[row + 1] = -problem.rightSide[row] - 0.1;
      const { status, certificate } = solve(problem);
      expect(status).toBe('infeasible');
      expect(dot(problem.rightSide, certificate)).toBeCloseTo(-1, 9);
      expect(maxAbs(times(transpose(problem.matrix, VARIABLES), certificate))).toBeLessThan(1e-6);
      expect(margin(certificate)).toBeGreaterThan(0);
    }));

  it('finds the ray of an unbounded problem', () => {
    const { status, certificate } = solveModel((model, x, y) => {
      model.normAtMost([x, sum(1)], y);
      model.addCost(sum([-2, x], y));
    });
    const [x, y] = certificate;
    expect(status).toBe('unbounded');
    expect(y - 2 * x).toBeCloseTo(-1, 9);
    expect(y).toBeGreaterThan(Math.abs(x));
  });

  it('does not call a problem unbounded that curvature bounds', () => {
    const { values } = solveModel((model, x, y) => {
      model.equal(x, y);
      model.addCost([-1, x]);
      model.addSquareCost(1e-3, y);
      return [x];
    });
    expect(values[0]).toBeCloseTo(500, 4);
  });

  it('does not call a problem infeasible whose solution is far away', () => {
    const { status, objective } = solveModel((model, x, y) => {
      model.equal(x, 1e8);
      model.atLeast(y, x);
      model.addCost(y);
    });
    expect(status).toBe('optimal');
    expect(objective / 1e8).toBeCloseTo(1, 7);
  });

  it('takes repeated equalities, and proves contradictory ones infeasible', () => {
    const twice = (total) =>
      solveModel((model, x, y) => {
        model.equal(sum(x, y), 1);
        model.equal(sum(x, y), total);
        model.between(x, 0, 5);
        model.addCost(y);
      });
    expect(twice(1).objective).toBeCloseTo(-4, 6);
    expect(twice(2).status).toBe('infeasible');
  });

  it('finds the largest eigenvalue of a complex matrix', () => {
    const { values } = solveModel((model, bound) => {
      const entry = (row, column) => ({ real: row === column ? sum(bound, -2) : sum(3), imaginary: sum(4) });
      model.positiveSemidefinite(packHermitian(2, entry));
      model.addCost(bound);
      return [bound];
    });
    expect(values[0]).toBeCloseTo(7, 6);
  });

  it('gives the same bits for a right side whatever it solved before', () =>
    forSeeds((random) => {
      const problem = solvableProblem(random);
      const solver = new ConicSolver(problem);
      solver.solve(new Float64Array(ROWS).fill(NaN));
      solver.solve(normals(random, ROWS, 100));
      solver.solve(problem.rightSide, ({ iteration }) => iteration < 2);
      expect(solver.solve(problem.rightSide)).toEqual(solve(problem));
    }, 5));

  it('reports each iteration, and gives no number when cancelled or out of iterations', () =>
    forSeeds((random) => {
      const problem = solvableProblem(random);
      const seen = [];
      const cancelled = new ConicSolver(problem).solve(
        problem.rightSide,
        ({ iteration }) => seen.push(iteration) < 3,
      );
      expect(seen).toEqual([0, 1, 2]);
      expect(cancelled).toEqual({ status: 'cancelled', iterations: 2 });
      expect(solve(problem, { maxIterations: 1 })).toEqual({ status: 'iteration-limit', iterations: 1 });
    }, 3));

  it('says almost optimal when the tolerance is out of reach', () =>
    forSeeds((random) => {
      const problem = solvableProblem(random);
      const { status, objective } = solve(problem, { tolerance: 1e-30 });
      expect(status).toBe('almost-optimal');
      expect(objective).toBeCloseTo(solve(problem).objective, 4);
    }, 3));
});

describe('chordal cliques', () => {
  const cliquesOf = (size, edges) => {
    const neighbours = Array.from({ length: size }, (_, node) =>
      edges.filter((edge) => edge.includes(node)).map(([from, to]) => from + to - node),
    );
    return chordalCliques(neighbours);
  };

  it('cover every edge, and form a tree', () =>
    forSeeds((random) => {
      const { from, to } = randomEdges(random, 60);
      const edges = Array.from(from, (node, edge) => [node, to[edge]]);
      let cliques = cliquesOf(60, edges);
      expect(
        edges.filter((edge) => !cliques.some((nodes) => edge.every((node) => nodes.includes(node)))),
      ).toEqual([]);
      // Graham's reduction: a leaf is a clique whose shared nodes all lie in one other clique.
      const isLeaf = (nodes) => {
        const others = cliques.filter((other) => other !== nodes);
        const shared = nodes.filter((node) => others.some((other) => other.includes(node)));
        return others.some((other) => shared.every((node) => other.includes(node)));
      };
      for (let leaf; (leaf = cliques.find(isLeaf));) cliques = cliques.filter((nodes) => nodes !== leaf);
      expect(cliques).toHaveLength(1);
    }));

  it('are merged when large and nearly the same, and not when small', () => {
    const completeButOneEdge = (size) =>
      Array.from({ length: size }, (_, from) => Array.from({ length: from }, (_, to) => [from, to]))
        .flat()
        .slice(1);
    expect(cliquesOf(10, completeButOneEdge(10)).map(({ length }) => length)).toEqual([10]);
    expect(cliquesOf(4, completeButOneEdge(4)).map(({ length }) => length)).toEqual([3, 3]);
  });
});
