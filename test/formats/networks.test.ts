import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { readCaseFile, writeCaseFile } from '../../app/formats/case-file.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { withCosts } from '../../app/formats/read-costs.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { readCaseAt } from '../support/read.ts';
import { grid, opfDataExample, RAW } from './examples.ts';
import { caseFrom, fileAt, fileOf, fixturePath, misfitMva, readOne, rounded } from './helpers.ts';

const near = (value) => expect.closeTo(value, 9);

describe('writers', () => {
  test('our own format and MATPOWER give a case back exactly', () => {
    expect(readCaseFile(writeCaseFile(grid), 'test.json')).toEqual(grid);
    expect(readCase(writeCase(grid, 'test.m'), 'test.m')).toEqual(grid);
  });

  test('PowerModels JSON gives it back to rounding, whatever the file is called', () => {
    expect(rounded(readCase(gzipSync(writeCase(grid, 'test.json')), 'test.txt'))).toEqual(rounded(grid));
  });

  test('to MATPOWER itself, unequal end shunts are bus shunts', () => {
    const standard = caseFrom(
      new TextDecoder().decode(writeCase(grid, 'a.m')).replace('branch_end_shunt', 'unused'),
    );
    expect(standard.buses.slice(0, 2)).toMatchObject([
      { gs: 0.2, bs: 1 },
      { gs: 0, bs: 3 },
    ]);
    expect(standard.branches[0]).toMatchObject({ gFrom: 0, bFrom: 0, bTo: 0 });
  });

  test('a version 1 case file opens, and a later one is refused', () => {
    const text = readFileSync(fixturePath('case-v1.json'), 'utf8');
    expect(rounded(caseFrom(text))).toEqual(rounded(grid));
    expect(() => caseFrom(text.replace('"version":1', '"version":4'))).toThrow('a newer release');
  });
});

describe('PSS/E RAW', () => {
  const { buses, generators, branches, warnings } = caseFrom(RAW, 'a.raw');

  test('buses, loads, shunts and lines', () => {
    expect(buses[0]).toMatchObject({ name: 'A/B, C', type: 'reference', vmax: 1.05 });
    expect(buses[1]).toMatchObject({ pd: near(40 + 9 + 81 - 5), qd: near(10 + 9 - 81 - 1) });
    expect(buses[2]).toMatchObject({ gs: 1, bs: 17 });
    expect(generators[0]).toMatchObject({ inService: true, pmin: 20, pmax: 300, qmin: -70, vg: 1.02 });
    expect(branches[0]).toMatchObject({ to: 2, rating: 250, gFrom: 0.001, bFrom: 0.022, bTo: 0.023 });
    expect(branches[4]).toMatchObject({ from: 2, to: 5, x: 0.0001 });
  });

  test('a three-winding transformer given in kV, watts and exciting current', () => {
    const magnetising = { gFrom: near(0.0006 * 1.05 ** 2), bFrom: near(-0.0008 * 1.05 ** 2) };
    expect(branches.slice(1, 4)).toMatchObject([
      { from: 2, to: 6, tap: 1.05, r: near(0.03), x: near(0.06), inService: true, ...magnetising },
      { from: 3, to: 6, shift: 30, r: near(0.03), x: near(0.02), inService: true },
      { from: 4, to: 6, r: near(-0.03), x: near(0.18), inService: false },
    ]);
  });

  test('converters are fixed injections, and all that is approximated is said', () => {
    expect(generators.slice(1)).toMatchObject([
      { bus: 1, pmax: near(-50.1) },
      {
        bus: 5,
        pmax: near(50),
        qmax: near(-50 * Math.tan(Math.acos(500 / ((3 * Math.SQRT2 * 396) / Math.PI)))),
      },
      { bus: 1, pmax: near(-30.5), qmax: 40 },
      { bus: 3, pmax: 30, qmax: near(22.5) },
      { bus: 3, pmax: 0, qmax: 25 },
    ]);
    for (const word of ['DC lines (2)', 'star bus', 'Embedded']) expect(warnings.join()).toContain(word);
  });

  test('old Mac line ends keep the blank title line', () => {
    expect(caseFrom(RAW.replaceAll('\n', '\r'), 'a.raw')).toMatchObject({ buses, generators, branches });
  });

  test.each([
    [RAW.replace("'S',3,0", "'S',3,4"), 'a series FACTS device (line 41)'],
    [RAW.replace('0, 100.0, 35', '1, 100.0, 35'), 'change file'],
    [RAW.replace("3,'1',1,1.0", "8,'1',1,1.0"), 'line 18: bus 8 is not in the case'],
    [RAW.slice(0, RAW.indexOf('0 / END OF BRANCH')), 'cut short'],
  ])('is refused with its cause (%#)', (text, message) =>
    expect(() => caseFrom(text, 'a.raw')).toThrow(message),
  );
});

