// The example of each task, and for every kind of run that the screen, the PDF and the xlsx say what its declaration does.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { resultOfRun, studyOf } from '../../app/api/run-options.ts';
import { withoutEmptyColumns } from '../../app/report/columns.ts';
import { loadStudy, WORKSPACE_STUDY_NAMES } from '../../app/study/studies.ts';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { pdfText, sheetsOf, skipPdfTests } from '../report/readers.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { unzipInto } from '../workspace/support/files.ts';
import { startUser } from './support/user.ts';

const squeezed = (text) => text.replace(/\s+/g, '');

describe.skipIf(skipBrowserTests)('the tasks of a planner', () => {
  const user = startUser();
  const runOfKind = async (kind) => (await user.app.api.call('runs.list')).find((run) => run.kind === kind);

  async function example(task, title) {
    await user.app.go('/');
    await user.click(`Example: ${task}`);
    await user.find('button', 'Report').waitFor();
    await user.arrivesAt(title);
    expect(await user.faults()).toEqual([]);
  }

  it('makes hours secure that contingencies broke, and shows what binds on the map and the diagram', async () => {
    await example('Make secure', 'Example morning, secure');
    expect(
      (await user.app.api.call('runs.get', { id: (await runOfKind('outage-hours')).id })).outcome.study
        .withNewViolations,
    ).toBeGreaterThan(0);
    expect(await user.figure('Secure hours')).toBe('12 of 12');
    await user.sees('Secure, with a contingency binding');
    for (const [measure, legend] of [
      ['Added cost', /\d \$$/],
      ['Setpoints moved', /^\d+( to \d+)?$/],
    ]) {
      await user.select('Colour by', measure);
      await user.card('Hours by day').locator('.swatch', { hasText: legend }).first().waitFor();
    }
    await user.openTab('Binding contingencies');
    await user.rows('Binding contingencies').first().click();
    await user.openTab('Controls moved');
    expect((await user.cells('Controls moved'))[0][0]).toMatch(/^Voltage schedule of/);
    await user.openTab('Diagram');
    await user.card('Network').getByText('Binding limit').waitFor();
    await user.card('Network').getByText('Contingency').waitFor();
  });

  it('chooses hours to study, and exports them as cases', async () => {
    await example('Choose hours', 'Example hours to study');
    expect((await user.cells('Chosen hours')).map((row) => row[2])).toContain('Not feasible');
    const { buffer } = await user.download(() => user.pick('Export', 'Chosen hours (PSS/E .raw)'));
    expect(
      String(readFileSync(join(unzipInto(user.newFolder(), buffer), 'hours.csv'))).match(/\.raw/g),
    ).toHaveLength(6);
  });

  it('tries a project that cures the hours', async () => {
    await example('Try a project', 'Example project');
    expect(await user.figure('Feasible hours')).toMatch(/^8\d before, 96 after$/);
  });

  it('plans, and restores with the plan’s projects', async () => {
    await example('Plan', 'Example plan');
    expect((await user.cells('Projects to build')).map(([name]) => name)).toEqual(['SVC at bus 148']);
    await user.pick('Next step', 'Restore with these projects');
    await user.sees('All 96 hours are feasible as committed.');
  });

  it('tunes the DC model, and exports its advice', async () => {
    await example('Tune', 'Example tuned case');
    await user.openTab('Must-run rules');
    expect((await user.cells('Must-run rules')).join()).toContain('must run');
    expect((await user.download(() => user.pick('Export', 'Advice'))).name).toMatch(/^Advice of .*zip$/);
  });

  it('shows a command line that repeats the run, on the files that it saves', async () => {
    await example('Check a case', 'Example check');
    const { caseId, id } = await runOfKind('check');
    await user.app.api.run('studies.run', { study: 'outages', caseId, sourceRunIds: { from: id } });
    const selection = await user.app.api.call('runs.get', { id: (await runOfKind('select')).id });
    await user.app.go(`/select/${selection.id}`);
    await user.click('Settings and command line');
    const command = await user.find('group', 'Command line').textContent();
    const cwd = unzipInto(user.newFolder(), (await user.download(() => user.click('Save its files'))).buffer);
    await user.page.keyboard.press('Escape');
    const [, ...words] = command.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ''));
    const printed = execFileSync(
      process.execPath,
      [join(PACKAGE_ROOT, 'main/cli/main.ts'), ...words, '--json'],
      { cwd },
    );
    expect(JSON.parse(printed).hours).toEqual(selection.outcome.result.hours);
  });

  it.each([...WORKSPACE_STUDY_NAMES, 'outage-hours'])(
    'shows, prints and exports the same of a run of %s',
    async (kind) => {
      const { call } = user.app.api;
      const run = await call('runs.get', { id: (await runOfKind(kind)).id });
      const grid =
        (await call('studies.case', { id: run.id })) ?? (await call('cases.get', { id: run.caseId })).case;
      const results =
        kind === 'outages'
          ? (await call('outages.results', { id: run.id, offset: 0, limit: 1000 })).rows
          : [];
      const [study, result] = [await loadStudy(studyOf(run)), resultOfRun(run.outcome, results)];
      const { headline } = study.verdict(result, grid);
      const figures = study.figures(result, grid);
      const tables = study.tables(result, grid).filter(({ rows }) => rows.length > 0);
      expect(tables.length * figures.length).toBeGreaterThan(0);

      await user.app.go(`/${studyOf(run)}/${run.id}?state=stored`);
      await user.sees(headline);
      for (const { label, text } of figures) expect(await user.figure(label)).toBe(text);
      const sheets = await sheetsOf(
        (await user.download(() => user.pick('Report', 'Excel workbook (.xlsx)'))).buffer,
      );
      expect(Object.values(sheets).flat(2)).toContain(headline);
      for (const { key, title, sheet = title, columns, rows } of tables) {
        const filled = withoutEmptyColumns(columns, rows).filter((column) => column.key !== 'outage');
        await user.app.go(`/${studyOf(run)}/${run.id}?state=stored&tab=${key}`);
        expect(await user.find('grid', title).getAttribute('aria-rowcount'), title).toBe(
          String(rows.length + 1),
        );
        expect((await user.cells(title))[0], title).toEqual(
          expect.arrayContaining(filled.map((column) => column.text(rows[0]))),
        );
        const last = filled.map((column) => (column.sheetValue ?? column.value)(rows.at(-1)));
        const close = last
          .map((cell) => (typeof cell === 'number' ? expect.closeTo(cell, 6) : cell))
          .filter(Boolean);
        expect(sheets[sheet][rows.length], title).toEqual(expect.arrayContaining(close));
      }
      if (skipPdfTests) return;
      const printed = squeezed(
        pdfText((await user.download(() => user.pick('Report', 'PDF'))).buffer, '-raw'),
      );
      for (const text of [headline, ...figures.map((figure) => figure.text)])
        expect(printed).toContain(squeezed(text));
    },
  );
});
