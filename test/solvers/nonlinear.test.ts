import { describe, expect, it } from 'vitest';
import { NonlinearSolver } from '../../app/solvers/nonlinear/solver.ts';

const FREE = [-Infinity, Infinity];

/** A polynomial at a point: call the result with the variables to differentiate by, or with none for its value. */
function polynomialAt(terms, point) {
  const monomial = (powers, by) => {
    const left = [...powers];
    const factor = by.reduce((product, variable) => product * (left[variable] ? left[variable]-- : 0), 1);
    return left.reduce((product, power, variable) => product * point[variable] ** power, factor);
  };
  return (...by) =>
    terms.reduce((sum, [coefficient, ...powers]) => sum + coefficient * monomial(powers, by), 0);
}

/** Each function is a list of terms: a coefficient, then the power of each variable. */
function polynomialProblem({ objective, constraints = [], start, ranges = start.map(() => FREE) }) {
  const bounds = (pairs) => ({
    lower: Float64Array.from(pairs, ([lower]) => lower),
    upper: Float64Array.from(pairs, ([, upper]) => upper),
  });
  const sparsity = (places) => ({
    rows: Int32Array.from(places, ([row]) => row),
    columns: Int32Array.from(places, ([, column]) => column),
  });
  const slopes = constraints.flatMap((_, row) => start.map((_, column) => [row, column]));
  const pairs = start.flatMap((_, row) => start.slice(0, row + 1).map((_, column) => [row, column]));
  const constraintAt = (row, point) => polynomialAt(constraints[row].terms, point);
  return {
    start: Float64Array.from(start),
    variables: bounds(ranges),
    constraints: bounds(constraints.map(({ range }) => range)),
    jacobian: sparsity(slopes),
    hessian: sparsity(pairs),
    evaluate(point, values) {
      values.set(constraints.map((_, row) => constraintAt(row, point)()));
      return polynomialAt(objective, point)();
    },
    differentiate(point, gradient, jacobian) {
      gradient.set(start.map((_, variable) => polynomialAt(objective, point)(variable)));
      jacobian.set(slopes.map(([row, column]) => constraintAt(row, point)(column)));
    },
    differentiateTwice(point, weight, multipliers, hessian) {
      const entry = (pair) =>
        multipliers.reduce(
          (sum, multiplier, row) => sum + multiplier * constraintAt(row, point)(...pair),
          weight * polynomialAt(objective, point)(...pair),
        );
      hessian.set(pairs.map(entry));
    },
  };
}

// prettier-ignore
const HOCK_SCHITTKOWSKI_71 = {
  objective: [[1, 2, 0, 0, 1], [1, 1, 1, 0, 1], [1, 1, 0, 1, 1], [1, 0, 0, 1]],
  constraints: [
    { terms: [[1, 1, 1, 1, 1]], range: [25, Infinity] },
    { terms: [[1, 2], [1, 0, 2], [1, 0, 0, 2], [1, 0, 0, 0, 2]], range: [40, 40] },
  ],
  ranges: [[1, 5], [1, 5], [1, 5], [1, 5]],
  start: [1, 5, 5, 1],
};
// prettier-ignore
const CIRCLE = [[1, 2], [1, 0, 2]];
// prettier-ignore
const SUM = [[1, 1], [1, 0, 1]];

// prettier-ignore
const SOLVABLE = {
  'Hock and Schittkowski 71': { ...HOCK_SCHITTKOWSKI_71, optimum: [1, 4.74299963, 3.82114998, 1.37940829] },
  "Rosenbrock's valley": {
    objective: [[100, 4], [-200, 2, 1], [100, 0, 2], [1, 2], [-2, 1], [1]], start: [-1.2, 1], optimum: [1, 1],
  },
  'a start beside a maximum': { objective: [[1, 4], [-2, 2]], start: [0.01], optimum: [1] },
  'the Maratos effect': {
    objective: [[2, 2], [2, 0, 2], [-1, 1]], constraints: [{ terms: CIRCLE, range: [1, 1] }],
    start: [Math.cos(0.5), Math.sin(0.5)], optimum: [1, 0],
  },
  "Wächter and Biegler's trap, which takes a restoration": {
    objective: [[1, 1]],
    constraints: [{ terms: [[1, 2], [-1, 0, 1]], range: [-1, -1] }, { terms: [[1, 1], [-1, 0, 0, 1]], range: [1, 1] }],
    ranges: [FREE, [0, Infinity], [0, Infinity]], start: [-3, 1, 1], optimum: [1, 2, 0],
  },
  'a repeated equality and a row without bounds': {
    objective: CIRCLE,
    constraints: [{ terms: SUM, range: [2, 2] }, { terms: SUM, range: [2, 2] }, { terms: CIRCLE, range: FREE }],
    start: [5, -7], optimum: [1, 1],
  },
  'a fixed variable': {
    objective: CIRCLE, constraints: [{ terms: SUM, range: [5, 9] }], ranges: [[4, 4], FREE], start: [0, 0], optimum: [4, 1],
  },
  'badly scaled functions': {
    objective: [[1e9, 1], [1e9, 0, 1]], constraints: [{ terms: [[1e6, 2], [1e6, 0, 2]], range: [-Infinity, 2e6] }],
    start: [0.5, 0.1], optimum: [-1, -1],
  },
};

