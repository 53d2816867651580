import { describe, expect, test } from 'vitest';
import { tableKindOf } from '../../../app/formats/schedule/table-kind.ts';
import { xlsxBytes } from '../../../app/formats/tables/write-xlsx.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import { grid, read, rows } from './example.ts';

describe('what is not read is named', () => {
  test('among columns, properties and names', async () => {
    const { said } = await read({
      dispatch:
        'Name,Property,Hour,Value,Fuel|Coal_1,Generation,1,5,coal|Coal_1,Reserve,1,2,coal|Peak,Generation,1,7,',
      loads: 'Hour,Bus,Demand,Shortfall|1,20,5,1',
      names: 'old,new,why|x,Gas_2,sold',
    });
    expect(said).toContain('dispatch.csv: not read: column "Fuel"; property "Reserve"; name "Peak".');
    expect(said).toContain('loads.csv: not read: column "Shortfall".');
    expect(said).toContain('names.csv: not read: column "why".');
    expect(said).toContain('names.csv paired no name of the tables.');
  });

  test('among sheets, but for those that another table uses', async () => {
    const text = await xlsxBytes([
      {
        name: 'Dispatch',
        rows: [
          ['Hour', 'Coal_1'],
          [1, 150],
        ],
      },
      { name: 'More', rows: [[2, 160]] },
      {
        name: 'Loads',
        rows: [
          ['Hour', 'Total'],
          [1, 150],
        ],
      },
    ]);
    const file = { name: 'run.xlsx', text };
    expect((await read({ dispatch: file, loads: file })).said).toContain('run.xlsx: not read: sheet "More".');
  });

  test('with the true cause', async () => {
    expect((await read({ dispatch: 'Hour,Coal_1,Gas_2|1,5,NaN' })).said).toContain(
      'that say "NaN" are read as 0 MW',
    );
    await expect(read({ dispatch: 'Hour,North|1,5', names: 'Coal_1,North' })).rejects.toThrow(
      'the wrong way round',
    );
    const load = (hour) => 100 + 10 * hour;
    const { said } = await read({
      dispatch: `Hour,Coal_1|${rows(6, (hour) => [hour + 1, hour === 0 ? 2100 : load(hour)])}`,
      loads: `Hour,Total|${rows(6, (hour) => [hour + 1, load(hour)])}`,
    });
    expect(said).toContain('with 2100.0 MW against 2000.0');
    expect(said).not.toContain('shifted');
  });

  test('and a generator without a name is not called "unit unit"', async () => {
    const unnamed = {
      ...grid,
      generators: grid.generators.slice(0, 2).map((unit) => ({ ...unit, name: undefined })),
    };
    expect((await read({ dispatch: 'Hour,10_1|1,5' }, {}, unnamed)).said).toContain(': unit G2 at bus 10.');
  });
});

test.each([
  ['a property', 'Name,Property,Hour,Value|Gas_2,Generation,1,10|Gas_2,Pump Load,1,50'],
  ["a battery's load", 'Name,Property,Hour,Value|Gas_2,Generation,1,0|Gas_2,Load,1,40|North,Load,1,99'],
  ['a column', 'Name,Hour,Generation,Charging (MW)|Gas_2,1,0,40'],
  ['part of a net output', 'Name,Property,Hour,Value|Gas_2,Net Generation,1,-40|Gas_2,Pump Load,1,40'],
  ['a file', ['Hour,Gas_2|1,0', { name: 'charge.csv', text: 'Hour,Gas_2|1,40' }]],
])('a store draws its charging, given as %s', async (_, dispatch) =>
  expect((await read({ dispatch, loads: 'Hour,Total|1,0' })).at('dispatch', 1)).toEqual([-40]),
);

describe('a table in several files', () => {
  test('may be split by generator, by time, or both', async () => {
    const { of, ids, at, all } = await read({
      dispatch: [
        'Hour,Coal_1|1,5',
        'Hour,Generator,Output,Output DA|1,Gas_2,7,0|2,Gas_2,8,0|3,Gas_2,9,0',
        'Hour,Coal_1|2,6',
      ],
      loads: ['Hour,North|1,10|2,20', 'Hour,South|1,2', 'Hour,South|2,3'],
      outages: ['Element|L1', 'Element|30-40'],
    });
    expect([ids, of('dispatch', 2), at('pd', 1), at('pd', 3)]).toEqual([
      ['1', '2'],
      [
        [5, 7],
        [6, 8],
      ],
      [6, 12],
      [2, 3],
    ]);
    expect(all[0].branchesOut).toEqual([0, 3]);
  });

  test.each([
    [{ dispatch: ['Hour,Coal_1|1,5', 'Hour,Coal_1|1,6'] }, '"Coal_1" is 6 in hour 1, but 5 in dispatch.csv'],
    [{ dispatch: ['Hour,Coal_1|1,5|2,5', 'Hour,Gas_2|1,6'] }, "lacks the dispatch's hour 2"],
    [{ dispatch: 'Hour,Coal_1|1,5', loads: ['Hour,North|1,5', 'Hour,Birch|1,5'] }, 'keep to one'],
  ])('must agree and be whole (%#)', (tables, message) => expect(read(tables)).rejects.toThrow(message));

  test('leaves a name out of one file alone', async () => {
    const dispatch = [
      { name: 'a', text: 'Hour,Coal_1,Gas_2|1,5,1' },
      { name: 'b', text: 'Hour,Gas_2|1,7' },
    ];
    expect((await read({ dispatch }, { leaveOut: { a: ['Gas_2'] } })).of('dispatch', 2)).toEqual([[5, 7]]);
  });
});

