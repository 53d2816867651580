import { describe, expect, it } from 'vitest';
import { readOutageList } from '../../app/formats/outages/read-list.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { branch, bus } from '../support/cases.ts';
import { smallGrid } from './grids.ts';

const grid = smallGrid({
  buses: {
    2: { name: 'MILL ROAD', bs: 30, switchedShunt: { mvar: 20, settings: [0, 20], continuous: false } },
  },
  branches: { 2: { name: 'Ridge line' } },
});
grid.buses.push(bus(9));
grid.branches.push(...[1, 2, 4].map((at) => branch(at, 9, { windingBuses: [1, 2, 4], circuit: 'T' })));

const bytes = (text) => new TextEncoder().encode(text);
const read = (text, name = 'list.txt', against = grid) => readOutageList(name, bytes(text), against);
const SOUND = 'CONTINGENCY sound\nDISCONNECT BUS 4\nEND\n';
const block = (statements, against) =>
  read(`CONTINGENCY x\n${statements}\nEND\n${SOUND}END`, 'a.txt', against);
const adjusts = (...rows) => ({
  adjustments: rows.map(([quantity, row, scale, add]) => ({
    quantity,
    row,
    scale,
    add: expect.closeTo(add),
  })),
});

describe('a .con list', () => {
  it.each([
    ["open  line from bus 3 to bus 1 ckt '2 ' / the second", { branches: [1] }],
    [
      'TRIP BRANCH FROM BUS 1 TO 3\r\nCOM both\r\nREMOVE MACHINE "1" FROM BUS 2',
      { branches: [0], units: [1] },
    ],
    ["DISCONNECT BRANCH FROM BUS 'MILL ROAD  230.00' TO BUS 4 CIRCUT 1", { branches: [3] }],
    ['OPEN BRANCH FROM BUS 4 TO BUS 1 TO BUS 2 CIRCUIT t', { branches: [5, 6, 7] }],
    ['OPEN THREEWINDING AT BUS 2 TO BUS 1 TO BUS 4 CIRCUIT T', { branches: [6] }],
    ['CLOSE BRANCH FROM BUS 1 TO BUS 2\nADD MACHINE 1 TO BUS 2', { closedBranches: [4], startedUnits: [1] }],
    ['REMOVE LOAD FROM BUS 3', adjusts(['pd', 2, 0, 0], ['qd', 2, 0, 0])],
    [
      'REMOVE SHUNT FROM BUS 3\nREMOVE SWSHUNT FROM BUS 3',
      adjusts(['bs', 2, 0, 10], ['gs', 2, 1, 0], ['bs', 2, 1, -10]),
    ],
    [
      'DECREASE BUS 3 LOAD BY 25 PERCENT\nSET BUS 2 GENERATION TO 40 MW',
      adjusts(['load', 2, 0.75, 0], ['generation', 1, 0, 40]),
    ],
  ])('reads %s', (statements, outage) => {
    expect(block(statements).outages[0]).toEqual({ id: 'x', branches: [], units: [], ...outage });
  });

  it.each([
    ['MOVE 20 MW LOAD FROM BUS 3 TO BUS 4', 'is not understood'],
    ['OPEN BRANCH FROM BUS 1 TO BUS 3 CIRCUIT 1 AND MORE', 'is not understood'],
    ['SET BUS 2 GENERATION TO 0 MW DISPATCH\nBUS 1 100 200\nEND', 'is not understood'],
    ['OPEN BRANCH FROM BUS 1 TO BUS 3 CIRCUIT 3', 'no branch 1-3 circuit 3'],
    ['REMOVE UNIT 1 FROM BUS 77', 'no bus 77'],
    ['REMOVE LOAD 2 FROM BUS 3', 'no load 2'],
  ])('sets the whole outage aside for %s', (statement, reason) => {
    const { outages, setAside } = block(`OPEN BRANCH FROM BUS 3 TO BUS 4\n${statement}`);
    expect(outages.map(({ id }) => id)).toEqual(['sound']);
    expect(setAside).toEqual([{ id: 'x', line: 3, reason: expect.stringContaining(reason) }]);
  });

  it('names all else that it does not run, and tells repeated names apart', () => {
    const list = read(
      `SINGLE BRANCH IN SUBSYSTEM 'A'\nSKIP\n1 TO 3\nEND\n${SOUND}END\n${SOUND}CONTINGENCY 'cut short'\nDISCONNECT BUS 3`,
    );
    expect(list.outages.map(({ id }) => id)).toEqual(['sound', 'sound (2)']);
    expect(list.setAside.map(({ id }) => id)).toEqual(['cut short', "SINGLE BRANCH IN SUBSYSTEM 'A'"]);
    expect(list.warnings).toHaveLength(1);
  });

  it('keeps an apostrophe within a name', () => {
    const named = smallGrid({ buses: { 3: { name: "MILLER'S END" } } });
    const { outages } = read(
      "CONTINGENCY 'O'HARA_1' / a comment\nDISCONNECT BUS 'MILLER'S END230.00'\nEND",
      'a.con',
      named,
    );
    expect(outages).toMatchObject([{ id: "O'HARA_1", buses: [3] }]);
  });

  it('tells buses of one name apart by the kV that the name runs into', () => {
    const named = smallGrid({
      buses: { 0: { name: 'NORTHFIELD_1', baseKv: 138 }, 1: { name: 'NORTHFIELD_1', baseKv: 69 } },
    });
    expect(
      block("DISCONNECT BUS 'NORTHFIELD_1138.00'\nDISCONNECT BUS 'NORTHFIELD_169.000'", named).outages[0]
        .buses,
    ).toEqual([0, 1]);
  });

  it('opens every section of a multi-section line', () => {
    const lines = ['1,4', '1,8', '8,9', '4,9'].map((ends) => `${ends},'1',0,0.1`).join('\n');
    const sections = [
      "1,'A',230,3\n4\n8\n9",
      '',
      '',
      "1,'1',40",
      lines,
      '',
      '',
      '',
      '',
      '',
      '',
      "1,4,'&1',1,8,9",
    ];
    const raw = readCase(
      bytes(`0,100,33\n\n\n${sections.map((own) => `${own}\n0\n`.trimStart()).join('')}Q\n`),
      'a.raw',
    );
    expect(block('OPEN LINE FROM BUS 4 TO BUS 1 CIRCUIT &1', raw).outages[0].branches).toEqual([3, 2, 1]);
    expect(block('OPEN LINE FROM BUS 4 TO BUS 1 CIRCUIT &2', raw).setAside).toHaveLength(1);
  });

  it("takes one of a bus's loads by its id in the RAW file", () => {
    const sections = [
      "1,'A',230,3\n4,'B',230,1",
      "4,'1',1,1,1,30,5\n4,'B',1,1,1,10,5",
      '',
      "1,'1',40",
      "1,4,'1',0,0.1",
    ];
    const raw = readCase(
      bytes(`0,100,33\n\n\n${sections.map((own) => `${own}\n0\n`.trimStart()).join('')}Q\n`),
      'a.raw',
    );
    expect(block('REMOVE LOAD b FROM BUS 4', raw).outages[0]).toMatchObject(
      adjusts(['pd', 1, 0.75, 0], ['qd', 1, 0.5, 0]),
    );
  });
});

