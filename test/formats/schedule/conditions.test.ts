import { describe, expect, test } from 'vitest';
import { readLoadSeries } from '../../../app/formats/schedule/loads.ts';
import { readPoints } from '../../../app/formats/schedule/points.ts';
import { pointsCsv } from '../../../app/formats/schedule/write-points.ts';
import { scheduleTemplate } from '../../../app/formats/schedule/template.ts';
import { storedPoint } from '../../../app/grid/case-point.ts';
import { forSeeds, largestGap } from '../../support/random-grids.ts';
import { grid, read, rows } from './example.ts';

const dispatch = 'Hour,Coal_1,Gas_2,Côte Wind|1,100,0,22';
const bytesOf = (text) => new TextEncoder().encode(text);

describe('which units run', () => {
  test('those with MW, and condensers and DC lines as in the case', async () => {
    const { of, listed } = await read({ dispatch });
    expect(of('running', 7)).toEqual([[1, 0, 1, 1, 1, 1, 0]]);
    expect(of('dispatch', 7)).toEqual([[100, 0, 22, 0, -50, 48, 0]]);
    expect([...listed]).toEqual([1, 1, 1, 0, 0, 0, 0]);
  });

  test('a committed unit runs at 0 MW, and MW outrank a status of off', async () => {
    const commitment = 'Hour,Coal_1,Gas_2,Côte Wind,Condenser|1,OFF,TRUE,1,0';
    const { of, said } = await read({ dispatch, commitment });
    expect(of('running', 4)).toEqual([[1, 1, 1, 1]]);
    expect(said).toContain('though its status is off: generator Coal_1 (in hour 1)');
    const long = await read({ dispatch: 'Hour,Unit,MW,Status|1,Coal_1,9,ON|1,Gas_2,0,ON|2,Coal_1,9,ON' });
    expect(long.at('running', 1)).toEqual([1, 0]);
  });

  test('odd cells are named', async () => {
    const { of, said } = await read({ dispatch: 'Hour,Coal_1,Gas_2,Côte Wind,Islet|1,,-20,95,5' });
    expect(of('dispatch', 7)).toEqual([[0, -20, 95, 0, -50, 48, 0]]);
    for (const words of [/Empty.*Coal_1/, /negative.*Gas_2/, /Pmax.*Côte Wind/, /isolated.*Islet/])
      expect(said).toMatch(words);
  });
});

describe('loads', () => {
  test.each([
    'Hour,1,2|1,50,100',
    'Hour,North Load (MW),south,System|1,50,100,150',
    'Area,HE1|1,50|2,100|Total,150',
    'Hour,Area,Demand|1,North,50|1,South,100',
    'Hour,20,Bus 30,Damson|1,30,20,100',
    'Hour,Bus,ID,MW|1,20,1,10|1,20,2,20|1,30,1,20|1,40,1,100',
    'chgtab = [|1 0 CT_TAREALOAD 1 CT_LOAD_ALL_PQ CT_REL 0.5;|1 0 8 2 1 3 50;|];',
  ])('%s', async (loads) => {
    const { of } = await read({ dispatch, loads });
    expect([of('pd', 5), of('qd', 5)]).toEqual([[[0, 30, 20, 100, 0]], [[0, 15, 5, 10, 0]]]);
  });

  test('by zone, in total, with MVAr, and scaled to the dispatch', async () => {
    expect((await read({ dispatch, loads: 'Hour,7,8|1,6,180' })).of('pd', 4)).toEqual([[0, 6, 80, 100]]);
    expect((await read({ dispatch, loads: 'Hour,Load (GW)|1,0.3' })).of('pd', 4)).toEqual([
      [0, 120, 80, 100],
    ]);
    expect((await read({ dispatch, loads: 'Hour,pd_20,qd_20|1,6,-2' })).of('qd')).toEqual([[0, -2, 10]]);
    const scaled = await read({ dispatch });
    expect(scaled.of('pd', 4)).toEqual([[0, 48, 32, 40]]);
    expect(scaled.said).toContain("scaled to each hour's dispatch");
  });

  test('that could be areas or zones are asked about', async () => {
    const both = { ...grid, buses: grid.buses.map((bus) => ({ ...bus, zone: bus.zone - 6 })) };
    const tables = { dispatch, loads: 'Hour,1,2|1,6,180' };
    await expect(read(tables, {}, both)).rejects.toThrow('--loads-by area (areas) or --loads-by zone');
    expect((await read(tables, { loadsBy: 'zone' }, both)).of('pd', 4)).toEqual([[0, 6, 80, 100]]);
  });

  test.each([
    ['Hour,1,2|1,,100', 'area 1 has no load for hour 1'],
    ['Hour,Area 1,Area 9|1,5,5', '"Area 9"'],
    ['Hour,Statewide|1,5', '--loads-by total'],
    ['chgtab = [|1 0 CT_TBRCH 1 BR_STATUS CT_REP 0;|];', 'line 2: only changes of fixed load'],
  ])('%s is refused', (loads, message) => expect(read({ dispatch, loads })).rejects.toThrow(message));

  test('are read on their own hours', async () => {
    const { hours, loads } = await readLoadSeries(grid, {
      name: 'l.csv',
      bytes: bytesOf('Hour,Load\n7,15\n8,30'),
    });
    expect([hours[1].id, ...loads(1).pd]).toEqual(['8', 0, 12, 8, 10, 0]);
  });
});

