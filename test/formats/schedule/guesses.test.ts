import { describe, expect, test } from 'vitest';
import { scheduleTemplate } from '../../../app/formats/schedule/template.ts';
import { branch, bus, generator, makeCase } from '../../support/cases.ts';
import { grid, preview, read, rows } from './example.ts';

const plantOf = (...units) =>
  makeCase(
    [bus(1, { type: 'reference', pd: 0 }), bus(2, { pd: 100 })],
    units.map(([pmin, pmax, more]) => generator(1, { pmin, pmax, ...more })),
    [branch(1, 2)],
  );

describe('names that go by position', () => {
  const plant = plantOf([140, 350], [20, 55]);
  const dispatch = 'Hour,1_1,1_2|1,50,340';

  test('are asked about where the MW contradict them', async () => {
    await expect(read({ dispatch }, {}, plant)).rejects.toThrow(/"1_2" gives 340 to 340 MW.*--pair-by size/);
    const { names } = await preview({ dispatch }, {}, plant);
    expect(names[1]).toMatchObject({ name: '1_2', how: 'position', doubt: 'contradicted' });
    expect(names[1].suggestions[0]).toBe('generator 1 (bus 1)');
    expect((await read({ dispatch }, { pairBy: 'position' }, plant)).of('dispatch')).toEqual([[50, 340]]);
  });

  test('are paired by size in every table', async () => {
    const tables = { dispatch: `${dispatch}|2,0,0`, commitment: 'Hour,1_1,1_2|1,1,1|2,0,1' };
    const { of } = await read(tables, { pairBy: 'size' }, plant);
    expect([of('dispatch')[0], of('running')[1]]).toEqual([
      [340, 50],
      [1, 0],
    ]);
  });

  test('stand, as a guess, where the MW agree', async () => {
    const { ready, names } = await preview({ dispatch: 'Hour,1_1,1_2|1,340,50' }, {}, plant);
    expect([ready, names[0].doubt]).toEqual([true, 'guess']);
  });
});

test('unknown names are offered the generators of their bus, by size, each once', async () => {
  const plant = plantOf(...[350, 55, 55].map((pmax, row) => [0, pmax, { machineId: 'ABC'[row] }]));
  const { names } = await preview({ dispatch: 'Hour,1_CT_1,1_CT_2,1_STEAM_3|1,50,40,300' }, {}, plant);
  expect(scheduleTemplate(plant, 'names', names).split('\n').slice(1, 4)).toEqual([
    '1_CT_1,unit B at bus 1',
    '1_CT_2,unit C at bus 1',
    '1_STEAM_3,unit A at bus 1',
  ]);
});

test("a plant's MW are shared among its generators that can run", async () => {
  const plant = plantOf([60, 200, { name: 'A' }], [30, 100, { name: 'B' }]);
  const tables = {
    dispatch: 'Hour,Works|1,240|2,70|3,90',
    names: 'Works,A|Works,B',
    outages: 'Element,First hour,Last hour|A,3,3',
  };
  expect((await read(tables, {}, plant)).of('dispatch')).toEqual([
    [160, 80],
    [70, 0],
    [0, 90],
  ]);
});

describe('numbers that may be names', () => {
  const named = (...names) => ({
    ...grid,
    buses: grid.buses.map((one, row) => ({ ...one, name: names[row] })),
  });
  const dispatch = 'Hour,Coal_1|1,100';

  test('are asked about if both readings fit', async () => {
    const [tables, swapped] = [{ dispatch, loads: 'Hour,20,30|1,90,10' }, named('10', '30', '20')];
    await expect(read(tables, {}, swapped)).rejects.toThrow('--numbers-are names');
    expect((await read(tables, { numbersAre: 'names' }, swapped)).of('pd')).toEqual([[0, 10, 90]]);
    expect((await read(tables, { numbersAre: 'numbers' }, swapped)).of('pd')).toEqual([[0, 90, 10]]);
  });

  test('are names if only the names fit them all', async () =>
    expect(
      (await read({ dispatch, loads: 'Hour,20,77|1,90,10' }, {}, named('10', '77', '20'))).of('pd'),
    ).toEqual([[0, 10, 90]]));
});

describe('availability without a unit', () => {
  const dispatch = 'Hour,Côte Wind|1,60';
  const mwOf = async (file, reading) =>
    (await read({ dispatch, available: [file] }, reading)).at('available', 2)[0];

  test('is a share if its file says so, and is asked about if it may be one', async () => {
    expect(await mwOf({ name: 'generators-p_max_pu.csv', text: 'Hour,Côte Wind|1,0.9' })).toBe(72);
    await expect(mwOf('Hour,Côte Wind|1,0.9')).rejects.toThrow('--available-in share');
    expect(await mwOf('Hour,Côte Wind|1,0.9', { availableIn: 'mw' })).toBe(0.9);
    expect(await mwOf('Hour,Côte Wind (MW)|1,0.9')).toBe(0.9);
    expect(await mwOf({ name: 'generators-p_max_pu.csv', text: 'Hour,Côte Wind|1,70' })).toBe(70);
  });

  test('may be a percentage if the dispatch says so', () =>
    expect(read({ dispatch: 'Hour,Coal_1|1,1500', available: ['Hour,Coal_1|1,80'] })).rejects.toThrow(
      '--available-in percent',
    ));
});

