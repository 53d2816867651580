import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeChangedSettings, rawBytes, rawText } from '../../app/formats/psse/write.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { caseAt } from '../../app/grid/case-point.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { afterPowerFlow, anotherHour, driftOnReading, readRawText } from '../support/raw-round-trip.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { machine, rawExample, switchedShunt, townSubstation, VARIANTS, winding } from './psse-examples.ts';

const read = (changes) => readRawText(rawExample(changes));
/** The case with other values in some rows, such as `{ buses: { 2: { pd: 5 } } }`. */
const changed = (grid, changes) => ({
  ...grid,
  ...Object.fromEntries(
    Object.entries(changes).map(([table, rows]) => [
      table,
      grid[table].map((row, at) => ({ ...row, ...rows[at] })),
    ]),
  ),
});
/** The fields of each line of a section. */
const fieldsIn = (text, section) =>
  text
    .split(`BEGIN ${section} DATA\n`)[1]
    .split(/^0 \//m)[0]
    .trim()
    .split('\n')
    .map((line) => line.split(','));
const numbersIn = (text, section, place) => fieldsIn(text, section).map((fields) => Number(fields[place]));
const near = (value) => expect.closeTo(value, 7);

function written(grid) {
  const solved = afterPowerFlow(grid);
  const text = rawText(solved);
  expect(driftOnReading(solved, text)).toBeLessThan(1e-7);
  return { solved, text, back: readRawText(text) };
}

const checked = (grid, options) => caseAt(grid, checkStoredCase(grid, options).point);

describe('from a RAW case', () => {
  test.each(Object.entries(VARIANTS))('a power flow stays at the point: %s', (_, changes) => {
    const { solved, text, back } = written(anotherHour(read(changes)));
    expect(back.buses.map(({ vm, pd }) => [vm, pd])).toEqual(
      solved.buses.map(({ vm, pd }) => [near(vm), near(pd)]),
    );
    expect(rawText(back)).toBe(text);
  });

  test('only the fields of the point change, in the encoding and line ends of the file', () => {
    const source = rawExample({
      'SWITCHED SHUNT': [],
      TRANSFORMER: (lines) => lines.slice(4),
      GENERATOR: [machine(1, '1')],
    })
      .replace('1.02,0.0 /', '1.02 , 0.0 /')
      .replace('MILL', 'M\xdcHLE\x80')
      .replaceAll('\n', '\r\n');
    const grid = readCase(Buffer.from(source, 'latin1'), 'a.raw');
    const bytes = rawBytes(
      changed(grid, { buses: { 1: { vm: 1.03, va: -2 } }, generators: { 0: { pg: 55.5 } } }),
    );
    expect(Buffer.from(bytes).toString('latin1')).toBe(
      source.replace('1.02 , 0.0 /', '1.03 , -2.0 /').replace("1,'1',0,0.0,150", "1,'1',55.5,0.0,150"),
    );
  });

  test('scalable loads take a change, each part in proportion, and a bus without a load gets one', () => {
    const text = rawText(changed(read(), { buses: { 1: { pd: 8 }, 2: { pd: 60 }, 3: { pd: 70 } } }));
    expect([0, 5, 7, 9].map((place) => numbersIn(text, 'LOAD', place))).toEqual([
      [3, 3, 4, 2],
      [30, 30, 40, 8],
      [0, 0, 20, 0],
      [0, 0, 10, 0],
    ]);
  });

  test('bus types follow the units, and the swing moves to one that runs', () => {
    const generators = { 0: { inService: false }, 3: { inService: true, pg: 5, pmax: 50 } };
    const { back } = written(changed(read(), { generators }));
    expect(back.buses.slice(0, 5).map(({ type }) => type)).toEqual(['pq', 'reference', 'pq', 'pq', 'pv']);
    expect(back.generators.map(({ inService }) => inService)).toEqual([false, true, false, true]);
  });

  test('a bus that is cut off is isolated, and one winding can be out', () => {
    const { back, text } = written(changed(read(), { branches: { 7: { inService: false } } }));
    expect([back.buses[4].type, fieldsIn(text, 'TRANSFORMER')[4][11]]).toEqual(['isolated', '3']);
  });

  test('a plant keeps its remote bus, unless it shares it otherwise than by RMPCT', () => {
    const { solved, text } = written(read());
    expect(numbersIn(text, 'GENERATOR', 6).slice(1, 3)).toEqual([
      near(solved.buses[2].vm),
      near(solved.buses[2].vm),
    ]);
    expect(numbersIn(text, 'GENERATOR', 7)).toEqual([0, 3, 3, 0]);
    const shared = read(VARIANTS['two plants on one remote bus']);
    const regulated = (text) => numbersIn(text, 'GENERATOR', 7).filter((_, row) => row !== 2);
    expect(regulated(written(shared).text)).toEqual([0, 0, 0]);
    expect(regulated(rawText(checked(shared)))).toEqual([0, 3, 3]);
  });

  test('a power flow changes no setting, even of a plant at its limit or a device outside its band', () => {
    const source = rawExample({
      GENERATOR: (units) => units.with(1, units[1].replace('150.0,-150.0', '1.0,-1.0')),
    });
    const grid = readRawText(source);
    expect(checkStoredCase(grid).result.busesAtReactiveLimit).toEqual([2]);
    const text = rawText(checked(grid));
    for (const section of ['TRANSFORMER', 'SWITCHED SHUNT', 'LOAD'])
      expect(fieldsIn(text, section).toSpliced(5, 1)).toEqual(fieldsIn(source, section).toSpliced(5, 1));
    for (const place of [6, 7])
      expect(numbersIn(text, 'GENERATOR', place)).toEqual(numbersIn(source, 'GENERATOR', place));
    expect(describeChangedSettings(checked(grid))).toMatch(/^It keeps every/);
  });

  test('the band of a device that a study moved takes in the solved voltage, and the changes are counted', () => {
    const { solved, text } = written(
      changed(read(), {
        buses: { 2: { bs: 15, switchedShunt: { ...read().buses[2].switchedShunt, mvar: 15 } } },
        branches: { 4: { tap: 0.96 } },
      }),
    );
    const [transformers, [stepped]] = [fieldsIn(text, 'TRANSFORMER'), fieldsIn(text, 'SWITCHED SHUNT')];
    for (const [[high, low], { vm }] of [
      [transformers[2].slice(20), solved.buses[3]],
      [stepped.slice(5), solved.buses[2]],
    ])
      expect([Number(low) < vm, vm < Number(high)]).toEqual([true, true]);
    expect(describeChangedSettings(solved)).toContain(
      '1 shunt setting, 1 shunt control, 1 tap ratio, 1 transformer control',
    );
  });

  test('where a study chose the voltage schedules, all bands follow, and controls of flow are suspended', () => {
    const grid = read({ TRANSFORMER: (lines) => lines.with(6, winding(1, { cod: 3 })) });
    const { solved, text } = written(changed(grid, { generators: { 0: { vg: 1.04 }, 1: { vg: 1.05 } } }));
    const [, { 5: high, 6: low }] = fieldsIn(text, 'SWITCHED SHUNT');
    expect([Number(low), Number(high)]).toEqual([near(solved.buses[3].vm), near(solved.buses[3].vm)]);
    expect(fieldsIn(text, 'TRANSFORMER')[6][15]).toBe('-3');
  });

  test('a study that still holds some schedules leaves the bands alone', () => {
    const grid = read({ GENERATOR: [machine(1, '1'), machine(1, '2'), machine(2, 'A', { pg: 40 })] });
    const { text } = written(changed(grid, { generators: { 0: { vg: 1.04 }, 1: { vg: 1.04 } } }));
    expect(numbersIn(text, 'GENERATOR', 6)).toEqual([1.04, 1.04, 1.02]);
    expect(numbersIn(text, 'SWITCHED SHUNT', 5)).toEqual(numbersIn(rawText(grid), 'SWITCHED SHUNT', 5));
  });

  test('a setting is shared among the shunts of a bus in real steps, and what they cannot give is a fixed shunt', () => {
    const grid = read({
      'SWITCHED SHUNT': [switchedShunt(3, 'A', {}, '1,3,10.0'), switchedShunt(3, 'B', {}, '1,2,25.0')],
    });
    const at = (bs) => rawText(changed(grid, { buses: { 2: { bs } } }));
    expect([45, 50, 30].map((bs) => numbersIn(at(bs), 'SWITCHED SHUNT', 11))).toEqual([
      [20, 25],
      [0, 50],
      [30, 0],
    ]);
    expect(fieldsIn(at(87), 'FIXED SHUNT')).toEqual([['3', "'1'", '1', '0', '7']]);
  });

  test('a continuous shunt keeps its range, with a step at its new setting', () => {
    const { switchedShunt: shunt } = readRawText(rawText(changed(read(), { buses: { 3: { bs: 10 } } })))
      .buses[3];
    expect(shunt).toMatchObject({ mvar: 10, continuous: true, settings: expect.arrayContaining([10]) });
    expect([shunt.settings[0], shunt.settings.at(-1)]).toEqual([-20, 20]);
  });

  test('a wind machine whose MVAr its new MW would not allow gets stated limits', () => {
    const modes = (qg) =>
      numbersIn(
        rawText(changed(read(VARIANTS['wind machines']), { generators: { 4: { pg: 10, qg } } })),
        'GENERATOR',
        28,
      ).slice(4);
    expect([modes(4), modes(9)]).toEqual([
      [2, 3],
      [1, 3],
    ]);
  });

  test('what an open breaker disconnects cannot be written as running', () =>
    expect(() =>
      rawText(
        changed(read({ SUBSTATION: townSubstation('mill') }), { branches: { 4: { inService: true } } }),
      ),
    ).toThrow('3-4 circuit T is in service'));

  test.skipIf(!hasShared).each(['v30.raw', 'v31.raw', 'v32.raw', 'v36.raw', 'v36.rawx'])(
    '%s keeps its revision',
    (name) => {
      const grid = readCase(
        readFileSync(sharedPath('samples', 'psse-revisions', `ipss_ieee9_${name}`)),
        name,
      );
      const { text, back } = written(changed(anotherHour(grid), { buses: { 3: { bs: 12, pd: 3 } } }));
      expect(text).toMatch(new RegExp(`^0, *100[.0]*, *${name.slice(1, 3)}\\b`, 'm'));
      expect(back.buses[3]).toMatchObject({ bs: 12, pd: 3 });
    },
  );
});

test('any other case is revision 33, whatever its numbers and names', () => {
  const dcEnd = (id, side, pg) =>
    generator(id, { pg, pmin: pg, pmax: pg, dcLine: { line: '1', side, fixedLoss: 1, lossRate: 0 } });
  const shunt = { mvar: 10, settings: [-20, 0, 10, 20], continuous: false };
  const tapRange = { min: 0.9, max: 1.1, positions: 21 };
  const grid = makeCase(
    [
      bus(0, { type: 'reference', name: 'O\'Neil "Süd",\n/ 2' }),
      bus(1, { pd: 40, bs: 14, switchedShunt: shunt }),
      bus(12345678, { pd: 30, qd: 9, gs: 2 }),
    ],
    [generator(0, { qmax: Infinity, machineId: 'long' }), dcEnd(0, 'from', -11), dcEnd(12345678, 'to', 10)],
    [
      branch(0, 1, { gFrom: 0.01, bFrom: 0.03, bTo: 0.01, rating: 90, ratingC: 120 }),
      branch(1, 0, { circuit: '1' }),
      branch(1, 12345678, {
        tap: 0.97,
        shift: 5,
        gFrom: 0.002,
        bFrom: 0.04,
        gTo: 0.003,
        bTo: -0.02,
        tapRange,
      }),
    ],
  );
  const { text, back } = written(grid);
  expect(text).toMatch(/^0,100,33,/);
  expect(back.buses).toMatchObject([
    { id: 2, name: 'O`Neil `Sud`' },
    { id: 1, switchedShunt: { mvar: 10 } },
    { id: 3, name: '12345678' },
  ]);
  expect(back.generators.map(({ machineId }) => machineId)).toEqual(['1', '2', '1']);
  expect(back.branches).toMatchObject([
    { circuit: '2', rating: 90, ratingC: 120 },
    { circuit: '1' },
    { shift: 5, tapRange },
  ]);
});

test('a RAW written from another format keeps open branches, each rating and the voltage limits', () => {
  const limits = { vmin: 0.96, vmax: 1.04, emergencyVmin: 0.92, emergencyVmax: 1.07 };
  const rated = { rating: 90, ratingB: 105, ratingC: 120 };
  const grid = makeCase(
    [bus(1, { type: 'reference', vmin: 0.98, vmax: 1.06 }), bus(2, { pd: 40, ...limits })],
    [generator(1)],
    [
      branch(1, 2, rated),
      branch(1, 2, { inService: false }),
      branch(1, 2, { tap: 0.98, inService: false, ...rated }),
    ],
  );
  const { buses, branches } = written(grid).back;
  expect(buses).toMatchObject([{ vmin: 0.98, vmax: 1.06 }, limits]);
  expect(branches).toMatchObject([
    { inService: true, ...rated },
    { inService: false },
    { inService: false, ...rated },
  ]);
});
