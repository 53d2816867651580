// Kills the whole app at seeded moments. Each launch also has to recover from the kill before it.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { beforeAll, describe, expect, it } from 'vitest';
import { Random } from '../../app/base/random.ts';
import { sha256 } from '../../main/files/disk.ts';
import { Store } from '../../native-data/store.ts';
import { scratchFolders } from '../support/folders.ts';
import { isPosix, launchApp } from './support/app-process.ts';
import { unzipInto } from './support/files.ts';
import { generation, importThreeBuses, startApp, training } from './support/study.ts';

const newFolder = scratchFolders();
const workspace = join(newFolder(), 'study.gridmend');
const SCENARIOS = 20;
/** For each activity. `npm run bench -- kills` asks for many more. */
const kills = Number(process.env.GRIDMEND_KILLS ?? 4);
const RENAME_EVERY_MS = 100;
let caseId, datasetId, datasetFolder;

/** All that the app has said is done, over every launch. */
const acknowledged = { jobs: new Set(), items: new Set(), rename: 0 };

const ACTIVITIES = {
  import: async (app) => ['datasets.importFolder', { folder: await app.uploadFolder(datasetFolder) }],
  generation: async () => ['datasets.generate', generation(caseId, SCENARIOS, { sources: ['dc'] })],
  training: async () => ['models.train', { datasetId, settings: training({ sources: ['dc'] }) }],
};

beforeAll(async () => {
  const app = await startApp({ workspace, home: newFolder() }, () => undefined);
  caseId = await importThreeBuses(app);
  ({ datasetId } = await app.run(...(await ACTIVITIES.generation())));
  datasetFolder = unzipInto(
    newFolder(),
    await app.download((await app.run('datasets.export', { datasetId })).file),
  );
  await app.call('items.rename', { kind: 'case', id: caseId, name: '0' });
  await app.close();
});

/** Starts a job, and notes each thing that the app acknowledges about it. */
async function work(app, [call, request]) {
  const job = await app.call(call, request);
  acknowledged.jobs.add(job.id);
  for (const id of Object.values(await app.finished(job))) acknowledged.items.add(id);
}

async function keepRenaming(app) {
  for (let count = acknowledged.rename + 1; ; count++) {
    await app.call('items.rename', { kind: 'case', id: caseId, name: String(count) });
    acknowledged.rename = count;
    await sleep(RENAME_EVERY_MS);
  }
}

/** A request that the kill cuts off fails as a TypeError. Any other error is the app's. */
function unlessCutOff(promise) {
  return promise.catch((error) => (error instanceof TypeError ? undefined : Promise.reject(error)));
}

async function killAtTime(app, order, milliseconds) {
  const killed = sleep(milliseconds).then(app.killAll);
  await Promise.race([killed, Promise.all([work(app, order), keepRenaming(app)].map(unlessCutOff))]);
  await killed;
}

async function killAtWrite(app, order, write) {
  await app.countWrites(write);
  await Promise.race([app.exited, unlessCutOff(work(app, order))]);
  await app.killAll();
}

/** Read-only, so that the recovery is left to the next launch. */
function expectNothingLost() {
  const database = new Database(workspace, { readonly: true });
  expect(database.pragma('integrity_check', { simple: true })).toBe('ok');
  expect(database.pragma('foreign_key_check')).toEqual([]);
  database.close();

  const store = Store.openToRead(workspace);
  const [cases, datasets, models] = ['case', 'dataset', 'model'].map((kind) => store.items.list(kind));
  const jobs = store.jobs.list();
  const ids = (entries) => entries.map(({ id }) => id);
  expect(ids(jobs)).toEqual(expect.arrayContaining([...acknowledged.jobs]));
  expect(ids([...cases, ...datasets, ...models])).toEqual(expect.arrayContaining([...acknowledged.items]));
  expect(Number(store.items.get('case', caseId).name)).toBeGreaterThanOrEqual(acknowledged.rename);

  // Whatever shows is whole, and is there exactly if its job is marked done.
  for (const { id } of datasets)
    expect(store.scenarios.list(id, 0, 1000).map(({ sources }) => sources.sort())).toEqual(
      Array(SCENARIOS).fill(['ac', 'dc']),
    );
  for (const model of models) expect(sha256(store.items.content(model, 'modelFile'))).toBe(model.sha256);
  const made = jobs.filter(({ status, result }) => status === 'done' && result.caseId);
  expect(new Set(made.flatMap(({ result }) => Object.values(result)))).toEqual(
    new Set(ids([...cases, ...datasets, ...models])),
  );
  store.close();
}

describe.skipIf(!isPosix)('the app is killed', () => {
  it.each(Object.keys(ACTIVITIES))(
    `during %s, ${kills} times, and loses nothing that it acknowledged`,
    { timeout: 600_000 },
    async (activity) => {
      // One run to the end shows how long the work is. Moments are seeded shares of its time or of its writes.
      const trial = await launchApp(workspace);
      const trialOrder = await ACTIVITIES[activity](trial);
      const [startTime, startWrites] = [performance.now(), await trial.countWrites()];
      await work(trial, trialOrder);
      const [milliseconds, writes] = [
        performance.now() - startTime,
        (await trial.countWrites()) - startWrites,
      ];
      await trial.quit();

      const random = new Random(7, Object.keys(ACTIVITIES).indexOf(activity));
      for (let kill = 0; kill < kills; kill++) {
        const app = await launchApp(workspace);
        const order = await ACTIVITIES[activity](app);
        if (kill % 3 === 0) await killAtWrite(app, order, Math.ceil(random.uniform() * writes));
        else await killAtTime(app, order, random.uniform() * milliseconds);
        expectNothingLost();
      }

      const app = await launchApp(workspace);
      const jobs = await app.call('jobs.list');
      expect(jobs.filter(({ finishedAt }) => finishedAt === null)).toEqual([]);
      const interrupted = jobs.filter(
        ({ call, failure }) => call === trialOrder[0] && failure?.kind === 'interrupted',
      );
      expect(interrupted.length).toBeGreaterThanOrEqual(kills / 4);
      await app.run('jobs.resume', { id: interrupted[0].id });
      await app.quit();
      expectNothingLost();
    },
  );
});
