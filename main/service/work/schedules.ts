import type { Request } from '../../../app/api/requests.ts';
import { previewSchedule } from '../../../app/formats/schedule/read.ts';
import type { ScheduleFiles } from '../../../app/formats/schedule/reading.ts';
import { scheduleTemplate } from '../../../app/formats/schedule/template.ts';
import { exported, type JobWork, loadCase, type QueryWork, readGiven, type WorkScope } from './scope.ts';

export const writeTemplate: JobWork<'schedules.template'> = (
  { caseId, kind, unmatched = [] },
  { store, exportPath },
) => {
  const { grid } = loadCase(store, caseId);
  return exported(exportPath(`${kind} for ${grid.name}`, 'csv'), () =>
    scheduleTemplate(
      grid,
      kind,
      unmatched.map((name) => ({ ...name, kind, file: '' })),
    ),
  );
};

export const preview: QueryWork<'schedules.preview'> = ({ caseId, files, reading }, scope) =>
  previewSchedule(loadCase(scope.store, caseId).grid, readFiles(scope, files), reading);

function readFiles(scope: WorkScope, tokens: Request<'schedules.preview'>['files']): ScheduleFiles {
  const read = (token: string) => readGiven(scope, token);
  const files = Object.entries(tokens).map(([kind, given]) => [
    kind,
    Array.isArray(given) ? given.map(read) : read(given),
  ]);
  return Object.fromEntries(files);
}
