// Damaged and oversized input must give a value or an InputError. A parser that hung would time its test out.
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { writeCaseFile } from '../../app/formats/case-file.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { withCosts } from '../../app/formats/read-costs.ts';
import { readSolutions } from '../../app/formats/read-solutions.ts';
import { writeCase } from '../../app/formats/write-case.ts';
import { writeSolutions } from '../../app/formats/write-solutions.ts';
import { InputError } from '../../app/base/errors.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { readTables } from '../../app/formats/tables/read-tables.ts';
import { Random } from '../../app/base/random.ts';
import { grid, loads, network, opfDataExample, RAW, SCRIPT, solution } from './examples.ts';
import { bytesOf, caseFrom, fixturePath } from './helpers.ts';

const RUNS = Number(process.env.GRIDMEND_FUZZ_RUNS ?? 250);
const SPLINTERS = [
  ...'[]{}()\'",;:\n\t %=-./\\\0ÿ',
  '',
  '0',
  '-1',
  '1e999',
  '99999999999',
  'NaN',
  'null',
  '[]',
  '{}',
  '"x"',
  'end',
  '...',
  'constructor',
];

/** Works on latin1 text, in which each character is one byte. */
function damage(bytes, random) {
  const below = (limit) => Math.floor(limit * random.uniform());
  let text = Buffer.from(bytes).toString('latin1');
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const cut = below(text.length);
    const [head, tail] = [text.slice(0, cut), text.slice(cut)];
    const splinter = SPLINTERS[below(SPLINTERS.length)];
    const edit = [
      () => tail.replace(/-?\d[\d.e-]*/, splinter),
      () => tail.replace(/-?\d[\d.e-]*/, String(below(12) - 2)),
      () => tail.replace(/[a-z_]+/i, splinter),
      () => splinter + tail,
      () => String.fromCharCode(below(256)) + tail.slice(1),
      () => tail.slice(below(below(tail.length))),
      () => text.substr(below(text.length), below(80)) + tail,
    ];
    text = head + edit[below(edit.length)]();
  }
  return Buffer.from(text, 'latin1');
}

const asCase = (bytes) => {
  const { buses, branches } = buildNetwork(readCase(bytes, 'input'));
  return [buses.pd, buses.qd, buses.gs, buses.bs, branches.rating].flatMap((values) => [...values]);
};
const asSolution = async (bytes) =>
  (await readSolutions(network, [{ name: 'input', bytes }])).scenarios.flatMap((scenario) => [
    ...scenario.loads,
  ]);
const asCosts = async (bytes) =>
  (await withCosts(grid, { name: 'input', bytes })).generators.flatMap(({ cost }) => cost.coefficients ?? []);
const fixture = (name) => readFileSync(fixturePath('formats', name));
const output = (name) =>
  writeSolutions(network, [{ scenario: '1', status: 'feasible', solution, loads }], name);
const STATEMENTS =
  "k = find(grid.bus(:, PD) > 0);\nif size(k, 1) == 1\n grid.bus(k, [PD QD]) = grid.bus(end, 3:4)' .^ 2 / sqrt(4);\nelse\n grid.gen(1, :) = [];\nend\n";

test.each([
  ['a MATPOWER script', asCase, bytesOf(SCRIPT + STATEMENTS)],
  ['a MAT file', asCase, fixture('two-buses-uncompressed.mat')],
  ['a compressed MAT file', asCase, fixture('two-buses.mat')],
  ['PSS/E RAW', asCase, bytesOf(RAW)],
  ['a PowerModels network', asCase, writeCase(grid, 'a.json')],
  ['pandapower', asCase, fixture('pandapower-equipment.json')],
  ['OPFData', asCase, bytesOf(JSON.stringify(opfDataExample()))],
  ['our case format', asCase, bytesOf(writeCaseFile(grid))],
  ['a wide table', asSolution, await output('a.csv')],
  [
    'element tables',
    asSolution,
    bytesOf(
      'bus;vm;va (deg);pd\n1;1,04;0;0\n2;1;-4;30\n9;1;-3;0\n\ngen;bus;pg\n1;1;70\n3;9;20\n\nfrom;to;pf\n2;1;-70\n',
    ),
  ],
  ['a workbook', asSolution, await output('a.xlsx')],
  ['a solved case', asSolution, await output('a.m')],
  ['a PowerModels result', asSolution, await output('a.json')],
  ['a table of costs', asCosts, bytesOf('gen,c2,c1,mw,cost\n1,0.1,20,,\n4,,,0,0\n4,,,50,900\n')],
])('fuzzing %s', async (_, read, original) => {
  expect(await read(original)).not.toContain(NaN);
  let refused = 0;
  for (let seed = 0; seed < RUNS; seed++) {
    try {
      expect(await read(damage(original, new Random(seed)))).not.toContain(NaN);
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`seed ${seed}`, { cause: error });
      refused++;
    }
  }
  expect(refused).toBeGreaterThan(0);
});

describe('limits', () => {
  const zeros = new Uint8Array(44 * 2 ** 20);
  const workbook = (sheet) => ({
    name: 'a.xlsx',
    bytes: zipSync({
      'xl/workbook.xml': bytesOf('<sheet r:id="1"/>'),
      'xl/_rels/workbook.xml.rels': bytesOf('<Relationship Id="1" Type="worksheet" Target="sheet1.xml"/>'),
      'xl/sheet1.xml': sheet,
    }),
  });

  test('on size', async () => {
    expect(() => readCase(new Uint8Array(401 * 2 ** 20), 'a.m')).toThrow(
      'the file is larger than the limit of 400 MiB',
    );
    expect(() => readCase(gzipSync(zeros), 'a.m.gz')).toThrow(
      'the decompressed data is larger than the limit',
    );
    await expect(readSolutions(network, [workbook(zeros)])).rejects.toThrow(
      'the decompressed workbook is larger than the limit',
    );
    const farOff = workbook(bytesOf('<row><c r="XFD1"><v>1</v></c></row>'.repeat(2000)));
    expect(() => [...readTables(farOff.bytes, 'a.xlsx')[0].rows]).toThrow('spans more than the limit');
  });

  test.each([`{"a":${'['.repeat(1e5)}`, `${SCRIPT}x = ${'('.repeat(1e5)}`, SCRIPT + 'if 1\n'.repeat(1e5)])(
    'on nesting (%#)',
    (text) => {
      expect(() => caseFrom(text)).toThrow('nested deeper than the limit of 64');
    },
  );

  test('on computation', () => {
    expect(() => caseFrom(`${SCRIPT}x = 1;${'x = [x x];'.repeat(60)} grid.baseMVA = x;`)).toThrow(
      'more computation',
    );
  });
});
