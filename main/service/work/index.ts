// Everything that runs in a job process. Subjects load on first use, so that a short job starts quickly.
import { join } from 'node:path';
import type { JobCall } from '../../../app/api/jobs.ts';
import type { Reply } from '../../../app/api/reply.ts';
import type { CallName } from '../../../app/api/requests.ts';
import { InputError } from '../../../app/base/errors.ts';
import { matlabName } from '../../../app/formats/matpower/write.ts';
import type { Links } from '../../../native-data/items.ts';
import type { JobOrder } from '../../../native-data/job-log.ts';
import { Store } from '../../../native-data/store.ts';
import type { JobContext } from '../../jobs/job.ts';
import { withCrew } from '../../jobs/thread-crew.ts';
import { attempt } from '../attempt.ts';
import { FILE_GONE, safeFileName } from '../granted-files.ts';
import type { Made, Part } from '../publish.ts';
import type { QueryWork, JobWork, WorkScope } from './scope.ts';

const JOBS: { [Call in JobCall]: () => Promise<JobWork<Call>> } = {
  'cases.addBundled': async () => (await import('./cases.ts')).addBundledCase,
  'cases.import': async () => (await import('./cases.ts')).importCase,
  'cases.addCosts': async () => (await import('./cases.ts')).addCosts,
  'cases.export': async () => (await import('./exports.ts')).exportCase,
  'datasets.importFolder': async () => (await import('./folder-import.ts')).importFolder,
  'datasets.importFiles': async () => (await import('./solution-import.ts')).importFiles,
  'datasets.generate': async () => (await import('./generation.ts')).generate,
  'datasets.merge': async () => (await import('./generation.ts')).merge,
  'datasets.export': async () => (await import('./exports.ts')).exportDataset,
  'datasets.exportSolutions': async () => (await import('./exports.ts')).exportSolutions,
  'models.train': async () => (await import('./models.ts')).train,
  'models.import': async () => (await import('./models.ts')).importModel,
  'models.export': async () => (await import('./exports.ts')).exportModel,
  'runs.solve': async () => (await import('./solve.ts')).solve,
  'runs.restore': async () => (await import('./runs.ts')).restore,
  'runs.compare': async () => (await import('./runs.ts')).compare,
  'runs.example': async () => (await import('./example.ts')).runExample,
  'runs.export': async () => (await import('./run-exports.ts')).exportRun,
  'runs.report': async () => (await import('./report.ts')).writeReport,
  'runs.check': async () => (await import('./studies/first-calls.ts')).check,
  'schedules.template': async () => (await import('./schedules.ts')).writeTemplate,
  'schedules.restore': async () => (await import('./studies/first-calls.ts')).restore,
  'schedules.restoreAgain': async () => (await import('./studies/first-calls.ts')).restoreAgain,
  'outages.screen': async () => (await import('./studies/first-calls.ts')).screen,
  'studies.run': async () => (await import('./studies/run.ts')).runDeclared,
  'studies.export': async () => (await import('./studies/exports.ts')).exportOutput,
  'studies.exportInputs': async () => (await import('./studies/exports.ts')).exportInputs,
};

const QUERIES = {
  'cases.layout': async () => (await import('./layout.ts')).layOutCase,
  'cases.addProjects': async () => (await import('./cases.ts')).readCaseProjects,
  'datasets.inconsistency': async () => (await import('./inconsistency.ts')).measureSources,
  'datasets.previewFolder': async () => (await import('./folder-import.ts')).previewFolder,
  'datasets.previewFiles': async () => (await import('./solution-import.ts')).previewFiles,
  'models.learned': async () => (await import('./models.ts')).describeLearned,
  'runs.comparedScenario': async () => (await import('./runs.ts')).restoreCompared,
  'schedules.preview': async () => (await import('./schedules.ts')).preview,
  'outages.previewList': async () => (await import('./outages.ts')).previewList,
  'outages.solve': async () => (await import('./outages.ts')).solveOne,
} satisfies { [Call in CallName]?: () => Promise<QueryWork<Call>> };
export type QueryCall = keyof typeof QUERIES;
export const QUERY_CALLS = Object.keys(QUERIES);

interface Assignment<Call> extends Omit<JobOrder, 'call'> {
  call: Call;
  workspacePath: string;
}

export const WORKSPACE_JOBS = {
  job(
    assignment: Assignment<JobCall> & { jobId: number; outputFolder: string },
    context: JobContext<Part>,
  ): Promise<Reply<Made>> {
    const { call, request, jobId, outputFolder } = assignment;
    const exportPath = (name: string, extension?: string): string =>
      join(
        outputFolder,
        (extension === 'm' ? matlabName(name) : safeFileName(name)) + (extension ? `.${extension}` : ''),
      );
    return inScope(assignment, context, async (scope) =>
      (await JOBS[call]())(request as never, { ...scope, jobId, exportPath }),
    );
  },

  query(assignment: Assignment<QueryCall>, context: JobContext<Part>): Promise<Reply<unknown>> {
    const { call, request } = assignment;
    return inScope(assignment, context, async (scope) => (await QUERIES[call]())(request as never, scope));
  },
};

function inScope<Output>(
  { workspacePath, files, request }: Assignment<unknown>,
  context: JobContext<Part>,
  work: (scope: WorkScope) => Promise<Output>,
): Promise<Reply<Output>> {
  const pathOf = (token: string): string => {
    if (!Object.hasOwn(files, token)) throw new InputError(FILE_GONE);
    return files[token];
  };
  return attempt(workspacePath, async () => {
    const store = Store.openToRead(workspacePath);
    try {
      const buses = busesOf(store, request as Links & { runId?: number });
      return await withCrew((crew) => work({ store, context: { ...context, crew }, pathOf }), { buses });
    } finally {
      store.close();
    }
  });
}

/** The size of the case that a request is about, where it names one. */
function busesOf(
  { items }: Store,
  { caseId, datasetId = 0, runId = 0 }: Links & { runId?: number },
): number | undefined {
  const id = caseId ?? (items.find('dataset', datasetId) ?? items.find('run', runId))?.caseId;
  return items.find('case', id ?? 0)?.buses;
}