const threeHours = `Time,Coal_1,Gas_2,Côte Wind|${rows(3, (hour) => `2020-07-15 0${hour}:00,100,5,22`)}`;

test('what is available comes from several tables, which may lack hours', async () => {
  const available = ['Time,Côte Wind (%)|2020-07-15 00:00,50|2020-07-15 01:00,25', 'Hour,Gas_2|1,7|2,8|3,9'];
  const { of, said } = await read({ dispatch: threeHours, available });
  expect(of('available')).toEqual([
    [NaN, 7, 40],
    [NaN, 8, 20],
    [NaN, 9, NaN],
  ]);
  expect(said).toMatch(
    /lacks the dispatch's hour 2020-07-15 02:00[^]*above what was available: generator Côte Wind/,
  );
});

test('flows keep their direction, and schedule a DC line with its losses', async () => {
  const flows = 'Hour,L1,30_20_2,10_40_1,Tie|1,5,6,100,0|2,5,6,-97,0|3,5,,,0';
  const { of, at, said } = await read({ dispatch: threeHours, flows });
  expect(of('flows', 4)[0]).toEqual([5, NaN, -6, NaN]);
  expect([at('dispatch', 4), at('dispatch', 5)]).toEqual([
    [-100, 97, -50],
    [97, -100, 48],
  ]);
  expect(said).toContain('1 of its 4 flows name no branch');
});

