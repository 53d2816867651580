import { describe, expect, it } from 'vitest';
import { encodeText } from '../../app/formats/bytes/text.ts';
import { readCase } from '../../app/formats/read-case.ts';
import { readPoints } from '../../app/formats/schedule/points.ts';
import { mergeRuns } from '../../main/studies/merge-runs.ts';
import { rowsOf, workFolder } from './support.ts';

const hoursIn = ({ text }, name, caseText = text('case.m')) => [
  ...readPoints(readCase(encodeText(caseText), 'case.m'), [encodeText(text(name))], name),
];

/** In hours 1 to 3 the farm has at most 45 MW, so nothing can replace the gas turbine. */
describe("an hour keeps its generators' ranges", () => {
  const statusesOfGas = (text) =>
    rowsOf(text).flatMap(({ outage, status }) => (outage === 'gen_1' ? status : []));
  const EXPECTED = ['violated', 'violated', 'violated', 'secure'];

  it('in its table', async () => {
    const { at, text, run, schedule } = workFolder();
    await schedule({ out: at('year.csv') });
    await run('outages', { from: at('year.csv'), out: at('n-1.csv') });
    expect(statusesOfGas(text('n-1.csv'))).toEqual(EXPECTED);
  });

  it('in a shard', async () => {
    const { at, text, schedule } = workFolder();
    await schedule({ out: at('year.csv') });
    for (const index of [1, 2]) await schedule({ out: at(`${index}.csv`), shard: { index, of: 2 } });
    await mergeRuns([at('2.csv'), at('1.csv')], { out: at('merged.csv') });
    expect(rowsOf(text('merged.csv')).map((row) => row.pmax_2)).toEqual(['35', '45', '40', '150']);
    expect(text('merged.csv')).toBe(text('year.csv'));
  });

  it.each(['m', 'raw', 'raw of a raw'])('in a case exported as %s', async (kind) => {
    const { at, write, text, run, schedule } = workFolder();
    const format = kind.split(' ')[0];
    let tables = {};
    if (kind !== format) {
      await run('check', { out: at('case.raw') });
      const byRow = (name) => write(name, text(name).replace('Gas', 'gen_1').replace('Farm', 'gen_2'));
      tables = { case: at('case.raw'), dispatch: byRow('dispatch.csv'), available: byRow('available.csv') };
    }
    await schedule({ out: at('cases'), format, ...tables });
    for (const hour of [1, 4]) {
      const { result } = await run('outages', { case: at(`cases/hour_${hour}.${format}`) });
      expect(result.results.find(({ outage }) => outage === 'gen_1').status).toBe(EXPECTED[hour - 1]);
    }
  });
});

describe('a table of restored hours', () => {
  it('gives back what the run found', async () => {
    const folder = workFolder();
    const { result } = await folder.schedule({
      dispatch: folder.write('tight.csv', 'Hour,Gas,Farm\n1,60,30\n2,100,45\n'),
      out: folder.at('year.csv'),
    });
    const [first, second] = hoursIn(folder, 'year.csv');
    expect([...first.scheduledMw]).toEqual([60, 30]);
    expect(first.found.movedMw).toBeCloseTo(result.results[0].movedMw, 6);
    expect([first.status, first.found.causes, second.status]).toEqual(['feasible', [], 'not-feasible']);
    expect(second.found.causes.map(({ title }) => title)).toEqual(
      result.results[1].causes.map(({ title }) => title),
    );
    expect(() =>
      hoursIn(folder, 'year.csv', folder.text('case.m').replace('1 3 0.01 0.1', '1 3 0.01 0.2')),
    ).toThrow('does not solve');
    folder.write('second.csv', folder.text('year.csv').replace(/\n.*/, ''));
    expect(() =>
      hoursIn(folder, 'second.csv', folder.text('case.m').replace('1 3 0.01 0.1', '1 3 0.01 0.2')),
    ).toThrow('the flow on branch 2');
  });

  it.each([
    [
      'generators in another order',
      (text) => text.replace(/( {2}1 80 .*\n)(.*\n)/, '$2$1'),
      /out of balance by .* MW\./,
    ],
    ['an impedance 3% higher', (text) => text.replace('1 3 0.01 0.1', '1 3 0.01 0.103'), /out of balance/],
    [
      'a capacitor more',
      (text) => text.replace('80 20 0 0', '80 20 0 5'),
      /bus 3 is out of balance by .* MVAr/,
    ],
  ])('is refused by a case with %s', (_, change, message) => {
    const folder = workFolder();
    expect(() => hoursIn(folder, 'hours.csv', change(folder.text('case.m')))).toThrow(message);
  });

  it('is taken with other ratings, and after a spreadsheet has rounded it', () => {
    const folder = workFolder();
    folder.write(
      'saved.csv',
      folder
        .text('hours.csv')
        .replace(/(\.\d{6})\d+/g, '$1')
        .replaceAll('\n', '\r\n'),
    );
    expect(hoursIn(folder, 'saved.csv', folder.text('case.m').replaceAll(' 120 ', ' 90 '))).toHaveLength(4);
  });

  it('is refused if an hour is in it twice', () => {
    const folder = workFolder();
    folder.write('twice.csv', `${folder.text('hours.csv')}${folder.text('hours.csv').split('\n')[2]}\n`);
    expect(() => hoursIn(folder, 'twice.csv')).toThrow('line 6: the hour "2" is also on line 3');
  });
});

