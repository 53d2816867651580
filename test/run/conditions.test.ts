import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { Random } from '../../app/base/random.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { findImbalance } from '../../app/run/balance.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { drawOutages } from '../../app/run/generate/random-outages.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { splitter, spreadOver } from '../../app/run/generate/splits.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

const ieee14 = loadBundledCase('ieee14');
const settings = { count: 5, sources: ['socp'], sigma: 0.05, seed: 1 };
const without = (grid, table, rows) => ({
  ...grid,
  [table]: grid[table].map((item, row) => ({ ...item, inService: !rows.includes(row) })),
});

describe('random outages', () => {
  const network = buildNetwork(ieee14);

  it('never split the grid, up to the most that it can bear', () => {
    const draws = Array.from({ length: 30 }, (_, index) => drawOutages(network, 7, 1, index));
    for (const open of draws) {
      const rest = buildNetwork(without(ieee14, 'branches', open));
      expect([rest.branches.count, rest.buses.count, rest.references.length]).toEqual([13, 14, 1]);
    }
    expect(new Set(draws.map(String)).size).toBeGreaterThan(20);
  });

  it('are refused beyond that', () =>
    expect(
      generateDataset('d', { case: ieee14, settings: { ...settings, outages: 8 } }, quietContext),
    ).rejects.toThrow('at most 7 can'));

  it('are solved and restored as the case without those branches is', async () => {
    const dataset = await generateDataset(
      'd',
      { case: ieee14, settings: { ...settings, outages: 1 } },
      quietContext,
    );
    const scenarios = [...dataset.train, ...dataset.test];
    const request = {
      case: ieee14,
      scenarios,
      settings: { sources: ['socp'], method: 'unit', hold: 'limits' },
    };
    const { results } = await restoreScenarios(request, quietContext);
    expect(scenarios.length).toBeGreaterThan(2);
    for (const [at, { id, loads, changes, truth }] of scenarios.entries()) {
      const twin = without(ieee14, 'branches', changes.openBranches);
      const { train } = await generateDataset(
        'twin',
        { case: twin, settings: { ...settings, count: 1 }, loads: [{ id, loads }] },
        quietContext,
      );
      for (let row = 0; row < 28; row++) expect(truth[row]).toBeCloseTo(train[0].truth[row], 4);
      expect(results[at].status).toBe('feasible');
      expect(solutionParts(network, results[at].solution).pf[changes.openBranches[0]]).toBeCloseTo(0, 12);
    }
  });
});

describe('arithmetic', () => {
  it('names the island whose load is above its capacity', () => {
    const network = buildNetwork(
      makeCase(
        [
          bus(1, { type: 'reference' }),
          bus(2, { pd: 10 }),
          bus(3, { type: 'reference' }),
          bus(4, { pd: 80 }),
        ],
        [generator(1, { pmax: 500 }), generator(3, { pmax: 50 })],
        [branch(1, 2), branch(3, 4)],
      ),
    );
    expect(findImbalance(network, nominalLoads(network))).toEqual({
      reason: "the load of 80 MW in the island of bus 3 is above the running units' capacity, 50 MW",
      isDecisive: true,
    });
  });

  it.each([
    [500, true],
    [305, false],
  ])('leaves to the solver only a surplus that losses could take up (%d MW)', (pmin, isDecisive) => {
    const others = Array.from({ length: 300 }, (_, at) => at + 2);
    const network = buildNetwork(
      makeCase(
        [bus(1, { type: 'reference' }), ...others.map((id) => bus(id, { pd: 1 }))],
        [generator(1, { pmin, pmax: 900 })],
        others.map((id) => branch(1, id)),
      ),
    );
    expect(findImbalance(network, nominalLoads(network))).toEqual({
      reason: `the load of 300 MW is below the sum of the running units' minimum outputs, ${pmin} MW`,
      isDecisive,
    });
  });
});

describe('the test split', () => {
  const tested = (scenarios) => {
    const splitOf = splitter(scenarios.length, scenarios);
    return [...scenarios.keys()].filter((index) => splitOf(index) === 'test');
  };
  const rows = (length, load, fields = () => ({})) =>
    Array.from({ length }, (_, at) => ({
      id: String(at),
      loads: Float64Array.of(load(at), 0),
      ...fields(at),
    }));
  const range = (first, length) => Array.from({ length }, (_, at) => first + at);
  const random = new Random(1);

  it('is every fifth of independent draws', () =>
    expect(tested(rows(100, () => random.normal()))).toEqual(range(0, 20).map((at) => 5 * at + 4)));

  it('is whole days of hours that have only numbers', () =>
    expect(tested(rows(240, (hour) => Math.sin(hour / 4)))).toEqual([...range(96, 24), ...range(216, 24)]));

  it('is whole days by the dates in the names', () => {
    const dated = rows(
      10,
      () => random.normal(),
      (at) => ({ id: `2020-07-0${1 + (at >> 1)} 0${at % 2}:00` }),
    );
    expect(tested(dated)).toEqual([8, 9]);
  });

  it('is every fifth week of a year', () => {
    const days = tested(
      rows(
        364,
        () => 1,
        (day) => ({ day }),
      ),
    );
    expect([days.length, days.slice(0, 8)]).toEqual([70, [...range(28, 7), 63]]);
  });

  it('is the end of a single day', () =>
    expect(
      tested(
        rows(
          24,
          () => 1,
          () => ({ day: 0 }),
        ),
      ),
    ).toEqual(range(19, 5)));
});

it('spreads a choice over the days and over the hours of the day', () => {
  const year = Array.from({ length: 8760 }, (_, hour) => ({ id: String(hour), day: Math.floor(hour / 24) }));
  const hours = spreadOver(year, 365, 1).map(({ id }) => Number(id));
  expect(hours.map((hour) => Math.floor(hour / 24))).toEqual([...hours.keys()]);
  expect(new Set(hours.map((hour) => hour % 24)).size).toBe(24);
});
