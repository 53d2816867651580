// node test/e2e/screenshots.ts: makes the pictures of docs/images anew, from the examples.
// Reduce them to 256 colours before committing them.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { EXAMPLE_SCHEDULE, exampleSchedule } from '../../app/run/schedule/example.ts';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { textFile } from './support/inputs.ts';
import { openWindow, SMALL_SCREEN } from './support/window.ts';
import { restoredYear } from './support/year.ts';

const { workspace, runId } = await restoredYear('example');
const home = mkdtempSync(join(tmpdir(), 'gridmend-'));
cpSync(workspace, join(home, basename(workspace)));
const app = await openWindow(home);
const { page, api } = app;

async function photograph(name, path, viewport = SMALL_SCREEN) {
  await page.setViewportSize(viewport);
  if (path) await app.go(path);
  await page.mouse.move(0, 0);
  await app.settle();
  await page.screenshot({ path: join(PACKAGE_ROOT, 'docs/images', `${name}.png`) });
}

try {
  const { caseId } = await api.call('runs.get', { id: runId });
  const secure = await api.run('runs.example', { task: 'secure' });
  const project = await api.run('runs.example', { task: 'diff' });
  const comparison = await api.run('runs.example');
  // Clears the messages that those jobs have raised.
  await page.reload();

  await photograph('year', `/schedule/${runId}?map=movedMw`, { width: 1280, height: 800 });
  await photograph('hour', `/schedule/${secure.runId}?hour=2030-01-01 05:00`, { width: 1440, height: 800 });
  await photograph('difference', `/diff/${project.runId}?tab=network`, { width: 1280, height: 900 });
  await photograph('compare', `/compare/${comparison.runId}`, { width: 1280, height: 800 });

  await app.go(`/schedule?case=${caseId}`);
  const { files } = exampleSchedule(loadBundledCase(EXAMPLE_SCHEDULE.caseName));
  const chooser = page.waitForEvent('filechooser');
  await page.getByRole('button', { name: 'Add tables…' }).click();
  await (await chooser).setFiles(Object.values(files).map(({ name, bytes }) => textFile(name, bytes)));
  await page.getByRole('img', { name: 'Chart: Generation against load' }).waitFor();
  await photograph('tables');
} finally {
  await app.close();
  rmSync(home, { recursive: true, force: true });
}
