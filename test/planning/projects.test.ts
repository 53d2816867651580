import { describe, expect, test } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readProjects, readProjectSchedule, withProjectFiles } from '../../app/formats/projects/read.ts';
import { projectRows } from '../../app/formats/projects/table.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { csvBytes } from '../../app/formats/tables/write-csv.ts';
import { xlsxBytes } from '../../app/formats/tables/write-xlsx.ts';
import { solvedCaseBytes } from '../../app/formats/write-solutions.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { restoreSchedule } from '../../app/run/schedule/schedule.ts';
import { rawExample } from '../formats/psse-examples.ts';
import { dispatchOf, fileOf, projectFile, valley, withRows } from './support.ts';

const ROWS = [
  'svc,8,add svc,4,,,,,,,,,30,',
  'second,40,add branch,,3,4,2,0.04,0.3,0.02,100,120,,',
  'second,,remove,,2,1,,,,,,,,',
  'uprate,5,rate branch,,5,3,1,,,,120,,,',
  'growth,0,add load,3,,,,,,,,,5,20',
  'growth,,add shunt,3,,,,,,,,,10,',
  'swap,90,add unit,5,,,,,,,,,,100',
  'swap,,retire,2,,,,,,,,,,',
];

describe('a table of projects', () => {
  test('reads money as a spreadsheet saves it, a reactor, and a total', () => {
    const rows = [
      'a,"$1,200,000",add reactor,4,,,,,,,,,10,',
      'b,"$8,000 ",add svc,4,,,,,,,,,5,',
      'Total,"$1,208,000"',
    ];
    expect(readProjects(valley(), [projectFile(...rows)], { candidates: true })).toMatchObject({
      costUnit: '$',
      projects: [{ cost: 1_200_000, changes: [{ change: 'add shunt', mvar: -10 }] }, { cost: 8000 }],
    });
  });

  test('refuses candidates whose costs are in different units', () => {
    const priced = (unit, name) =>
      fileOf(`${name}.csv`, `project,Cost (${unit}),change,bus,mvar`, `${name},1,add svc,4,5`);
    const read = (unit) =>
      readProjects(valley(), [priced('$M', 'a'), priced(unit, 'b')], { candidates: true });
    expect(read('M$').costUnit).toBe('$M');
    expect(() => read('k$')).toThrow(
      'b.csv, line 2, column "Cost (k$)": this cost is in $k, and others are in $M',
    );
  });

  test('warns of an empty table, and of a reactance that looks like ohms', () => {
    expect(withRows(valley()).warnings).toEqual(['p.csv: the table holds no project.']);
    expect(withRows(valley(), 'a,1,add branch,,3,4,2,2,25,0,100,,,').warnings).toEqual([
      expect.stringContaining('in ohms'),
    ]);
  });

  test('changes a copy of the case, in which every element keeps its row', () => {
    const base = valley();
    const grid = withRows(base, ...ROWS);
    expect(base).toEqual(valley());
    expect(grid.projects.map(({ name, cost }) => `${name} ${cost}`)).toEqual([
      'svc 8',
      'second 40',
      'uprate 5',
      'growth 0',
      'swap 90',
    ]);
    expect(grid.branches.map(({ inService }) => inService)).toEqual([false, true, true, true, true, true]);
    expect(grid.branches[4]).toMatchObject({ rating: 120, ratingC: 120 });
    expect(grid.branches[5]).toMatchObject({ from: 3, to: 4, x: 0.3, bFrom: 0.01, bTo: 0.01, ratingC: 120 });
    expect(grid.buses[2]).toMatchObject({ pd: 120, qd: 25, bs: 10 });
    expect(grid.generators).toMatchObject([
      { inService: true },
      { inService: false },
      { bus: 4, pmax: 0, qmin: -30, qmax: 30 },
      { bus: 5, name: 'swap', pmax: 100 },
    ]);
  });

  test('comes back the same from CSV and from a workbook', async () => {
    const { projects } = readProjects(valley(), [
      projectFile(...ROWS, '"=a, b & 5%",1,add shunt,4,,,,,,,,,-5,'),
    ]);
    const rows = projectRows(projects);
    for (const bytes of [csvBytes(rows), await xlsxBytes([{ name: 'Projects', rows }])])
      expect(readProjects(valley(), [{ name: 'p', bytes }])).toEqual({ projects, warnings: [] });
  });

  test.each([
    ['a,1,add svc,9,,,,,,,,,30,', 'bus 9 is not in the case'],
    ['a,1,add svc,4,,,,,,,,,-30,', 'mvar is -30'],
    ['a,1,add svc,4,,,,,,,,,,', '"add svc" needs mvar'],
    ['a,1,add svc,4,,,,,0.1,,,,30,', '"add svc" has no use for x'],
    ['a,-1,add svc,4,,,,,,,,,30,', 'the cost is -1'],
    ['a,1,add dam,4,,,,,,,,,30,', '"add dam" is not a change'],
    ['a,1,add branch,,3,4,1,0,0.1,,,,,', 'already has a branch 3-4 circuit 1'],
    ['a,1,add branch,,3,3,,0,0.1,,,,,', 'both ends are at bus 3'],
    ['a,1,add branch,,3,4,,0,0,,,,,', 'x is 0'],
    ['a,1,add branch,,3,4,,-0.1,0.1,,,,,', 'r is -0.1'],
    ['a,1,rate branch,,1,4,,,,,100,,,', 'no branch 1-4'],
    ['a,1,rate branch,,3,4,,,,,-100,,,', 'rate_a is -100'],
    ['a,1,rate branch,,3,4,,,,,100,90,,', 'rate_c is 90'],
    ['a,1,rate branch,,3,4,,,,,,,,', 'gives no new value'],
    ['a,1,retire,3,,,,,,,,,,', 'no generator at bus 3'],
  ])('refuses %s with its row', (row, reason) =>
    expect(() => withRows(valley(), ROWS[0], row)).toThrow(new RegExp(`^p.csv, line 3.*${reason}`)),
  );

  test('says how it took several costs of one project', () => {
    const read = (second) =>
      readProjects(valley(), [projectFile(ROWS[0], `svc,${second},add svc,5,,,,,,,,,9,`)]);
    expect(read(8)).toMatchObject({
      projects: [{ cost: 8 }],
      warnings: [expect.stringContaining('counted once')],
    });
    expect(read(3)).toMatchObject({
      projects: [{ cost: 11 }],
      warnings: [expect.stringContaining('added up')],
    });
  });
});

