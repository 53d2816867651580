// Reads a year's dispatch of 544 generators from a workbook, and from CSV beside it, each in a process of its own.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { Random } from '../../app/base/random.ts';
import { readSchedule } from '../../app/formats/schedule/read.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';
import { figure, printTable } from './measure.ts';
import { CACHE } from './peers.ts';

const [HOURS, GENERATORS] = [8760, 544];
const names = Array.from({ length: GENERATORS }, (_, row) => `Plant ${row + 1}`);
const paths = ['xlsx', 'csv'].map((extension) => join(CACHE, `year-of-dispatch.${extension}`));

/** As Excel writes it: a reference on every cell. A third of the generators are off in each hour. */
function writeTables() {
  const random = new Random(1);
  const megawatts = () => (random.uniform() < 1 / 3 ? 0 : Math.round(random.uniform() * 5e5) / 1e3);
  const rows = [
    ['Hour', ...names],
    ...Array.from({ length: HOURS }, (_, hour) => [hour + 1, ...names.map(megawatts)]),
  ];
  const letters = (column) =>
    (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));
  const cell = (line) => (value, column) =>
    `<c r="${letters(column)}${line}"${line === 1 ? ` t="inlineStr"><is><t>${value}</t></is>` : `><v>${value}</v>`}</c>`;
  const [main, relation] = ['spreadsheetml/2006/main', 'officeDocument/2006/relationships'].map(
    (name) => `http://schemas.openxmlformats.org/${name}`,
  );
  const body = rows.map((row, at) => `<row r="${at + 1}">${row.map(cell(at + 1)).join('')}</row>`).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns="${main}" xmlns:r="${relation}"><sheets><sheet name="Dispatch" sheetId="1" r:id="a"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships><Relationship Id="a" Type="${relation}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>`,
    'xl/worksheets/sheet1.xml': `<worksheet xmlns="${main}"><sheetData>${body}</sheetData></worksheet>`,
  };
  mkdirSync(CACHE, { recursive: true });
  writeFileSync(paths[1], rows.join('\n'));
  writeFileSync(
    paths[0],
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])), {
      level: 1,
    }),
  );
}

async function measure(path) {
  const grid = makeCase(
    [bus(1, { type: 'reference' }), bus(2, { pd: 100 })],
    names.map((name) => generator(1, { name, pmin: 0, pmax: 500 })),
    [branch(1, 2)],
  );
  const { hours } = await readSchedule(grid, { dispatch: { name: path, bytes: readFileSync(path) } });
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  console.log(JSON.stringify([hours.length, (userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024]));
}

const inOwnProcess = (job) =>
  execFileSync(process.execPath, [import.meta.filename, job], { encoding: 'utf8' });
const [job] = process.argv.slice(2);
if (job === 'write') writeTables();
else if (job) await measure(job);
else {
  if (!paths.every(existsSync)) inOwnProcess('write');
  printTable(
    `Reading a dispatch of ${GENERATORS} generators, with the start of the process`,
    ['File', 'MB', 'Hours', 'CPU time, s', 'Peak memory, MB'],
    paths.map((path) => {
      const [hours, ...costs] = JSON.parse(inOwnProcess(path));
      return [
        path.split('.').at(-1),
        figure(statSync(path).size / 2 ** 20),
        hours,
        ...costs.map((cost) => figure(cost)),
      ];
    }),
  );
}
