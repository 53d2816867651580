import { beforeAll, describe, expect, it } from 'vitest';
import { loadStudy } from '../../app/study/studies.ts';
import { sheetsOf } from '../report/readers.ts';
import { skipBrowserTests } from '../support/chromium.ts';
import { generation, training } from '../workspace/support/study.ts';
import { accessibilityFaults, layoutFaults } from './support/inspect.ts';
import { startUser } from './support/user.ts';
import { LARGE_SCREEN, SMALL_SCREEN } from './support/window.ts';

/** In a path, a name in braces stands for the id of what was prepared. */
const SCREENS = [
  '/',
  '/cases',
  '/cases/{caseId}',
  '/cases/{caseId}?tab=branches',
  '/cases/{caseId}?tab=about',
  '/cases/{caseId}?tab=projects',
  '/cases/solve',
  '/check',
  '/schedule',
  '/outages',
  '/tune',
  '/datasets',
  '/datasets/generate',
  '/datasets/{datasetId}',
  '/models',
  '/models/train',
  '/models/{modelId}',
  '/models/{modelId}?tab=weights',
  '/models/{modelId}?tab=network',
  '/models/{modelId}?tab=training',
  '/restore',
  '/restore/{restoration}',
  '/restore/{restoration}?scenario={scenario}',
  '/restore/{restoration}?scenario={scenario}&tab=dispatch',
  '/restore/{restoration}?scenario={scenario}&tab=flows',
  '/restore/{restoration}?scenario={scenario}&tab=network',
  '/compare/{comparison}',
  '/compare/{comparison}?tab=errors',
  '/compare/{comparison}?tab=worst',
  '/runs',
  '/runs/side-by-side',
];

describe.skipIf(skipBrowserTests)('every screen', () => {
  const user = startUser();
  const ids = {};

  beforeAll(async () => {
    const { run, call } = user.app.api;
    const { caseId } = await run('cases.addBundled', { name: 'ieee14' });
    const { datasetId } = await run('datasets.generate', generation(caseId, 20));
    const benchmark = { sources: ['socp'], method: 'benchmark', hold: 'none' };
    const { runId: restoration } = await run('runs.restore', { datasetId, settings: benchmark });
    const settings = training({ sources: ['socp', 'dc'], recipe: 'adaptive', steps: 5 });
    await run('runs.compare', { datasetId, settings: training() });
    const { runId: comparison } = await run('runs.compare', { datasetId, settings });
    const { id: modelId } = (await call('models.list')).find((model) => model.settings.sources.length === 2);
    const [{ scenario }] = (await call('runs.results', { id: restoration, offset: 0, limit: 1 })).rows;
    Object.assign(ids, { caseId, datasetId, modelId, restoration, comparison, scenario });
    // Starts without the messages that those jobs have raised.
    await user.page.reload();
  });

  /** A theme changes only colours and a size only layout, so two looks cover both sizes and both themes. */
  describe.each([
    ['light', SMALL_SCREEN],
    ['dark', LARGE_SCREEN],
  ])('%s, at %o', (colorScheme, viewport) => {
    beforeAll(async () => {
      await user.page.emulateMedia({ colorScheme });
      await user.page.setViewportSize(viewport);
    });

    it.each(SCREENS)('%s fits and is accessible', async (path) => {
      await user.app.go(path.replace(/{(\w+)}/g, (_whole, name) => ids[name]));
      expect(await user.page.getByRole('alert').count()).toBe(0);
      expect(await user.faults()).toEqual([]);
    });

    it.each(['Jobs', 'Terms and shortcuts', 'Settings and command line', 'Rename', 'Delete'])(
      '%s fits and is accessible',
      async (button) => {
        await user.app.go(`/compare/${ids.comparison}`);
        await user.click(button);
        await user.dialog().waitFor();
        await user.page.waitForFunction(() => document.getAnimations().length === 0);
        expect(await user.faults()).toEqual([]);
        await user.page.keyboard.press('Escape');
        await user.dialog().waitFor({ state: 'detached' });
      },
    );
  });

  it.each([
    ['restore', 'restoration'],
    ['compare', 'comparison'],
  ])('shows and exports the verdict that %s declares', async (name, key) => {
    const { outcome } = await user.app.api.call('runs.get', { id: ids[key] });
    const { headline } = (await loadStudy(name)).verdict(outcome[key]);
    await user.app.go(`/${name}/${ids[key]}`);
    await user.sees(headline);
    const { buffer } = await user.download(() => user.pick('Report', 'Excel workbook (.xlsx)'));
    expect(Object.values(await sheetsOf(buffer)).flat(2)).toContain(headline);
  });

  it('would be caught if it were cut, overlapped or lacked a name', async () => {
    await user.app.go('/cases');
    await user.page.evaluate(() => {
      document.querySelector('[role=columnheader]').style.width = '10px';
      document.querySelector('.body.stack > :last-child').style.marginTop = '-50px';
      document.querySelector('.icon-button').removeAttribute('aria-label');
    });
    expect((await layoutFaults(user.page)).join()).toMatch(/Cut.*Overlaps/s);
    expect((await accessibilityFaults(user.page)).join()).toContain('button-name');
  });
});
