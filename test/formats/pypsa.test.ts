import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { readCaseFile, writeCaseFile } from '../../app/formats/case-file.ts';
import { withPowerFactor } from '../../app/formats/pypsa/assumptions.ts';
import { openCase } from '../../app/formats/read-case.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { diskFolder } from '../../main/files/disk-folder.ts';
import { studies } from '../../main/library.ts';
import { largestGap } from '../support/random-grids.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { textbookVoltages } from '../support/stored-flow.ts';

/** Solved for two snapshots. A bar ends a row. */
const SOLVED = {
  snapshots: ',snapshot,objective,stores,generators|0,2030-01-01 00:00:00,1,1,1|1,2030-01-01 01:00:00,1,1,1',
  buses: 'name,v_nom,x,y,carrier,wkt|2,380,9.5,52.4,AC,a;b|1,380,9.1,52.5,AC,a;b|tank,1,9,52,H2,a;b',
  lines: 'name,bus0,bus1,type,length,s_nom,s_max_pu|1,2,1,Al/St 240/40 4-bundle 380.0,100,900,0.7',
  'lines-p0': ',1|0,90|1,110',
  generators:
    'name,bus,p_nom,carrier,p_nom_extendable,p_nom_opt|gas,2,300,Gas,False,300|wind,1,0,Wind,True,200|unbuilt,1,0,Solar,True,0',
  'generators-p': ',gas,wind|0,100,50|1,120,0',
  'generators-p_max_pu': ',wind|0,0.5|1,0.1',
  storage_units: 'name,bus,p_nom|lake,1,40',
  'storage_units-p': ',lake|0,-30|1,20',
  links: 'name,bus0,bus1,efficiency,p_nom|cable,2,1,0.9,50|electrolysis,1,tank,0.7,10',
  'links-p0': ',cable,electrolysis|0,10,5|1,10,0',
  loads: 'name,bus|town,1|works,1',
  'loads-p_set': ',town,works|0,100,14|1,120,19',
};

function open(changes = {}) {
  const files = Object.entries({ ...SOLVED, ...changes }).filter(([, text]) => text);
  return openCase({
    path: 'grid',
    list: () => files.map(([name]) => ({ name: `${name}.csv`, isFolder: false })),
    chunks: (path) => [
      new TextEncoder().encode(files.find(([name]) => `${name}.csv` === path)[1].replaceAll('|', '\n')),
    ],
  });
}

test("a netCDF file with every component gives the voltages of PyPSA's own power flow", async () => {
  // test/bench/peers/pypsa_power_flow.py wrote the file, and these values.
  const path = `${import.meta.dirname}/../fixtures/pypsa/every-component.nc.gz`;
  const { vm, va } = textbookVoltages(await openCase({ name: path, bytes: readFileSync(path) }));
  expect(largestGap(vm, [1.03, 1.02, 1.03636927, 1.0563719, 1.05774697])).toBeLessThan(1e-7);
  expect(largestGap(va, [0, -0.28853536, -5.20277872, -7.84690113, -4.09943737])).toBeLessThan(1e-6);
});

