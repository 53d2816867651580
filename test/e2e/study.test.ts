import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { unzipInto } from '../workspace/support/files.ts';
import { AWKWARD_NAMES, importNamedCase, textFile } from './support/inputs.ts';
import { eventually, startUser } from './support/user.ts';

describe.skipIf(skipBrowserTests)('a study of one’s own', () => {
  const user = startUser();

  async function send(action, name) {
    await user.type('Name', name);
    await user.click(action);
    await user.arrivesAt(name);
  }

  async function setSteps(steps) {
    await user.page.getByText('Advanced').click();
    await user.type('Steps', steps);
  }

  it('generates scenarios, and shows how far each source is from the AC equations', async () => {
    await user.app.go(`/cases/${await importNamedCase(user.app.api)}`);
    await user.pick('More', 'Generate scenarios');
    await user.tick('DC');
    await user.type('Scenarios', 40);
    await send('Generate', 'Drawn');
    expect([await user.figure('Training scenarios'), await user.figure('Test scenarios')]).toEqual([
      '32',
      '8',
    ]);
    const mismatches = new Map((await user.cells('Sources')).map((row) => [row[0], Number(row[4])]));
    expect(mismatches.get('DC')).toBeGreaterThan(mismatches.get('SOCP'));
    await user.find('img', 'Chart: Distance from the AC equations').waitFor();
  });

  it('exports the dataset, and imports its folder with a source left out', async () => {
    const zip = await user.download(() => user.click('Export folder'));
    await user.app.go('/datasets');
    await user.choose(unzipInto(user.newFolder(), zip.buffer), () => user.click('Import a folder…'));
    await user.tick('dc');
    expect(await user.faults()).toEqual([]);
    await send('Import', 'From a folder');
    expect((await user.figure('Sources')).split(', ').sort()).toEqual(['LPAC', 'SOCP']);
  });

  it('shows the voltage error while training, and cancels', async () => {
    await user.click('Train a model');
    await user.tick('Paper');
    await setSteps(50_000);
    await user.click('Train');
    await user.find('img', 'Chart: Voltage error in training and validation').waitFor();
    await user.sees(/about .* left/);
    expect(await user.faults()).toEqual([]);
    await user.click('Cancel');
    await user.find('button', 'Resume').waitFor();
    expect(await user.app.api.call('models.list')).toEqual([]);
  });

  it('trains on two sources, and shows what was learned', async () => {
    await user.click('Back');
    // The form is as it was left.
    await user.tick('Adaptive');
    await user.type('Steps', 10);
    await send('Train', 'Both');
    await user.find('img', 'Chart: Which source is trusted for what').waitFor();
    await user.openTab('Weights and biases');
    expect(await user.rows('Values').count()).toBe(6);
    await user.select('Quantity', 'Voltage angle');
    await eventually(async () => new Set((await user.cells('Values')).map(([source]) => source))).toEqual(
      new Set(['LPAC']),
    );
    await user.openTab('On the network');
    await user.type('Find a bus by number or name', '3');
    await user.card('Voltage angle on the network').getByRole('status').getByText('LPAC weight').waitFor();
  });

  it('exports the model and imports it again', async () => {
    const file = await user.download(() => user.click('Export'));
    await user.app.go('/models');
    await user.choose(file, () => user.click('Import model…'));
    await user.find('button', 'Restore with this model').waitFor();
    expect(await user.app.api.call('models.list')).toHaveLength(2);
  });

  it('restores a batch with the model, verdict first, and exports one scenario as a solved case', async () => {
    await user.click('Restore with this model');
    await send('Restore', 'Batch');
    await user.sees('Feasible in all 8 scenarios');
    await user.rows('Scenarios').first().click();
    await user.click('Next scenario');
    await user.sees('2 of 8');
    await user.app.settle();

    const headings = await user.find('grid', 'Buses').getByRole('columnheader').allTextContents();
    const restored = headings.findIndex((heading) => heading.startsWith('Voltage restored'));
    const shown = (await user.cells('Buses')).map((row) => row[restored]);
    const { name, buffer } = await user.download(() =>
      user.pick('Export scenario', 'Solved MATPOWER case (.m)'),
    );
    expect(readCase(buffer, name).buses.map(({ vm }) => vm.toFixed(4))).toEqual(shown);
  });

  it('shows a bus name as text in a chart’s tooltip', async () => {
    const chart = user.find('img', 'Chart: Voltage profile');
    await chart.hover({ position: { x: 150, y: 100 } });
    await eventually(() => chart.textContent()).toContain(`Bus 1: ${AWKWARD_NAMES[0]}`);
  });

  it.each([
    ['CSV', /^\W?scenario,/],
    ['JSON', /^\s*[[{]/],
    ['Excel workbook (.xlsx)', /^PK/],
  ])('exports the batch as %s', async (format, start) => {
    await user.app.go(new URL(user.page.url()).hash.split('?')[0]);
    expect(String((await user.download(() => user.pick('Export', format))).buffer)).toMatch(start);
  });

  it('previews a dropped solution, and takes corrections before saving', async () => {
    const guess = 'scenario,vm_1,vm_2,vm_3,vm_9,pg_1,pg_2\npeak,1.15,1.09,1.05,1,0.9,0.41\n';
    await user.drop(textFile('guess.csv', guess), 'Import as solutions');
    await user.sees(/Not matched to the case: .*vm_9/);
    expect(await user.find('button', 'Import').isDisabled()).toBe(true);
    await user.select('Unit of power in guess.csv', 'p.u.');
    await user.type('Source of guess.csv', AWKWARD_NAMES[2]);
    await user.page.keyboard.press('Enter');
    await user.tick('Import without them');
    await eventually(() => user.find('button', 'Import').isEnabled()).toBe(true);
    expect(await user.faults()).toEqual([]);
    await send('Import', 'Guess');
    expect(await user.figure('Sources')).toBe(AWKWARD_NAMES[2]);
  });

  it('restores it without a model or a true solution, and links violations to the diagram', async () => {
    await user.click('Restore');
    expect(await user.find('radio', 'Trained').isDisabled()).toBe(true);
    await user.tick('Power flow (benchmark)');
    await send('Restore', 'One');
    await user.sees(/^Not feasible: /);
    await user.openTab('Dispatch');
    expect((await user.cells('Generators'))[1]).toContain('41.00');

    await user.openTab('Network and violations');
    await user.rows('Violations').filter({ hasText: 'Bus 1: <b>x</b>' }).click();
    const description = user.card('Network').getByRole('status');
    await eventually(() => description.textContent()).toMatch(/Bus 1: <b>x<\/b>.*1\.1500 p\.u\./);
  });

  it('generates from the user’s own loads, counts what is infeasible, and merges', async () => {
    await user.app.go('/datasets/generate');
    await user.tick('From my table');
    const loads = 'scenario,pd_2,pd_3,qd_2,qd_3\nlight,20,50,5,15\nimpossible,400,900,10,30\n';
    await user.choose(textFile('loads.csv', loads), () => user.click('Choose file…'));
    await send('Generate', 'Own loads');
    await user.openTab('Set aside');
    expect((await user.cells('Set aside')).map(([scenario]) => scenario)).toEqual(['impossible']);

    await user.app.go('/datasets');
    await user.click('Merge');
    await user.tick('Own loads');
    await user.tick('From a folder');
    await send('Merge', 'Merged');
    expect(await user.figure('True AC solutions')).toBe('41');
  });

  it('compares the sources and their combination', async () => {
    await user.click('Compare methods');
    await setSteps(5);
    await send('Compare', 'Methods');
    await user.type('Filter Comparison', 'method=trained');
    expect((await user.cells('Comparison')).map(([source]) => source).sort()).toEqual([
      'Combined',
      'LPAC',
      'SOCP',
    ]);
  });
});
