import { describe, expect, it } from 'vitest';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { assess } from '../../app/grid/assess.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { stateOf } from '../../app/grid/rows.ts';
import { generationCost, loadParts, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { leastCost, leastPrice, leastSquares } from '../../app/opf/ac-objectives.ts';
import { AcProgram } from '../../app/opf/ac-program.ts';
import { createAcSolver } from '../../app/opf/ac.ts';
import { stateOpf } from '../../app/opf/statement.ts';
import { maxAbs } from '../../app/sparse/vector.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase, piecewise, polynomial } from '../support/cases.ts';
import { forSeeds } from '../support/random-grids.ts';
import { readCaseAt, readDatasetAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';

const solverFor = (network) => createAcSolver(stateOpf(network));

/** Solves, and checks from the voltages alone that every bus balances and every limit holds. */
function solveChecked(grid) {
  const network = buildNetwork(grid);
  const loads = nominalLoads(network);
  const result = solverFor(network).solve(loads);
  expect(result.status).toBe('optimal');
  const parts = solutionParts(network, result.solution);
  const equations = new AcEquations(network);
  const values = equations.evaluate(stateOf(network, result.solution));
  const mismatches = loads.map((load, row) => load + values[equations.layout.p + row]);
  network.generators.bus.forEach((at, unit) => {
    loadParts(network, mismatches).pd[at] -= parts.pg[unit];
    loadParts(network, mismatches).qd[at] -= parts.qg[unit];
  });
  expect(maxAbs(mismatches)).toBeLessThan(1e-8);
  expect(assess(network, values, result.solution, loads).violations).toEqual([]);
  expect(result.objective / generationCost(network, result.solution)).toBeCloseTo(1, 7);
  return { ...result, ...parts };
}

/** Units on bus 1 that serve 100 MW and 40 MVAr there. */
const oneBus = (...units) =>
  makeCase(
    [bus(1, { type: 'reference', pd: 100, qd: 40 })],
    units.map((unit) => generator(1, unit)),
    [],
  );

/** A cheap unit, a lossless line, and a dear unit beside a 200 MW load. */
const twoBuses = (...lines) =>
  makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 200 })],
    [generator(1, { cost: polynomial(0, 10) }), generator(2, { cost: polynomial(0, 50) })],
    lines.map(([from, to, fields]) => branch(from, to, { r: 0, ...fields })),
  );

describe('the derivatives of the AC problem', () => {
  const grid = makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 50, gs: 3, bs: 20 }), bus(3, { qd: 10 })],
    [
      generator(1, { cost: polynomial(1, 0.02, 1e-4, 1e-6) }),
      generator(3, { reactiveRatio: 0.4, cost: piecewise([0, 0], [50, 1], [90, 3]) }),
    ],
    [
      branch(1, 2, { rating: 80, tap: 1.05, shift: 12, bFrom: 0.1, gTo: 0.02, angleMax: 20 }),
      branch(2, 1, { r: 0.05 }),
      branch(3, 2, { rating: 300, limitsCurrent: true, bTo: 0.2, gFrom: 0.01 }),
    ],
  );
  const statement = stateOpf(buildNetwork(grid));
  const zeros = (length) => new Float64Array(length);

  const rows = Float64Array.from({ length: 24 }, (_, row) => 0.1 + (row % 5) / 20);
  const objectives = {
    cost: leastCost(statement),
    squares: leastSquares(statement, { weights: rows, targets: rows }, zeros(6)),
    injections: leastPrice([
      { balance: 0, lower: 0, upper: 1, price: 2, curvature: 3, reactiveRatio: 0.5 },
      { balance: 4, lower: 0, upper: 1, price: 1, isShunt: true },
    ]),
  };

  function lagrangianAt(problem, point, multipliers) {
    const [values, gradient, jacobian] = [
      zeros(multipliers.length),
      zeros(point.length),
      zeros(problem.jacobian.rows.length),
    ];
    const objective = problem.evaluate(point, values);
    problem.differentiate(point, gradient, jacobian);
    const slopes = gradient.map((slope) => 0.7 * slope);
    jacobian.forEach(
      (slope, entry) =>
        (slopes[problem.jacobian.columns[entry]] += slope * multipliers[problem.jacobian.rows[entry]]),
    );
    return {
      value: values.reduce((sum, value, row) => sum + value * multipliers[row], 0.7 * objective),
      slopes,
    };
  }

  it.each(Object.keys(objectives))('agree with finite differences, for %s', async (name) => {
    const problem = new AcProgram(statement, objectives[name]);
    await forSeeds((random) => {
      const point = problem.start.map((value) => value + 0.1 * random.normal());
      const multipliers = problem.constraints.lower.map(() => random.normal());
      const { slopes } = lagrangianAt(problem, point, multipliers);
      const hessian = zeros(problem.hessian.rows.length);
      problem.differentiateTwice(point, 0.7, multipliers, hessian);
      point.forEach((value, variable) => {
        const step = 1e-6;
        const [above, below] = [step, -step].map((change) =>
          lagrangianAt(problem, point.with(variable, value + change), multipliers),
        );
        expect((above.value - below.value) / (2 * step)).toBeCloseTo(slopes[variable], 5);
        const errors = above.slopes.map((slope, other) => (slope - below.slopes[other]) / (2 * step));
        hessian.forEach((entry, at) => {
          const [row, column] = [problem.hessian.rows[at], problem.hessian.columns[at]];
          if (row === variable) errors[column] -= entry;
          else if (column === variable) errors[row] -= entry;
        });
        expect(maxAbs(errors)).toBeLessThan(1e-5);
      });
    });
  });
});