describe('a solved folder', () => {
  test('is a case with its own names, order and places', async () => {
    const { buses, generators, branches, warnings } = await open();
    expect(buses.map(({ id, name, type }) => [id, name, type])).toEqual([
      [1, '2', 'reference'],
      [2, '1', 'pv'],
      [3, 'tank', 'isolated'],
    ]);
    expect(buses[0].position).toEqual({ x: 9.5, y: 52.4 });
    expect(branches[0]).toMatchObject({
      name: '1',
      component: 'lines',
      rating: 900,
      x: expect.closeTo(2460 / 380 ** 2, 12),
    });
    expect(generators.slice(1, 4)).toMatchObject([
      { name: 'wind', pmax: 200, inService: true },
      { name: 'unbuilt', inService: false },
      { name: 'lake', component: 'storage_units', pmin: -40 },
    ]);
    expect(warnings.join('\n')).toMatch(
      /"2" is bus 1[^]*s_max_pu[^]*isolated.*"tank"[^]*"electrolysis"[^]*not read: columns? "buses.wkt"/,
    );
  });

  test('is its own schedule, also after it was stored', async () => {
    const { hours, hour } = await readSchedule(readCaseFile(writeCaseFile(await open()), 'a.json'), {});
    const { dispatch, pd, available, flows } = hour(0);
    expect(hours.map(({ id }) => id)).toEqual(['2030-01-01 00:00', '2030-01-01 01:00']);
    expect([[...dispatch], [...pd], available[1], flows[0]]).toEqual([
      [100, 50, 0, -30, -10, 9],
      [0, 119, 0],
      100,
      90,
    ]);
  });

  test('has equipment out in the investment periods before it is built', async () => {
    const grid = await open({
      snapshots: ',period,timestep|0,2030,2013-01-01 00:00:00|1,2040,2013-01-01 00:00:00',
      lines: 'name,bus0,bus1,x,build_year|1,2,1,20,0|2,2,1,20,2035',
    });
    const { hours, hour } = await readSchedule(grid, {});
    expect([hours[1].id, hour(0).branchesOut, hour(1).branchesOut]).toEqual(['2040-01-01 00:00', [1], []]);
  });

  test('is restored within reactive limits that the verdict states and a flag sets', async () => {
    const grid = await open();
    expect(withPowerFactor(grid, 0.8).generators[0].qmax).toBeCloseTo(225, 9);
    const run = (more) => studies.schedule({ case: grid, workers: 1, ...more });
    const [usual, without] = [await run(), await run({ powerFactor: 1 })];
    expect([usual.result.feasible, without.result.feasible]).toEqual([2, 0]);
    expect(usual.verdict.points[0]).toMatch(/^Reactive limits are assumed.* 0\.33 MVAr/);
  });
});

test.each([
  [
    { loads: 'name,bus|town,9|works,1' },
    'grid/loads.csv, line 2: "town": its bus, "9", is not among the buses',
  ],
  [{ lines: 'name,bus0,bus1,type|1,2,1,Zebra' }, 'its type "Zebra" is neither'],
  [{ 'loads-p_set': ',town|0,100' }, 'it has 1 of the 2 snapshots'],
  [{ 'loads-p_set': ',city|0,1|1,1' }, '"city" is not in loads.csv'],
  [{ storage_units: 'name,bus,p_nom|lake,1,big' }, 'its p_nom, "big", is not a number'],
  [{ scenarios: 'scenario,weight|dry,1' }, 'with scenarios is not read'],
  [{ buses: undefined }, 'it has no buses.csv'],
])('refuses %j', (changes, message) => expect(open(changes)).rejects.toThrow(message));

test('a network that is not solved has no schedule', async () => {
  const grid = await open({ 'generators-p': undefined, 'storage_units-p': undefined });
  await expect(readSchedule(grid, {})).rejects.toThrow('grid is not solved');
});

test.skipIf(!hasShared)("PyPSA's German grid balances in each of its hours, without a warning", async () => {
  const { hours, warnings } = await readSchedule(
    await openCase(diskFolder(sharedPath('pypsa/scigrid-de'))),
    {},
  );
  expect([hours.length, warnings]).toEqual([24, []]);
});

test('snapshots that are as far apart as they weigh are steps of that length', async () => {
  const snapshots = (weight) =>
    SOLVED.snapshots.replace('01:00:00', '03:00:00').replaceAll('1,1,1', `1,1,${weight}`);
  const { stepHours, hours, warnings } = await readSchedule(await open({ snapshots: snapshots(3) }), {});
  expect([stepHours, hours[1].id]).toEqual([3, '2030-01-01 03:00']);
  expect(warnings.join()).not.toContain('skipped');
  const sampled = await open({ snapshots: snapshots(4380) });
  expect((await readSchedule(sampled, {})).stepHours).toBe(1);
  expect(sampled.warnings.join()).toContain('not weighted');
});
