// One small job of each kind, and each call that a job process answers, on a job process of the caller's choice.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import type { Bridge } from '../app/api/bridge.ts';
import { createClient } from '../app/api/client.ts';
import type { FileRef } from '../app/api/files.ts';
import { type Job, JOB_CALLS, type JobCall, type JobResult } from '../app/api/jobs.ts';
import type { Request } from '../app/api/requests.ts';
import { PACKAGE_ROOT } from '../main/entries.ts';
import { writeAtomically } from '../main/files/atomic.ts';
import { forkChildProcess } from '../main/jobs/fork.ts';
import type { Host } from '../main/service/handlers/handler.ts';
import { Home } from '../main/service/home.ts';
import { Service } from '../main/service/service.ts';
import { QUERY_CALLS } from '../main/service/work/index.ts';

export async function runEveryJob(jobProcess: string, home: string): Promise<void> {
  const host: Host = {
    fork: (_entry, events) => forkChildProcess(jobProcess, events),
    placeWorkspace: async () => undefined,
  };
  const service = new Service(new Home({ home }), host);
  const untried = new Set<string>([...JOB_CALLS, ...QUERY_CALLS]);
  const { call, finished } = createClient({
    call(name, request) {
      untried.delete(name);
      return service.call(name, request);
    },
    subscribe: (listener) => service.subscribe(listener),
  } as Pick<Bridge<never>, 'call' | 'subscribe'>);
  const run = async <Call extends JobCall>(name: Call, request: Request<Call>) =>
    (await finished((await call(name, request)) as Job)) as Required<JobResult>;
  const grant = (path: string): string => service.workspace.files.grant(path).token;
  const fileWith = (name: string, text: string): string => {
    writeAtomically(join(home, name), text);
    return grant(join(home, name));
  };
  const tokenOf = ({ file }: { file: FileRef }): string => file.token;

  try {
    const { caseId } = await run('cases.addBundled', { name: 'pjm5' });
    await call('cases.layout', { id: caseId });
    const raw = tokenOf(await run('cases.export', { caseId, format: 'raw' }));
    const costs = fileWith('costs.csv', 'gen,c2,c1,c0\n1,0,14,0\n2,0,15,0\n3,0,30,0\n4,0,40,0\n5,0,10,0\n');
    await run('cases.addCosts', { caseId: (await run('cases.import', { file: raw })).caseId, file: costs });
    await run('runs.solve', { caseId, formulations: ['ac', 'sdp'] });

    const shardOf = (index: number) =>
      run('datasets.generate', {
        caseId,
        sources: ['socp'],
        count: 10,
        sigma: 0.05,
        seed: 1,
        shard: { index, of: 2 },
      });
    const datasetIds = [(await shardOf(1)).datasetId, (await shardOf(2)).datasetId];
    const { datasetId } = await run('datasets.merge', { datasetIds, name: 'Merged' });
    await call('datasets.inconsistency', { id: datasetId });
    await call('datasets.previewFolder', { folder: tokenOf(await run('datasets.export', { datasetId })) });
    // Only PGLearn's files need h5wasm.
    await run('datasets.importFolder', {
      folder: grant(join(PACKAGE_ROOT, 'test/fixtures/formats/pglearn')),
    });
    const workbook = await run('datasets.exportSolutions', { datasetId, source: 'socp', format: 'xlsx' });
    const files = [{ file: tokenOf(workbook) }];
    await call('datasets.previewFiles', { caseId, files });
    await run('datasets.importFiles', { caseId, files, name: 'Imported' });

    const study = { sources: ['socp'], recipe: 'paper' as const, hold: 'none' as const, seed: 1, steps: 2 };
    const { modelId } = await run('models.train', { datasetId, settings: study });
    await call('models.learned', { id: modelId });
    await run('models.import', { file: tokenOf(await run('models.export', { modelId })) });
    const settings = { sources: ['socp'], method: 'trained' as const, hold: 'none' as const };
    const restored = await run('runs.restore', { datasetId, modelId, settings });
    const [{ scenario }] = (await call('runs.results', { id: restored.runId, offset: 0, limit: 1 })).rows;
    const compared = await run('runs.compare', { datasetId, settings: study });
    await call('runs.comparedScenario', { id: compared.runId, source: 'socp', method: 'unit', scenario });
    for (const format of ['pdf', 'html', 'xlsx'] as const)
      await run('runs.report', { runId: restored.runId, format });

    await run('runs.check', { caseId, settings: { repair: true } });
    await run('runs.example', { task: 'check' });
    await run('schedules.template', { caseId, kind: 'dispatch' });
    const dispatch = fileWith(
      'dispatch.csv',
      'Hour,Gen 1,Gen 2,Gen 3,Gen 4,Gen 5\n1,40,170,320,5,400\n2,40,150,300,5,400\n',
    );
    await call('schedules.preview', { caseId, files: { dispatch } });
    const { runId } = await run('schedules.restore', { caseId, files: { dispatch }, allow: [] });
    await run('schedules.restoreAgain', { runId, allow: ['start'] });
    await run('runs.export', { runId, format: 'raw' });
    const list = fileWith('list.con', "CONTINGENCY 'A'\nOPEN BRANCH FROM BUS 1 TO BUS 2\nEND\nEND\n");
    await call('outages.previewList', { caseId, file: list });
    const screened = await run('outages.screen', { caseId, sourceRunId: runId, list });
    await call('outages.solve', { id: screened.runId, outage: 'A', repair: true });

    const project = fileWith('project.csv', 'project,cost,change,bus,mvar\nsvc,8,add svc,2,80\n');
    await call('cases.addProjects', { id: caseId, file: project });
    const tuned = await run('studies.run', { study: 'tune', caseId, datasetId, settings: { steps: 2 } });
    await run('studies.export', { runId: tuned.runId, output: 'out' });
    await run('studies.exportInputs', { runId });
  } finally {
    await service.close();
  }
  assert.deepEqual([...untried], [], 'These calls were not tried on the packed app.');
  console.log(`All ${JOB_CALLS.length} kinds of job and ${QUERY_CALLS.length} queries run from it.`);
}