describe('the AC optimal power flow', () => {
  it('runs a cubic unit up to the price of its rival', () => {
    const { pg } = solveChecked(oneBus({ cost: polynomial(0, 0, 0, 0.01) }, { cost: polynomial(0, 27) }));
    expect(pg[0]).toBeCloseTo(0.3, 6);
  });

  it('stops a piecewise unit at its break point', () => {
    const cost = piecewise([0, 100], [60, 700], [200, 6300]);
    const { pg, objective } = solveChecked(oneBus({ cost }, { cost: polynomial(0, 20) }));
    expect(pg[0]).toBeCloseTo(0.6, 6);
    expect(objective).toBeCloseTo(1500, 4);
  });

  it('holds a unit whose limits are equal', () => {
    expect(solveChecked(oneBus({ pmin: 25, pmax: 25, qmin: 0, qmax: 0 }, {})).pg[0]).toBe(0.25);
  });

  it.each([
    [
      { qmin: -Infinity, qmax: Infinity },
      { qmin: -Infinity, qmax: Infinity },
    ],
    [
      { qmin: 0, qmax: Infinity },
      { qmin: -Infinity, qmax: 0 },
    ],
  ])('keeps outputs moderate under the open limits %o and %o', (first, second) => {
    const { pg, qg } = solveChecked(oneBus({ ...first, pmax: Infinity }, { ...second, pmin: -Infinity }));
    expect(pg[0]).toBeCloseTo(0.5, 6);
    expect(maxAbs(qg)).toBeLessThan(3);
  });

  it('is as exact under huge limits as under none', () => {
    expect(solveChecked(oneBus({ pmax: 1e9 }, { pmax: 1e12 })).pg[0]).toBeCloseTo(0.5, 6);
  });

  it('fills a line to its rating', () => {
    const { pf, qf, pt, qt } = solveChecked(twoBuses([1, 2, { rating: 120 }]));
    expect(Math.max(Math.hypot(pf[0], qf[0]), Math.hypot(pt[0], qt[0]))).toBeCloseTo(1.2, 7);
  });

  it('heeds a one-sided angle limit on an opposed parallel branch', () => {
    const { pg } = solveChecked(twoBuses([1, 2], [2, 1, { angleMin: -3 }]));
    expect(pg[0]).toBeCloseTo((2 * 1.1 ** 2 * Math.sin(Math.PI / 60)) / 0.1, 6);
  });

  it('starts behind a 150-degree transformer', () => {
    expect(solveChecked(twoBuses([1, 2, { shift: 150 }])).objective).toBeCloseTo(2000, 4);
  });

  it.each([1e-5, 1e-7])('takes switches of %d p.u. reactance', (x) => {
    const grid = loadBundledCase('ieee57');
    grid.branches.slice(0, 8).forEach((line, index) => {
      grid.buses.push(bus(100 + index));
      grid.branches.push(branch(line.from, 100 + index, { r: 0, x, rating: 5000 }));
      line.from = 100 + index;
    });
    expect(solveChecked(grid).objective / 37589.34).toBeCloseTo(1, 4);
  });

  it('balances each island by itself', () => {
    const grid = twoBuses([1, 2]);
    grid.buses.push(bus(3, { type: 'reference' }), bus(4, { pd: 10 }));
    grid.generators.push(generator(3, { cost: polynomial(0, 90) }));
    grid.branches.push(branch(3, 4, { r: 0 }));
    const { objective, va } = solveChecked(grid);
    expect(objective).toBeCloseTo(2900, 4);
    expect([va[0], va[2]].map(Math.abs)).toEqual([0, 0]);
  });

  it.each([
    ['pjm5', 17551.89],
    ['ieee14', 2178.08],
    ['ieee57', 37589.34],
    ['ieee118', 97213.61],
    ['illinois200', 27557.57],
    ['ieee300', 565219.99],
    ['pegase1354', 1258844.0],
  ])('reaches the known optimum of %s', (name, cost) => {
    expect(solveChecked(loadBundledCase(name)).objective / cost).toBeCloseTo(1, 5);
  });

  it('gives up early on an overload, with no number, and is none the worse for it', () => {
    const network = buildNetwork(loadBundledCase('ieee118'));
    const [solver, loads] = [solverFor(network), nominalLoads(network)];
    const before = solver.solve(loads);
    const overloaded = solver.solve(loads.map((load) => 1.6 * load));
    expect(overloaded).toMatchObject({
      status: 'failed',
      reason: expect.stringContaining('no operating point'),
    });
    expect(overloaded).not.toHaveProperty('objective');
    expect(overloaded.iterations).toBeLessThan(80);
    expect(solver.solve(loads).solution).toEqual(before.solution);
  });

  it('can be cancelled', () => {
    const network = buildNetwork(loadBundledCase('pjm5'));
    const result = solverFor(network).solve(nominalLoads(network), ({ iteration }) => iteration < 2);
    expect(result).toMatchObject({
      status: 'failed',
      iterations: 2,
      reason: expect.stringContaining('cancelled'),
    });
  });
});

