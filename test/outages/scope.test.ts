import { describe, expect, it } from 'vitest';
import { quietContext } from '../../app/base/crew.ts';
import { readParticipation } from '../../app/formats/outages/participation.ts';
import { readScope } from '../../app/formats/outages/read-scope.ts';
import { solveOutage } from '../../app/run/outages/outages.ts';
import { studies } from '../../main/studies/library.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { screen } from './grids.ts';

const near = (value) => expect.closeTo(value, 4);
const file = (name, text) => ({ name, bytes: new TextEncoder().encode(text) });

/** Area 1 is the triangle 1-2-3 at 230 kV, and a generator's bus 6 at 20 kV. Area 2 is buses 4 and 5 at 138 kV. */
function twoAreas() {
  const east = { area: 2, baseKv: 138 };
  return makeCase(
    [
      bus(1, { type: 'reference' }),
      bus(2, { pd: 60 }),
      bus(3, { pd: 40, zone: 7 }),
      bus(4, { ...east, type: 'pv', zone: 7 }),
      bus(5, { ...east, pd: 50 }),
      bus(6, { type: 'pv', baseKv: 20 }),
    ],
    [
      generator(1, { pg: 90 }),
      generator(4, { pg: 20, pmax: 60 }),
      generator(6, { pg: 40 }),
      generator(6, { inService: false }),
    ],
    [
      [1, 2],
      [1, 2],
      [1, 3],
      [2, 3],
      [3, 4],
      [5, 2],
      [4, 5],
      [6, 3],
      [1, 3],
    ].map(([from, to], row) => branch(from, to, { r: 0, x: 0.05, rating: 200, inService: row < 8 })),
  );
}

const SUB = `/PSS(R)E 34\r\nCOM two areas\r\nSUBSYSTEM 'WEST'\r\n AREA 1\r\nEND\r\nsystem east buses 4 5 end
SUBSYSTEM 'HIGH'\n JOIN 'A'\n  ZONE 7\n  KVRANGE 200 500\n END\n JOIN BUS 1 END\n SCALE ALL GENERATION\nEND
SUBSYSTEM MIXED\n AREA 2\n ZONE 7\nEND\nSUBSYSTEM ODD\n NEAR 4\nEND\nEND`;

const read = ({ con, mon, sub = SUB }, grid = twoAreas()) =>
  readScope(grid, {
    list: con && file('a.con', con),
    monitor: mon && [file(mon.includes(',') ? 'a.csv' : 'a.mon', mon)],
    subsystems: sub && file('a.sub', sub),
  });
const idsOf = (con) => read({ con }).list.outages.map(({ id }) => id);

