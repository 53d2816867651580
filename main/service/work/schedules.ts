import { deflateSync, inflateSync } from 'node:zlib';
import type { InputHash } from '../../../app/api/items.ts';
import type { Request } from '../../../app/api/requests.ts';
import { fileStem } from '../../../app/formats/bytes/text.ts';
import { previewSchedule, readSchedule } from '../../../app/formats/schedule/read.ts';
import type { ScheduleFiles, ScheduleReading } from '../../../app/formats/schedule/reading.ts';
import { scheduleTemplate } from '../../../app/formats/schedule/template.ts';
import type { Case } from '../../../app/grid/case.ts';
import { scheduleVerdict } from '../../../app/report/schedule-verdict.ts';
import type { RestoredHour } from '../../../app/schedule/results.ts';
import { ALLOWANCES } from '../../../app/schedule/schedule.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import { summariseSchedule } from '../../../app/schedule/summary.ts';
import { trainScheduleModel } from '../../../app/run/schedule/model.ts';
import { scheduleWarnings, streamSchedule } from '../../../app/run/schedule/schedule.ts';
import { decode, encode } from '../../../native-data/encoding.ts';
import { hourRow } from '../../../native-data/hours.ts';
import type { NewItem } from '../../../native-data/items.ts';
import { sha256 } from '../../files/disk.ts';
import {
  exported,
  hashOf,
  type JobScope,
  type JobWork,
  loadCase,
  type QueryWork,
  readGiven,
  stopwatch,
  type WorkScope,
} from './scope.ts';
import { beginResumableRun, sendingRows } from './storing.ts';

/** A run keeps these, since the user's files may be gone or changed when it is repeated. */
interface Tables {
  files: ScheduleFiles;
  reading?: ScheduleReading;
}

type RunOptions = Omit<Request<'schedules.restoreAgain'>, 'runId'>;

export const writeTemplate: JobWork<'schedules.template'> = ({ caseId, kind }, { store, exportPath }) => {
  const { grid } = loadCase(store, caseId);
  return exported(exportPath(`${kind} for ${grid.name}`, 'csv'), () => scheduleTemplate(grid, kind));
};

export const preview: QueryWork<'schedules.preview'> = ({ caseId, files, reading }, scope) =>
  previewSchedule(loadCase(scope.store, caseId).grid, readFiles(scope, files), reading);

export const restore: JobWork<'schedules.restore'> = async (
  { caseId, files, reading, ...options },
  scope,
) => {
  const { entry, grid } = loadCase(scope.store, caseId);
  const tables = { files: readFiles(scope, files), reading };
  return { caseId, run: await scheduleRun(grid, hashOf('Case', entry), tables, options, scope) };
};

export const restoreAgain: JobWork<'schedules.restoreAgain'> = async ({ runId, ...options }, scope) => {
  const earlier = scope.store.items.run(runId, 'schedule');
  const { entry, grid } = loadCase(scope.store, earlier.caseId);
  const tables = decode<Tables>(inflateSync(scope.store.items.content(earlier, 'tables')));
  return { caseId: entry.id, run: await scheduleRun(grid, hashOf('Case', entry), tables, options, scope) };
};

/** Stores each hour as it is restored, and restores none that an earlier attempt of this job has stored. */
export async function scheduleRun(
  grid: Case,
  caseHash: InputHash,
  tables: Tables,
  { name, hours: selection, solve, ...options }: RunOptions,
  scope: JobScope,
): Promise<NewItem<'run'>> {
  const { store, context } = scope;
  const seconds = stopwatch();
  context.report({ stage: 'Reading the tables', done: 0, total: 0 });
  const schedule = await readSchedule(grid, tables.files, tables.reading);
  const { hours, stepHours } = schedule;
  const ids = hours.map(({ id }) => id);
  const positions = selection === undefined ? [...ids.keys()] : selectHours(selection, ids);
  const allow = ALLOWANCES.filter((allowance) => options.allow.includes(allowance));
  const request = { case: grid, schedule, allow, positions };
  const fileHashes = hashesOf(tables.files);

  const runId = await beginResumableRun(
    scope,
    [caseHash.sha256, fileHashes, tables.reading, allow, selection, solve],
    {
      timeline: { hours: positions.map((position) => hours[position]), stepHours },
      tables: deflateSync(encode(tables), { level: 1 }),
    },
  );
  const model = solve === undefined ? undefined : trainScheduleModel(grid, schedule, solve);
  await sendingRows(scope, 'hours', (send) => {
    const write = (hour: RestoredHour, position: number): Promise<void> => {
      const row = hourRow({ ...hour, position });
      return send(row, row.result.length + (row.point?.length ?? 0));
    };
    return streamSchedule({ ...request, model }, { held: store.hours.count(runId), write }, context);
  });

  const summary = summariseSchedule({ case: grid, allow, stepHours }, store.hours.results(runId));
  const { headline } = scheduleVerdict(summary);
  const allowed = allow.length > 0 ? `, allowing ${allow.join(', ')}` : '';
  return {
    name: name ?? `${grid.name}: ${fileStem([tables.files.dispatch].flat()[0].name)}${allowed}`,
    facts: {
      kind: 'schedule',
      settings: { allow, hours: selection, solve },
      headline,
      seconds: seconds(),
      inputs: [caseHash, ...fileHashes],
    },
    contents: {
      outcome: { kind: 'schedule', summary, verdict: headline, warnings: scheduleWarnings(request) },
    },
  };
}

function readFiles(scope: WorkScope, tokens: Request<'schedules.preview'>['files']): ScheduleFiles {
  const read = (token: string) => readGiven(scope, token);
  const files = Object.entries(tokens).map(([kind, given]) => [
    kind,
    Array.isArray(given) ? given.map(read) : read(given),
  ]);
  return Object.fromEntries(files);
}

function hashesOf(files: ScheduleFiles): InputHash[] {
  return Object.entries(files).flatMap(([kind, given]) =>
    [given].flat().map(({ name, bytes }) => ({ name: `${name} (${kind})`, sha256: sha256(bytes) })),
  );
}