describe('the nonlinear solver', () => {
  it.each(Object.entries(SOLVABLE))('solves %s', (_, statement) => {
    const result = new NonlinearSolver(polynomialProblem(statement)).solve();
    expect(result.status).toBe('optimal');
    statement.optimum.forEach((value, variable) => expect(result.point[variable]).toBeCloseTo(value, 6));
  });

  it("gives the objective and multipliers in the problem's own units", () => {
    const { objective, multipliers } = new NonlinearSolver(polynomialProblem(HOCK_SCHITTKOWSKI_71)).solve();
    expect(objective).toBeCloseTo(17.0140173, 6);
    expect(multipliers[0]).toBeCloseTo(-0.5522937, 6);
    expect(multipliers[1]).toBeCloseTo(0.1614686, 6);
  });

  it('finds no point where a disc misses a line', () => {
    const constraints = [
      { terms: CIRCLE, range: [-Infinity, 2] },
      { terms: SUM, range: [3, 3] },
    ];
    const result = new NonlinearSolver(
      polynomialProblem({ objective: SUM, constraints, start: [0, 0] }),
    ).solve();
    expect(result).toEqual({
      status: 'locally-infeasible',
      iterations: expect.any(Number),
      violation: expect.closeTo(1, 2),
    });
    expect(result.iterations).toBeLessThan(60);
  });

  it('gives no answer to an unbounded problem', () => {
    const result = new NonlinearSolver(polynomialProblem({ objective: [[-1, 1]], start: [0] })).solve();
    expect(result).not.toHaveProperty('point');
  });

  it('gives no answer where the functions are not numbers', () => {
    const result = new NonlinearSolver(polynomialProblem({ objective: [[NaN, 2]], start: [1] })).solve();
    expect(result.status).toBe('stalled');
  });

  it('returns the point where it stalls as almost optimal, if that is feasible', () => {
    const problem = polynomialProblem({ objective: [[-1, 1]], start: [0] });
    const { evaluate } = problem;
    problem.evaluate = (point, values) => (point[0] > 3 ? NaN : evaluate(point, values));
    const result = new NonlinearSolver(problem).solve();
    expect(result).toMatchObject({ status: 'almost-optimal', objective: -result.point[0] });
    expect(result.point[0]).toBeGreaterThan(2);
    expect(result.optimalityError).toBeGreaterThan(1);
  });

  it('leaves a saddle on which twin variables would stay for ever', () => {
    // prettier-ignore
    const objective = [[1, 4], [1, 0, 4], [4, 1, 1], [1, 0, 0, 4]];
    const { status, point } = new NonlinearSolver(polynomialProblem({ objective, start: [0, 0, 1] })).solve();
    expect(status).toBe('optimal');
    expect(point[0] * point[1]).toBeCloseTo(-1, 6);
  });

  it('follows a given start to its own minimum, and forgets it', () => {
    const solver = new NonlinearSolver(polynomialProblem(SOLVABLE['a start beside a maximum']));
    const first = solver.solve();
    expect(solver.solve({ start: Float64Array.of(-3) }).point[0]).toBeCloseTo(-1, 6);
    expect(solver.solve()).toEqual(first);
  });

  it('reports each iteration and stops when told to', () => {
    const seen = [];
    const monitor = ({ iteration }) => seen.push(iteration) < 3;
    expect(new NonlinearSolver(polynomialProblem(HOCK_SCHITTKOWSKI_71)).solve({ monitor }).status).toBe(
      'cancelled',
    );
    expect(seen).toEqual([0, 1, 2]);
  });

  it('keeps to its iteration limit', () => {
    const result = new NonlinearSolver(polynomialProblem(HOCK_SCHITTKOWSKI_71), { maxIterations: 2 }).solve();
    expect(result).toMatchObject({ status: 'iteration-limit', iterations: 2 });
  });
});