describe.each([1, 2])('what version %i stored', (version) => {
  /** Every column of the stored table, in its place and with its values. */
  function expectToHold(text, stored) {
    const headings = stored.split('\n')[0];
    expect(text.slice(0, headings.length)).toBe(headings);
    expect(rowsOf(text)).toMatchObject(rowsOf(stored));
  }

  it.each(['hours', 'point', 'screened'])('merges into its %s', async (name) => {
    const { at, text } = workFolder(version);
    const summary = name === 'screened' ? at('merged-summary.csv') : undefined;
    await mergeRuns([at(`${name}-1.csv`), at(`${name}-2.csv`)], {
      out: at('merged.csv'),
      summary,
      report: at('merged.html'),
    });
    expectToHold(text('merged.csv'), text(`${name}.csv`));
    if (summary) expectToHold(text('merged-summary.csv'), text('summary.csv'));
  });

  it('is screened as it was, with a warning if it has no ranges', async () => {
    const { at, text, run } = workFolder(version);
    const { result } = await run('outages', { from: at('hours.csv'), out: at('again.csv') });
    const statuses = (name) => rowsOf(text(name)).map(({ status }) => status);
    expect(statuses('again.csv')).toEqual(statuses('screened.csv'));
    expect(result.warnings.some((warning) => warning.includes('ranges'))).toBe(version === 1);
  });
});

it('merge refuses a summary of shards that have none', async () => {
  const { at } = workFolder();
  const merge = (name) =>
    mergeRuns([at(`${name}-1.csv`), at(`${name}-2.csv`)], { out: at('a.csv'), summary: at('b.csv') });
  await expect(merge('hours')).rejects.toThrow('--summary does not apply to the shards of schedule');
  await expect(merge('point')).rejects.toThrow('--summary needs shards that were run with --from');
});

describe('a table of hours that was edited', () => {
  it('is refused where a generator is off but still has its MW', async () => {
    const { at, write, text, run, schedule } = workFolder();
    await schedule({ out: at('year.csv') });
    const rows = rowsOf(text('year.csv')).map((row) => ({ ...row, on_2: 0 }));
    const from = write('edited.csv', [Object.keys(rows[0]), ...rows.map(Object.values)].join('\n'));
    await expect(run('outages', { from })).rejects.toThrow('bus 2 is out of balance');
  });

  it('has its added columns named', async () => {
    const { at, write, text, run, schedule } = workFolder();
    await schedule({ out: at('year.csv') });
    const said = async (from) => (await run('outages', { from })).result.warnings.join();
    expect(await said(at('year.csv'))).not.toContain('not read');
    const noted = write('noted.csv', text('year.csv').replaceAll('\n', ',Remark\n'));
    expect(await said(noted)).toContain('not read: column "Remark"');
  });
});
