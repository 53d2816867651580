import { describe, expect, test } from 'vitest';
import { previewSolutionFile, readLoads, readSolutions } from '../../app/formats/read-solutions.ts';
import { cellNumber } from '../../app/formats/tables/numbers.ts';
import { readTables } from '../../app/formats/tables/read-tables.ts';
import { cellText } from '../../app/formats/tables/table.ts';
import { solutionCsv } from '../../app/formats/tables/wide.ts';
import { csvBytes, csvText } from '../../app/formats/tables/write-csv.ts';
import { xlsxBytes } from '../../app/formats/tables/write-xlsx.ts';
import { largestGap } from '../support/random-grids.ts';
import { loads, network, parts, solution } from './examples.ts';
import { bytesOf, fileOf, readOne } from './helpers.ts';

const DEGREES = 180 / Math.PI;
const wide = solutionCsv(network);
const CLEAN = wide.header + wide.row('Zürich', solution);
const [HEADER, ROW] = CLEAN.trim()
  .split('\n')
  .map((line) => line.split(','));
const lines = (...rows) => rows.map((row) => row.join(',')).join('\n');
const expectTheSolution = (read) => expect(largestGap(read.solution, solution)).toBeLessThan(1e-12);

describe('a wide table, as people save it', () => {
  test.each(
    Object.entries({
      'with a byte-order mark and CRLF': bytesOf(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`),
      'in UTF-16 with tabs': Buffer.from(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf16le'),
      'in big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
      'in Windows-1252': Buffer.from(CLEAN, 'latin1'),
      'with semicolons and decimal commas': bytesOf(CLEAN.replaceAll(',', ';').replaceAll('.', ',')),
      'with quoted decimal commas': bytesOf(
        lines(
          HEADER,
          ROW.map((cell) => `"${cell.replace('.', ',')}"`),
        ),
      ),
      'with a sep line': bytesOf(`sep=|\n${CLEAN.replaceAll(',', '|')}`),
      'by numpy, with spaces': bytesOf(`# ${CLEAN.replaceAll(',', '  ')}`),
      'with capitals and padding': bytesOf(
        lines(
          HEADER.map((name) => ` ${name.toUpperCase().replace('_', ' ')} `),
          ROW.map((cell) => ` ${cell} `),
        ),
      ),
      'with a title, empty rows and a note': bytesOf(
        `Study; Q3 2031\n\n,,,\n${CLEAN}\n,,\nChecked by planning\n`,
      ),
      'with shuffled columns': bytesOf(lines(HEADER.toReversed(), ROW.toReversed())),
      "with pandas' index": bytesOf(lines(['', ...HEADER], [0, ...ROW])),
      'with a row of units': bytesOf(
        lines(
          HEADER,
          HEADER.map((name) => ({ vm: 'p.u.', va: '°' })[name.slice(0, 2)] ?? ''),
          ROW,
        ),
      ),
    }),
  )('%s', async (_, bytes) => {
    const { scenarios } = await readSolutions(network, [{ name: 'qc.csv', bytes }]);
    expect(scenarios.map(({ id }) => id)).toEqual(['Zürich']);
    expectTheSolution({ solution: scenarios[0].sources.get('qc') });
  });

  test('an empty cell, NaN and a missing column are absent, not zero', async () => {
    const { vm, pg } = await readOne(
      network,
      fileOf('a.csv', 'scenario,vm_1,vm_2,vm_7,vm_9\n1,1.01,,NaN,0.99'),
    );
    expect([...vm, ...pg]).toEqual([1.01, NaN, NaN, 0.99, NaN, NaN, NaN]);
  });

  test.each([
    ['scenario,vm_1,vm_2\n1,1.0,high', 'a.csv, line 2, column "vm_2": "high" is not a number'],
    ['scenario,vm_1,vm_2\n1,1.0', 'line 2: this row has 2 cells, but the header has 3'],
    ['scenario,vm_1,vm_2\n1,1,02,1,01', 'line 2: this row has 5 cells'],
    ['scenario,vm_1,VM 1\n1,1.0,1.0', 'vm_1 is given twice'],
    ['scenario,vm_1\n7,1.0\n007,1.0', 'line 3: scenario "007" is already on line 2'],
    ['scenario,vm_0,vm_1\n1,1.0,1.0', 'counted from 1'],
    ['scenario,vm_1\n"1,1.0', 'line 2: a quotation mark is never closed'],
    ['scenario,status,vm_1\n1,infeasible,1.0', 'the solve failed (status infeasible)'],
    ['scenario,vm_1\n1,231.5', 'if it is in kV, say so'],
    ['1,2,3\n4,5,6', 'no header with known columns'],
  ])('%j is refused', (text, message) =>
    expect(readOne(network, fileOf('a.csv', text))).rejects.toThrow(message),
  );

  test('a name without values is a scenario that is set aside, but among numbered ones it is a note', async () => {
    const setAsideIn = async (first) =>
      (await readSolutions(network, [fileOf('a.csv', `scenario,vm_1,vm_9\n${first},1.01,1\npeak,,`)]))
        .setAside;
    expect(await setAsideIn('night')).toEqual([{ id: 'peak', reason: 'it has no solution' }]);
    expect(await setAsideIn('1')).toEqual([]);
  });

  test('unmatched ids are listed when they are skipped', async () => {
    const file = fileOf('a.csv', 'scenario,vm_1,vm_3,pg_2,loss_1\n1,1.0,1.0,0,30', { skipUnmatched: true });
    expect((await previewSolutionFile(network, file)).unmatched).toEqual(['bus 3 (vm_3)', 'loss_1']);
  });
});

test.each([
  ['1,234', '.', 1234],
  ['1,234', ',', 1.234],
  ['1.234', ',', 1234],
  ['1.234,5', undefined, 1234.5],
  ['1 234,5', ',', 1234.5],
  ['0,125', undefined, 0.125],
  ['−1.5', '.', -1.5],
  ['(2.5)', '.', -2.5],
  ['1.0D+02', '.', 100],
  [' ', '.', NaN],
  ['0x10', '.', 'is not a number'],
  ['Inf', '.', 'is not a finite number'],
  ['1,234', undefined, expect.stringContaining('thousands')],
])('the cell %j, where the decimal mark is %s', (cell, mark, value) =>
  expect(cellNumber(cell, mark)).toEqual(value),
);

describe('tables of buses, generators and branches', () => {
  const buses = [
    ['Bus', 'Name', 'Voltage (kV)', 'theta'],
    ...[1, 2, 7, 9].map((id, at) => [id, 'x', 230 * parts.vm[at], parts.va[at]]).toReversed(),
  ];
  const units = [
    ['gen_bus', 'P_MW', 'Q_Mvar'],
    ...[1, 9, 9].map((id, at) => [id, 100 * parts.pg[at], 100 * parts.qg[at]]),
  ];
  const flows = (at, ...names) => names.map((name) => parts[name][at]);
  const branches = [
    ['from_bus', 'to_bus', 'p_from', 'q_from', 'p_to', 'q_to'],
    [9, 7, ...flows(3, 'pt', 'qt', 'pf', 'qf')],
    ...[
      [1, 2],
      [2, 7],
      [7, 2],
    ].map((ends, at) => [...ends, ...flows(at, 'pf', 'qf', 'pt', 'qt')]),
  ];
  const tables = Object.entries({ bus: buses, gen: units, branch: branches });

  test('in three files', async () => {
    const read = await readOne(
      network,
      ...tables.map(([name, rows]) => fileOf(`net_${name}.csv`, csvText(rows))),
    );
    expect(read.sources).toEqual(['net']);
    expectTheSolution(read);
  });

  test('on three sheets', async () => {
    const sheets = [
      { name: 'Notes', rows: [['Made in May']] },
      ...tables.map(([name, rows]) => ({ name, rows })),
    ];
    expectTheSolution(await readOne(network, { name: 'net.xlsx', bytes: await xlsxBytes(sheets) }));
  });

  test('one below another, with a scenario column', async () => {
    const twice = ([header, ...rows]) => [
      ['scenario', ...header],
      ...['a', 'b'].flatMap((id) => rows.map((row) => [id, ...row])),
    ];
    const { scenarios } = await readSolutions(network, [
      fileOf('ml.csv', csvText([...twice(buses), [], ...twice(branches)])),
    ]);
    expect(scenarios.map(({ id }) => id)).toEqual(['a', 'b']);
    expect(scenarios[1].sources.get('ml').at(-1)).toBeCloseTo(parts.qt[3], 12);
  });

  test('a generator at another bus than in the case is refused', async () => {
    await expect(readOne(network, fileOf('a.csv', 'gen,bus,pg\n1,2,50'))).rejects.toThrow(
      'generator 1 is at bus 2 here, but at bus 1 in the case',
    );
  });
});

describe('units', () => {
  const inUnits = (power, angle, options = {}, header = HEADER) => {
    const scaled = Array.from(solution, (value, at) => value * (at < 4 ? 1 : at < 8 ? angle : power));
    return fileOf('a.csv', lines(header, [1, ...scaled]), options);
  };

  test.each([
    [1, 1, 'p.u.', 'rad'],
    [100, 1, 'MW', 'rad'],
    [1, DEGREES, 'p.u.', 'deg'],
    [100, DEGREES, 'MW', 'deg'],
  ])(
    'the network settles powers times %d and angles times %d',
    async (power, angle, powerUnit, angleUnit) => {
      const read = await readOne(network, inUnits(power, angle));
      expect(read.preview).toMatchObject({
        powerUnit,
        angleUnit,
        unitsSettledBy: { power: 'network', angle: 'network' },
      });
      expectTheSolution(read);
    },
  );

  test('the header settles them', async () => {
    const header = HEADER.map((name) => (/^[pq]/.test(name) ? `${name} [kW]` : name.replace('va', 'va_rad')));
    const read = await readOne(network, inUnits(1e5, 1, {}, header));
    expect(read.preview.unitsSettledBy).toEqual({ power: 'file', angle: 'file' });
    expectTheSolution(read);
  });

  test('where they are ambiguous, the message says so and an option settles it', async () => {
    await expect(readOne(network, inUnits(10, DEGREES))).rejects.toThrow(/MW or p\.u\..*--power-unit/);
    await expect(readOne(network, inUnits(100, 7.5))).rejects.toThrow(/deg or rad.*--angle-unit/);
    const { pg, va } = await readOne(network, inUnits(10, 7.5, { powerUnit: 'MW', angleUnit: 'rad' }));
    expect([pg[0], va[1]]).toEqual([expect.closeTo(parts.pg[0] / 10, 12), 7.5 * parts.va[1]]);
  });

  test("a load that is not given is the case's own, and said to be", async () => {
    const { scenarios, warnings } = await readLoads(
      network,
      fileOf('mine.csv', 'hour,bus,p,q\n1,2,30,5\n1,7,20,\n2,2,0,0'),
    );
    expect(scenarios.map((scenario) => scenario.loads[1])).toEqual([0.3, 0]);
    expect(scenarios[0].loads[6]).toBeCloseTo(loads[6], 12);
    expect(warnings[1]).toContain("Where qd is not given, the case's own is used");
  });
});

describe("users' text", () => {
  const TEXTS = [
    '=1+1',
    "'=1+1",
    '+x',
    '@x',
    '-x',
    'Zürich, "Nord"',
    '<b>x</b> & y',
    'a;b',
    'two\nlines',
    '007',
  ];
  const rows = [['name', 'value'], ...TEXTS.map((text) => [text, -0.1])];

  test('is never a formula in CSV, and comes back as it was', async () => {
    expect(csvText(rows.slice(1, 3))).toBe("'=1+1,-0.1\n''=1+1,-0.1\n");
    const [table] = readTables(csvBytes(rows), 'a.csv');
    expect([...table.rows].slice(1).map(({ cells }) => cellText(cells[0]))).toEqual(TEXTS);
  });

  test('stays text in xlsx, where numbers are numbers', async () => {
    const [table] = readTables(await xlsxBytes([{ name: 'a/b', rows }]), 'a.xlsx');
    expect([...table.rows].map(({ cells }) => cells)).toEqual(rows);
  });
});
