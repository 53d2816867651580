import { describe, expect, test } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { readSolutions } from '../../app/formats/read-solutions.ts';
import { writeSolutions } from '../../app/formats/write-solutions.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { Random } from '../../app/base/random.ts';
import { largestGap, randomCase, randomPoint } from '../support/random-grids.ts';
import { loads, network, parts, solution } from './examples.ts';
import { fileOf, readOne } from './helpers.ts';

const { vm, va, pg, qg, pf, qf, pt, qt } = parts;
const { from, to } = network.branches;
const keyed = (ids, item) => Object.fromEntries(ids.map((id, at) => [id, item(at)]));
const flows = (at) => ({ pf: pf[at], qf: qf[at], pt: pt[at], qt: qt[at] });
const swapped = (at) => ({ pf: pt[at], qf: qt[at], pt: pf[at], qt: qf[at] });
const outputs = (at) => ({ pg: pg[at], qg: qg[at] });
const polar = (at) => ({ vm: vm[at], va: va[at] });
const squared = (at) => ({ w: vm[at] ** 2 });

function product(at) {
  const [size, angle] = [vm[from[at]] * vm[to[at]], va[from[at]] - va[to[at]]];
  return { wr: size * Math.cos(angle), wi: size * Math.sin(angle) };
}

/** As PowerModels exports it, without the rows that are out of service. */
function result({ bus = polar, gen = outputs, branch = flows, status = 'LOCALLY_SOLVED', ...rest } = {}) {
  const components = {
    bus: keyed([1, 2, 7, 9], bus),
    gen: keyed([1, 3, 4], gen),
    branch: keyed([1, 3, 4, 5], branch),
  };
  return JSON.stringify({
    termination_status: status,
    solution: { baseMVA: 100, per_unit: true, ...components, ...rest },
  });
}
const read = (options) => readOne(network, fileOf('result.json', result(options)));
const gapWithout = (quantity, found) =>
  Math.max(
    ...Object.keys(parts).map((name) => (name === quantity ? 0 : largestGap(found[name], parts[name]))),
  );
const times = (factor, item) => (at) =>
  Object.fromEntries(Object.entries(item(at)).map(([key, value]) => [key, factor * value]));

describe('PowerModels results', () => {
  test.each([
    ['ACP', 'result', {}],
    ['ACR', 'result', { bus: (at) => ({ vr: vm[at] * Math.cos(va[at]), vi: vm[at] * Math.sin(va[at]) }) }],
    ['QC', 'qc', { bus: (at) => ({ ...polar(at), w: 1.2 }) }],
    ['LPAC', 'lpac', { bus: (at) => ({ va: va[at], phi: vm[at] - 1 }) }],
    ['another base power', 'result', { baseMVA: 50, gen: times(2, outputs), branch: times(2, flows) }],
    [
      'mixed units',
      'result',
      {
        per_unit: false,
        bus: (at) => ({ vm: vm[at], va: (va[at] * 180) / Math.PI }),
        gen: times(100, outputs),
        branch: times(100, flows),
      },
    ],
  ])('%s', async (_, source, options) => {
    const found = await read(options);
    expect(found.sources).toEqual([source]);
    expect(largestGap(found.solution, solution)).toBeLessThan(1e-12);
  });

  test.each([
    ['socp', {}],
    ['sdp', { WR: [] }],
  ])('%s flows follow from products, given once for parallel branches', async (source, marks) => {
    const found = await read({ bus: squared, branch: (at) => (at === 2 ? {} : product(at)), ...marks });
    expect(found.sources).toEqual([source]);
    expect(gapWithout('va', found)).toBeLessThan(1e-12);
    expect(found.va.every(Number.isNaN)).toBe(true);
  });

  test.each([1, 2])('parallel branch %d, reversed on import, is turned back', async (turned) => {
    const branch = (at) => (at === turned ? swapped(at) : flows(at));
    for (const bus of [polar, squared])
      expect(gapWithout('va', await read({ bus, branch }))).toBeLessThan(1e-12);
    const dc = await read({
      bus: (at) => ({ va: va[at], vm: 1 }),
      branch: (at) => ({ ...branch(at), qf: null, qt: null }),
    });
    expect(dc.pf).toEqual(pf);
  });

  test('null and bare NaN are absent, not zero', async () => {
    const text = result({
      bus: (at) => ({ va: va[at], vm: 1 }),
      gen: (at) => ({ pg: pg[at], qg: null }),
      branch: (at) => ({ pf: pf[at], qf: null }),
    });
    for (const spelling of ['null', 'NaN']) {
      const { preview } = await readOne(network, fileOf('result.json', text.replaceAll('null', spelling)));
      expect(preview).toMatchObject({ source: 'dc', quantities: ['va', 'pg', 'pf'] });
    }
  });

  test('a failed solve is refused, though it carries numbers', async () => {
    for (const status of ['LOCALLY_INFEASIBLE', 'TIME_LIMIT', false])
      await expect(read({ status })).rejects.toThrow(`the solve failed (status ${status})`);
    expect((await read({ status: 'ALMOST_OPTIMAL' })).warnings[0]).toContain('looser tolerances');
  });

  test('one for another case is refused', async () => {
    await expect(readOne(network, fileOf('a.json', result().replace('"7":', '"8":')))).rejects.toThrow(
      /another case.*lacks bus 7/,
    );
  });
});

