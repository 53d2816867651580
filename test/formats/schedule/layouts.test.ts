import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { CompactValues } from '../../../app/formats/schedule/series.ts';
import { forSeeds } from '../../support/random-grids.ts';
import { grid, preview, read } from './example.ts';

const IDS = ['2020-07-15 00:00', '2020-07-15 01:00'];
const MW = [
  [100, 0, 20.5],
  [90, 30, 0],
];

describe('the same two hours', () => {
  test.each(
    Object.entries({
      'in rows': 'time,Coal_1,Gas_2,Côte Wind|2020-07-15 00:00,100,0,20.5|2020-07-15 01:00,90,30,0',
      'under titles, with totals and a footnote':
        'Run 7|Exported:,2024-01-09||Time,coal 1 (MW),GAS_2 (MW),Cote Wind (MW),Total|2020-07-15 00:00,100,0,20.5,120.5|2020-07-15 01:00,90,30,0,120|Total,190,30,20.5,240.5|Source: planning',
      'latest first, by row': 'time,Gen 1,pg_2,G3|2020-07-15T01:00,90,30,0|2020-07-15T00:00,100,0,20.5',
      'by bus and machine id': `time,10_1,10 'G2',Bus 30|2020-07-15 00:00,100,0,20.5|2020-07-15 01:00,90,30,0`,
      'under a row of bus numbers':
        'Bus,10,10,30|Time,1,G2,1|2020-07-15 00:00,100,0,20.5|2020-07-15 01:00,90,30,0',
      'pasted together from two files':
        'time,Gen 1,Gen 2,Gen 3|2020-07-15 00:00,100,0,20.5|time,Gen 1,Gen 2,Gen 3|2020-07-15 01:00,90,30,0',
      'from a data frame':
        ',Coal_1,Gas_2,Côte Wind|2020-07-15 00:00:00,100,0,20.5|2020-07-15 01:00:00,90,30,0',
      'with an index':
        ',time,Coal_1,Gas_2,Côte Wind|0,2020-07-15 00:00,100,0,20.5|1,2020-07-15 01:00,90,30,0',
      'with a row of units':
        'time,Coal_1,Gas_2,Côte Wind|,kW,MW,GW|2020-07-15 00:00,100000,0,0.0205|2020-07-15 01:00,90000,30,0',
      'with semicolons': 'Datum;Hour;Coal_1;Gas_2;Côte Wind|15.07.2020;1;100;0;20,5|;2;90;30;0',
      'in columns, dated by the title':
        'Schedule for July 15, 2020|Unit,Bus,Fuel,HE01,HE02,Total|Coal_1,10,coal,100,90,190|Gas_2,10,gas,0,30,30|Côte Wind,30,wind,20.5,0,20.5|Total,,,120.5,120,240.5',
      'in numbered columns, with a date in each row':
        'Date,Bus,ID,1,2|7/15/2020,10,1,100,90|7/15/2020,10,G2,0,30|7/15/2020,30,1,20.5,0',
      'in columns under a row of dates':
        ',2020-07-15,|Name,HE1,HE2|Coal_1,100,90|Gas_2,0,30|Côte Wind,20.5,0',
      'under a row of groups, with a remark':
        'Details,Values,,,|time,Coal_1,Gas_2,Côte Wind,Checked by|,-,-,-,|2020-07-15 00:00,100,0,20.5,Ops|2020-07-15 01:00,90,30,0,Ops',
      'turned on its side':
        'time,2020-07-15 00:00,2020-07-15 01:00|Coal_1,100,90|Gas_2,0,30|Côte Wind,20.5,0',
      'in columns from right to left': '15 Jul 2020|HE02,HE01,Unit|90,100,Coal_1|30,0,Gas_2|0,20.5,Côte Wind',
      'in columns that each have a date':
        ',2020-07-15,2020-07-15|Name,1,2|Coal_1,100,90|Gas_2,0,30|Côte Wind,20.5,0',
      'long, with a name spelled two ways':
        'Date,HE,Gen,Gen (MW)|2020-07-15,1,Coal_1,100|,,Côte Wind,20.5|,2,Coal 1,90|,,Gas_2,30',
      'in stamped columns': ',2020-07-15 00:00,2020-07-15 01:00|Coal_1,100,90|Gas_2,0,30|Côte Wind,20.5,0',
      'long, without the idle':
        'Date,Hour Ending,Generator,Output (MW),Cost|7/15/2020,1,Coal_1,100,5|7/15/2020,1,Côte Wind,20.5,0|7/15/2020,2,Coal_1,90,4|7/15/2020,2,Gas_2,30,9',
      'long, by bus and id':
        'Timestamp,Bus Number,Machine ID,MW|2020-07-15 00:00,10,1,100|2020-07-15 01:00,10,1,90|2020-07-15 01:00,10,G2,30|2020-07-15 00:00,30,1,20.5',
      'as PLEXOS properties':
        'Parent Name,Collection,Child Name,Category,Property,Datetime,Value,Units|System,Generator,Coal_1,x,Generation,15/07/2020 00:00,100,MW|System,Generator,Coal_1,x,Generation,15/07/2020 01:00,90,MW|System,Generator,Coal_1,x,Generation Cost,15/07/2020 01:00,7,$|System,Generator,Gas_2,x,Generation,15/07/2020 01:00,30,MW|System,Generator,Côte Wind,x,Generation,15/07/2020 00:00,20.5,MW',
      'as restored hours':
        'scenario,status,vm_10,pg_1,pg_2,pg_3,qg_1|2020-07-15 00:00,feasible,1,100,0,20.5,3|2020-07-15 01:00,feasible,1,90,30,0,3',
    }),
  )('%s', async (_, dispatch) => {
    const { ids, of } = await read({ dispatch });
    expect(ids).toEqual(IDS);
    expect(of('dispatch')).toEqual(MW);
  });

  const sheet = (name, rows) => ({
    sheet: name,
    data: rows.map((row) =>
      row.map((value) => (value instanceof Date ? { value, format: 'yyyy-mm-dd hh:mm' } : { value })),
    ),
  });
  const byTime = (names, values) => [
    ['Time', ...names],
    ...values.map((row, hour) => [new Date(Date.UTC(2020, 6, 15, hour)), ...row]),
  ];
  const units = ['Coal_1', 'Gas_2', 'Côte Wind'];

  test('in one workbook, whose sheets are found by their names', async () => {
    const sheets = [
      sheet('Notes', [['Read me']]),
      sheet('Demand', byTime(['Load'], [[120], [90]])),
      sheet('Generation', byTime(units, MW)),
    ];
    const bytes = await writeWorkbook(sheets).toBuffer();
    const { ids, of, at } = await read({ dispatch: bytes, loads: bytes });
    expect([ids, of('dispatch'), at('pd', 3)]).toEqual([IDS, MW, [40, 30]]);
  });

  test('in a workbook whose sheet must be asked for', async () => {
    const dispatch = await writeWorkbook([
      sheet('A', byTime(units, MW.toReversed())),
      sheet('B', byTime(units, MW)),
    ]).toBuffer();
    await expect(read({ dispatch })).rejects.toThrow('--sheet dispatch="B"');
    expect((await read({ dispatch }, { sheet: { dispatch: 'b' } })).of('dispatch')).toEqual(MW);
  });
});

