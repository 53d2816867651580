import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readModel, writeModel } from '../../app/formats/model-file.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { describeModel } from '../../app/learn/describe.ts';
import { checkModelFits } from '../../app/learn/model.ts';
import { INPUTS_PER_BUS } from '../../app/learn/scenario-bias.ts';
import { trainModel, trainProxy } from '../../app/learn/train.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { branch } from '../support/cases.ts';
import { toyCase, toyDataset } from '../support/toy-dataset.ts';

const SETTINGS = { sources: ['lpac', 'ml'], recipe: 'adaptive', hold: 'limits', seed: 1, steps: 30 };

let dataset, model;
const train = (changes = {}, from = dataset, context = quietContext) =>
  trainModel(from, { ...SETTINGS, ...changes }, context);
const restore = (used, scenarios = dataset.test, changes = {}) =>
  restoreScenarios(
    {
      case: dataset.case,
      scenarios,
      model: used,
      settings: { ...used.record.settings, method: 'trained', ...changes },
    },
    quietContext,
  );

beforeAll(async () => {
  dataset = await toyDataset();
  model = await train();
});

describe('training', () => {
  it.each([
    ['paper', 'none', ['lpac'], 500, 5],
    ['adaptive', 'loads', ['socp', 'lpac'], 30, 100],
    ['adaptive', 'limits', ['dc'], 30, 100],
  ])(
    'by the %s recipe, holding %s, makes %j far better than unit weights',
    async (recipe, hold, sources, steps, gain) => {
      const trained = await train({ recipe, hold, sources, steps });
      const [ours, unit] = await Promise.all(
        ['trained', 'unit'].map((method) => restore(trained, dataset.test, { method })),
      );
      expect(ours.summary.failures).toBe(0);
      expect(gain * ours.summary.loss).toBeLessThan(unit.summary.loss);
      expect(ours.results[0].notes.some((note) => note.includes('filled from the model'))).toBe(
        sources.includes('dc'),
      );
    },
  );

  it('gives the same model on any number of workers and without the test scenarios, and another for another seed', async () => {
    const again = await withCrew((crew) => train({}, { ...dataset, test: [] }, { ...quietContext, crew }), {
      workers: 3,
    });
    expect(Buffer.compare(writeModel(again), writeModel(model))).toBe(0);
    expect((await train({ seed: 2 })).trusts).not.toEqual(model.trusts);
  });

  it('keeps the candidate with the lowest validation loss, and reports the loss curve that it records', async () => {
    const points = [];
    const { record, correction } = await train({ sources: ['lpac'] }, dataset, {
      ...quietContext,
      report: ({ loss }) => loss && points.push(loss),
    });
    const chosen = record.candidates.find((candidate) => candidate.chosen);
    expect(chosen.validationLoss).toBe(
      Math.min(...record.candidates.map((candidate) => candidate.validationLoss)),
    );
    expect([chosen.name.includes('scenario bias'), correction !== null]).toEqual([true, true]);
    expect(points.length).toBeGreaterThan(10);
    expect(points).toEqual(record.history);
  });

  it('trusts the source that errs least, and lists only what a source gives', async () => {
    const random = new Random(1);
    const noisy = ({ truth }, spread) => truth.map((value) => value + spread * random.normal());
    const withNoisy = (scenario) => ({
      ...scenario,
      sources: new Map([
        ['close', noisy(scenario, 1e-5)],
        ['rough', noisy(scenario, 2e-5)],
      ]),
    });
    const extended = { ...dataset, sources: ['close', 'rough'], train: dataset.train.map(withNoisy) };
    const network = buildNetwork(dataset.case);
    const learned = describeModel(
      network,
      await train({ sources: extended.sources, hold: 'none', steps: 1 }, extended),
    );
    const trustIn = (source) =>
      learned.find((entry) => entry.source === source && entry.quantity === 'pf').trust;
    expect(trustIn('close')).toBeCloseTo(0.8, 1);
    expect(trustIn('close') + trustIn('rough')).toBeCloseTo(1, 12);
    const ofDc = describeModel(network, await train({ sources: ['dc'], steps: 1 }));
    expect(ofDc.map(({ quantity }) => quantity)).toEqual(['va', 'p', 'pf', 'pt']);
  });

  it.each([
    [{ sources: ['qc'] }, {}, /toy: there is no source "qc"; the dataset has socp, lpac, dc/],
    [{ sources: ['dc', 'dc'] }, {}, /named twice/],
    [{ steps: 0 }, {}, /positive whole numbers/],
    [{}, { train: [] }, /at least 5 training scenarios with the true voltages/],
  ])('refuses %j on %j', async (changes, emptied, message) => {
    await expect(train(changes, { ...dataset, ...emptied })).rejects.toThrow(message);
  });
});

describe('the ML proxy', () => {
  it('is no input of the scenario bias, which would learn the quirks of its folds', () => {
    const inputsPerSource = INPUTS_PER_BUS.all * dataset.case.buses.length;
    const sourcesRead = [...model.correction.bias.sourceScaler.kept].map(
      (input) => SETTINGS.sources[Math.floor(input / inputsPerSource)],
    );
    expect(new Set(sourcesRead)).toEqual(new Set(['lpac']));
  });

  it("predicts a training scenario without having seen that scenario's solution", async () => {
    const [first, ...others] = dataset.train;
    const altered = {
      ...dataset,
      train: [{ ...first, truth: first.truth.map((value) => 1.05 * value) }, ...others],
    };
    const [before, after] = await Promise.all(
      [dataset, altered].map((from) => trainProxy(from, 1, quietContext)),
    );
    expect(after.scenarios[0].sources.get('ml')).toEqual(before.scenarios[0].sources.get('ml'));
    expect(after.scenarios[1].sources.get('ml')).not.toEqual(before.scenarios[1].sources.get('ml'));
  });
});

