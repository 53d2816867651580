// A stored run in the terms of its study's declaration, whichever release stored it.
import { InputError } from '../base/errors.ts';
import type { OutageResult } from '../outages/results.ts';
import { commandLine } from '../study/options/describe.ts';
import type { Command, Given } from '../study/options/option.ts';
import { STUDIES, type StudyName } from '../study/studies.ts';
import type { Result } from '../study/study.ts';
import { MODEL_EXTENSION } from './files.ts';
import type { RunEntry, RunOutcome } from './items.ts';
import type { Request } from './requests.ts';

/** Undefined for the paper's study and a solve, which have pages of their own. */
export function studyOf({ kind }: Pick<RunEntry, 'kind'>): StudyName | undefined {
  if (kind === 'solve' || kind === 'restore' || kind === 'compare') return undefined;
  return kind === 'outage-hours' ? 'outages' : kind;
}

/** Workspace version 2 named a schedule's tables as `generation.csv (dispatch)`. */
const TABLE_INPUT = /^(.*) \((\w+)\)$/;

const caseFileOf = ({ inputs }: RunEntry): string =>
  `${inputs[0].name.replace(/^Case /, '').replace(/\W+/g, '_')}.m`;

/** The value of each option, with an input as its file's name. */
export function optionsOfRun(run: RunEntry): Given {
  if (run.options) return run.options;
  const study = studyOf(run);
  if (run.kind === 'solve') return { case: caseFileOf(run) };
  if (!study)
    return {
      ...run.settings,
      dataset: 'dataset',
      model: run.modelId === null ? undefined : `model.${MODEL_EXTENSION}`,
    };
  const values: Given = { ...run.settings, case: caseFileOf(run) };
  if (run.kind === 'schedule')
    for (const [, name, kind] of run.inputs.slice(1).flatMap((input) => [TABLE_INPUT.exec(input.name) ?? []]))
      values[kind] = [values[kind] ?? [], name].flat();
  if (run.kind === 'outages' || run.kind === 'outage-hours') {
    const from = run.scenarios || run.kind === 'outage-hours' ? 'hours.csv' : undefined;
    Object.assign(values, { list: run.list ?? undefined, from, hours: run.scenarios?.join() });
  }
  const { options } = STUDIES[study].command;
  return Object.fromEntries(
    Object.entries(values).filter(([key, value]) => key in options && value !== undefined),
  );
}

/** What the study's view takes. A screening of one point keeps its `results` apart. */
export function resultOfRun(outcome: RunOutcome, results: OutageResult[] = []): Result {
  if (outcome.kind === 'check') return outcome.check;
  if (outcome.kind === 'schedule') return { ...outcome.summary, warnings: outcome.warnings };
  if (outcome.kind === 'outages') return Object.assign({ results }, outcome.study);
  if (outcome.kind === 'outage-hours') return outcome.study;
  if ('result' in outcome) return outcome.result;
  throw new InputError('This kind of run has no declared result.');
}

/** What a new form starts with, beyond the defaults. */
export function suggestedSettings({ options }: Command): NonNullable<Request<'studies.run'>['settings']> {
  return Object.fromEntries(
    Object.entries(options).flatMap(([key, { suggested }]) =>
      suggested === undefined ? [] : [[key, suggested as never]],
    ),
  );
}

/** It names the files that `studies.exportInputs` saves. */
export function commandLineOf(run: RunEntry): string {
  const values = optionsOfRun(run);
  if (run.kind === 'solve')
    return run.settings.formulations
      .map((formulation) => commandLine(STUDIES.solve.command, { ...values, formulation }))
      .join('\n');
  return commandLine(STUDIES[run.kind === 'outage-hours' ? 'outages' : run.kind].command, values);
}
