// The longest that each interaction keeps the window's thread busy, from Chromium's own trace.
// Name any of `year`, `study` and `large` to measure only those. The year is made secure once, and kept under .cache.
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { writeCase } from '../../app/formats/write-case.ts';
import { LARGE_SCREEN, openWindow } from '../e2e/support/window.ts';
import { restoredYear, yearRequest } from '../e2e/support/year.ts';
import { hasShared } from '../support/shared.ts';
import { figure, printTable, timed } from './measure.ts';
import { pglibCase } from './networks.ts';

const BUDGET_MS = 100;
const TRACED = ['disabled-by-default-devtools.timeline'];

const home = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
const parts = process.argv.length > 2 ? process.argv.slice(2) : ['year', 'study', 'large'];
const year = hasShared ? 'plexos' : 'example';
const restored = parts.includes('year') && (await restoredYear(year, { secure: true }));
if (restored) cpSync(restored.workspace, join(home, basename(restored.workspace)));
const app = await openWindow(home, { viewport: LARGE_SCREEN });
const { page, api } = app;

// Plain selectors, because a search by role would itself run on the thread that is measured.
const labelled = (label) => page.locator(`[aria-label^="${label}"]`).last();
const openTab = (name) => () => page.locator('[role=tab]', { hasText: name }).click();
const visit = (path) => () => app.go(path);

async function wheelOver(target, pixels) {
  await target.hover();
  for (let notch = 0; notch < 10; notch++) {
    await page.mouse.wheel(0, pixels);
    await app.settle();
  }
}

async function dragDiagram() {
  const { x, y } = await labelled('Network diagram').boundingBox();
  await page.mouse.move(x + 600, y + 300);
  await page.mouse.down();
  await page.mouse.move(x + 300, y + 200, { steps: 10 });
  await page.mouse.up();
}

const press = (text) => () => page.locator('button', { hasText: text }).first().click();
const heading = (text) => () => page.locator('[role=columnheader]', { hasText: text }).first().click();
const colourMap = (text) => () => labelled('Colour by').selectOption({ label: text });
const firstRow = () => page.locator('[role=gridcell]').first().click();

async function sweepMap() {
  const { x, y, width, height } = await labelled('Heat map').boundingBox();
  await page.mouse.move(x + 5, y + 5);
  await page.mouse.move(x + width - 5, y + height - 5, { steps: 20 });
}

const yearInteractions = (runId) => ({
  'Open the year': visit(`/schedule/${runId}`),
  'Point over the heat map': sweepMap,
  'Colour it by redispatch': colourMap('Redispatch'),
  'Colour it by added cost': colourMap('Added cost'),
  'Colour it by setpoints moved': colourMap('Setpoints moved'),
  'Colour it by security': colourMap('Security'),
  'Colour it by lowest voltage': colourMap('Lowest voltage'),
  'Show the hours of a cause': firstRow,
  'Change the theme': () => labelled('Light or dark').click(),
  'List the binding contingencies': openTab('Binding'),
  'Open the worst hour of one': firstRow,
  'Show what binds in it': openTab('Binding'),
  'Find a limit on the diagram': firstRow,
  'Return to the year': press('All hours'),
  'Show the duration curves': openTab('Duration'),
  'List the hours': openTab('Hours'),
  'Scroll the hours': () => wheelOver(page.locator('[role=grid]'), 3000),
  'Sort the hours': heading('Losses'),
  'Filter the hours by a number': () => labelled('Filter Hours').pressSequentially('>90'),
  'Filter the hours by text': () => labelled('Filter Hours').fill('bus 207'),
  'Return to the heat map': openTab('Overview'),
  'Open an hour': () => labelled('Heat map').click(),
  'Go to the next hour': () => labelled('Next hour').click(),
  'Show its generators': openTab('Generators'),
  'Find a generator on the diagram': firstRow,
  'Show its branches': openTab('Branches'),
  'Return to all hours': press('All hours'),
});

const caseInteractions = (caseId) => ({
  'Open the case and its diagram': visit(`/cases/${caseId}`),
  'Drag the diagram': dragDiagram,
  'Colour the diagram': () => labelled('Colour by').selectOption({ label: 'Rating' }),
  'Zoom the diagram': () => wheelOver(labelled('Network diagram'), -100),
  'Find a bus': () => labelled('Find a bus').pressSequentially('1001'),
  'Open the branches': openTab('Branches'),
  'Scroll the branches': () => wheelOver(page.locator('[role=grid]'), 3000),
  'Sort the branches': heading('Rating'),
  'Filter the branches': () => labelled('Filter').pressSequentially('1001'),
});