describe('a faulty table', () => {
  test.each([
    ['Hour,Coal_1|1,abc', 'line 2, column "Coal_1": "abc" is not a number'],
    ['Hour,Coal_1|1,5|1,6', 'line 3: "Coal_1" is given twice for 1'],
    ['Unit,HE1,HE2|Coal_1,5,6|coal_1,5,7', 'line 3: "Coal_1" is given twice for HE2'],
    ['Hour,Coal_1,Gen 1|1,5,6', 'all mean Coal_1, and their values differ'],
    ['Hour,Coal_1,Gas_2|1,1,234.5,6', 'line 2: column 4 has a number but no heading'],
    ['Hour,Coal_1,Gas_2|1,5,6|2,5,6|3,5', 'line 4: the last row has fewer cells'],
    ['Hour,Coal_1|1,5|,6', 'line 3: the row has values but no time'],
    ['Time,Coal_1|2021-02-29 00:00,5', 'line 2: the calendar has no such date'],
    ['Time,Coal_1|2021-02-28 00:00,5|soon,6', 'line 3, column "Time": "soon" is not a date'],
    ['Hour,Coal_1', 'a header but no rows'],
    ['Coal_1,Gas_2|5,6', 'no header with times'],
    ['Hour,Caol_1,Gas_2|1,5,6', /line 1: .*"Caol_1" \(nearest: Coal_1, .*--names/],
    ['Hour,Bus 10|1,5', /"Bus 10" \(could be Coal_1, Gas_2\)/],
    ['Hour,Coal_1,Peak_1|1,5,6', '"Peak_1"'],
    ['Hour,Coal_1|#REF!,5|2,6', '"#REF!" is not a date'],
    ['Hour,Gen 0|1,5', '"Gen 0"'],
    ['Hour,Unit,Day-ahead,Real-time|1,Coal_1,5,6', '--column dispatch="Real-time"'],
  ])('%s', (dispatch, message) => expect(read({ dispatch })).rejects.toThrow(message));

  test('a total that its parts do not add up to is named', async () => {
    const { said } = await read({ dispatch: 'Hour,Coal_1,Gas_2,Total|1,50,20,70|2,50,20,95' });
    expect(said).toContain('"Total" is 95.0 MW in hour 2, where the rest add up to 70.0');
  });
});

describe('names', () => {
  const dispatch = 'Hour,A,B,C|1,5,6,7';

  test('are mapped by a file, then by hand, and parts add up', async () => {
    const names = 'old,new|a,Coal_1|B,Coal_1|C,Gas_2';
    expect((await read({ dispatch, names })).of('dispatch')).toEqual([[11, 7, 0]]);
    expect((await read({ dispatch, names }, { names: { B: null, C: 'Gen 3' } })).of('dispatch')).toEqual([
      [5, 0, 7],
    ]);
    await expect(read({ dispatch, names: `${names}|A,ignore` })).rejects.toThrow(
      'line 5: "A" is paired with both',
    );
  });

  test('that are bare numbers are rows or buses, whichever fits', async () => {
    expect((await read({ dispatch: 'Hour,3,1|1,5,6' })).of('dispatch')).toEqual([[6, 0, 5]]);
    expect((await read({ dispatch: 'Hour,30|1,5' })).of('dispatch')).toEqual([[0, 0, 5]]);
    const both = { ...grid, generators: [2, 1].map((bus, row) => ({ ...grid.generators[row], bus })) };
    await expect(read({ dispatch: 'Hour,1,2|1,5,6' }, {}, both)).rejects.toThrow('--units-by bus');
    expect((await read({ dispatch: 'Hour,1,2|1,5,6' }, { unitsBy: 'bus' }, both)).of('dispatch')).toEqual([
      [6, 5],
    ]);
  });
});

test('a preview reports every table, and its answers lead to a schedule', async () => {
  const tables = { dispatch: 'Hour,Unit,DA,RT|1,Caol_1,5,6|1,Gas_2,7,8', loads: 'Hour,Nroth,South|1,10,4' };
  const first = await preview(tables);
  expect(JSON.parse(JSON.stringify(first))).toEqual(first);
  expect(first.ready).toBe(false);
  expect(first.tables[1].unmatched[0].suggestions[0]).toBe('North');
  const { reading } = first.tables[0].question.options[1];
  const second = await preview(tables, reading);
  expect(second.tables[0]).toMatchObject({
    layout: 'long',
    matched: [{ name: 'Gas_2' }],
    unmatched: [{ name: 'Caol_1' }],
  });
  expect(second.balance.load).toBeNull();
  const last = await preview(tables, { ...reading, names: { Caol_1: 'Coal_1', Nroth: 'North' } });
  expect(last).toMatchObject({ ready: true, balance: { hours: ['1'], generation: [12], load: [14] } });
});

test('compact values come back exactly, in whatever order they widen', () =>
  forSeeds((random) => {
    const kinds = [0, 1, 253, 254, -1, 0.1, 12.3456, NaN, 214748.3648, -214748.3647, 1 / 3, 1e300, undefined];
    const given = Array.from(
      { length: 600 },
      (_, at) => kinds[Math.floor(random.uniform() * Math.min(kinds.length, 1 + at / 20))],
    );
    const values = new CompactValues();
    given.forEach((value, at) => value === undefined || values.set(at, value));
    expect(given.map((_, at) => values.at(at))).toEqual(given);
  }));
