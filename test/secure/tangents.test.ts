import { describe, expect, it } from 'vitest';
import { operatingCaseAt } from '../../app/flow/operating-case.ts';
import { withControlRows } from '../../app/grid/linear-limit.ts';
import { stateOf } from '../../app/grid/rows.ts';
import { solutionParts } from '../../app/grid/solution.ts';
import { plainFlow } from '../../app/optimise/plain-flow.ts';
import { planOutages } from '../../app/outages/plan.ts';
import { excessAt } from '../../app/secure/linearise.ts';
import { Contingencies, MoveScreen } from '../../app/secure/move-screen.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { listOf } from '../outages/grids.ts';

const grid = loadBundledCase('ieee57');
for (const unit of grid.generators) Object.assign(unit, { qmin: -500, qmax: 500, pmin: -100, pmax: 900 });
const QUANTITIES = [
  { kind: 'flow', index: 6, sign: 1, bound: 0 },
  { kind: 'voltage', index: 28, sign: -1, bound: 0 },
  { kind: 'voltage-deviation', index: 28, sign: -1, bound: 0 },
  { kind: 'angle', index: 6, sign: 1, bound: 0 },
];

/** The tangents at the stored point, with MW moved between two generators and one schedule raised. */
function tangentsAt(contingencies, step) {
  const posed = operatingCaseAt(contingencies.screener.structure);
  const { pg, vm } = solutionParts(posed.structure, posed.dispatch);
  [pg[4], pg[2], vm[posed.structure.generators.bus[4]]] = [
    pg[4] + step,
    pg[2] - step,
    vm[posed.structure.generators.bus[4]] + step / 10,
  ];
  const { network, rows, solution } = plainFlow(posed, stateOf(posed.structure, posed.dispatch));
  const screen = MoveScreen.of(contingencies, { posed, network, rows, solution }, []);
  return { tangents: screen.tangents(0, QUANTITIES), values: withControlRows(network, rows, solution) };
}

describe('a tangent', () => {
  it.each([
    ['a branch', { branches: [7] }, {}],
    ['a generator, by headroom', { units: [4] }, {}],
    ['a generator, by factors', { units: [4] }, { participation: [1, 2, 3, 0, 5, 1, 2] }],
    ['a generator, with a single slack', { units: [4] }, { slack: 'single' }],
    ['a bus, which takes Newton’s method', { buses: [12] }, {}],
  ])('predicts each quantity after the loss of %s', (_, outage, settings) => {
    const contingencies = new Contingencies(grid, planOutages(grid, { ...settings, list: listOf(outage) }));
    const [here, there] = [0, 1e-3].map((step) => tangentsAt(contingencies, step));
    here.tangents.forEach((tangent, at) => {
      const [predicted, found] = [excessAt(tangent, there.values), there.tangents[at].excess];
      const error = Math.abs(predicted - found) / Math.max(Math.abs(found - tangent.excess), 1e-4);
      expect(error, QUANTITIES[at].kind).toBeLessThan(0.03);
    });
  });
});