describe('an automatic statement', () => {
  it.each([
    [
      "SINGLE BRANCH IN SUBSYSTEM 'west'",
      ['1-2(1)', '1-2(2)', '1-3(1)', '2-3(1)', '6-3(1)'].map((own) => `SINGLE ${own}`),
    ],
    ['SINGLE LINE IN SUBSYSTEM HIGH', ['SINGLE 1-3(1)']],
    ['SINGLE TIE FROM AREA 1 TO SUBSYSTEM EAST\nSINGLE TIE FROM AREA 2', ['SINGLE 3-4(1)', 'SINGLE 5-2(1)']],
    [
      'SINGLE BRANCH IN AREA 1 IN KVRANGE 100 300\nSKIP\n2 TO 1 CIRCUIT 2\nFROM BUS 1 TO BUS 3\nEND',
      ['SINGLE 1-2(1)', 'SINGLE 2-3(1)'],
    ],
    ['SINGLE MACHINE IN SUBSYSTEM WEST', ['UNIT 1(1)', 'UNIT 6(1)']],
    ['SINGLE BUS OUTAGE IN KV 138', ['BUS 4', 'BUS 5']],
    ['DOUBLE UNIT IN AREA 1', ['DOUBLE UNIT 1(1) 6(1)']],
    ['PARALLEL BRANCH IN AREA 1', ['PARALLEL 1-2(1) 1-2(2)']],
  ])('expands %j', (con, ids) => {
    expect(idsOf(con)).toEqual(ids);
  });

  it('makes each pair once, and takes both of it out', () => {
    const { outages } = read({ con: 'DOUBLE BRANCH IN AREA 1' }).list;
    expect([outages.length, outages[0].branches]).toEqual([10, [0, 1]]);
    // Of those ten, only 6-3 and each circuit of 1-2 share no bus.
    expect(idsOf('BUSDOUBLE BRANCH IN AREA 1')).toHaveLength(8);
  });

  it('takes a three-winding transformer whole', () => {
    const grid = twoAreas();
    grid.buses.push(bus(9));
    grid.branches.push(...[1, 2, 6].map((at) => branch(at, 9, { windingBuses: [1, 2, 6], circuit: 'T' })));
    const { outages } = read({ con: 'SINGLE BRANCH IN AREA 1' }, grid).list;
    expect(outages.at(-1)).toMatchObject({ id: 'SINGLE 1-2-6(T)', branches: [9, 10, 11] });
  });

  it('says which readings it took', () => {
    expect(read({ con: 'SINGLE BRANCH IN SUBSYSTEM MIXED\nPARALLEL BRANCH IN AREA 1' }).notes).toEqual([
      expect.stringContaining('not read (SCALE)'),
      expect.stringMatching(/MIXED .* add up, which gives 3 buses; inside a JOIN they would give 1\./),
      expect.stringContaining('PARALLEL is taken'),
    ]);
  });

  it.each([
    ['SINGLE BRANCH IN SUBSYSTEM NORTH', 'a.sub has no subsystem NORTH'],
    ['SINGLE BRANCH IN SUBSYSTEM ODD', '"NEAR 4" is not understood'],
    ['SINGLE BRANCH IN AREA 1 WITHIN 2 BUSES OUTSIDE', 'is not understood'],
    ['SINGLE OPENEND IN AREA 1', 'is not understood'],
  ])('is set aside by name: %s', (statement, reason) => {
    const { outages, setAside } = read({ con: `SINGLE UNIT IN AREA 2\n${statement}\nEND` }).list;
    expect(outages).toHaveLength(1);
    expect(setAside).toEqual([{ id: statement, line: 2, reason: expect.stringContaining(reason) }]);
  });

  it('is refused before it is expanded past the limit', () => {
    const grid = twoAreas();
    grid.branches.push(...Array.from({ length: 2100 }, () => branch(1, 2)));
    expect(() => read({ con: 'DOUBLE BRANCH IN AREA 1' }, grid)).toThrow(
      'a.con, line 1: the list has more than the limit of 2,000,000',
    );
  });
});

describe('a DISPATCH block', () => {
  const pointAfter = (con) =>
    solveOutage(twoAreas(), read({ con }).list.outages[0], { slack: 'single' }).point;
  const outputs = (con) => [...pointAfter(con).generators.pg].slice(0, 3);

  it('makes up the MW of its statement by shares', () => {
    expect(
      outputs('CONTINGENCY a\nREMOVE UNIT 1 FROM BUS 6 DISPATCH\nBUS 1 25\nSUBSYSTEM EAST 75\nEND\nEND'),
    ).toEqual([near(100), near(50), 0]);
    expect(
      outputs(
        'CONTINGENCY a\nINCREASE BUS 5 LOAD BY 10 MW DISPATCH\nBUS 6 1\nEND\nREMOVE UNIT 1 FROM BUS 4\nEND',
      ),
    ).toEqual([near(110), 0, near(50)]);
  });

  it('leaves to the slack what its generators have no room for', () => {
    expect(outputs('CONTINGENCY a\nINCREASE BUS 5 LOAD BY 70 MW DISPATCH\nBUS 4 1\nEND\nEND')).toEqual([
      near(120),
      near(60),
      near(40),
    ]);
  });

  it('holds for the whole file as a default, in its own direction', async () => {
    const con = (direction) => `SINGLE UNIT IN AREA 2\nDEFAULT DISPATCH ${direction}\nBUS 6 100\nEND\nEND`;
    expect(outputs(con('UP'))).toEqual([near(90), 0, near(60)]);
    expect(outputs(con('DOWN'))).toEqual([near(110), 0, near(40)]);
    expect(() => read({ con: 'SINGLE UNIT IN AREA 2\nDEFAULT DISPATCH\nBUS 66 1\nEND' })).toThrow(
      'line 2: the DEFAULT DISPATCH',
    );
  });
});