test('leftover reactive outputs are not used in a DC table, even where they come in a file of their own', async () => {
  const angles = [1, 2, 7, 9].map((id, at) => `${id},1,${va[at]}`).join('\n');
  const files = [
    fileOf('run_bus.csv', `bus,vm,va (rad)\n${angles}`),
    fileOf('run_gen.csv', 'gen,pg (MW),qg\n1,70,33\n3,20,33\n4,20,33'),
  ];
  const found = await readOne(network, ...files);
  expect([found.sources, found.pg[0], found.qg[0], found.vm[0]]).toEqual([['dc'], 0.7, NaN, NaN]);
});

describe('several files', () => {
  const files = (...names) => names.map((name) => fileOf(name, result()));
  const summary = ({ scenarios }) =>
    scenarios.map(({ id, sources, truth }) => [id, ...sources.keys(), truth !== undefined]);

  test('single results are matched by the numbers in their names, and ac is the truth', async () => {
    const found = await readSolutions(
      network,
      files('qc_1.json', 'qc_2.json', 'ac_2.json', 'lpac_2.json', 'lpac_1.json'),
    );
    expect(summary(found)).toEqual([
      ['1', 'qc', 'lpac', false],
      ['2', 'qc', 'lpac', true],
    ]);
  });

  test('an AC solution alone is a source', async () => {
    expect(summary(await readSolutions(network, files('ac.json')))).toEqual([['1', 'ac', false]]);
  });

  test('loads are matched by scenario, and must be there for each', async () => {
    const given = [...files('qc_1.json', 'qc_2.json'), fileOf('demand.csv', 'scenario,pd_2\n2.0,44\n1.0,33')];
    expect((await readSolutions(network, given)).scenarios.map((scenario) => scenario.loads[1])).toEqual([
      0.33, 0.44,
    ]);
    await expect(readSolutions(network, [...given, ...files('qc_3.json')])).rejects.toThrow(
      'demand.csv: there are no loads for scenario 3',
    );
  });
});

describe('writers', () => {
  const solved = {
    scenario: '=1+1, "a"',
    status: 'not-feasible',
    solution,
    loads: loads.map((load) => 1.1 * load),
  };
  const roundTrip = async (on, rows, name) =>
    readSolutions(on, [{ name, bytes: await writeSolutions(on, rows, name) }]);

  test.each(['qc.csv', 'qc.xlsx', 'qc.json'])(
    '%s keeps every digit, and the row of a failed scenario',
    async (name) => {
      const { scenarios, setAside } = await roundTrip(
        network,
        [{ scenario: 'lost', status: 'failed' }, solved],
        name,
      );
      expect([setAside.map(({ id }) => id), scenarios.map(({ id }) => id)]).toEqual([
        ['lost'],
        [solved.scenario],
      ]);
      expect(largestGap(scenarios[0].sources.get('qc'), solution)).toBeLessThan(1e-15);
    },
  );

  test("a solved MATPOWER case has the scenario's loads and setpoints, and NaN where there is no value", async () => {
    const partial = solution.slice().fill(NaN, 4, 8);
    const { scenarios } = await roundTrip(network, [{ ...solved, solution: partial }], 'socp.m');
    expect(Array.from(scenarios[0].sources.get('socp'), Number.isNaN)).toEqual(
      Array.from(partial, Number.isNaN),
    );
    expect(largestGap(scenarios[0].loads, solved.loads)).toBeLessThan(1e-15);
    const asCase = buildNetwork(readCase(await writeSolutions(network, [solved], 'a.m'), 'a.m'));
    expect(asCase.branches).toEqual(network.branches);
    expect(asCase.case.generators[0].vg).toBe(vm[0]);
  });

  test('a network too wide for a sheet gets one for each kind of element', async () => {
    const random = new Random(1);
    const large = randomPoint(random, randomCase(random, 1550));
    const { scenarios } = await roundTrip(
      large.network,
      [{ scenario: '1', status: 'feasible', solution: large.solution }],
      'qc.xlsx',
    );
    expect(large.solution.length).toBeGreaterThan(16_384);
    expect(largestGap(scenarios[0].sources.get('qc'), large.solution)).toBeLessThan(1e-12);
  });

  test('what a format cannot hold is refused', async () => {
    await expect(writeSolutions(network, [solved, solved], 'a.m')).rejects.toThrow('holds one scenario');
    await expect(writeSolutions(network, [solved], 'a.pdf')).rejects.toThrow('must end in');
  });
});
