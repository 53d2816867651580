import readXlsx from 'read-excel-file/node';
import { describe, expect, it } from 'vitest';
import { skipBrowserTests } from '../support/chromium.ts';
import { AWKWARD_NAMES } from './support/inputs.ts';
import { accessibilityFaults, layoutFaults } from './support/inspect.ts';
import { eventually, startUser } from './support/user.ts';

describe.skipIf(skipBrowserTests)('a first launch', () => {
  const user = startUser();
  const lossOf = (cells, source, method) =>
    parseFloat(cells.find((row) => row[0] === source && row[1] === method)[2]);

  it.each([
    ['/cases', 'Import case…'],
    ['/datasets', 'Generate scenarios'],
    ['/datasets/generate', 'Import case…'],
    ['/models', 'Train a model'],
    ['/restore', 'Import solutions…'],
    ['/compare', 'Generate scenarios'],
    ['/plan', 'Restore a schedule'],
    ['/runs', 'Go to Home'],
    ['/runs/99', 'Show all runs'],
    ['/', 'Example: Restore a schedule'],
  ])('%s offers "%s"', async (path, action) => {
    await user.app.go(path);
    expect(await user.find('button', action).isEnabled()).toBe(true);
    expect(await layoutFaults(user.page)).toEqual([]);
  });

  it('runs the example study with one click', async () => {
    expect(await accessibilityFaults(user.page)).toEqual([]);
    await user.click('Example: Train and compare');
    await user.page.getByRole('main').getByRole('progressbar').waitFor();
    await user.arrivesAt('Example study');
    await user.sees(/The fastest way to within .* of the optimal cost is/);
    await user.sees('Trained state estimation beats the power flow (benchmark)');
    const cells = await user.cells('Comparison');
    expect(lossOf(cells, 'SOCP', 'Trained')).toBeLessThan(lossOf(cells, 'SOCP', 'Power flow (benchmark)'));
  });

  it('explains terms on hover and on focus', async () => {
    const tooltip = () => user.page.getByRole('tooltip').textContent();
    await user.find('gridcell', 'Power flow (benchmark)').first().hover();
    await eventually(tooltip).toContain('a power flow with generator voltages');
    await user.find('button', 'Method').focus();
    await user.page.keyboard.press('Tab');
    await eventually(tooltip).toContain('Distance from the true AC optimum');
  });

  it('saves a chart as SVG and PNG, and the table as CSV', async () => {
    const chart = user.card('Voltage error by source and method');
    const svg = await user.download(() => user.pick('Save as a picture', 'Save as SVG', chart));
    expect(String(svg.buffer)).toMatch(/^<svg[^]*Power flow[^]*<\/svg>$/);
    const png = await user.download(() => user.pick('Save as a picture', 'Save as PNG', chart));
    expect(png.buffer.toString('latin1', 1, 4)).toBe('PNG');
    const [, svgWidth] = /width="([\d.]+)"/.exec(String(svg.buffer));
    expect(png.buffer.readUInt32BE(16)).toBe(2 * Math.round(svgWidth));

    await user.type('Filter Comparison', 'method=trained');
    const csv = await user.download(() => user.click('Save as CSV'));
    const sources = String(csv.buffer)
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(',')[0]);
    expect(sources).toEqual(['Source', 'SOCP', 'LPAC', 'DC', 'Combined']);
  });

  it('draws cumulative errors and density differences', async () => {
    await user.openTab('Error distributions');
    await user.select('Curves', 'Trained: every source');
    for (const title of ['Cumulative error, voltage angle', 'Density difference, voltage magnitude']) {
      const svg = await user.download(() => user.pick('Save as a picture', 'Save as SVG', user.card(title)));
      expect(String(svg.buffer)).toContain('>Combined<');
    }
  });

  it('drills down from a row to its worst scenario and bus', async () => {
    await user.openTab('Summary');
    await user.type('Filter Comparison', 'lpac benchmark');
    const [[, , , , worstLoss]] = await user.cells('Comparison');
    await user.rows('Comparison').click();
    await user.find('grid', 'Worst scenarios').waitFor();
    await user.app.settle();
    const [[scenario, , loss, bus]] = await user.cells('Worst scenarios');
    expect(loss).toBe(worstLoss);

    await user.rows('Worst scenarios').first().click();
    await user.find('heading', `Scenario ${scenario}`).waitFor();
    await user.card('Network').getByText(`Bus ${bus}`, { exact: true }).waitFor();
    expect(await user.figure('Voltage error')).toBe(loss);
    await user.click('Worst scenarios');
    await user.find('grid', 'Worst scenarios').waitFor();
  });

  it('writes reports in which an awkward name stays text', async () => {
    const name = AWKWARD_NAMES.join(' ');
    await user.click('Rename');
    await user.type('Name', name);
    await user.page.keyboard.press('Enter');
    await user.arrivesAt(name);

    const report = async (format) => (await user.download(() => user.pick('Report', format))).buffer;
    expect((await report('PDF')).toString('latin1', 0, 5)).toBe('%PDF-');
    const text = await user.page.evaluate(
      (html) => new DOMParser().parseFromString(html, 'text/html').body.textContent,
      String(await report('Web page (.html)')),
    );
    expect(text).toContain(name);
    const sheets = await readXlsx(await report('Excel workbook (.xlsx)'));
    expect(sheets.flatMap(({ data }) => data.flat())).toContain(name);
  });

  it('shows the same comparison after a restart', async () => {
    await user.openTab('Summary');
    await user.type('Filter Comparison', '');
    const before = await user.cells('Comparison');
    await user.app.restart();
    await user.rows('Recent runs').first().click();
    await user.arrivesAt(AWKWARD_NAMES.join(' '));
    expect(await user.cells('Comparison')).toEqual(before);
  });
});