describe.skipIf(!hasShared)('the AC optimal power flow on reference data', () => {
  it.each([
    ['pglib_opf_case3_lmbd', 5812.6],
    ['pglib_opf_case24_ieee_rts', 63352],
    ['pglib_opf_case30_ieee', 8208.52],
    ['pglib_opf_case89_pegase', 107290],
    ['pglib_opf_case2869_pegase', 2462800],
    ['pm_case5', 18269],
    ['pm_case5_asym', 17551],
    ['pm_case5_npg', 8190.09],
    ['pm_case6', 11625.3],
    ['pm_case24', 79805],
  ])('matches the published cost of %s', (name, cost) => {
    const { objective } = solveChecked(readCaseAt(sharedPath('cases', `${name}.m`)));
    expect(Math.abs(objective - cost)).toBeLessThan(name.startsWith('pm') ? 1 : 1e-4 * cost);
  });

  it("matches Ipopt's solutions for varied loads on 118 buses", async () => {
    const dataset = await readDatasetAt(sharedPath('datasets/ieee118'), { sources: [], splits: ['test'] });
    const solver = solverFor(buildNetwork(dataset.case));
    expect(dataset.test).toHaveLength(60);
    for (const { loads, truth } of dataset.test) {
      const { solution } = solver.solve(loads);
      expect(maxAbs(truth.map((value, at) => (Number.isNaN(value) ? 0 : value - solution[at])))).toBeLessThan(
        1e-4,
      );
    }
  });
});