describe('a monitor file', () => {
  const MON = `MONITOR VOLTAGE RANGE SUBSYSTEM 'EAST' 0.99 1.05\nMONITOR VOLTAGE DEVIATION BUS 2 0.001 0.05
    MONITOR TIES FROM SUBSYSTEM 'EAST'\nMONITOR BRANCHES\n 2 1 2\nEND
    MONITOR INTERFACE 'TO EAST' RATING 40 MW\n 3 4\n 2 5 1\nEND\nEND`;

  it('is read', () => {
    expect(read({ mon: MON })).toMatchObject({
      monitor: {
        branches: [4, 5, 1],
        ranges: [{ buses: [3, 4], vmin: 0.99, vmax: 1.05 }],
        deviations: [{ buses: [1], drop: 0.001, rise: 0.05 }],
      },
      interfaces: [
        {
          name: 'TO EAST',
          minMw: -40,
          maxMw: 40,
          branches: [
            { row: 4, end: 'from' },
            { row: 5, end: 'to' },
          ],
        },
      ],
      unapplied: [],
    });
  });

  it('decides what is watched, and by which limits', async () => {
    const grid = twoAreas();
    for (const line of grid.branches) line.rating = 1;
    [grid.buses[2].vmin, grid.buses[4].qd] = [1.05, 30];
    const { monitor, ...monitored } = read({ mon: MON });
    const study = await screen(grid, { monitor, monitored });
    const placesOf = (violations) => violations.map(({ kind, id }) => `${kind} ${id}`).sort();
    expect(placesOf(study.intact.violations)).toEqual(['overload 2', 'overload 5', 'overload 6']);
    expect(placesOf(study.gen_2.newViolations)).toEqual(
      expect.arrayContaining(['interface 1', 'low-voltage 5']),
    );
    expect(study.gen_2.newViolations.find(({ kind }) => kind === 'interface').value).toBeCloseTo(50, 4);
    expect(placesOf(study.gen_1.newViolations)).toContain('voltage-deviation 2');
  });

  it('names what it cannot apply, for the verdict', async () => {
    const mon =
      'MONITOR FLOWGATE 7\n 1 2\nEND\nMONITOR INTERFACE X RATING 5\n 1 5\nEND\nMONITOR BRANCHES IN AREA 1';
    const { monitor, ...monitored } = read({ mon, sub: null });
    expect(monitored.notes).toContainEqual(
      expect.stringContaining('line 4, is not applied: the case has no branch 1-5'),
    );
    expect((await screen(twoAreas(), { monitor, monitored })).verdict).toContain(
      'limits in lines 1, 4 of a.mon',
    );
  });

  it('is refused where it would watch nothing', () => {
    expect(() => read({ mon: MON, sub: null })).toThrow('a.mon, line 1: the subsystem EAST is not defined');
    expect(() => read({ mon: 'MONITOR BRANCHES IN AREA 9' })).toThrow('no branch');
  });

  it('may be a table of interfaces', () => {
    const mon = 'Interface,From bus,To bus,Ckt,Weight,Max (MW),Emergency\nEast,3,4,,,40,55\nEast,2,5,1,0.5,,';
    expect(read({ mon, sub: null }).interfaces).toEqual([
      {
        name: 'East',
        branches: [
          { row: 4, end: 'from', weight: 1 },
          { row: 5, end: 'to', weight: 0.5 },
        ],
        minMw: -Infinity,
        maxMw: 40,
        emergency: { minMw: -Infinity, maxMw: 55 },
      },
    ]);
    expect(() => read({ mon: 'interface,from,to,limit\nX,1,2,10', sub: null })).toThrow(
      'line 2: branch 1-2 fits 2',
    );
    expect(() => read({ mon: 'interface,branch\nX,branch_1', sub: null })).toThrow('has no limit');
  });
});