const studyInteractions = ({ datasetId, modelId, runId, jobId }) => ({
  'Open the dataset': visit(`/datasets/${datasetId}`),
  'Open the training form': visit('/models/train'),
  'Open the model': visit(`/models/${modelId}`),
  'Show weights and biases': openTab('Weights'),
  'Show weights on the network': openTab('On the network'),
  'Open a restoration': visit(`/restore/${runId}`),
  'Open a scenario': firstRow,
  'Show the dispatch': openTab('Dispatch'),
  'Show the violations': openTab('Network'),
  'Show the branch loading': openTab('Branch loading'),
  'Change the theme': () => labelled('Light or dark').click(),
  'Watch the job': () => app.go(`/jobs/${jobId}`).then(() => page.waitForTimeout(2000)),
  'Open the jobs panel': () => page.keyboard.press('ControlOrMeta+J'),
  'Close the jobs panel': () => page.keyboard.press('Escape'),
});

/** In ms. The CPU time leaves out what other processes took from the thread in the middle of a task. */
async function longestTask(interact) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: TRACED });
  await interact();
  await app.settle();
  const events = JSON.parse(await browser.stopTracing()).traceEvents;
  const threads = events.filter(({ args }) => args?.name === 'CrRendererMain').map(({ tid }) => tid);
  const tasks = events.filter(({ name, tid }) => name === 'RunTask' && threads.includes(tid));
  if (tasks.length === 0) throw new Error('The trace holds no task of the window.');
  const longest = (field) => tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000;
  return { wall: longest('dur'), cpu: longest('tdur') };
}

async function report(title, interactions) {
  const rows = [];
  for (const [name, interact] of Object.entries(interactions)) {
    const { wall, cpu } = await longestTask(interact);
    rows.push([name, figure(wall), figure(cpu), wall <= BUDGET_MS ? 'yes' : 'no']);
  }
  printTable(title, ['Interaction', 'Longest block (ms)', 'CPU time (ms)', `Within ${BUDGET_MS} ms`], rows);
}

async function measureYear() {
  const { runId } = restored;
  const { caseId, outcome } = await api.call('runs.get', { id: runId });
  await report(`The ${year} year, made secure, ${outcome.summary.hours} hours`, yearInteractions(runId));

  const { hours } = await api.call('schedules.timeline', { runId });
  const { status } = await api.call('schedules.figures', { runId });
  const screening = { caseId, sourceRunId: runId, scenarios: [hours[status.lastIndexOf('feasible')].id] };
  const outages = await api.run('outages.screen', screening);
  await report('The contingencies of one hour', {
    'Open the ranked contingencies': visit(`/outages/${outages.runId}`),
    'Open a contingency': firstRow,
    'Return to all contingencies': press('All contingencies'),
    'Show the matrix': openTab('Matrix'),
  });

  const job = await api.call('studies.run', await yearRequest(api, year));
  await api.progressOf(job, ({ done }) => done > 0);
  await report('The same year while it is restored', {
    'Watch the heat map fill': () => app.go(`/jobs/${job.id}`).then(() => page.waitForTimeout(3000)),
  });
  await api.call('jobs.cancel', { id: job.id });
}

async function measureStudy() {
  const { caseId } = await api.run('cases.addBundled', { name: 'pegase1354' });
  const generation = { caseId, sources: ['socp', 'dc'], sigma: 0.02, seed: 1 };
  const { datasetId } = await api.run('datasets.generate', { ...generation, count: 10 });
  const training = { sources: generation.sources, recipe: 'paper', hold: 'none', seed: 1, steps: 1 };
  const { modelId } = await api.run('models.train', { datasetId, settings: training });
  const benchmark = { sources: ['socp'], method: 'benchmark', hold: 'none' };
  const { runId } = await api.run('runs.restore', { datasetId, settings: benchmark });

  const { id: jobId } = await api.call('datasets.generate', { ...generation, count: 100_000 });
  await report('The window with 1,354 buses and a job running', {
    ...caseInteractions(caseId),
    ...studyInteractions({ datasetId, modelId, runId, jobId }),
  });
  if ((await api.job(jobId)).status !== 'running')
    throw new Error('The job ended before the measurement did.');
  await api.call('jobs.cancel', { id: jobId });
}

async function measureLargeCase() {
  const file = await api.upload('large.m', writeCase(pglibCase('10000_goc'), 'large.m'));
  const { result, seconds } = await timed(async () => {
    const { caseId } = await api.run('cases.import', { file });
    await api.call('cases.layout', { id: caseId });
    return caseId;
  });
  await report(
    `The window with 10,000 buses, imported and laid out in ${figure(seconds)} s`,
    caseInteractions(result),
  );
}

try {
  if (restored) await measureYear();
  if (parts.includes('study')) await measureStudy();
  if (parts.includes('large')) await measureLargeCase();
  if (app.problems.length > 0) throw new Error(app.problems.join('\n'));
} finally {
  await app.close();
  rmSync(home, { recursive: true, force: true });
}
