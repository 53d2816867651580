import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { HOLDS } from '../../app/restore/methods.ts';
import { PAPER_TEST_SCENARIOS } from '../bench/paper/published.ts';
import { readDatasetAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { referenceDataset, restoreTest, trainAndRestore } from './reference.ts';

const lossOf = ({ summary }) => (summary.failures === 0 ? summary.loss : NaN);

describe.skipIf(!hasShared)('with nothing held', () => {
  it.each(['pjm5', 'ieee14', 'ieee57', 'ieee118', 'pegase1354'])(
    'untrained methods match an independent implementation on %s',
    async (name) => {
      const { meanTestLoss } = JSON.parse(
        readFileSync(sharedPath('datasets', name, 'expected.json'), 'utf8'),
      );
      expect(Object.keys(meanTestLoss)).toContain('socp');
      for (const [source, losses] of Object.entries(meanTestLoss)) {
        for (const [method, expected] of Object.entries(losses)) {
          const loss = lossOf(await restoreTest(await referenceDataset(name), [source], method));
          expect(Math.abs(loss / expected - 1), `${source} ${method}`).toBeLessThan(1e-3);
        }
      }
    },
  );

  it.each([
    ['pjm5', { socp: 2.2e-3, lpac: 2.0e-3 }],
    ['ieee14', { socp: 3.1e-5, lpac: 1.1e-3 }],
    ['ieee118', { socp: 1.3e-4, lpac: 1.5e-3, 'socp+lpac': 1.7e-5 }],
  ])(
    'the adaptive recipe is within 1.5 times the reference on %s, and gains from combining',
    async (name, references) => {
      const losses = {};
      for (const [source, reference] of Object.entries(references)) {
        losses[source] = lossOf(
          await trainAndRestore(await referenceDataset(name), source.split('+'), 'adaptive', 'none'),
        );
        expect(PAPER_TEST_SCENARIOS * losses[source], source).toBeLessThan(1.5 * reference);
      }
      if ('socp+lpac' in losses) expect(losses['socp+lpac']).toBeLessThan(Math.min(losses.socp, losses.lpac));
    },
  );

  it.each(['pjm5', 'ieee14', 'ieee118'])(
    'the paper recipe beats unit weights and the benchmark for LPAC on %s',
    async (name) => {
      const dataset = await referenceDataset(name);
      const trained = lossOf(await trainAndRestore(dataset, ['lpac'], 'paper', 'none'));
      for (const method of ['unit', 'benchmark'])
        expect(trained).toBeLessThan(lossOf(await restoreTest(dataset, ['lpac'], method)));
    },
  );
});

describe.skipIf(!hasShared)("PGLearn's 89-bus dataset", () => {
  const read = () => readDatasetAt(sharedPath('samples/pglearn/89_pegase'));

  it('has the known benchmark loss, and a far lower trained one', async () => {
    const dataset = await read();
    expect(lossOf(await restoreTest(dataset, ['socp'], 'benchmark')).toExponential(2)).toBe('5.53e-5');
    for (const hold of ['none', 'limits'])
      expect(lossOf(await trainAndRestore(dataset, ['socp'], 'adaptive', hold))).toBeLessThan(1.2e-5);
  });

  it.each(HOLDS)('gets its exact solutions back, to their single precision, holding %s', async (hold) => {
    const dataset = await read();
    const test = dataset.test.map((scenario) => ({
      ...scenario,
      sources: new Map([['exact', scenario.truth]]),
    }));
    const { summary } = await restoreTest({ ...dataset, test }, ['exact'], 'unit', hold);
    expect(summary.failures).toBe(0);
    expect(Math.sqrt(summary.worstLoss)).toBeLessThan(1e-6);
  });
});
