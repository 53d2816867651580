// The calls that the first releases had for each study, in terms of `studies.run`.
import type { Timeline } from '../../../../app/api/planning.ts';
import { readingSettings } from '../../../../app/study/options/reading.ts';
import { InputError } from '../../../../app/base/errors.ts';
import { isSetting } from '../../../../app/study/options/option.ts';
import { STUDIES } from '../../../../app/study/studies.ts';
import type { JobWork } from '../scope.ts';
import type { StudyRequest } from './inputs.ts';
import { runDeclared } from './run.ts';

type Settings = StudyRequest['settings'];

const settingsOfCall = (given: object = {}): Settings => JSON.parse(JSON.stringify(given));

/** A check and a screening took the same settings, and passed over those of the other. */
const declared = (study: 'check' | 'outages', given: object = {}): Settings =>
  settingsOfCall(
    Object.fromEntries(Object.entries(given).filter(([key]) => key in STUDIES[study].command.options)),
  );

export const check: JobWork<'runs.check'> = ({ caseId, name, settings }, scope) =>
  runDeclared({ study: 'check', caseId, name, settings: declared('check', settings) }, scope);

export const restore: JobWork<'schedules.restore'> = (
  { caseId, name, files, reading = {}, ...rules },
  scope,
) => {
  const tables = Object.fromEntries(Object.entries(files).map(([kind, tokens]) => [kind, [tokens].flat()]));
  const settings = settingsOfCall({ ...readingSettings(reading), ...rules });
  return runDeclared({ study: 'schedule', caseId, name, files: tables, settings }, scope);
};

export const restoreAgain: JobWork<'schedules.restoreAgain'> = ({ runId, name, ...rules }, scope) => {
  const { caseId } = scope.store.items.run(runId, 'schedule');
  const settings = settingsOfCall({ hours: null, solve: null, ...rules });
  return runDeclared({ study: 'schedule', caseId, name, settings, earlierRunId: runId }, scope);
};

export const screen: JobWork<'outages.screen'> = (request, scope) => {
  const { caseId, name, sourceRunId, scenarios, list, listRunId } = request;
  const { items, hours } = scope.store;
  if (list !== undefined && listRunId !== undefined)
    throw new InputError('Give one list of outages, not two.');
  const source = sourceRunId === undefined ? undefined : items.run(sourceRunId, 'schedule', 'check');
  if (scenarios && source?.kind !== 'schedule')
    throw new InputError('Hours can be chosen only from a restored schedule.');
  const earlier = listRunId === undefined ? undefined : items.run(listRunId, 'outages', 'outage-hours');
  if (earlier && earlier.caseId !== caseId) throw new InputError(`"${earlier.name}" is of another case.`);
  const defaults = Object.entries(STUDIES.outages.command.options).filter(([, option]) => isSetting(option));
  const chosen =
    source &&
    scenarios &&
    hoursChoice(items.content(source, 'timeline'), hours.positions(source.id, scenarios));
  return runDeclared(
    {
      ...{ study: 'outages', caseId, name, earlierRunId: listRunId },
      settings: {
        ...Object.fromEntries(defaults.map(([key]) => [key, null])),
        ...declared('outages', { ...request.settings, hours: chosen }),
      },
      files: list === undefined ? {} : { list: [list] },
      sourceRunIds: source ? { from: source.id } : {},
    },
    scope,
  );
};

const hoursChoice = ({ hours }: Timeline, positions: number[]): string =>
  positions.map((at) => hours[at].id).join();
