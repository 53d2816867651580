import { readdirSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { buildNetwork } from '../../app/grid/network.ts';
import { readRawText } from '../support/raw-round-trip.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { rounded } from './helpers.ts';
import {
  line,
  rawExample,
  switchedShunt,
  townSubstation,
  transformerHead,
  VARIANTS,
  winding,
} from './psse-examples.ts';

const read = (changes) => readRawText(rawExample(changes));
const near = (value) => expect.closeTo(value, 9);
const physics = (grid) => {
  const { buses, branches, generators } = buildNetwork(grid);
  const lines = branches.sections
    .map(({ from, to, r, x, bFrom, tap }) => [from, to, r, x, bFrom, tap].join())
    .sort();
  return rounded([buses.pd, buses.qd, buses.bs, generators.pmax, generators.vg]).concat(lines);
};

test('ids, names, owners, ratings and tap ranges are kept', () => {
  const grid = read();
  expect(grid).toMatchObject({ areaNames: { 2: 'VALLEY' }, zoneNames: { 5: 'LOWER' } });
  expect(grid.generators[1]).toMatchObject({ machineId: 'A', owner: 7 });
  expect(grid.branches[3]).toMatchObject({ to: 3, circuit: '2', owner: 7, rating: 300, ratingB: 330 });
  expect(grid.branches[3]).not.toHaveProperty('ratingC');
  // In kV, over a second winding at 1.02 p.u.
  expect(grid.branches[4]).toMatchObject({
    tap: near(1),
    tapRange: { min: near(0.9 / 1.02), max: near(1.1 / 1.02), positions: 17 },
  });
  expect(grid.branches[5]).toMatchObject({ circuit: 'T', windingBuses: [2, 4, 5] });
  const shifter = read({ TRANSFORMER: (lines) => lines.with(6, winding(1, { cod: 3, range: '30.0,0.5' })) });
  expect(shifter.branches[5]).not.toHaveProperty('tapRange');
});

describe('switched shunts', () => {
  const bank = (id, control, blocks) => switchedShunt(3, id, control, blocks);
  test.each([
    ['in order', [bank(1, {}, '1,1,-10.0,1,2,5.0,1,1,20.0')], [-10, 0, 5, 10, 30], false],
    ['in any order', [bank(1, { adjm: 1 }, '1,1,-10.0,1,1,25.0')], [-10, 0, 15, 25], false],
    ['with a block out', [bank(1, {}, '0,1,5.0,1,1,20.0')], [0, 20], false],
    ['two at a bus', [bank(1, {}, '1,1,5.0'), bank(2, {}, '1,1,20.0')], [0, 5, 20, 25], false],
    [
      'beside a locked one',
      [bank(1, { modsw: 0, binit: 5 }, '1,1,5.0'), bank(2, {}, '1,1,20.0')],
      [0, 20],
      false,
    ],
    ['beside one that is out', [bank(1, { stat: 0 }, '1,1,5.0'), bank(2, {}, '1,1,20.0')], [0, 20], false],
    [
      'continuous across the steps',
      [bank(1, {}, '1,1,5.0'), bank(2, { modsw: 2 }, '1,1,20.0')],
      [0, 5, 20, 25],
      true,
    ],
    [
      'continuous with a gap',
      [bank(1, { modsw: 2 }, '1,1,5.0'), bank(2, {}, '1,1,20.0')],
      [0, 5, 20, 25],
      false,
    ],
  ])('%s', (_, records, settings, continuous) =>
    expect(read({ 'SWITCHED SHUNT': records }).buses[2].switchedShunt).toMatchObject({
      mvar: 0,
      settings,
      continuous,
    }),
  );
});

describe('substations', () => {
  const withOpen = (...names) => read({ SUBSTATION: townSubstation(...names) });

  test('closed breakers change nothing', () => expect(physics(withOpen())).toEqual(physics(read())));

  test('an open coupler makes two buses, each with its own circuits and load', () => {
    const { buses, branches } = withOpen('coupler');
    expect([buses[2].pd, buses[5].pd, buses[5].id]).toEqual([60, 30, 6]);
    expect(branches.slice(1, 5).map(({ from, to }) => `${from}-${to}`)).toEqual(['1-3', '2-3', '2-6', '3-4']);
  });

  test('a line that is open at one end keeps its charging, and a transformer goes out', () => {
    const { buses, branches } = withOpen('north', 'mill');
    expect(branches[1]).toMatchObject({ to: buses[5].id, inService: true, bTo: 0.01 });
    expect(branches[4]).toMatchObject({ from: 3, inService: false });
  });

  test('a load behind its own breaker qualifies the verdict, and one that loses its supply is cut off', () => {
    const switchedOut = withOpen('load2');
    expect(switchedOut.buses[2].pd).toBe(60);
    expect(switchedOut.unapplied).toContain('loads behind open substation switches');
    expect(buildNetwork(withOpen('north', 'south1', 'south2', 'mill')).cutOff).toMatchObject([
      { id: 3, pd: 0.9 },
    ]);
  });

  test('a terminal at a node that is not there is refused', () =>
    expect(() => read({ SUBSTATION: townSubstation().toSpliced(-1, 0, "3,99,'L','1'") })).toThrow(
      'node 99 is not in its substation',
    ));
});

test('a complex correction table runs over several lines, and acts on a leg or, with ZCOD, on a pair', () => {
  const points = [0.7, 0.75, 0.8, 0.85, 0.9, 1].map((ratio) => `${ratio},1.0,0.0`).join();
  const table = ['2,-30.0,9.0,0.0,30.0,9.0,0.0,0.0,0.0,0.0', `1,${points}`, '1.1,2.0,0.2,0,0,0'];
  const legs = (zcod) =>
    read({
      TRANSFORMER: (lines) =>
        lines.with(4, transformerHead('2,4,5', { zcod })).with(6, winding(1.05, { table: 1 })),
      'IMPEDANCE CORRECTION': table,
    }).branches.slice(5);
  expect(legs(0)).toMatchObject([
    { r: near(-0.0075), x: near(0.1125) },
    { x: near(0.025) },
    { x: near(0.175) },
  ]);
  expect(legs(1)).toMatchObject([{ r: near(-0.005), x: near(0.1) }, { x: near(0.05) }, { x: near(0.15) }]);
});

test('the ends of a DC line differ by its losses', () => {
  const [from, to] = read(VARIANTS['a line-commutated DC line']).generators.slice(4);
  expect([from.dcLine.side, to.dcLine.side, from.pg]).toEqual(['from', 'to', near(-20)]);
  expect(to.dcLine.fixedLoss).toBeCloseTo(5 * (to.pg / 250) ** 2, 9);
});

test('what could change a verdict is listed, and nothing else', () => {
  const plain = { LOAD: (loads) => loads.slice(0, 2), GENERATOR: (units) => units.slice(0, 1) };
  expect(read(plain).unapplied).toBeUndefined();
  expect(read().unapplied).toBeUndefined();
  const odd = rawExample({
    ...plain,
    BRANCH: (lines) => [...lines, line(2, 2)],
    AREA: ["1,1,50.0,1.0,'A'", "2,0,-50.0,1.0,'B'"],
  });
  expect(readRawText(odd.replace('35, 0, 0', '35, 0, 1')).unapplied).toEqual([
    'branches from a bus to itself',
    'area interchange schedules',
  ]);
});

test.each([
  [
    'a missing title line',
    (text) =>
      text.replace(
        'An example\n\nGENERAL, THRSHZ=0.0001\n0 / END OF SYSTEM-WIDE DATA, BEGIN BUS DATA',
        'A title',
      ),
  ],
  ['no comments', (text) => text.replace(/ \/.*/g, '')],
  ['no Q', (text) => text.replace('Q\n', '')],
  ['the line ends of DOS', (text) => `${text.replaceAll('\n', '\r\n')}\x1a`],
])('a file with %s reads the same', (_, change) =>
  expect(physics(readRawText(change(rawExample())))).toEqual(physics(read())),
);

describe('RAWX', () => {
  const table = (fields, ...data) => ({ fields: fields.split(' '), data });
  const network = {
    caseid: { fields: ['sbase', 'rev'], data: [100, 35] },
    bus: table('name ibus ide baskv', ["JOHN'S, N", 1, 3, 110], ['B', 2, 1, 110]),
    load: table('ibus loadid pl', [2, '1', 30], [2, '2', 7]),
    generator: table('ibus machid pt pb', [1, 'G', 90, null]),
    transformer: table('ibus jbus kbus ckt x1_2 windv1 wdg1rate1 tab1', [1, 2, 0, '1', 0.1, 1.05, 80, 1]),
    impcor: table('itable tap refact imfact', [1, 1, 1, 0], [1, 1.1, 2, 0]),
    sub: table('isub name', [4, 'B']),
    subnode: table('isub inode ibus', [4, 1, 2], [4, 2, 2]),
    subswd: table('isub inode jnode swdid stat', [4, 1, 2, '1', 0]),
    subterm: table(
      'isub inode type eqid ibus jbus kbus',
      [4, 1, '2', '1', 2, 1, 0],
      [4, 2, 'L', '2', 2, null, null],
    ),
  };
  const readTables = (more) => readRawText(JSON.stringify({ network: { ...network, ...more } }), 'a.rawx');

  test('fields go by name, in any order', () =>
    expect(readTables({ novelty: table('a', [1]) })).toMatchObject({
      buses: [{ id: 1, name: "JOHN'S, N" }, { pd: 30 }],
      generators: [{ machineId: 'G', pmax: 90, pmin: -9999 }],
      branches: [{ x: near(0.15), tap: 1.05, rating: 80 }],
      unapplied: ['loads behind open substation switches', 'the RAWX table "novelty"'],
    }));

  test.each([
    [{ load: table('ibus pl', [2, 1], [9, 1]) }, 'load row 2: bus 9 is not in the case'],
    [{ load: table('ibus pl', [2, 'lots']) }, 'load row 1: pl is "lots"'],
    [{ load: table('ibus pl', [2, {}]) }, 'load row 1: a row must list'],
    [{ load: [] }, 'load: a RAWX table needs'],
  ])('a fault is placed by table and row (%#)', (more, message) =>
    expect(() => readTables(more)).toThrow(message),
  );
});

test.skipIf(!hasShared)('one network reads the same in every revision that PSS/E saved it in', () => {
  const at = (...parts) => physics(readCaseAt(sharedPath('samples', ...parts)));
  const files = readdirSync(sharedPath('samples', 'psse-revisions')).filter((name) =>
    name.startsWith('ipss'),
  );
  expect(files).toHaveLength(6);
  for (const file of files)
    expect(at('psse-revisions', file), file).toEqual(at('psse-revisions', 'ipss_ieee9_v33.raw'));
  expect(at('psse-revisions', 'IEEE_14_bus_rev35.rawx')).toEqual(at('psse', 'IEEE_14_bus_rev35.raw'));
});