test.each([
  [
    "PLEXOS's API",
    'timeslice_name,child_id,child_name,property_id,property_name,_date,value,unit_id,unit_name|All Periods,9,Coal_1,2,Generation,2030-01-07 00:00,0.005,3,GW|All Periods,9,Coal_1,4,Price,2030-01-07 00:00,30,7,$',
    { '2030-01-07 00:00': 5 },
  ],
  [
    "GridMend's restored hours",
    'scenario,status,vm_10,pg_1,pmax_1,scheduled_1,secure,moved_mw,started,causes|1,feasible,1,5,9,4,1,1,"[""Gas_2""]",',
    { 1: 5 },
  ],
  [
    'a hand that varies its spelling',
    'Name,Property,Hour,Value|Coal_1,Generation,1,5|Coal_1,GENERATION.,2,6',
    { 1: 5, 2: 6 },
  ],
  ['GenX', 'Resource,Coal_1,Gas_2,Total|Zone,1,2,0|AnnualSum,11,0,11|t1,5,0,5|t2,6,0,6', { 1: 5, 2: 6 }],
  [
    'PyPSA with investment periods',
    'period,timestep,Coal_1|2030,2013-01-01 00:00:00,5|2040,2013-01-01 00:00:00,6',
    { '2030-01-01 00:00': 5, '2040-01-01 00:00': 6 },
  ],
  [
    'the same with numbered steps',
    'period,timestep,Coal_1|2030,0,5|2040,0,6',
    { '2030-01-01 00:00': 5, '2040-01-01 00:00': 6 },
  ],
])('a dispatch from %s is read', async (_, dispatch, expected) => {
  const { ids, at } = await read({ dispatch });
  expect([ids, at('dispatch', 0)]).toEqual([Object.keys(expected), Object.values(expected)]);
});

describe('a table of outages', () => {
  const dispatch = `Time,Coal_1|${rows(5, (hour) => `2020-07-15 0${hour}:00,5`)}`;
  const [one, three] = ['2020-07-15 01:00', '2020-07-15 03:00'];
  const outIn = async (outages) => {
    const { all, said } = await read({ dispatch, outages });
    return [all.map(({ branchesOut }) => branchesOut.length).join(''), said];
  };

  test.each([
    `Element,Start,Planned Completion|L1,${one},${three}`,
    `Element,Out Date,Return Date,Last Updated|L1,${one},${three},2020-07-15 04:00`,
    `Element,Actual Start,Planned Start,End|L1,${one},2020-07-15 00:00,${three}`,
    `Element,Start,Rückkehr|L1,${one},${three}`,
    `Element,Start,Hours|L1,${one},2`,
    `Element,Start,Duration (min)|L1,${one},120`,
    `Element,Start,Duration (days)|L1,${one},0.08`,
    `Element,Start,Duration|L1,${one},90 min`,
    `Element,Start,End,Status|L1,${one},${three},Approved|30-40,${one},${three},Cancelled`,
  ])('ends when it says: %s', async (outages) => expect((await outIn(outages))[0]).toBe('01100'));

  test('names what it does not understand', async () => {
    const [out, said] = await outIn(`Element,Start,End,Status,Derate|L1,${one},${three},Study,50`);
    expect(out).toBe('01100');
    expect(said).toMatch(/applied whose status is "Study"[^]*not read: column "Derate"/);
    expect((await outIn(`Element,Start,Span|L1,${one},2`))[1]).toMatch(/no end or duration[^]*column "Span"/);
    await expect(outIn(`Element,Start,Duration (months)|L1,${one},2`)).rejects.toThrow('is no duration');
  });
});

test('a file is given a kind only if its name shows one', () =>
  expect(
    ['DA_generation.csv', 'DA_generation_cost.csv', 'generators-p_max_pu.csv', 'book1.xlsx'].map(tableKindOf),
  ).toEqual(['dispatch', undefined, 'available', undefined]));

test('hours may be chosen with a trailing comma and without leading zeros', () => {
  const ids = ['2020-07-05 02:00', '2020-07-05 03:00', '2020-07-05 03:00 (2)'];
  expect(['1,2,', '2020-07-05 3:00', '2020-7-5 3:00 (2)'].map((choice) => selectHours(choice, ids))).toEqual([
    [0, 1],
    [1],
    [2],
  ]);
  expect(() => selectHours(',', ids)).toThrow('there is no hour');
});