describe('pandapower, against results that it computed', () => {
  const solved = async (name) => {
    const path = fixturePath('formats', `pandapower-${name}.json`);
    const network = buildNetwork(readCaseAt(path));
    return { network, ...(await readOne(network, fileAt(path))) };
  };

  test('a net with every kind of equipment that is read', async () => {
    const { network, solution, loads, vm, va } = await solved('equipment');
    const { flows, buses } = misfitMva(network, solution, loads);
    expect([...vm, ...va]).not.toContain(NaN);
    expect(Math.max(flows, buses)).toBeLessThan(1e-6);
    expect(Array.from(network.buses.pd)).toEqual(
      Array.from(loads.subarray(0, vm.length), (load) => expect.closeTo(load, 7)),
    );
    expect(network.case.buses[0]).toMatchObject({
      id: 1,
      name: 'Zürich, "Nord"',
      position: { x: 8.5, y: 47.4 },
    });
    expect(network.case.generators[0].cost.coefficients).toEqual([5, 30, 0.1]);
    expect(network.case.generators[1].cost.points.map(({ cost }) => cost)).toEqual([0, 200, 700]);
  });

  test('angles that leave out a vector group are not used, nor the magnitudes of a DC run', async () => {
    expect((await solved('unshifted')).preview.quantities).toEqual([
      'vm',
      'pg',
      'qg',
      'pf',
      'qf',
      'pt',
      'qt',
      'pd',
      'qd',
    ]);
    expect((await solved('dc')).preview).toMatchObject({
      source: 'dc',
      quantities: ['va', 'pg', 'pf', 'pt', 'pd', 'qd'],
    });
  });

  test('results fit the case that the net was made from, with its other numbers and order', async () => {
    const { network, pf, vm } = await solved('unshifted');
    const { buses, generators, branches } = network.case;
    const original = buildNetwork({
      ...network.case,
      buses: buses.map((bus) => ({ ...bus, id: bus.id + 1 })),
      generators: generators.map((unit) => ({ ...unit, bus: unit.bus + 1 })),
      branches: branches
        .map((branch) => ({ ...branch, from: branch.from + 1, to: branch.to + 1 }))
        .toReversed(),
    });
    const read = await readOne(original, fileAt(fixturePath('formats', 'pandapower-unshifted.json')));
    expect([read.vm, read.pf]).toEqual([vm, pf.toReversed()]);
  });

  test('equipment that is not modelled is refused by name', () => {
    const text = readFileSync(fixturePath('formats', 'pandapower-equipment.json'), 'utf8');
    expect(() => caseFrom(text.replace('"ward"', '"tcsc"'))).toThrow('tcsc 0: GridMend does not model');
  });
});

test('an OPFData example is a case and its solution', async () => {
  const file = fileOf('example_0.json', JSON.stringify(opfDataExample()));
  const network = buildNetwork(readCase(file.bytes, file.name));
  const { solution, loads } = await readOne(network, file);
  expect(solution).not.toContain(NaN);
  expect(Math.max(...Object.values(misfitMva(network, solution, loads)))).toBeLessThan(1e-10);
  expect(network.case.generators[0].cost.coefficients).toEqual([5, 20, 0.01]);
});

describe('a table of costs', () => {
  const free = { ...grid, generators: grid.generators.map((unit) => ({ ...unit, cost: undefined })) };
  const costsFrom = async (text) =>
    (await withCosts(free, fileOf('costs.csv', text))).generators.map((unit) => unit.cost);

  test('gives polynomial and piecewise costs', async () => {
    const [first, , third, fourth] = await costsFrom(
      'Costs\nGen;C1 ($/MWh);c2;MW;cost\n1;20;0,5;;\n3;30;;;\n4;;;50;900\n4;;;0;0\n',
    );
    expect([first.coefficients, third.coefficients]).toEqual([
      [0, 20, 0.5],
      [0, 30],
    ]);
    expect(fourth).toEqual(grid.generators[3].cost);
  });

  test.each([
    ['gen,c1\n1,20\n3,30', 'there is no cost for generator 4'],
    ['gen,c1\n5,20', 'line 2: the case has no generator 5'],
    ['bus,c1\n9,20', 'bus 9 has 3 generators'],
    ['gen,c2,c1\n1,n/a,20', '"c2" is not known'],
  ])('refuses %j', (text, message) => expect(costsFrom(text)).rejects.toThrow(message));
});
