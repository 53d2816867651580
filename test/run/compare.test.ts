import { beforeAll, describe, expect, it } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { generationCost } from '../../app/grid/solution.ts';
import { quietContext } from '../../app/base/crew.ts';
import { compareMethods } from '../../app/run/compare/compare.ts';
import { measureInconsistency } from '../../app/run/restore/inconsistency.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { toyDataset } from '../support/toy-dataset.ts';

let dataset;
beforeAll(async () => (dataset = await toyDataset(50)));

async function compare(from, sources, context = quietContext) {
  const settings = { sources, recipe: 'adaptive', hold: 'limits', seed: 1, steps: 10 };
  return (await compareMethods(from, settings, context)).comparison;
}
const methodsOf = ({ rows }, source) => rows.filter((row) => row.source === source).map((row) => row.method);

describe('a comparison', () => {
  it('has every method that applies, for each source and for all together', async () => {
    const done = [];
    const comparison = await compare(dataset, ['socp', 'dc', 'ml'], {
      ...quietContext,
      report: (progress) => done.push(progress),
    });
    const all = ['initial', 'benchmark', 'distributed', 'unit', 'trained', 'mean'];
    expect(['socp', 'dc', 'ml', 'socp+dc+ml'].map((source) => methodsOf(comparison, source))).toEqual([
      all.slice(1),
      all,
      all,
      all,
    ]);
    expect(done.at(-1).done).toBe(done.at(-1).total);

    const position = comparison.rows.findIndex(
      ({ source, method }) => source === 'socp' && method === 'trained',
    );
    const [row, detail] = [comparison.rows[position], comparison.details[position]];
    expect(row).toMatchObject({
      scenarios: 10,
      failures: 0,
      feasibleShare: 1,
      partial: false,
      worstViolation: null,
    });
    expect(row.totalSeconds).toBe(dataset.solveSeconds.get('socp') + row.secondsPerScenario);
    expect(detail.scenarios[0].loss).toBe(row.worstLoss);
    expect(detail.cumulativeError.vm.y.at(-1)).toBe(1);
    expect(JSON.parse(JSON.stringify(comparison)).rows).toEqual(comparison.rows);
  });

  it('marks a loss that leaves out a failed scenario, which it lists first', async () => {
    const test = dataset.test.with(3, { ...dataset.test[3], sources: new Map() });
    const { rows, details } = await compare({ ...dataset, test }, ['socp']);
    expect(rows[0]).toMatchObject({ converged: 9, failures: 1, partial: true });
    expect(details[0].scenarios[0]).toMatchObject({
      scenario: test[3].id,
      verdict: 'Not restored: the scenario has no socp solution.',
    });
  });

  it('works without training scenarios or true solutions, and says what is missing', async () => {
    const test = dataset.test.map((scenario) => ({ ...scenario, truth: undefined }));
    const comparison = await compare({ ...dataset, train: [], test }, ['socp']);
    expect(methodsOf(comparison, 'socp')).toEqual(['benchmark', 'distributed', 'unit']);
    expect(comparison.rows[2]).toMatchObject({ loss: null, costGapPercent: null, feasibleShare: 1 });
    expect(comparison.warnings.join()).toMatch(/socp has no trained row/);
  });
});

describe('the certified gap', () => {
  const restore = async (sources, hold) => {
    const request = {
      case: dataset.case,
      scenarios: dataset.test,
      settings: { sources, method: 'unit', hold },
    };
    return (await restoreScenarios(request, quietContext)).results;
  };

  it("sets a feasible point's cost against the relaxation's, and bounds the true gap", async () => {
    const network = buildNetwork(dataset.case);
    (await restore(['socp', 'dc'], 'limits')).forEach(
      ({ certifiedGap, costGapPercent, assessment: { cost } }, index) => {
        const bound = generationCost(network, dataset.test[index].sources.get('socp'));
        expect(certifiedGap).toEqual({ source: 'socp', bound, percent: (100 * (cost - bound)) / cost });
        expect(costGapPercent).toBeGreaterThan(0);
        expect(certifiedGap.percent).toBeGreaterThan(0.99 * costGapPercent);
      },
    );
  });

  it('is not claimed for an approximation, nor for a point that is not feasible', async () => {
    const results = [...(await restore(['lpac'], 'limits')), ...(await restore(['socp', 'dc'], 'none'))];
    expect(new Set(results.map((result) => result.certifiedGap))).toEqual(new Set([null]));
  });
});

describe('the distance from the AC equations', () => {
  it('is nil for the true solution and not for a simplified one', () => {
    const network = buildNetwork(dataset.case);
    const { loads, truth, sources } = dataset.test[0];
    expect(measureInconsistency(network, loads, truth).worstMismatchMva).toBeLessThan(1e-4);
    expect(measureInconsistency(network, loads, sources.get('dc')).worstMismatchMva).toBeGreaterThan(1);
    expect(measureInconsistency(network, loads, sources.get('socp')).anglesFitted).toBe(true);
  });
});
