import { beforeAll, describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { underConditions } from '../../app/grid/conditions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { rowLayout } from '../../app/grid/rows.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { applyModel, modelWarnings } from '../../app/learn/model.ts';
import { trainModel } from '../../app/learn/train.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { generator } from '../support/cases.ts';
import { toyCase } from '../support/toy-dataset.ts';

const SETTINGS = { sources: ['dc'], recipe: 'adaptive', hold: 'limits', seed: 1, steps: 30 };
const priced = (price) => ({ cost: { kind: 'polynomial', coefficients: [0, price, 0.03] } });

/** The toy case with a third unit, and no rating, so that any one branch may be out. */
function meshedCase() {
  const grid = toyCase();
  grid.generators.push(generator(4, priced(24)));
  grid.branches[1].rating = Infinity;
  return grid;
}

/** Each scenario takes the next of `conditions` in turn. */
function scenariosOf(grid, count, conditions, seed) {
  const network = buildNetwork(grid);
  const [ac, dc] = ['ac', 'dc'].map((formulation) => createOpfSolver(network, formulation));
  const random = new Random(seed);
  return Array.from({ length: count }, (_, index) => {
    const loads = nominalLoads(network).map((load) => load * (0.7 + 0.05 * random.normal()));
    const changes = conditions[index % conditions.length];
    const [truth, source] = [ac, dc].map((solver) => solver.solve(loads, undefined, changes).solution);
    return { id: String(index), loads, changes, truth, sources: new Map([['dc', source]]) };
  });
}

function trainAcross(conditions) {
  const train = scenariosOf(meshedCase(), 60, conditions, 1);
  return trainModel({ name: 'meshed', case: meshedCase(), sources: ['dc'], train }, SETTINGS, quietContext);
}

async function withAndWithout(model, grid, conditions, hold = 'limits') {
  const scenarios = scenariosOf(grid, 9, conditions, 2);
  const restore = (method) =>
    restoreScenarios(
      { case: grid, scenarios, model, settings: { sources: ['dc'], method, hold } },
      quietContext,
    );
  return { trained: await restore('trained'), unit: await restore('unit') };
}

function expectNeverDearer({ trained, unit }) {
  expect(trained.summary.feasibleShare).toBe(1);
  trained.results.forEach(({ assessment }, index) =>
    expect(assessment.cost).toBeLessThanOrEqual(unit.results[index].assessment.cost),
  );
}

const SEEN = [undefined, { openBranches: [3] }, { idleUnits: [2] }];
let model;
beforeAll(async () => (model = await trainAcross(SEEN)));

describe('a model trained across outages and commitments', () => {
  it('is far closer to the optimum than none, and has no caveat', async () => {
    const { trained, unit } = await withAndWithout(model, meshedCase(), SEEN);
    expect(trained.summary.feasibleShare).toBe(1);
    expect(100 * trained.summary.loss).toBeLessThan(unit.summary.loss);
    expect(10 * trained.summary.costGapPercent).toBeLessThan(unit.summary.costGapPercent);
    expect(trained.results.map(({ verdict }) => verdict).join()).not.toContain('training range');
    expect(trained.warnings).toEqual([]);
  });

  it('neither weighs the flows of an open branch nor biases the output of an idle unit', () => {
    const [{ loads, changes, sources }] = scenariosOf(
      meshedCase(),
      1,
      [{ openBranches: [3], idleUnits: [2] }],
      3,
    );
    const network = underConditions(buildNetwork(meshedCase()), changes);
    const { targets, weights } = applyModel(
      network,
      model,
      [sources.get('dc')],
      loads,
      'limits',
    ).measurements;
    const { p, q, pf, qt } = rowLayout(network);
    expect([weights[pf + 3], weights[qt + 3]]).toEqual([0, 0]);
    expect([targets[p + 3], targets[q + 3]]).toEqual([-loads[3], -loads[7]]);
    expect(weights[p + 3]).toBeGreaterThan(0);
  });

  it.each([
    [{ openBranches: [0] }, 'The status of branch 1'],
    [{ idleUnits: [1] }, 'The status of generator 2'],
    [{ unitRanges: [{ unit: 0, pmin: 0, pmax: 0.3 }] }, 'The greatest output of generator 1'],
  ])('names %j, which it never saw, and is no dearer than no model', async (changes, subject) => {
    const both = await withAndWithout(model, meshedCase(), [changes]);
    expect(both.trained.results[0].verdict).toContain(`${subject} lies outside the training range`);
    expectNeverDearer(both);
  });
});

describe('a model given another case of the same network', () => {
  const changed = (change) => {
    const grid = meshedCase();
    change(grid);
    return grid;
  };
  const otherCosts = () => changed((grid) => Object.assign(grid.generators[2], priced(10)));

  it.each([
    ['the costs of generator 3', otherCosts()],
    ['the MW limits of generator 1', changed((grid) => (grid.generators[0].pmax = 40))],
    ['the MVAr limits of generator 2', changed((grid) => (grid.generators[1].qmax = 5))],
    ['the voltage limits of bus 1', changed((grid) => (grid.buses[0].vmax = 1.02))],
    ['the ratings of branch 2', changed((grid) => (grid.branches[1].rating = 55))],
    ['the angle limits of branch 1', changed((grid) => (grid.branches[0].angleMax = 20))],
  ])('names %s, and is no dearer than no model', async (difference, grid) => {
    const both = await withAndWithout(model, grid, [undefined]);
    expect(both.trained.warnings).toEqual([expect.stringContaining(`These differ: ${difference}.`)]);
    expectNeverDearer(both);
  });

  it.each([
    ['under other costs', otherCosts(), 'limits'],
    [
      'when other limits are not held, as cost then proves nothing',
      changed((grid) => (grid.buses[0].vmax = 1.02)),
      'loads',
    ],
  ])('is set aside %s', async (_, grid, hold) => {
    const { trained, unit } = await withAndWithout(model, grid, [undefined], hold);
    expect(trained.summary.loss).toBe(unit.summary.loss);
  });

  it.each([
    ['fewer digits', (grid) => (grid.generators[2].cost.coefficients[1] *= 1 + 1e-6)],
    ['another no-load cost', (grid) => (grid.generators[2].cost.coefficients[0] = 500)],
    ['no costs', (grid) => grid.generators.forEach((unit) => delete unit.cost)],
  ])('does not warn of %s', (_, change) => {
    expect(modelWarnings(buildNetwork(changed(change)), model)).toEqual([]);
  });
});