describe('numbered hours beside dates', () => {
  const HOUR = 3_600_000;
  const stamp = (time) => new Date(time).toISOString().slice(0, 16);
  const numbered = (count) => `Hour,Birch|${rows(count, (hour) => [hour + 1, hour])}`;
  const inOrder = (count) => Array.from({ length: count }, (_, hour) => hour);
  /** From midnight on 11 March 2023 in Chicago, where the clocks go forward 26 hours later. */
  const spring = (count, hasOffsets) =>
    `Time,Coal_1|${rows(count, (hour) => {
      const ahead = Number(hour >= 26);
      return `${stamp(Date.UTC(2023, 2, 11) + (hour + ahead) * HOUR)}${hasOffsets ? `-0${6 - ahead}:00` : ''},5`;
    })}`;

  test.each([
    [true, {}],
    [false, {}],
    [true, { startDate: '2023-03-11' }],
  ])('do not slip when the clocks change (%#)', async (hasOffsets, reading) =>
    expect(
      (await read({ dispatch: spring(60, hasOffsets), loads: numbered(60) }, reading)).at('pd', 1),
    ).toEqual(inOrder(60)),
  );

  test('go by the clock if every day has 24 of them', async () =>
    expect((await read({ dispatch: spring(47, false), loads: numbered(48) })).at('pd', 1).at(-1)).toBe(47));

  test('pass over a leap day that the dates pass over', async () => {
    const dispatch = `Time,Coal_1|${rows(48, (hour) => `${stamp(Date.UTC(2024, 1, 28) + (hour + 24 * Number(hour >= 24)) * HOUR)},5`)}`;
    expect((await read({ dispatch, loads: numbered(48) })).at('pd', 1)).toEqual(inOrder(48));
  });

  test('and an outage with an offset keeps its instant after the change', async () => {
    const outages = 'Element,Start,End|L1,2023-03-12 10:00Z,2023-03-12 11:00Z';
    const { all } = await read({ dispatch: spring(40, true), outages });
    expect(all.filter(({ branchesOut }) => branchesOut.length > 0).map(({ id }) => id)).toEqual([
      '2023-03-12 05:00',
    ]);
  });
});

test('offsets let the clocks go back on any day', async () => {
  const { ids, at } = await read({
    dispatch: 'Time,Coal_1|2023-04-01 23:00-04:00,6|2023-04-01 23:00-03:00,5',
    loads: 'Time,Birch|2023-04-02 02:00Z,1|2023-04-02 03:00Z,2',
  });
  expect([ids, at('dispatch', 0), at('pd', 1)]).toEqual([
    ['2023-04-01 23:00', '2023-04-01 23:00 (2)'],
    [5, 6],
    [1, 2],
  ]);
});

describe('the loads of a bus', () => {
  const withPart = (part) => ({
    ...grid,
    buses: grid.buses.with(1, {
      ...grid.buses[1],
      loadParts: [{ area: 1, zone: 7, pd: 50, qd: 20, scalable: true, ...part }],
    }),
  });
  const tables = { dispatch: 'Hour,Coal_1|1,300', loads: 'Hour,North,South|1,100,200' };

  test('follow their own areas', async () => {
    const { of } = await read({ ...tables, loads: 'Hour,North,South|1,25,200' }, {}, withPart({ area: 2 }));
    expect([of('pd', 4)[0], of('qd', 4)[0]]).toEqual([
      [0, 105, 20, 100],
      [0, 45, 5, 10],
    ]);
  });

  test('stay if they are not scalable, while the others can make up the total', async () => {
    const fixed = withPart({ scalable: false });
    expect((await read({ ...tables, loads: 'Hour,North|1,150' }, {}, fixed)).of('pd')).toEqual([[0, 70, 80]]);
    expect((await read({ dispatch: 'Hour,Coal_1|1,252' }, {}, fixed)).of('pd')).toEqual([[0, 70, 80]]);
    expect((await read({ ...tables, loads: 'Hour,North|1,10' }, {}, fixed)).said).toContain(
      'not scalable are scaled',
    );
  });
});

test('a choice that applies to nothing is named', async () => {
  const tables = { dispatch: 'Hour,Old name,Spare|1,300,5' };
  const names = { 'Old name': 'Coal_1', Spare: null };
  expect((await read(tables, { names })).said).not.toMatch(/is not used|in no table/);
  const idle = { names: { ...names, Typo: null }, sheet: { dispatch: 'MW' }, column: { loads: 'MW' } };
  expect((await read(tables, idle)).said).toMatch(
    /--sheet dispatch is not used.*--column loads is not used.*in no table: name "Typo"/s,
  );
});
