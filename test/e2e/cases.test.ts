import { describe, expect, it } from 'vitest';
import { readCase } from '../../app/formats/read-case.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { THREE_BUSES } from '../workspace/support/files.ts';
import { AWKWARD_NAMES, NAMED_CASE, textFile } from './support/inputs.ts';
import { eventually, startUser } from './support/user.ts';

describe.skipIf(skipBrowserTests)('cases', () => {
  const user = startUser();
  const column = async (table, index) => (await user.cells(table)).map((row) => row[index]);
  const diagram = () => user.page.getByRole('application');
  const picture = () => diagram().evaluate((canvas) => canvas.toDataURL());

  it('names the file and the cause when a case cannot be read', async () => {
    const broken = textFile('broken.m', THREE_BUSES.replace('2 3 0.01', '2 7 0.01'));
    await user.app.go('/cases');
    await user.choose(broken, () => user.click('Import case…'));
    expect(await user.page.getByRole('alert').textContent()).toMatch(/broken\.m.*7/);
    expect(await user.app.api.call('cases.list')).toEqual([]);
  });

  it('imports a case by its shortcut, and shows bus names as text', async () => {
    await user.choose(NAMED_CASE, () => user.page.keyboard.press('ControlOrMeta+O'));
    await user.arrivesAt('three');
    expect(await user.figure('Active load')).toBe('130.0 MW');
    await user.openTab('Buses');
    expect(await column('Buses', 1)).toEqual(AWKWARD_NAMES);
    const csv = String((await user.download(() => user.click('Save as CSV'))).buffer);
    expect(csv).toContain('"Zürich, ""Nord"""');
    expect(csv).not.toMatch(/,"?=1\+1/);
  });

  it('sorts and filters a table', async () => {
    await user.click('Load P MW');
    await user.click('Load P MW');
    expect(await column('Buses', 0)).toEqual(['3', '2', '1']);
    await user.type('Filter Buses', 'zürich');
    expect(await column('Buses', 0)).toEqual(['3']);
    await user.type('Filter Buses', 'Bern');
    await user.sees('No row matches the filter.');
  });

  it('finds a bus on the diagram, and shows names as text in tooltips and pictures', async () => {
    await user.type('Filter Buses', '');
    await user.openTab('Network');
    await user.type('Find a bus by number or name', '<b>');
    await user.card('Network').getByRole('status').getByText('Bus 1: <b>x</b>').waitFor();

    const svg = String((await user.download(() => user.pick('Save as a picture', 'Save as SVG'))).buffer);
    const { labels, x, y } = await user.page.evaluate((text) => {
      const drawing = new DOMParser().parseFromString(text, 'image/svg+xml');
      const onlyLoadBus = drawing.querySelector('circle:not([fill=none])');
      const labels = [...drawing.querySelectorAll('svg svg text')].map((label) => label.textContent);
      return { labels, x: onlyLoadBus.cx.baseVal.value, y: onlyLoadBus.cy.baseVal.value };
    }, svg);
    expect(labels.sort()).toEqual(AWKWARD_NAMES.map((name, row) => `${row + 1} ${name}`));
    await user.type('Find a bus by number or name', '');
    await diagram().hover({ position: { x, y } });
    expect(await user.card('Network').getByRole('tooltip').textContent()).toContain('Bus 3: Zürich, "Nord"');
  });

  it('zooms by wheel and by key, and colours by a value', async () => {
    await user.app.settle();
    const whole = await picture();
    await user.page.mouse.wheel(0, -300);
    await eventually(picture).not.toBe(whole);
    await diagram().press('0');
    await eventually(picture).toBe(whole);
    await user.select('Colour by', 'Active load');
    await user.sees(/40\.0 MW\s+90\.0 MW/);
    await eventually(picture).not.toBe(whole);
  });

  it('exports a case that reads back', async () => {
    const { name, buffer } = await user.download(() => user.pick('Export', 'MATPOWER case (.m)'));
    expect(readCase(buffer, name).buses.map((bus) => bus.name)).toEqual(AWKWARD_NAMES);
  });

  it('imports a dropped case, shows its warnings, and asks for its costs', async () => {
    const withoutReference = THREE_BUSES.replace('1 3  0', '1 2  0').replace('= three', '= dropped');
    await user.drop(textFile('dropped.m', withoutReference), 'Import as a case');
    await user.arrivesAt('dropped');
    await user.sees('This case has no generator costs');
    await user.sees(/reference/);
    await user.pick('More', 'Solve OPF');
    expect(await user.find('button', 'Solve').isDisabled()).toBe(true);

    await user.page.goBack();
    await user.choose(textFile('costs.csv', 'gen,c2,c1,c0\n1,0.02,20,0\n2,0.04,21,0\n'), () =>
      user.click('Add costs…'),
    );
    await user.page.getByText('This case has no generator costs').waitFor({ state: 'detached' });
    await user.openTab('Generators');
    expect((await user.cells('Generators')).map((row) => row.at(-2))).toEqual([
      '0.02 P² + 20 P',
      '0.04 P² + 21 P',
    ]);
  });

  it('draws only the rows in sight of a large case, and reaches the last by keyboard', async () => {
    await user.app.go('/cases');
    await user.page.getByRole('button', { name: /IEEE 300/ }).click();
    await user.arrivesAt('ieee300');
    await user.openTab('Branches');
    expect(await user.rows('Branches').count()).toBeLessThan(40);
    await user.find('grid', 'Branches').press('End');
    await eventually(async () => (await column('Branches', 0)).at(-1)).toBe('411');
    await user.page.keyboard.press('Enter');
    await user.card('Network').getByText('Branch 411').waitFor();
  });

  it('solves an OPF', async () => {
    await user.pick('More', 'Solve OPF');
    await user.select('Case', 'three');
    await user.type('Name', 'Nominal');
    await user.click('Solve');
    await user.arrivesAt('Nominal');
    const [ac, socp] = await user.cells('Solutions');
    expect([ac.slice(0, 2), socp.slice(0, 2)]).toEqual([
      ['AC', 'Optimal'],
      ['SOCP', 'Optimal'],
    ]);
    // Lossless dispatch of 130 MW on these two cost curves costs 2,864.5 $/h.
    expect(Number(ac[2].replace(',', '')) / 2864.5).toBeCloseTo(1.01, 1);
    // At a unit's bus the price is its marginal cost, which for about 96 MW is 23.8 $/MWh.
    const prices = (await user.cells('Prices')).map((row) => Number(row.at(-2)));
    expect(prices[0]).toBeCloseTo(23.8, 0);
    expect(prices[2]).toBeGreaterThan(prices[0]);
  });
});
