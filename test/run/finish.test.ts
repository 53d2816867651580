import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { trainModel } from '../../app/learn/train.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';

const grid = loadBundledCase('pjm5');
const network = buildNetwork(grid);
const loads = nominalLoads(network);
const sources = new Map([['dc', createOpfSolver(network, 'dc').solve(loads).solution]]);
const settings = { sources: ['dc'], method: 'unit', hold: 'limits', finish: true };
const finish = (fields) =>
  restoreScenarios(
    { case: grid, scenarios: [{ id: '1', loads, sources }], settings, ...fields },
    quietContext,
  );

describe('the finish', () => {
  it('goes from a DC solution to the optimum and its prices', async () => {
    const { results, summary } = await finish();
    expect([results[0].status, summary.finished]).toEqual(['feasible', 1]);
    expect([...results[0].prices.lmp]).toEqual(
      [16.935, 26.55, 30, 39.712, 10].map((price) => expect.closeTo(price, 2)),
    );
  });

  it('reaches the cost of the cold solve from loads alone', async () => {
    const generation = { count: 30, sources: [], sigma: 0.05, seed: 1 };
    const dataset = await generateDataset('d', { case: grid, settings: generation }, quietContext);
    const model = await trainModel(
      dataset,
      { sources: ['ml'], recipe: 'adaptive', hold: 'limits', seed: 1, steps: 5 },
      quietContext,
    );
    const { results, summary } = await finish({
      scenarios: dataset.test,
      model,
      settings: { ...settings, sources: ['ml'], method: 'trained' },
    });
    expect([summary.finished, summary.coldSolves]).toEqual([6, 0]);
    for (const { costGapPercent } of results) expect(Math.abs(costGapPercent)).toBeLessThan(1e-4);
  });

  it('calls nothing an optimum where the load cannot be met', async () => {
    const { results, summary } = await finish({
      scenarios: [{ id: '1', loads: loads.map((load) => 1.6 * load), sources }],
    });
    expect([results[0].status, results[0].prices, summary.finished]).toEqual(['not-feasible', undefined, 0]);
    expect(results[0].verdict).toContain('No AC optimum was found');
  });

  it.each([
    [{ settings: { ...settings, hold: 'loads' } }, 'the hold cannot be "loads"'],
    [{ settings: { ...settings, method: 'benchmark' } }, 'not from "benchmark"'],
    [
      { case: { ...grid, generators: grid.generators.map((unit) => ({ ...unit, cost: undefined })) } },
      'no generator costs',
    ],
  ])('is refused where it has no meaning (%#)', (fields, cause) =>
    expect(finish(fields)).rejects.toThrow(cause),
  );
});
