// Loads, conditions and prices, on their way into a file of solutions and back.
import { describe, expect, test } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { readScenarios, readSolutions } from '../../app/formats/read-solutions.ts';
import { pointsCsv } from '../../app/formats/schedule/write-points.ts';
import { solutionsCsv, writeSolutions } from '../../app/formats/write-solutions.ts';
import { casePointOf, storedPoint } from '../../app/grid/case-point.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { grid, loads, network, SCRIPT, solution } from './examples.ts';
import { caseFrom, fileOf, readOne, rounded } from './helpers.ts';

const changes = {
  idleUnits: [2],
  openBranches: [2],
  taps: [{ branch: 1, tap: 0.975 }],
  shunts: [{ bus: 2, bs: 0.08 }],
};
const prices = {
  lmp: Float64Array.of(20, 21, 22, 23),
  reactiveLmp: Float64Array.of(0, 1, 2, 3),
  voltage: Float64Array.of(7, 0, -8, 0),
  activePower: Float64Array.of(0, -4, 5),
  reactivePower: new Float64Array(3),
  flow: Float64Array.of(6, 0, 0, 0),
  angle: Float64Array.of(0, 9, 0, 0),
};
const row = {
  scenario: 'a',
  status: 'feasible',
  solution,
  loads: loads.map((load) => 1.1 * load),
  changes,
  prices,
};
const rows = [row, { scenario: 'b', status: 'feasible', solution }];
const written = async (chosen, name) => new TextDecoder().decode(await writeSolutions(network, chosen, name));

test.each(['a.csv', 'a.xlsx', 'a.json'])(
  '%s gives back loads and conditions, and passes over prices',
  async (name) => {
    const { scenarios, warnings } = await readSolutions(network, [
      { name, bytes: await writeSolutions(network, rows, name) },
    ]);
    expect(rounded(scenarios.map((scenario) => [scenario.loads, scenario.changes]))).toEqual(
      rounded([
        [row.loads, changes],
        [loads, undefined],
      ]),
    );
    expect(warnings).toEqual([]);
  },
);

test('the CSV keeps the solution first, and is the same when streamed', async () => {
  const text = await written(rows, 'a.csv');
  const [header, cells] = text.split('\n').map((line) => line.split(','));
  expect(header.slice(solution.length + 1, solution.length + 3)).toEqual(['qt_5', 'pd_1']);
  expect(cells[header.indexOf('lmp_7')]).toBe('22');
  const csv = solutionsCsv(network, { changes: [changes], prices: true });
  expect(csv.header + rows.map(csv.row).join('')).toBe(text);
});

describe('a solved case', () => {
  test.each(['a.m', 'a.raw'])('%s has the conditions', async (name) => {
    const { buses, generators, branches } = readCase(await writeSolutions(network, [row], name), name);
    expect(generators.map((unit) => unit.inService)).toEqual([true, false, true, false]);
    expect(branches.find((line) => line.x === 0.2).inService).toBe(false);
    expect(branches.find((line) => line.from === 2).tap).toBeCloseTo(0.975, 9);
    expect(buses[2].bs).toBeCloseTo(8, 9);
  });

  test('in RAW, which lists lines before transformers, is a solution for its case', async () => {
    const read = await readOne(network, {
      name: 'a.raw',
      bytes: await writeSolutions(network, [rows[1]], 'a.raw'),
    });
    expect([...read.vm, ...read.va, ...read.pg]).toEqual(
      [...solution.subarray(0, 11)].map((value) => expect.closeTo(value, 5)),
    );
  });

  test('has its prices in the columns of MATPOWER', async () => {
    const text = await written([row], 'a.m');
    const lastColumns = (table, first) =>
      text
        .split(`mpc.${table} = [\n`)[1]
        .split(';\n]')[0]
        .split(';\n')
        .map((line) => line.trim().split('\t').slice(first).join());
    expect(lastColumns('bus', 13)).toEqual(['20,0,7,0', '21,1,0,0', '22,2,0,8', '23,3,0,0']);
    expect(lastColumns('gen', 21)).toEqual(['0,0,0,0', '0,0,0,0', '0,4,0,0', '5,0,0,0']);
    expect(lastColumns('branch', 17).slice(0, 3)).toEqual(['6,0,0,0', '0,0,0,0', '0,0,0,9']);
  });
});

describe('restored hours that start a unit which the case has off', () => {
  const usual = casePointOf(network, solution, loads);
  const started = structuredClone(usual);
  [started.generators.on[1], started.generators.pg[1], started.branches.closed[3]] = [1, 12, 0];
  const csv = pointsCsv(grid, { switched: [3] });
  const files = [
    fileOf('year.csv', csv.header + csv.row('1', 'feasible', usual) + csv.row('2', 'feasible', started)),
  ];

  test('run it, in those hours', async () => {
    const read = await readScenarios(grid, files);
    expect(read.case.generators[1].inService).toBe(true);
    expect(read.scenarios.map((scenario) => scenario.changes)).toEqual([
      { idleUnits: [1] },
      { idleUnits: [], openBranches: [2] },
    ]);
    expect(read.warnings).toEqual([]);
  });

  test('keep it running when they are written again', async () => {
    const read = await readScenarios(grid, files);
    const { sources, changes } = read.scenarios[1];
    const again = [{ ...row, solution: sources.get('year'), changes, prices: undefined }];
    const bytes = await writeSolutions(buildNetwork(read.case), again, 'a.csv');
    expect((await readScenarios(grid, [{ name: 'a.csv', bytes }])).case).toEqual(read.case);
  });

  test('say so where the network is fixed', async () => {
    const { scenarios } = await readSolutions(network, files);
    expect(scenarios[0].caveats).toBeUndefined();
    expect(scenarios[1].caveats[0]).toContain('generator 2 (bus 9) with 12 MW');
  });
});

test('a restored hour keeps its own MW on a DC line', async () => {
  const linked = caseFrom(`${SCRIPT}grid.dcline = [1 2 1 10 0 0 0 1 1 0 50 -5 5 -6 6 1 0.1];`);
  const point = storedPoint(linked);
  point.generators.pg.set([-30, 26], 1);
  const csv = pointsCsv(linked);
  const { scenarios } = await readScenarios(linked, [
    fileOf('a.csv', csv.header + csv.row('1', 'feasible', point)),
  ]);
  expect(scenarios[0].changes.unitRanges).toEqual([
    { unit: 1, pmin: -0.3, pmax: -0.3 },
    { unit: 2, pmin: 0.26, pmax: 0.26 },
  ]);
});

test('a status other than 0 or 1 is refused', async () => {
  const file = fileOf('a.csv', 'scenario,vm_1,on_1\nx,1,0.5');
  await expect(readSolutions(network, [file])).rejects.toThrow('on_1 is 0.5; it must be 0 or 1');
});
