import { beforeAll, describe, expect, it } from 'vitest';
import { skipBrowserTests } from '../support/chromium.ts';
import { generation, training } from '../workspace/support/study.ts';
import { AWKWARD_NAMES, importNamedCase } from './support/inputs.ts';
import { eventually, startUser } from './support/user.ts';
import { LARGE_SCREEN } from './support/window.ts';

describe.skipIf(skipBrowserTests)('runs, jobs and workspaces', () => {
  const user = startUser();
  const press = (keys) => user.page.keyboard.press(keys);
  const runNames = async () => (await user.cells('History')).map(([name]) => name);
  const background = () => user.page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  const pickInWorkspaceMenu = async (item) => {
    await user.page.getByRole('button', { name: /^GridMend/ }).click();
    await user.page.getByRole('menuitem', { name: item }).click();
  };
  let caseId;

  beforeAll(async () => {
    const { api } = user.app;
    caseId = await importNamedCase(api);
    const { datasetId } = await api.run('datasets.generate', generation(caseId, 20, { name: 'Twenty' }));
    for (const [index, name] of AWKWARD_NAMES.slice(0, 2).entries())
      await api.run('runs.compare', { datasetId, name, settings: training({ seed: 41 + index }) });
  });

  it('lists runs with their settings, seed and version', async () => {
    await user.page.setViewportSize(LARGE_SCREEN);
    await press('ControlOrMeta+6');
    await user.arrivesAt('Runs');
    const { version } = await user.app.api.call('workspace.get');
    await eventually(() => user.cells('History')).toEqual([
      expect.arrayContaining(['=1+1', 'SOCP · Paper · holds nothing', '42', version]),
      expect.arrayContaining(['<b>x</b>', '41']),
    ]);
  });

  it('sets two runs side by side', async () => {
    await user.click('Side by side');
    await user.type('Filter Figures and settings', 'seed');
    expect(await user.cells('Figures and settings')).toEqual([['Seed', '42', '41']]);
    await user.type('Filter By source and method', 'benchmark');
    const [[, , lossA, lossB, ratio]] = await user.cells('By source and method');
    expect([lossA, ratio]).toEqual([lossB, '1.00']);
  });

  it('opens a run, changes tab and saves a report by keyboard alone', async () => {
    const tabTo = async (target) => {
      await target.waitFor();
      while (!(await target.evaluate((element) => element === document.activeElement))) await press('Tab');
    };
    await press('ControlOrMeta+6');
    await tabTo(user.find('grid', 'History'));
    await press('ArrowDown');
    await press('Enter');
    await user.arrivesAt('=1+1');

    await tabTo(user.find('button', 'Report'));
    await press('Enter');
    await user.find('menuitem', 'PDF').waitFor();
    await press('ArrowDown');
    await press('ArrowDown');
    expect((await user.download(() => press('Enter'))).name).toMatch(/\.html$/);

    await tabTo(user.find('tab', 'Summary'));
    await press('ArrowRight');
    await user.card('Cumulative error, voltage magnitude').waitFor();
  });

  it('shows a run’s input hashes, and repeats it with the same result', async () => {
    const losses = async () => (await user.cells('Comparison')).map((row) => row[2]);
    await user.click('Settings and command line');
    const [{ sha256 }] = await user.app.api.call('datasets.list');
    expect(await user.dialog().textContent()).toContain(sha256);
    expect(await user.dialog().textContent()).toContain('gridmend compare dataset --sources socp');
    await press('Escape');

    await user.openTab('Summary');
    const [before, address] = [await losses(), user.page.url().split('?')[0]];
    await user.click('Repeat');
    await user.page.waitForURL((url) => /compare\/\d+$/.test(url.hash) && url.href !== address);
    await user.app.settle();
    expect(await losses()).toEqual(before);
  });

  it('cancels and resumes a job in the jobs panel', async () => {
    const job = await user.app.api.call('datasets.generate', generation(caseId, 500_000));
    const status = async () => (await user.app.api.job(job.id))?.status;
    await press('ControlOrMeta+J');
    await user
      .dialog()
      .getByText(/of 500,000/)
      .waitFor();
    await user.click('Cancel', user.dialog());
    await eventually(status).toBe('cancelled');
    await user.click('Resume', user.dialog());
    await user.dialog().waitFor({ state: 'detached' });
    await user.page
      .getByRole('main')
      .getByText(/of 500,000/)
      .waitFor();
    await user.click('Cancel');
    await user.find('button', 'Resume').waitFor();
  });

  it('keeps the theme after a restart', async () => {
    const light = await background();
    await user.click('Light or dark');
    await eventually(async () => (await user.app.api.call('preferences.get')).theme).toBe('dark');
    await user.app.restart();
    expect(await background()).not.toBe(light);
  });

  it('warns of what a deletion takes with it, and brings it back from a backup', async () => {
    const backup = await user.download(() => pickInWorkspaceMenu('Back Up Workspace…'));
    await user.app.go('/datasets');
    await user.click('Delete Twenty');
    await user.dialog().getByText('<b>x</b> (run)').waitFor();
    await user.click('Cancel', user.dialog());
    expect(await user.app.api.call('runs.list')).toHaveLength(3);

    await user.click('Delete Twenty');
    await user.click('Delete', user.dialog());
    await user.sees('No datasets yet');
    expect(await user.app.api.call('runs.list')).toEqual([]);

    await user.choose(backup, () => pickInWorkspaceMenu('Open Workspace…'));
    await user.find('grid', 'Recent runs').waitFor();
    await user.app.go('/runs');
    expect(await runNames()).toEqual(expect.arrayContaining(['=1+1', '<b>x</b>']));
  });

  it('creates an empty workspace, and switches back', async () => {
    const { name } = await user.app.api.call('workspace.get');
    await pickInWorkspaceMenu('New Workspace…');
    await user.type('Name', 'Zürich');
    await user.click('Create');
    await user.page.getByRole('button', { name: 'GridMend Zürich' }).waitFor();
    await user.app.go('/cases');
    await user.sees('No cases yet');
    await pickInWorkspaceMenu(`Switch to ${name}`);
    await user.find('grid', 'Recent runs').waitFor();
  });
});
