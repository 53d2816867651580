import { describe, expect, it } from 'vitest';
import { InputError, SolveError } from '../../app/base/errors.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { loadParts, nominalLoads } from '../../app/grid/solution.ts';
import { quietContext } from '../../app/base/crew.ts';
import { drawScenario } from '../../app/run/generate/plan.ts';
import { assembleDataset, generateDataset, streamScenarios } from '../../app/run/generate/generation.ts';
import { mergeDatasets } from '../../app/run/generate/merge.ts';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const triangle = makeCase(
  [bus(1, { type: 'reference' }), bus(2, { pd: 100, qd: 30 }), bus(3, { pd: 60, qd: 10 })],
  [generator(1, { pmax: 300 })],
  [branch(1, 2), branch(2, 3), branch(1, 3)],
);
const network = buildNetwork(triangle);
const settings = { count: 10, sources: ['dc', 'socp'], sigma: 0.1, seed: 7 };
const request = { case: triangle, settings };
const untimed = (dataset) => ({ ...dataset, solveSeconds: [...dataset.solveSeconds.keys()] });
const scaled = (id, factor) => ({ id, loads: nominalLoads(network).map((load) => load * factor) });

describe('load scenarios', () => {
  it('scale each load by its own normal factor, the same for P and Q', () => {
    const draws = Array.from({ length: 4000 }, (_, index) =>
      loadParts(network, drawScenario(network, settings, index).loads),
    );
    const mean = (value) => draws.reduce((sum, draw) => sum + value(draw), 0) / draws.length;
    expect(mean(({ pd }) => pd[1])).toBeCloseTo(1, 2);
    expect(Math.sqrt(mean(({ pd }) => (pd[1] - 1) ** 2))).toBeCloseTo(0.1, 2);
    expect(mean(({ pd }) => (pd[1] - 1) * (pd[2] / 0.6 - 1))).toBeCloseTo(0, 3);
    expect(mean(({ pd, qd }) => Math.abs(qd[1] / pd[1] - 0.3))).toBeCloseTo(0, 12);
  });

  it('differ between seeds', () => {
    expect(drawScenario(network, { ...settings, seed: 8 }, 0)).not.toEqual(
      drawScenario(network, settings, 0),
    );
  });
});

describe('merging', () => {
  const part = (name, ids, seconds, fields = {}) => ({
    name,
    case: triangle,
    sources: ['dc'],
    train: ids.map((id) => scaled(id, 1)),
    test: [],
    setAside: [],
    solveSeconds: new Map([['dc', seconds]]),
    warnings: [],
    ...fields,
  });

  it('weighs solve times by the scenarios behind them', () => {
    const merged = mergeDatasets('all', [part('a', ['1', '2', '3'], 1), part('b', ['4'], 5)]);
    expect([merged.train.length, merged.solveSeconds.get('dc')]).toEqual([4, 2]);
  });

  it.each([
    [{ case: { ...triangle, branches: triangle.branches.slice(1) } }, 'b: its case differs'],
    [{ sources: ['socp'] }, 'b: its sources are socp'],
  ])('refuses parts that do not belong together (%#)', (difference, cause) => {
    expect(() => mergeDatasets('all', [part('a', ['1'], 1), part('b', ['2'], 1, difference)])).toThrow(cause);
  });
});

describe('generation', () => {
  it('gives 80% for training, with every source and its time', async () => {
    const dataset = await generateDataset('triangle', request, quietContext);
    expect([dataset.train.length, dataset.test.length, dataset.sources]).toEqual([8, 2, ['dc', 'socp']]);
    for (const name of ['ac', 'dc', 'socp']) expect(dataset.solveSeconds.get(name)).toBeGreaterThan(0);
  });

  it('gives the same dataset on threads, in shards and after a cancel', async () => {
    const expected = untimed(await generateDataset('d', request, quietContext));
    const threaded = await withCrew((crew) => generateDataset('d', request, { ...quietContext, crew }), {
      workers: 3,
    });
    expect(untimed(threaded)).toEqual(expected);

    const into = (list) => ({ held: list.length, write: (scenario) => void list.push(scenario) });
    const shards = [[], [], []];
    for (const index of [3, 1, 2]) {
      const part = { ...request, settings: { ...settings, shard: { index, of: 3 } } };
      await streamScenarios(part, into(shards[index - 1]), quietContext);
    }
    expect(untimed(assembleDataset('d', request, shards.flat()))).toEqual(expected);

    const kept = [];
    const report = ({ done }) => {
      if (done >= 4) throw new Error('cancelled');
    };
    await expect(streamScenarios(request, into(kept), { ...quietContext, report })).rejects.toThrow(
      'cancelled',
    );
    expect(kept.length).toBeLessThan(settings.count);
    await streamScenarios(request, into(kept), quietContext);
    expect(untimed(assembleDataset('d', request, kept))).toEqual(expected);
  });

  it("solves a user's loads, and sets aside an overload with its reason", async () => {
    const loads = [scaled('night', 0.5), scaled('peak', 3), scaled('noon', 1)];
    const dataset = await generateDataset(
      'd',
      { ...request, settings: { ...settings, count: 3 }, loads },
      quietContext,
    );
    expect(dataset.train).toMatchObject([loads[0]]);
    expect(dataset.test).toMatchObject([loads[2]]);
    expect(dataset.setAside).toEqual([
      {
        id: 'peak',
        reason: "It is infeasible: the load of 480 MW is above the running units' capacity, 300 MW.",
        split: 'train',
      },
    ]);
  });

  it('fails when nothing can be solved', async () => {
    const overload = { ...request, settings: { ...settings, count: 1 }, loads: [scaled('peak', 3)] };
    await expect(generateDataset('d', overload, quietContext)).rejects.toBeInstanceOf(SolveError);
  });

  it.each([{ count: 0 }, { sigma: NaN }, { sources: ['sdq'] }, { shard: { index: 0, of: 2 } }])(
    'refuses %o',
    async (change) => {
      const refused = generateDataset(
        'd',
        { ...request, settings: { ...settings, ...change } },
        quietContext,
      );
      await expect(refused).rejects.toBeInstanceOf(InputError);
    },
  );
});