describe('a schedule with projects', () => {
  const restore = async (dispatch, ...rows) => {
    const grid = withRows(valley(), ...rows);
    const schedule = await readProjectSchedule(valley(), grid, { dispatch });
    return (await restoreSchedule({ case: grid, schedule, allow: ['start'] }, quietContext)).hours[0];
  };

  test('puts a new load on top of the hour, and never starts a retired generator', async () => {
    const { result, point } = await restore(dispatchOf(valley(), [0.5, 1]), ...ROWS);
    expect(result).toMatchObject({ status: 'feasible', loadMw: 120 });
    expect([...point.buses.pd]).toEqual([0, 0, 70, 20, 30]);
    expect([...point.generators.on]).toEqual([1, 0, 1, 1]);
    expect(result.largestMoves).toContainEqual(
      expect.objectContaining({ name: 'SOUTH', fromMw: 40, toMw: 0 }),
    );
  });

  test('takes the MW of a new generator from a dispatch that lists it', async () => {
    const dispatch = fileOf('d.csv', 'hour,NORTH,SOUTH,swap', '1,50,20,30', '2,50,20,40');
    const { point } = await restore(dispatch, ROWS[6]);
    expect(point.generators.pg[2]).toBeCloseTo(30, 0);
  });
});

describe('a PSS/E case with projects', () => {
  const raw = (text) => readCase(new TextEncoder().encode(text), 'case.raw');
  const changes = (sections) =>
    fileOf(
      'works.raw',
      '1, 100.0, 33',
      '',
      '',
      ...['bus', 'load', 'shunt', 'machine', 'line', 'transformer', 'area', 'dc'].flatMap((name) => [
        ...(sections[name] ?? []),
        '0',
      ]),
      'Q',
    );
  const WORKS = changes({
    bus: ["6,'NEW',115.0,1"],
    load: ["6,'1',1,1,1,10.0,2.0", "3,'1',,,,65.0"],
    shunt: ["4,'9',1,0.0,5.0"],
    machine: ["6,'1',5.0,0.0,20.0,-10.0,1.01,0,100,0,1,0,0,1,1,100,30.0,0.0", "2,'A',,,,,,,,,,,,,,,180.0"],
    line: ["4,6,'1',0.01,0.05,0.0,80.0", "1,3,'1',,,,350.0", "2,3,'2',,,,,,,,,,,0"],
    transformer: [
      "3,6,0,'1',1,2,1",
      '0.0,0.1,50.0',
      '1.02,0.0,0.0,60.0',
      '1.0,0.0',
      "3,4,0,'T'",
      ',,',
      ',,,280.0',
      ',,',
    ],
  });

  test('takes a change file, whose empty fields stay as they are', () => {
    const grid = withProjectFiles(raw(rawExample()), [WORKS]);
    expect(grid.buses.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 7, 6]);
    expect(grid.buses[2]).toMatchObject({ pd: 95, qd: 25 });
    expect(grid.branches[1]).toMatchObject({ x: 0.06, rating: 350, ratingB: 350 });
    expect(grid.branches[3].inService).toBe(false);
    expect(grid.branches[4].rating).toBe(280);
    expect(grid.branches.at(-1)).toMatchObject({ from: 3, to: 6, x: 0.2, tap: 1.02, rating: 60 });
    expect(grid.generators[1]).toMatchObject({ pmax: 180, qmax: 150 });
    expect(grid.generators.at(-1)).toMatchObject({ bus: 6, pg: 5, pmax: 30, qmin: -10, vg: 1.01 });
  });

  test('refuses what a change file holds that a project cannot, with its line', () => {
    const read = (sections) => () => withProjectFiles(raw(rawExample()), [changes(sections)]);
    expect(read({ line: ["4,99,'1',0.01,0.05"] })).toThrow('works.raw, line 8: bus 99 is not in the case');
    expect(read({ dc: ["'DC',1,5.0,100.0", '1,2', '3,2'] })).toThrow(
      'line 11: a project cannot change TWO-TERMINAL DC',
    );
    expect(read({ shunt: ["4,'9',1,0.0,5.0"], area: ['2,1,50.0'] })().warnings).toContain(
      'works.raw: Not applied: area data (line 11).',
    );
    expect(() => withProjectFiles(valley(), [fileOf('a.raw', rawExample())])).toThrow('a whole case');
  });

  test('saves a change to a load or a shunt in its own record', () => {
    const saved = (text, ...files) => {
      const grid = withProjectFiles(raw(text), files);
      return new TextDecoder().decode(solvedCaseBytes(grid, checkStoredCase(grid, {}).point, 'out.raw'));
    };
    const built = saved(
      rawExample(),
      changes({ shunt: ["2,'1',1,0,5"] }),
      projectFile('a,1,add load,3,,,,,,,,,1,7', 'b,1,add load,3,,,,,,,,,1,8'),
    );
    expect(built.match(/^3,'\w+',1,\d+,\d+,[78],1,/gm).map((line) => line.split(',')[1])).toEqual([
      "'3'",
      "'4'",
    ]);
    const off = saved(built, changes({ shunt: ["2,'1',0"], load: ["3,'3',0"] }));
    expect(off.split('\n').length).toBe(built.split('\n').length);
    expect(off).toContain("\n2,'1',0,0,5\n");
    expect(off).toMatch(/^3,'3',0,\d+,\d+,7,1,/m);
    expect(saved(off, changes({ shunt: ["2,'1',1,0,6"] }))).toContain("\n2,'1',1,0,6\n");
  });

  test('is saved with its revision, its frequency and its other records, and solves the same', () => {
    const table = projectFile('svc,1,add svc,3,,,,,,,,,30,', 'heavier,1,rate branch,,3,4,T,0.001,0.06,,,,,');
    const grid = withProjectFiles(raw(rawExample()), [WORKS, table]);
    const { point, result } = checkStoredCase(grid, {});
    const text = new TextDecoder().decode(solvedCaseBytes(grid, point, 'out.raw'));
    const lines = text.split('\n');
    expect(lines[0]).toBe('0, 100.0, 35, 0, 0, 50.0');
    expect(lines).toEqual(
      expect.arrayContaining([
        "7,'CO-OP'",
        'GENERAL, THRSHZ=0.0001',
        "3,'1',1,2,5,65.0,20.0,0.0,0.0,0.0,0.0,7,1",
      ]),
    );
    const again = raw(text);
    const described = ({ branches }) =>
      branches.map(({ from, x, rating, inService }) => [from, x.toFixed(8), rating, inService].join()).sort();
    expect(described(again)).toEqual(described(grid));
    expect(again.generators.map(({ pmax, qmax }) => [pmax, qmax])).toEqual(
      grid.generators.map(({ pmax, qmax }) => [pmax, qmax]),
    );
    const solved = checkStoredCase(again, {}).result;
    expect(solved.lossesMw).toBeCloseTo(result.lossesMw, 5);
    expect(solved.imbalanceMw).toBeCloseTo(0, 4);
  });
});
