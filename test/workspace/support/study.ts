import { onTestFinished } from 'vitest';
import { startBrowserHost } from '../../../main/browser/host.ts';
import { QUICK_START } from './app-process.ts';
import { connect } from './connection.ts';
import { THREE_BUSES_WITH_COSTS } from './files.ts';

/** The app within the test's own process; its jobs still have processes of their own. */
export async function startApp(options, whenDone = onTestFinished) {
  Object.assign(process.env, QUICK_START);
  const host = await startBrowserHost(options);
  whenDone(() => host.close());
  return { ...(await connect(host.url)), close: host.close };
}

export async function importThreeBuses(app) {
  return (await app.run('cases.import', { file: await app.upload('three.m', THREE_BUSES_WITH_COSTS) }))
    .caseId;
}

export const generation = (caseId, count, more = {}) => ({
  caseId,
  count,
  sources: ['socp', 'dc'],
  sigma: 0.1,
  seed: 1,
  ...more,
});

export const training = (more = {}) => ({
  sources: ['socp'],
  recipe: 'paper',
  hold: 'none',
  seed: 1,
  steps: 10,
  ...more,
});
