// Which scenarios training may read, solve and hold out.
import { beforeAll, describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { writeModel } from '../../app/formats/model-file.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { examplesOf, shuffleBlocks, totalLoad } from '../../app/learn/examples.ts';
import { trainModel } from '../../app/learn/train.ts';
import { representatives } from '../../app/learn/true-solutions.ts';
import { compareMethods } from '../../app/run/compare/compare.ts';
import { daysOf as seriesDays } from '../../app/run/generate/splits.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { toyDataset } from '../support/toy-dataset.ts';

const SETTINGS = { sources: ['dc'], recipe: 'adaptive', hold: 'limits', seed: 1, steps: 10 };
const withoutTruths = (scenarios) => scenarios.map((scenario) => ({ ...scenario, truth: undefined }));
const asText = (model) => new TextDecoder().decode(writeModel(model));

let dataset, unsolved;
const train = (from, changes = {}) => trainModel(from, { ...SETTINGS, ...changes }, quietContext);
const compare = (from, changes = {}) => compareMethods(from, { ...SETTINGS, ...changes }, quietContext);
beforeAll(async () => {
  dataset = await toyDataset(50, ['socp', 'dc']);
  unsolved = { ...dataset, train: withoutTruths(dataset.train) };
});

describe('the test scenarios', () => {
  const scaled = (values) => values.map((value) => 1.01 * value);
  const poisoned = (from) => ({
    ...from,
    test: from.test.map(({ id, loads, truth, sources }) => ({
      id,
      loads: scaled(loads),
      truth: scaled(truth),
      sources: new Map([...sources].map(([source, solution]) => [source, scaled(solution)])),
    })),
  });

  it.each([{ sources: ['dc', 'socp'] }, { recipe: 'paper' }, { solve: 20 }])(
    'leave no trace in a model of %j, whether it is trained or compared',
    async (changes) => {
      const from = changes.solve ? unsolved : dataset;
      const blind = asText(await train({ ...from, test: [] }, changes));
      expect(asText(await train(poisoned(from), changes))).toBe(blind);
      expect(asText((await compare(poisoned(from), changes)).models.at(-1))).toBe(blind);
    },
  );

  it('leave none in the proxy', async () => {
    const few = { ...dataset, train: dataset.train.slice(0, 8) };
    const { models } = await compare(poisoned(few), { sources: ['ml'] });
    expect(asText(models[0])).toBe(asText(await train({ ...few, test: [] }, { sources: ['ml'] })));
  });

  it('do not move the control either', async () => {
    const [first] = dataset.test;
    const lossOfControl = async (test) =>
      (await compare({ ...dataset, test })).comparison.details
        .find(({ method }) => method === 'mean')
        .scenarios.find(({ scenario }) => scenario === first.id).loss;
    expect(await lossOfControl(poisoned(dataset).test.with(0, first))).toBe(await lossOfControl([first]));
  });
});

describe('training without true solutions', () => {
  it('solves as many as asked, and is then far better than no model', async () => {
    const model = await train(unsolved, { solve: 25 });
    expect(model.record).toMatchObject({ solvedScenarios: 25, trainingScenarios: 20, warnings: [] });
    const lossOf = async (method) => {
      const request = {
        case: dataset.case,
        scenarios: dataset.test,
        model,
        settings: { ...SETTINGS, method },
      };
      return (await restoreScenarios(request, quietContext)).summary.loss;
    };
    expect(10 * (await lossOf('trained'))).toBeLessThan(await lossOf('unit'));
    expect(unsolved.train.some(({ truth }) => truth)).toBe(false);
  });

  it('does so unasked, and says so', async () => {
    expect((await train(unsolved)).record.warnings).toEqual([
      expect.stringMatching(/no true solutions, so AC-OPF was solved for 40 /),
    ]);
  });

  it('solves nothing that is known', async () => {
    const { record } = await train(dataset, { solve: 10 });
    expect(record).toMatchObject({ solvedScenarios: 0, warnings: [expect.stringContaining('already')] });
  });

  it('begins with the highest and the lowest load, and picks no scenario twice', () => {
    const picks = [...representatives(buildNetwork(dataset.case), dataset.train, 10, new Random(1))];
    const totals = dataset.train.map(totalLoad);
    expect(picks.slice(0, 2).map(totalLoad)).toEqual([Math.max(...totals), Math.min(...totals)]);
    expect([picks.length, new Set(picks).size]).toEqual([40, 40]);
  });

  it('replaces a scenario that has no solution, and names it', async () => {
    const [first] = unsolved.train;
    const overloaded = unsolved.train.with(0, { ...first, loads: first.loads.map((load) => 10 * load) });
    const { record } = await train({ ...unsolved, train: overloaded }, { solve: 8 });
    expect(record.solvedScenarios).toBe(8);
    expect(record.warnings).toEqual([
      expect.stringContaining(`1 of the 9 training scenarios tried (scenario ${first.id}:`),
    ]);
  });

  it('needs costs, though a comparison goes on without', async () => {
    const generators = dataset.case.generators.map((unit) => ({ ...unit, cost: undefined }));
    const unpriced = { ...unsolved, case: { ...dataset.case, generators } };
    await expect(train(unpriced)).rejects.toThrow('the case has no costs');
    const { comparison } = await compare(unpriced);
    expect(comparison.warnings.join()).toMatch(/trained row.*no costs/);
    expect(comparison.rows.map(({ method }) => method)).toContain('unit');
  });

  it('lets a comparison score a sample of the test scenarios, and time AC-OPF', async () => {
    const bare = { ...unsolved, test: withoutTruths(dataset.test), solveSeconds: new Map() };
    const { comparison } = await compare(bare, { solve: 8 });
    expect(comparison.warnings.join()).toContain('the 8 of 10 for which AC-OPF was solved');
    expect(comparison.rows.find(({ method }) => method === 'trained').loss).toBeGreaterThan(0);
    expect(comparison.acSeconds).toBeGreaterThan(0);
  });
});

describe('validation scenarios', () => {
  function heldOutHours(factorAt) {
    const [first] = dataset.train;
    const series = Array.from({ length: 240 }, (_, hour) => ({
      ...first,
      loads: first.loads.map((load) => load * factorAt(hour)),
    }));
    const all = examplesOf(buildNetwork(dataset.case), series, []);
    const { examples, heldOut } = shuffleBlocks(all, 48, new Random(1));
    return examples.slice(0, heldOut).map((example) => all.indexOf(example));
  }
  const daysOf = (hours) => new Set(hours.map((hour) => Math.floor(hour / 24))).size;

  it('are whole days of a series, and single draws otherwise', () => {
    const ofSeries = heldOutHours((hour) => 1 + 0.2 * Math.sin((2 * Math.PI * hour) / 24));
    expect([ofSeries.length, daysOf(ofSeries)]).toEqual([48, 2]);
    const random = new Random(2);
    const ofDraws = heldOutHours(() => 1 + 0.1 * random.normal());
    expect([ofDraws.length, daysOf(ofDraws)]).toEqual([48, 10]);
  });

  it('are not taken for a series where all have the same loads', () => {
    for (const load of [0.1, 0.185, 0.7])
      expect(seriesDays(Array(80).fill({ id: '1', loads: Float64Array.of(load, 0) }))).toBeUndefined();
  });
});

describe('all sources together', () => {
  it('give way to one that validates better alone, and then restore as it does', async () => {
    const random = new Random(1);
    const withNoise = (scenario) => ({
      ...scenario,
      sources: new Map(scenario.sources).set(
        'noise',
        scenario.truth.map((value) => value + 0.05 * random.normal()),
      ),
    });
    const noisy = {
      ...dataset,
      sources: ['noise', 'socp'],
      train: dataset.train.map(withNoise),
      test: dataset.test.map(withNoise),
    };
    const { comparison, models } = await compare(noisy, { sources: noisy.sources });
    const [, socp, both] = models.map(({ record }) => record);
    expect(both.candidates.filter(({ chosen }) => chosen)).toEqual([
      { name: 'socp alone', validationLoss: socp.validationLoss, chosen: true },
    ]);
    expect(both.validationLoss).toBe(socp.validationLoss);
    const losses = comparison.rows.filter(({ method }) => method === 'trained').map(({ loss }) => loss);
    expect(losses[2]).toBe(losses[1]);
  });
});