describe('the scope of a study', () => {
  const screened = async (settings) =>
    (await screen(twoAreas(), settings)).results.map(({ outage }) => outage);

  it('takes the areas with their ties, and a generator by the high side of its transformer', async () => {
    expect(await screened({ areas: [2] })).toEqual(['branch_5', 'branch_6', 'branch_7', 'gen_2']);
    expect(await screened({ areas: [1], minKv: 200 })).toEqual(
      [1, 2, 3, 4, 5, 6, 8].map((row) => `branch_${row}`).concat('gen_1', 'gen_3'),
    );
    expect(await screened(read({ sub: 'SUBSYSTEM A\nBUS 6\nEND' }))).toEqual(['branch_8', 'gen_3']);
  });

  it('monitors nothing outside it', async () => {
    const grid = twoAreas();
    [grid.branches[0].rating, grid.buses[1].vmin] = [1, 1.05];
    expect((await screen(grid)).secure).toBe(0);
    expect(await screen(grid, { areas: [2] })).toMatchObject({
      secure: 4,
      warnings: [expect.stringContaining('2 buses of 6')],
    });
    await expect(screen(grid, { areas: [3] })).rejects.toThrow('no area 3; it has areas 1, 2');
  });
});

describe('the studies', () => {
  const monitor = [file('east.csv', 'interface,from,to,max\nEast,3,4,25\nEast,2,5,')];

  it('check judges an interface', async () => {
    const { result } = await studies.check({ case: twoAreas(), monitor }, quietContext);
    expect(result.violations).toMatchObject([{ kind: 'interface', name: 'East', value: near(30) }]);
  });

  it('outages takes its scope, interfaces and factors from files', async () => {
    const files = {
      list: file('a.con', 'SINGLE UNIT IN SUBSYSTEM WEST'),
      subsystems: file('a.sub', SUB),
      participation: file('a.csv', 'generator,factor\ngen_1,3\ngen_2,1'),
    };
    const { result } = await studies.outages({ case: twoAreas(), monitor, ...files }, quietContext);
    // The generator in the east makes up 10 of the 40 MW, so the interface falls from 30 MW to within its limit.
    expect(result.intact.violations).toMatchObject([{ kind: 'interface' }]);
    expect(result.results[1]).toMatchObject({ outage: 'UNIT 6(1)', status: 'secure' });
  });
});

describe('participation factors', () => {
  const factors = (name, text, warnings = []) =>
    readParticipation(file(name, text), twoAreas(), (own) => warnings.push(own));

  it('come from a .inl or a table, and the file names who is left out', () => {
    const warnings = [];
    expect(
      factors(
        'a.inl',
        "1, 1, 4.0, 1, 0, 30, 0\r\n6,'1 ',4,1,0,10,0\r\n77,1,4,1,0,5,0\r\n0 / END\r\n",
        warnings,
      ),
    ).toEqual([30, 0, 10, 0]);
    expect(warnings).toEqual([
      expect.stringContaining('1 at bus 77'),
      expect.stringContaining('generator 2 (bus 4)'),
    ]);
    expect(factors('a.csv', 'bus,id,factor\n4,1,2\n6,2,3')).toEqual([0, 2, 0, 3]);
    expect(factors('a.csv', 'Generator;Share (%)\ngen_1;12,5')).toEqual([12.5, 0, 0, 0]);
  });

  it.each([
    ['bus,factor\n6,1', 'fits 2 generators'],
    ['gen,factor\ngen_1,-1', 'negative'],
    ['gen,factor\ngen_1,1\ngen_1,2', 'listed twice'],
    ['gen,factor\ngen_1,0', 'no generator of the case has a factor'],
  ])('are refused for %j', (text, reason) => {
    expect(() => factors('a.csv', text)).toThrow(reason);
  });
});
