// How tables may name quantities and elements.
import { describe, expect, test } from 'vitest';
import { ElementLookup } from '../../app/grid/element-lookup.ts';
import { withCosts } from '../../app/formats/read-costs.ts';
import { readHeading } from '../../app/formats/tables/headings.ts';
import { branchName, unitName } from '../../app/grid/names.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { fileOf, readOne } from './helpers.ts';

const grid = makeCase(
  [bus(10, { type: 'reference', name: 'North' }), bus(20, { name: 'South', pd: 60 })],
  [
    generator(10, { machineId: '2', name: '10_CT_2' }),
    generator(10, { machineId: '1' }),
    generator(20, { machineId: 'W' }),
  ],
  [branch(10, 20, { circuit: 'B' }), branch(10, 20, { circuit: 'A' })],
);
const network = buildNetwork(grid);
const read = (text) => readOne(network, fileOf('a.csv', text));

test.each([
  ['Load Mvar', 'qd'],
  ['Demand (kVAr)', 'qd'],
  ['LoadMVR', 'qd'],
  ['Load MW', 'pd'],
  ['Gen MW', 'pg'],
  ['Generation [MVAr]', 'qg'],
  ['MW From', 'pf'],
  ['Mvar To', 'qt'],
  ['Flow (Mvar)', 'qf'],
  ['BusPUVolt', 'vm'],
  ['Number of Bus', 'bus'],
  ['MVA From', undefined],
  ['Bus kV', undefined],
  ['Max MW', undefined],
])('the heading "%s" means %s', (text, meaning) => {
  expect(readHeading(text).meaning).toBe(meaning);
});

test('a second header row cannot pass MVAr off as MW', async () => {
  await expect(read('bus,vm,load\n,pu,Mvar\n10,1,5\n20,1,5')).rejects.toThrow('head it "load Mvar"');
});

test('the lookup knows the names that we show, and counts where the case has no ids', () => {
  const bare = makeCase(grid.buses, [generator(10), generator(10)], [branch(10, 20), branch(20, 10)]);
  for (const own of [grid, bare]) {
    const lookup = new ElementLookup(own);
    for (const row of own.generators.keys()) expect(lookup.units(unitName(own, row))).toEqual([row]);
    for (const row of own.branches.keys())
      expect(lookup.branches(branchName(own, row))).toMatchObject([{ row }]);
  }
  const lookup = new ElementLookup(bare);
  expect(lookup.units("10 '02'")).toEqual([1]);
  expect(lookup.branches('10-20 ckt 2')).toEqual([{ row: 1, reversed: true }]);
  expect(lookup.branches('10-20')).toHaveLength(2);
});

describe('a table of solutions', () => {
  test.each([
    'Number of Bus,ID,Gen MW\n10,1,20\n20,w,30\n10,2,10',
    'bus,machine id,pg (MW)\n10,1,20\n10,2,10\n20,W,30',
    'bus,id,pg (MW)\nNorth,1,20\nNorth,2,10\nSouth,W,30',
    'unit,pg (MW)\n20_W,30\n10_1,20\n10_ct_2,10',
    'scenario,pg_20_W (MW),pg_10_1 (MW),pg_10_CT_2 (MW)\n1,30,20,10',
  ])('names units as in %j', async (text) => {
    expect([...(await read(text)).pg]).toEqual([0.1, 0.2, 0.3]);
  });

  test.each([
    'From Number,To Number,Circuit,MW From\n20,10,A,-20\n10,20,B,10',
    'branch,pf (MW)\n20-10-A,-20\n10-20 circuit B,10',
    'scenario,pf_20_10_A (MW),pf_10_20_B (MW)\n1,-20,10',
  ])('names branches as in %j', async (text) => {
    const { pf, pt } = await read(text);
    expect([...pf, ...pt]).toEqual([0.1, NaN, NaN, -0.2]);
  });

  test.each([
    ['bus,id,pg (MW)\n10,1,20\n10,7,10\n20,W,30', 'no generator "7" at bus 10'],
    ['branch,pf (MW)\n10-20,5', 'fits 2 branches'],
    ['scenario,pf_10_20 (MW)\n1,5', 'fits 2 branches'],
  ])('%j is refused', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test('says that its statuses are not applied', async () => {
    const { warnings } = await read('bus,id,status,pg (MW)\n10,1,Open,0\n10,2,Closed,30\n20,W,Closed,30');
    expect(warnings.join()).toContain('in service in the case: generator 2');
  });
});

test.each([
  'bus,id,c1\n10,1,20\n20,W,30\n10,2,10',
  'bus,machine,c1\n10,1,20\n20,W,30\n10,2,10',
  'gen,c1\n10_1,20\n20 W,30\n10_CT_2,10',
])('a table of costs names units as in %j', async (text) => {
  const { generators } = await withCosts(grid, fileOf('costs.csv', text));
  expect(generators.map(({ cost }) => cost.coefficients[1])).toEqual([10, 20, 30]);
});

test('a table of costs names the columns that it does not read', async () => {
  const { warnings } = await withCosts(
    grid,
    fileOf('costs.csv', 'gen,c1,Start cost\n1,10,5\n2,20,5\n3,30,5'),
  );
  expect(warnings).toContain('costs.csv: not read: column "Start cost".');
});