describe('outages', () => {
  test.each([
    'Element,Start,End|20-30-2,2020-07-15 01:00,|Gas_2,7/14/2020 6:00 PM,7/15/2020 2:00 AM',
    'Element,Start,End|branch 3,44027.0416666667,44028|Gas_2,44026,44027.0833333333',
    'Name,From,To|branch_3,2,3|gen_2,1,2',
    'Type,ID,From Hour,To Hour|Branch,3,2,9|Unit,2,1,2',
    'Equipment,Start Date,Start Hour,End Date,End Hour|branch 3,2020-07-15,2,2020-07-16,1|Gas_2,2020-07-15,1,2020-07-15,2',
    'Element,Start,Duration (h)|branch 3,2020-07-15 01:00,5|Gas_2,2020-07-15 00:00,2',
    'Unit,From Bus,To Bus,Ckt,Start,End|,30,20,2,2020-07-15 01:00,2020-07-15|Gas_2,,,,2020-07-01,2020-07-15 02:00',
    'Hour,branch_3,Gas_2|1,0,1|2,1,out|3,x,',
    'Element,HE1,HE2,HE3|branch_3,0,1,1|Gas_2,1,1,0',
    'Time,Element|2020-07-15 00:00,Gas_2|2020-07-15 01:00,Gas_2|2020-07-15 01:00,branch 3|2020-07-15 02:00,branch 3',
    'Hour,Element,Status|1,Gas_2,0|2,Gas_2,out|3,Gas_2,1|2,branch 3,0|3,branch 3,0',
  ])('%s', async (outages) => {
    const { all, at } = await read({ dispatch: threeHours, outages });
    expect(all.map(({ branchesOut }) => branchesOut)).toEqual([[], [2], [2]]);
    expect(all.map(({ unitsOut }) => unitsOut)).toEqual([[1], [1], []]);
    expect([at('dispatch', 1), at('running', 1)]).toEqual([
      [5, 5, 5],
      [0, 0, 1],
    ]);
  });

  test('without times last throughout, and a DC line loses both ends', async () => {
    const { all } = await read({ dispatch, outages: 'Element|L1|DC line 1' });
    expect(all[0]).toMatchObject({ branchesOut: [0], unitsOut: [4, 5] });
  });

  test.each([
    ['Element,From,To|20-30,1,2', 'could be branch 2 (20-30), branch 3 (20-30)'],
    ['Element,From,To|L1,3,1', 'line 2: the outage does not end after it starts'],
    ['Element,From,To|Bus 30,1,2', 'is a bus'],
  ])('%s is refused', (outages, message) => expect(read({ dispatch, outages })).rejects.toThrow(message));
});

test('the templates read back as the case', async () => {
  const kinds = ['dispatch', 'commitment', 'loads', 'flows', 'outages', 'names'];
  const tables = Object.fromEntries(kinds.map((kind) => [kind, scheduleTemplate(grid, kind)]));
  const { of, all } = await read({ ...tables, available: [scheduleTemplate(grid, 'available')] });
  expect(of('dispatch', 6)[23]).toEqual([100, 50, 0, 0, -50, 48]);
  expect([of('pd', 4)[23], all[23].available[2], all[23].unitsOut]).toEqual([[0, 60, 40, 50], 80, []]);
  const outages = tables.outages.replace('# L1', 'L1');
  expect((await read({ dispatch, outages })).all[0].branchesOut).toEqual([0]);
});

describe('restored hours', () => {
  const csv = pointsCsv(grid, { shunts: [1], taps: [3], switched: [0] });
  const chunks = (text) => text.match(/[^]{1,97}/g).map(bytesOf);

  test('come back to the digits written, with a failed hour empty', () =>
    forSeeds((random) => {
      const point = storedPoint(grid);
      const { vm, va } = point.buses;
      for (const column of [vm, va, point.generators.qg, point.branches.pt])
        column.forEach((_, row) => (column[row] = (random.uniform() - 0.5) * 10 ** (3 - 2 * row)));
      [vm[0], point.buses.bs[1], point.branches.tap[3], point.branches.closed[0]] = [
        1 - 1e-14,
        1 / 3,
        1.00625,
        0,
      ];
      // Random numbers solve no case, and a table without its MW flows is not verified.
      const text =
        csv.header.replaceAll('pf_', 'unread_') +
        (csv.row('=a, b', 'not-feasible', point) + csv.row('2', 'failed'));
      const [first, second] = readPoints(grid, chunks(text), 'out.csv');
      expect([first.scenario, second]).toEqual(['=a, b', { scenario: '2', status: 'failed' }]);
      for (const [part, columns] of Object.entries(point))
        for (const [name, values] of Object.entries(columns))
          expect(largestGap(first.point[part][name], values)).toBeLessThan(/^[pq]/.test(name) ? 6e-7 : 6e-13);
    }));

  test('of another case, or cut short, are refused', () => {
    const text = csv.header + csv.row('1', 'feasible', storedPoint(grid));
    expect(() => [...readPoints(grid, chunks(text.replace('vm_10', 'vm_11')), 'out.csv')]).toThrow(
      'another case',
    );
    expect(() => [...readPoints(grid, chunks(text.slice(0, -30)), 'out.csv')]).toThrow('line 2: the row has');
  });
});
