import { strFromU8, unzipSync } from 'fflate';
import { beforeAll, describe, expect, it } from 'vitest';
import { InputError } from '../../app/base/errors.ts';
import { comparisonVerdict } from '../../app/report/comparison-verdict.ts';
import { formatScientific } from '../../app/report/format.ts';
import { restorationVerdict } from '../../app/report/restoration-verdict.ts';
import { renderReport } from '../../main/reports/index.ts';
import { reportFormat } from '../../main/reports/render.ts';
import { AWKWARD_NAMES, awkwardDataset, comparisonInput, restorationInput } from './examples.ts';
import { htmlOf, pdfText, reportText, sheetsOf, skipPdfTests } from './readers.ts';

let batch, compared, notFeasible, withoutTruth, failed;

beforeAll(async () => {
  const dataset = await awkwardDataset();
  const [first] = dataset.test;
  compared = await comparisonInput(dataset);
  notFeasible = await restorationInput(dataset.test, 'benchmark');
  withoutTruth = await restorationInput([{ ...first, truth: undefined }], 'unit');
  const scaled = (id, factor) => ({
    ...first,
    id,
    truth: undefined,
    loads: first.loads.map((load) => factor * load),
  });
  batch = await restorationInput([scaled('usual', 1), scaled('evening', 1.05), scaled('night', 0.6)], 'unit');
  failed = await restorationInput([{ ...first, loads: first.loads.map((load) => 100 * load) }], 'benchmark');
}, 60_000);

it('chooses the format by extension, and refuses any other by name', () => {
  expect(['a.PDF', 'b.x.htm', 'c.xlsx'].map(reportFormat)).toEqual(['pdf', 'html', 'xlsx']);
  expect(() => reportFormat('study.docx')).toThrow(InputError);
  expect(() => reportFormat('study.docx')).toThrow(/study\.docx.*\.pdf, \.html or \.xlsx/);
});

describe.for(['pdf', 'html', 'xlsx'])('a report as %s', (format) => {
  const test = it.skipIf(format === 'pdf' && skipPdfTests);
  const textOf = (input) => reportText(format, input);

  test('holds a comparison with its verdict, charts, violations and provenance', async () => {
    const text = await textOf(compared);
    const { headline, points } = comparisonVerdict(compared.comparison);
    const provenance = [
      'GridMend 9.8.7',
      '2025-03-04 05:06 UTC',
      'ab'.repeat(32),
      compared.case.credit,
      'Seed 5',
    ];
    const contents = [
      'Voltage error by source and method',
      'Weights by quantity',
      'Combined Trained',
      'Branch flow',
    ];
    for (const part of [headline, ...points, ...provenance, ...contents, ...AWKWARD_NAMES])
      expect(text).toContain(part);
    for (const { loss } of compared.comparison.rows)
      expect(text).toContain(format === 'xlsx' ? String(loss) : formatScientific(loss));
    expect(text).not.toMatch(/NaN|undefined|null|Infinity/);
  });

  test('says that a restoration is not feasible, and where', async () => {
    const text = await textOf(notFeasible);
    expect(notFeasible.restoration.summary.feasibleShare).toBe(0);
    const contents = [
      restorationVerdict(notFeasible.restoration).headline,
      'Voltage profile',
      'Branch 2, bus 1 to 7: <b>x</b>',
    ];
    for (const part of [...contents, ...AWKWARD_NAMES]) expect(text).toContain(part);
  });

  test('shows no voltage error without a true solution', async () => {
    const text = await textOf(withoutTruth);
    expect(text).toContain('Feasible: every load and limit is met.');
    expect(text).not.toMatch(/True optimum|Voltage error \d/);
  });

  test('shows a batch’s peak and the scenario that moved most, and not merely its first', async () => {
    const text = await textOf(batch);
    const [move] = batch.restoration.results[2].moves.largestMoves;
    const contents = [
      'Scenario evening: peak load',
      'Scenario night: most MW moved',
      'Voltage profile, scenario evening',
    ];
    const from = format === 'xlsx' ? String(move.fromMw) : move.fromMw.toFixed(1);
    for (const part of [...contents, 'Mean moved', 'Mean losses', `${move.name} ${move.bus} ${from}`])
      expect(text).toContain(part);
    expect(text).not.toContain('cenario usual');
  });

  test('shows no operating point for a failure', async () => {
    const text = await textOf(failed);
    expect(text).toContain(failed.restoration.results[0].verdict);
    expect(text).not.toContain('Voltage profile');
  });
});

