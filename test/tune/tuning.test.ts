import { beforeAll, describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { mean } from '../../app/base/vectors.ts';
import { DC_ONLY_WARNING } from '../../app/formats/dc-only.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { comparisonVerdict } from '../../app/report/comparison-verdict.ts';
import { compareMethods } from '../../app/run/compare/compare.ts';
import { tuneDataset } from '../../app/run/tune/tuning.ts';
import { study } from '../../app/study/tune/study.ts';
import { noCorrections } from '../../app/tune/corrections.ts';
import { tunedCase } from '../../app/tune/tuned-case.ts';
import { rawExample } from '../formats/psse-examples.ts';
import { toyDataset } from '../support/toy-dataset.ts';

let dataset;
let tuned;
beforeAll(async () => {
  dataset = await toyDataset(60, ['dc']);
  tuned = tuneDataset(dataset, {}, quietContext);
});

/** In MW², by the conic solver, which tuning does not use. */
function squaredError(grid) {
  const network = buildNetwork(grid);
  const solver = createOpfSolver(network, 'dc');
  return mean(
    dataset.test.map(({ loads, truth }) => {
      const [found, wanted] = [solver.solve(loads).solution, truth].map(
        (own) => solutionParts(network, own).pg,
      );
      return found.reduce((sum, output, unit) => sum + (100 * (output - wanted[unit])) ** 2, 0);
    }),
  );
}

describe('tuning from a dataset', () => {
  it('writes a case whose DC-OPF is far closer to the AC optimum, and reports that figure', () => {
    const [before, after] = [dataset.case, readCase(writeCase(tuned.case, 'tuned.m'), 'tuned.m')].map(
      squaredError,
    );
    expect(after / before).toBeLessThan(0.1);
    const score = tuned.result.scores.find(({ convention }) => convention === 'powermodels');
    expect(score.untuned.squaredError).toBeCloseTo(before, 2);
    expect(score.tuned.squaredError).toBeCloseTo(after, 2);
    expect(score.tuned.squaredError).toBeLessThan(score.closedForm.squaredError);
    expect(study.verdict(tuned.result).tone).toBe('good');
  });

  it('changes only reactances, shunt conductances, ratings and costs, and lists each, largest first', () => {
    const rest = ({ buses, generators, branches }) => [
      buses.map((own) => ({ ...own, gs: 0 })),
      generators.map((own) => ({ ...own, cost: null })),
      branches.map((own) => ({ ...own, x: 0, rating: 0 })),
    ];
    expect(rest(tuned.case)).toEqual(rest(dataset.case));
    const sizes = tuned.result.changes.map(({ sizeMw }) => sizeMw);
    expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
    const ratings = tuned.result.changes.filter(({ kind }) => kind === 'rating');
    expect(ratings).toMatchObject([{ element: 2, from: 125, to: tuned.case.branches[1].rating }]);
  });

  it('never reads the test scenarios', () => {
    expect(tuneDataset({ ...dataset, test: [] }, {}, quietContext).case).toEqual(tuned.case);
  });

  it.each(['tuned.m', 'tuned.raw'])(
    'marks %s as for DC studies only, and refuses to tune it again',
    async (name) => {
      const bytes = writeCase(tuned.case, name);
      expect(new TextDecoder().decode(bytes.subarray(0, 300))).toContain('For DC studies only');
      const read = readCase(bytes, name);
      expect(read.warnings).toContain(DC_ONLY_WARNING);
      expect(readCase(writeCase(dataset.case, name), name).warnings).not.toContain(DC_ONLY_WARNING);
      await expect(
        study.plan({ case: { ...dataset, case: read }, conventions: ['matpower'] }),
      ).rejects.toThrow('tuned already');
    },
  );

  it('keeps the frequency of a RAW case, and marks it even where no reactance changed', () => {
    const structure = buildNetwork(readCase(new TextEncoder().encode(rawExample()), 'example.raw'));
    const bytes = writeCase(tunedCase(structure, noCorrections(structure)), 'tuned.raw');
    expect(new TextDecoder().decode(bytes)).toMatch(/^0,100,33,0,0,50 \/ For DC studies only/);
  });

  it('leaves the costs alone for a RAW file, which cannot hold them', async () => {
    const { run } = await study.plan({
      case: dataset,
      out: 'a.raw',
      conventions: ['matpower'],
      steps: 10,
      seed: 1,
    });
    expect(run(quietContext).case.generators).toEqual(dataset.case.generators);
  });

  it('warns, and exits with 1, where the tuned case loses a scenario', () => {
    const scores = tuned.result.scores.map((score) => ({
      ...score,
      tuned: { ...score.tuned, solved: score.untuned.solved - 1 },
    }));
    const result = { ...tuned.result, scores };
    expect(study.verdict(result)).toMatchObject({
      tone: 'warning',
      points: expect.arrayContaining([expect.stringContaining('no solution in 1 scenario')]),
    });
    expect([study.isUnsolved(result), study.isUnsolved(tuned.result)]).toEqual([true, false]);
  });
});

describe('the tuned DC in a comparison', () => {
  it('is a source beside the plain DC, and the verdict says when a model pays for itself', async () => {
    const settings = { sources: ['dc', 'tuned'], recipe: 'adaptive', hold: 'loads', seed: 1, steps: 2 };
    const { comparison } = await compareMethods(dataset, settings, quietContext);
    const lossOf = (source) =>
      comparison.rows.find((row) => row.source === source && row.method === 'benchmark').loss;
    expect(lossOf('tuned')).toBeLessThan(lossOf('dc'));

    const withTimes = (totalSeconds) => {
      const rows = comparison.rows.map((row) => ({
        ...row,
        totalSeconds,
        investedSeconds: row.investedSeconds && 30,
      }));
      return comparisonVerdict({ ...comparison, rows, acSeconds: 0.5 }).points.join(' ');
    };
    expect(withTimes(0.25)).toContain('pays for itself after about 120 scenarios');
    expect(withTimes(0.6)).toContain('never pays for itself');
  });
});
