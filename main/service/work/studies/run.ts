// Runs any declared study in a workspace.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { RunEntry } from '../../../../app/api/items.ts';
import { toWire } from '../../../../app/api/wire.ts';
import { InputError } from '../../../../app/base/errors.ts';
import { listOf } from '../../../../app/base/wording.ts';
import { fileStem } from '../../../../app/formats/bytes/text.ts';
import type { Case } from '../../../../app/grid/case.ts';
import { withProjects } from '../../../../app/planning/with-projects.ts';
import { selectHours } from '../../../../app/schedule/select-hours.ts';
import { settingsOf } from '../../../../app/study/options/describe.ts';
import type { Given, HoursInput } from '../../../../app/study/options/option.ts';
import { type EntryStore, perform } from '../../../../app/study/perform.ts';
import { hoursInTable } from '../../../../app/study/stored-hours.ts';
import { loadStudy } from '../../../../app/study/studies.ts';
import type { Plan, Study } from '../../../../app/study/study.ts';
import type { Contents } from '../../../../native-data/items.ts';
import { Store } from '../../../../native-data/store.ts';
import { writeAtomically } from '../../../files/atomic.ts';
import { Inputs } from '../../../files/inputs.ts';
import type { Made } from '../../publish.ts';
import { type JobScope, loadCase, loadDataset, stopwatch } from '../scope.ts';
import { fingerprintOf } from '../storing.ts';
import { gatherInputs, packed, type StudyInputs, type StudyRequest } from './inputs.ts';
import { keep, openEntries } from './keepers.ts';
import { loadRunCase, outputOf, pointOf } from './stored.ts';

/** The run's values that only a workspace has, and the hours that were chosen of its source. */
interface Start {
  values: Given;
  scenarios: string[] | null;
}

export async function runDeclared(request: StudyRequest, scope: JobScope): Promise<Made> {
  const { store, context, jobId } = scope;
  const { caseId, datasetId, earlierRunId } = request;
  const seconds = stopwatch();
  context.report({ stage: 'Reading the inputs', done: 0, total: 0 });
  const study = await loadStudy(request.study);
  const inputs = gatherInputs(study, request, scope);
  const { named, files, sources, hashes } = inputs;
  const sourceRunIds = Object.fromEntries(Object.entries(sources).map(([key, { id }]) => [key, id]));
  const identity = [
    study.name,
    hashes.map(({ sha256 }) => sha256),
    sourceRunIds,
    settingsOf(study.options, named),
  ];
  const published = store.items.find('run', store.items.runOfJob(jobId, fingerprintOf(identity)) ?? 0);
  if (published) return { caseId, runId: published.id };

  const { grid } = loadCase(store, caseId);
  const start =
    request.study === 'outages' ? screeningStart(request, inputs, store) : { values: {}, scenarios: null };
  const keeping = { study: request.study, inputs, scenarios: start.scenarios, scope };
  let entries: Required<EntryStore> | undefined;
  const open = async (plan: Plan): Promise<EntryStore> => {
    const { case: own, ...basis } = plan.basis;
    const isChanged = own !== grid && toWire(own) !== toWire(grid);
    const contents = { tables: packed({ files }), basis: packed(basis), ...(isChanged && { case: own }) };
    return (entries = await openEntries(keeping, plan, identity, contents));
  };
  const scratch = dirname(scope.exportPath('hours'));
  try {
    const values = { ...named };
    for (const [key, option] of Object.entries(study.options)) {
      if (key in start.values) continue;
      if (option.kind === 'case') values[key] = datasetId ? loadDataset(store, datasetId).dataset : grid;
      if (option.kind === 'file' && key in files) values[key] = option.repeats ? files[key] : files[key][0];
      if (key in sources) values[key] = await hoursOfRun(sources[key], scope.exportPath(key, 'csv'), store);
    }
    const run = await perform(study, { ...values, ...start.values }, context, open);
    const { headline } = study.verdict(run.result, run.basis.case);
    const { facts, contents } = await keep(keeping, run, headline);
    const projects = run.basis.case.projects?.map(({ name }) => name);
    return {
      ...{ caseId, datasetId, sourceRunId: sourceRunIds.from },
      run: {
        name: request.name ?? defaultName(study, grid, inputs, start),
        facts: {
          ...facts,
          headline,
          seconds: seconds(),
          inputs: hashes,
          options: named,
          sourceRunIds,
          earlierRunId,
          projects,
        },
        contents: {
          ...contents,
          ...(start.values.readList ? { outageList: start.values.readList as Contents['outageList'] } : {}),
        },
      },
    };
  } finally {
    await entries?.flush();
    rmSync(scratch, { recursive: true, force: true });
  }
}

/** Through the very table that the command line would read, so that both give the same answers. */
async function hoursOfRun(run: RunEntry, path: string, store: Store): Promise<HoursInput> {
  if (run.kind !== 'schedule') throw new InputError(`"${run.name}" is not a restored schedule.`);
  writeAtomically(path, (await outputOf(store, run, 'out', path)).contents ?? '');
  return hoursInTable(run.name, new Inputs().stream(path));
}

/** A check, or one hour of a schedule, is screened as one point, with a result for each contingency. */
function screeningStart(
  { earlierRunId }: StudyRequest,
  { named, files, sources }: StudyInputs,
  store: Store,
): Start {
  const { from: source } = sources as Partial<typeof sources>;
  const readList =
    earlierRunId && !files.list ? store.items.findContent(earlierRunId, 'outageList') : undefined;
  if (source?.kind !== 'schedule') {
    const point = source && {
      case: withProjectsOf(store, source),
      from: undefined,
      point: pointOf(store, source),
    };
    return { values: { ...point, readList }, scenarios: null };
  }
  const ids = store.items.content(source, 'timeline').hours.map(({ id }) => id);
  const chosen =
    named.hours === undefined ? ids : selectHours(named.hours as string, ids).map((at) => ids[at]);
  if (chosen.length > 1) return { values: { readList }, scenarios: chosen === ids ? null : chosen };
  const point = pointOf(store, source, chosen[0]);
  return {
    values: { case: withProjectsOf(store, source), from: undefined, point, readList },
    scenarios: chosen,
  };
}

const withProjectsOf = (store: Store, run: RunEntry): Case =>
  withProjects(loadCase(store, run.caseId).grid, loadRunCase(store, run).projects ?? []);

function defaultName(
  study: Study,
  grid: Case,
  { named, files, sources }: StudyInputs,
  { scenarios }: Start,
): string {
  const subject = listOf(Object.values(sources).map(({ name }) => name)) || grid.name;
  if (study.name === 'check') return `${grid.name} checked`;
  if (study.name === 'outages')
    return `Contingencies of ${subject}${scenarios?.length === 1 ? `, ${scenarios[0]}` : ''}`;
  if (study.name !== 'schedule') return `${study.title}: ${subject}`;
  const allow = named.allow as string[];
  const tables = files.dispatch ? `: ${fileStem(files.dispatch[0].name)}` : '';
  return `${grid.name}${tables}${allow.length > 0 ? `, allowing ${allow.join(', ')}` : ''}${named.secure ? ', secure' : ''}`;
}
