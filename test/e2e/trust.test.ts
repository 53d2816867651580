// Nothing that the user did is lost, nothing changes behind their back, and every guess can be seen and changed.
// That the screen, the report and the export agree is in tasks.test.ts.
import { beforeAll, describe, expect, it } from 'vitest';
import { skipBrowserTests } from '../support/chromium.ts';
import { NAMED_CASE, textFile } from './support/inputs.ts';
import { dispatch, hourly, LOADS, RING } from './support/ring.ts';
import { eventually, startUser } from './support/user.ts';

describe.skipIf(skipBrowserTests)('a window that can be trusted', () => {
  const user = startUser();
  const valueOf = (role, label) => user.find(role, label).inputValue();
  const chosen = (label) =>
    user
      .find('combobox', label)
      .locator(':checked')
      .textContent()
      .then((text) => text.trim());
  const runs = () => user.app.api.call('runs.list');
  let ringId;

  beforeAll(async () => {
    const { api } = user.app;
    ({ caseId: ringId } = await api.run('cases.import', { file: await api.upload(RING.name, RING.buffer) }));
    await api.run('cases.addBundled', { name: 'ieee14' });
    await user.page.reload();
  });

  describe('loses nothing', () => {
    it('of a draft, on going back or on a reload', async () => {
      await user.startTask('Restore a schedule');
      await user.select('Case', 'ring');
      await user.choose([dispatch('South'), LOADS], () => user.click('Add tables…'));
      await user.tick('Starting generators');
      await user.type('Hours', '1..3');
      await user.app.go('/cases');
      for (const comeBack of [() => user.page.goBack(), () => user.page.reload()]) {
        await comeBack();
        await user.sees('48 hours, 2030-03-01 00:00');
        expect([await chosen('Case'), await valueOf('textbox', 'Hours')]).toEqual(['ring', '1..3']);
        expect(await user.find('checkbox', 'Starting generators').isChecked()).toBe(true);
      }
    });

    it('of a table’s filter or the diagram’s view', async () => {
      const picture = () => user.page.getByRole('application').evaluate((canvas) => canvas.toDataURL());
      await user.app.go(`/cases/${ringId}`);
      const whole = await picture();
      await user.click('Zoom in');
      await user.app.settle();
      const zoomed = await picture();
      expect(zoomed).not.toBe(whole);
      await user.openTab('Branches');
      await user.type('Filter Branches', 'loading>90');
      await user.page.reload();
      await user.sees('Loadings come from a power flow');
      await user.openTab('Network');
      await eventually(picture).toBe(zoomed);
    });

    it('of an error, when a damaged case is imported with a good one', async () => {
      await user.app.go('/cases');
      await user.choose([textFile('broken.m', 'mpc.bus = ['), NAMED_CASE], () => user.click('Import case…'));
      expect(await user.page.getByRole('alert').textContent()).toContain('broken.m');
      expect(await user.app.api.call('cases.list')).toHaveLength(3);
    });
  });

  describe('changes nothing behind the user’s back:', () => {
    it('not the form’s case, though a newer one has come, and not a table', async () => {
      await user.startTask('Restore a schedule');
      expect(await chosen('Case')).toBe('ring');
      const table = (name) =>
        textFile(
          name,
          hourly('Time,South', () => 0),
        );
      await user.choose([table('wind_generation.csv'), table('cost.csv')], () => user.click('Add tables…'));
      const kinds = ['run 7.csv', 'wind_generation.csv', 'cost.csv'].map((name) =>
        chosen(`What ${name} holds`),
      );
      expect(await Promise.all(kinds)).toEqual(['Dispatch', 'Dispatch', 'Not used']);
      for (const name of ['wind_generation.csv', 'cost.csv', 'run 7.csv']) await user.click(`Remove ${name}`);
    });

    it('not a value out of range', async () => {
      await user.startTask('Screen contingencies');
      await user.type('Voltage margin', 5);
      await user.page.keyboard.press('Enter');
      await user.sees('Voltage margin must be from 0 to 0.3 p.u.');
      expect(await valueOf('textbox', 'Voltage margin')).toBe('5');
      expect(await user.find('button', 'Screen').isDisabled()).toBe(true);
    });

    it('and a second click makes no second run', async () => {
      await user.app.go(`/cases/${ringId}`);
      await user.find('button', 'Check').dblclick();
      await user.arrivesAt('ring checked');
      await user.find('button', 'Repeat').dblclick();
      await user.arrivesAt('ring checked (repeated)');
      expect(
        (await user.app.api.call('jobs.list')).filter(({ call }) => call.match(/check|studies/)),
      ).toHaveLength(2);
    });
  });

  describe('shows every guess', () => {
    it('in one table, doubtful names first, and takes all suggestions in one click', async () => {
      await user.startTask('Restore a schedule');
      await user.choose(dispatch('Sth'), () => user.click('Add tables…'));
      await eventually(async () => (await user.cells('Names')).map((row) => row.slice(0, 3))).toEqual([
        ['Sth', '–', 'Not matched'],
        ['North', 'North', 'Matched'],
        ['Area 1', expect.stringContaining('1'), 'Matched'],
      ]);
      await user.click('Accept all suggestions');
      expect((await user.cells('Names'))[0].slice(0, 3)).toEqual(['Sth', 'South', 'Matched']);
    });

    it('and refuses a name that the case does not have', async () => {
      await user.rows('Names').filter({ hasText: 'Sth' }).click();
      await user.find('combobox', 'The case’s name').fill('Suoth');
      await user.sees('The case has nothing of this name.');
      expect(await user.find('button', 'Pair').isDisabled()).toBe(true);
      await user.page.keyboard.press('Escape');
    });

    it('and asks for the renewables, which the run then does not start', async () => {
      await user.click('Choose…');
      await user.select('Fuel of South', 'Wind');
      await user.type('Hours', '19');
      await user.click('Restore');
      await user.sees(/not feasible/);
      const [{ options }] = await runs();
      expect(options).toMatchObject({
        pair: { Sth: 'South' },
        units: 'fuels.csv',
        allow: ['start'],
        operable: true,
      });
    });
  });
});