describe('a change table', () => {
  it('joins the rows of a label, and sets aside one with a change that is not applied', () => {
    const { outages, setAside } = read(`function chgtab = changes
      chgtab = [7 0 CT_TBRCH 2 BR_STATUS CT_REP 0; 8 0 CT_TBUS 3 PD CT_REL 1.1
        9 0 3 1 11 1 0
        9 0 CT_TBRCH 1 BR_X CT_REL 2
        7 0 2 1 8 1 0; 10 0 3 99 11 1 0];`);
    expect(outages).toMatchObject([
      { id: 'label_7', branches: [1], units: [0] },
      { id: 'label_8', ...adjusts(['pd', 2, 1.1, 0]) },
    ]);
    expect(setAside).toMatchObject([
      { id: 'label_9', line: 4 },
      { id: 'label_10', reason: 'the case has no branch in row 99' },
    ]);
  });
});

describe('a CSV list', () => {
  it.each([
    'outage,element\nx,branch_2\nx,gen_1',
    '\ufeffContingency;Type;Row\r\nx;Line;2\r\nx;Generator;1\r\n',
    'name,elements\nx,1-3-2 + gen_1',
    'id,branches,gens\nx,2,1',
    'Outage,Kind,From bus,To bus,Ckt\nx,branch,3,1,2\nx,unit,1,,1',
    'outage,from,to,circuit,bus,unit\nx,1,3,2,,\nx,,,,1,1',
    'outage,from,to,circuit,bus,unit\nx,1,3,2,1,1',
    'outage,element1,element2\nx,branch_2,gen_1',
    'x,branch_2,gen_1',
  ])('reads %j', (text) => {
    expect(read(text, 'a.csv')).toEqual({
      outages: [{ id: 'x', branches: [1], units: [0] }],
      setAside: [],
      warnings: [],
    });
  });

  it.each([
    'Ridge line\ngen_2',
    'outage,status,name\nRidge line,secure,a\ngen_2,violated,b',
    'element\nRidge line\ngen_2',
  ])('takes each row of %j alone', (text) => {
    expect(read(text, 'a.csv').outages).toEqual([
      { id: 'Ridge line', branches: [2], units: [] },
      { id: 'gen_2', branches: [], units: [1] },
    ]);
  });

  it('finds the header below a title', () => {
    expect(read('Winter study,\n\noutage,element\nx,gen_1', 'a.csv')).toMatchObject({
      outages: [{ id: 'x', units: [0] }],
      warnings: [expect.stringContaining('above')],
    });
  });

  it('checks a row against the kind that the list gives it', () => {
    const mixed = smallGrid({ branches: { 3: { tap: 1.02 } } });
    const list = read('outage,type,index\na,transformer,1\nb,transformer,4\nc,line,4', 'a.csv', mixed);
    expect(list.setAside).toMatchObject([{ id: 'a', reason: expect.stringContaining('is no transformer') }]);
    expect(list.outages).toMatchObject([{ id: 'b', branches: [3] }, { id: 'c' }]);
    expect(list.warnings).toEqual([expect.stringContaining('some of those rows are transformers')]);
  });

  it('refuses more entries than the limit, before it reads them', () => {
    expect(() => read('x\n'.repeat(2_000_001), 'a.csv')).toThrow('more than the limit of 2,000,000 entries');
  });

  it('sets aside what is unknown or ambiguous, and refuses a list with nothing else', () => {
    const { setAside } = read('outage,element\na,gen_1\nb,gen_1\nb,gen_9\nc,1-3\nd,1', 'a.csv');
    expect(setAside.map(({ id, line }) => [id, line])).toEqual([
      ['b', 4],
      ['c', 5],
      ['d', 6],
    ]);
    expect(() => read('outage,element\nb,gen_9', 'a.csv')).toThrow(
      'a.csv, line 2: no outage of the list can be run',
    );
    expect(() => read('', 'a.csv')).toThrow('holds no outage');
  });
});