describe('a model', () => {
  it('warns of loads outside its training range, and falls back on fixed biases or on no model', async () => {
    const [usual] = dataset.test;
    const light = { ...usual, loads: usual.loads.map((load) => 0.3 * load) };
    const [usually, lightly] = (await restore(model, [usual, light], { hold: 'loads' })).results;
    expect(usually.notes).toEqual([]);
    expect(lightly.notes.join(' ')).toMatch(/outside the training range.*Fixed biases/);

    const lpacOnly = await train({ sources: ['lpac'] });
    const [trained, unit] = await Promise.all(
      ['trained', 'unit'].map(async (method) => (await restore(lpacOnly, [light], { method })).results[0]),
    );
    expect(trained.verdict).toMatch(/^Feasible.*outside the training range/);
    expect(trained.assessment.cost).toBeLessThanOrEqual(unit.assessment.cost);
  });

  it('pushes towards the limits only while they are held', async () => {
    const pushing = { ...model, correction: null };
    const lossesOf = (hold) =>
      Promise.all(
        [pushing, { ...pushing, push: null }].map(
          async (used) => (await restore(used, dataset.test, { hold })).summary.loss,
        ),
      );
    const [pushed, unpushed] = await lossesOf('limits');
    expect(pushed).toBeLessThan(unpushed);
    expect(new Set(await lossesOf('loads')).size).toBe(1);
    expect((await train({ hold: 'loads' })).push).toBeNull();
  });

  it('takes its sources in any order, and refuses others by name', async () => {
    expect((await restore(model, dataset.test, { sources: ['ml', 'lpac'] })).summary.loss).toBe(
      (await restore(model)).summary.loss,
    );
    await expect(restore(model, dataset.test, { sources: ['socp'] })).rejects.toThrow(
      'trained on the sources lpac, ml, not on socp',
    );
  });

  it.each([
    [(grid) => (grid.branches[2].inService = false), /does not have branch 3 in service/],
    [(grid) => grid.branches.push(branch(1, 4)), /also has branch 5 in service/],
    [(grid) => (grid.branches[1].x *= 1.01), /parameters of branch 2/],
    [(grid) => (grid.generators[1].bus = 4), /connection or the parameters of generator 2/],
  ])('refuses another network, naming the difference', (change, message) => {
    const grid = toyCase();
    change(grid);
    expect(() => checkModelFits(buildNetwork(grid), model)).toThrow(message);
  });
});

describe('the model file', () => {
  const edited = (change) => {
    const document = JSON.parse(new TextDecoder().decode(writeModel(model)));
    change(document);
    return new TextEncoder().encode(JSON.stringify(document));
  };

  it('keeps every bit', () => {
    expect(readModel(writeModel(model), 'm.json')).toEqual(model);
  });

  it.each([1, 2])('opens version %i, which restores as it did', async (version) => {
    const folder = join(import.meta.dirname, `../fixtures/model-v${version}`);
    const stored = readModel(readFileSync(join(folder, 'model.json')), 'model.json');
    const { loads, changes, lpac, restored } = JSON.parse(
      readFileSync(join(folder, 'scenario.json'), 'utf8'),
    );
    const scenario = {
      id: '1',
      loads: Float64Array.from(loads),
      changes,
      sources: new Map([['lpac', Float64Array.from(lpac)]]),
    };
    const { results } = await restore(stored, [scenario]);
    expect([...results[0].solution]).toEqual(restored.map((value) => expect.closeTo(value, 5)));
    expect(results[0].notes).toEqual([]);
    expect(readModel(writeModel(stored), 'again.json')).toEqual(stored);
  });

  it('finds the inputs of a later source in version 1, which had fewer of each', () => {
    const asVersion1 = (document) => {
      document.version = 1;
      document.correction.bias.sourceScaler.kept.splice(0, 2, 15, 16);
    };
    const { kept } = readModel(edited(asVersion1), 'm.json').correction.bias.sourceScaler;
    expect([kept[0], kept[1]]).toEqual([15, 24]);
  });

  it.each([
    [(document) => (document.version = 3), /m\.json: a newer release/],
    [(document) => (document.format = 'other'), /m\.json: this is not a GridMend model/],
    [(document) => (document.meanState = 'not base64!'), /m\.json, meanState: these numbers are damaged/],
    [(document) => (document.push = document.meanState), /m\.json: the model is damaged/],
    [(document) => (document.prices.limitPrices = document.meanState), /m\.json: the model is damaged/],
    [(document) => document.terms.ratings.pop(), /m\.json: the model is damaged/],
    [(document) => delete document.terms, /m\.json, terms: this is missing/],
    [(document) => document.correction.bias.coefficients.pop(), /m\.json: the model is damaged/],
  ])('is refused when damaged', (change, message) => {
    expect(() => readModel(edited(change), 'm.json')).toThrow(message);
  });
});
