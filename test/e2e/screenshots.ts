// node test/e2e/screenshots.ts: makes the pictures of docs/images anew, from bundled cases.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { openWindow, SMALL_SCREEN } from './support/window.ts';

const home = mkdtempSync(join(tmpdir(), 'gridmend-pictures-'));
const app = await openWindow(home);
const { page, api } = app;

async function photograph(name) {
  await page.mouse.move(0, 0);
  await app.settle();
  await page.screenshot({ path: join(PACKAGE_ROOT, 'docs/images', `${name}.png`) });
}

try {
  const example = await api.run('runs.example');
  const combined = (await api.call('models.list')).find(({ settings }) => settings.sources.length > 1);
  const { caseId } = await api.run('cases.addBundled', { name: 'ieee118' });
  const { datasetId } = await api.run('runs.solve', { caseId, formulations: ['ac', 'socp'] });
  const settings = { sources: ['socp'], method: 'benchmark', hold: 'none' };
  const { runId } = await api.run('runs.restore', { datasetId, settings });
  // Clears the messages that those jobs have raised.
  await page.reload();

  await page.setViewportSize({ width: 1360, height: 850 });
  await app.go(`/compare/${example.runId}`);
  await photograph('compare');

  await page.setViewportSize(SMALL_SCREEN);
  await app.go(`/cases/${caseId}`);
  await photograph('case');
  await app.go(`/models/${combined.id}`);
  await photograph('model');

  await page.emulateMedia({ colorScheme: 'dark' });
  await app.go(`/restore/${runId}?tab=network`);
  await page.getByRole('gridcell').first().click();
  await photograph('restore');
} finally {
  await app.close();
  rmSync(home, { recursive: true, force: true });
}