describe('the HTML report', () => {
  it('has its charts inline and refers to nothing outside itself', async () => {
    const html = await htmlOf(compared);
    expect(html.match(/<svg/g).length).toBe(html.match(/<figure/g).length);
    expect(html).not.toMatch(/<(script|link|img|image|iframe|b)\b|\b(src|href)=|@import|url\((?!#)/);
  });

  it('gives each chart’s clip paths ids of their own', async () => {
    const ids = (await htmlOf(compared)).match(/ id="[^"]*"/g);
    expect(new Set(ids).size).toBe(ids.length);
  });
});

describe('the xlsx report', () => {
  it('has numbers as numbers, unrounded', async () => {
    const {
      Comparison: [headings, ...rows],
    } = await sheetsOf(await renderReport('report.xlsx', compared));
    const losses = rows
      .slice(0, compared.comparison.rows.length)
      .map((row) => row[headings.indexOf('Mean voltage error')]);
    expect(losses).toEqual(compared.comparison.rows.map(({ loss }) => loss));
  });

  it('lists every bus by name with its restored voltage', async () => {
    const {
      Buses: [headings, ...rows],
    } = await sheetsOf(await renderReport('report.xlsx', withoutTruth));
    const { solution } = withoutTruth.restoration.results[0];
    const buses = rows.slice(0, 3).map((row) => [row[1], row[headings.indexOf('Voltage restored (p.u.)')]]);
    expect(buses).toEqual(AWKWARD_NAMES.map((name, bus) => [name, solution[bus]]));
  });

  it('holds no formula, and its charts point at the cells that hold their figures', async () => {
    const bytes = await renderReport('report.xlsx', compared);
    const parts = Object.entries(unzipSync(bytes)).map(([path, content]) => [path, strFromU8(content)]);
    const partsUnder = (folder) => parts.filter(([path]) => path.startsWith(folder)).join();
    expect(partsUnder('xl/worksheets/')).not.toMatch(/<f[ >]/);

    const cells = (await sheetsOf(bytes))['Chart data'];
    const ranges = [
      ...partsUnder('xl/charts/').matchAll(/<c:numRef><c:f>'Chart data'!\$B\$(\d+):.*?<\/c:numRef>/g),
    ];
    expect(ranges.length).toBeGreaterThan(20);
    for (const [range, row] of ranges) {
      const cached = [...range.matchAll(/<c:v>(.*?)</g)].map(([, value]) => Number(value));
      expect(cached).toEqual(cells[row - 1].slice(1).filter((value) => value !== null));
    }
  });
});

it.skipIf(skipPdfTests)(
  'keeps every word of the PDF within its margins, however long the names',
  async () => {
    const long = 'W'.repeat(150);
    const branches = notFeasible.case.branches.map((branch) => ({ ...branch, name: long }));
    const input = {
      ...notFeasible,
      name: long,
      inputs: [{ name: long, sha256: 'f'.repeat(64) }],
      case: { ...notFeasible.case, branches },
    };
    const rightEdges = [
      ...pdfText(await renderReport('report.pdf', input), '-bbox').matchAll(/xMax="([\d.]+)"/g),
    ];
    expect(rightEdges.length).toBeGreaterThan(100);
    expect(Math.max(...rightEdges.map(([, edge]) => Number(edge)))).toBeLessThan(803);
  },
);
