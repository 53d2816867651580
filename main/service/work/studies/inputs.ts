// A declared study's inputs, from the workspace and from the user's files.
import { parse } from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import type { CaseEntry, InputHash, RunEntry } from '../../../../app/api/items.ts';
import { readingSettings } from '../../../../app/study/options/reading.ts';
import type { Request } from '../../../../app/api/requests.ts';
import { optionsOfRun, studyOf } from '../../../../app/api/run-options.ts';
import { InputError } from '../../../../app/base/errors.ts';
import type { ScheduleReading } from '../../../../app/formats/schedule/reading.ts';
import type { InputFile } from '../../../../app/formats/tables/table.ts';
import { settle } from '../../../../app/study/options/check.ts';
import {
  type Command,
  type Given,
  isSetting,
  type Option,
  type Options,
} from '../../../../app/study/options/option.ts';
import { BUNDLED_CASES } from '../../../../native-data/case-catalogue.ts';
import { decode, encode } from '../../../../native-data/encoding.ts';
import { Store } from '../../../../native-data/store.ts';
import { sha256 } from '../../../files/disk.ts';
import { safeFileName } from '../../granted-files.ts';
import { BUNDLED_ORIGIN } from '../cases.ts';
import { hashOf, readGiven, type WorkScope } from '../scope.ts';

export type StudyRequest = Request<'studies.run'>;

/** By option. A run keeps them, since the user's files may be gone or changed when it is repeated. */
export type KeptFiles = Record<string, InputFile[]>;

export interface StudyInputs {
  /** Settled, with each input as its name. */
  named: Given;
  files: KeptFiles;
  sources: Record<string, RunEntry>;
  hashes: InputHash[];
}

export const packed = (value: unknown): Uint8Array => deflateSync(encode(value), { level: 1 });
export const unpacked = <Value>(bytes: Uint8Array): Value => decode(inflateSync(bytes));

/** The files of a run, and its options with those that workspace version 2 kept beside the files. */
export function keptInputs({ items }: Store, run: RunEntry): { files: KeptFiles; options: Given } {
  const bytes = items.findContent(run.id, 'tables');
  const { files = {}, reading } = bytes ? unpacked<{ files?: object; reading?: ScheduleReading }>(bytes) : {};
  return {
    files: Object.fromEntries(Object.entries(files).map(([key, given]) => [key, [given].flat()])),
    options: { ...optionsOfRun(run), ...(reading && readingSettings(reading)) },
  };
}

export function gatherInputs({ options }: Command, request: StudyRequest, scope: WorkScope): StudyInputs {
  const { items } = scope.store;
  const earlier = request.earlierRunId === undefined ? undefined : items.get('run', request.earlierRunId);
  const kept = earlier && keptInputs(scope.store, earlier);
  const isRepeat = earlier && studyOf(earlier) === request.study;
  const ofKind = <Value>(values: Record<string, Value> = {}, fits: (option: Option) => boolean) =>
    Object.fromEntries(Object.entries(values).filter(([key]) => key in options && fits(options[key])));

  const given = Object.entries(request.files ?? {}).map(([key, own]) => [
    key,
    own.map((file) => readGiven(scope, file)),
  ]);
  const allFiles: KeptFiles = {
    ...ofKind(kept?.files, ({ kind }) => kind === 'file'),
    ...Object.fromEntries(given),
  };
  const files = Object.fromEntries(Object.entries(allFiles).filter(([, own]) => own.length > 0));
  const sourceIds = request.sourceRunIds ?? (isRepeat ? sourceIdsOf(earlier) : {});
  const sources = Object.fromEntries(
    Object.entries(sourceIds).map(([key, id]) => [key, sourceRun(scope.store, request.caseId, id)]),
  );

  const settings = Object.entries({ ...ofKind(kept?.options, isSetting), ...request.settings });
  const entry = items.get('case', request.caseId);
  const dataset = request.datasetId === undefined ? undefined : items.get('dataset', request.datasetId);
  const named: Given = Object.fromEntries(settings.filter(([, value]) => value !== null));
  for (const key of Object.keys(named)) expectOption(options, key, isSetting);
  for (const [key, { kind }] of Object.entries(options))
    if (kind === 'case') named[key] = dataset ? safeFileName(dataset.name) : caseFileName(entry);
  for (const [key, own] of Object.entries(files)) {
    const option = expectOption(options, key, ({ kind }) => kind === 'file');
    const repeats = 'repeats' in option && option.repeats;
    if (own.length > 1 && !repeats)
      throw new InputError(`${option.label} takes one file, not ${own.length}.`);
    named[key] = repeats ? own.map(({ name }) => name) : own[0].name;
  }
  for (const [key, run] of Object.entries(sources)) {
    expectOption(options, key, ({ kind }) => kind === 'hours');
    if (run.kind === 'check') named.case = `${safeFileName(run.name)}.raw`;
    else named[key] = `${safeFileName(run.name)}.csv`;
  }

  const hashes = [
    hashOf('Case', entry),
    ...(dataset ? [hashOf('Dataset', dataset)] : []),
    ...Object.values(sources).flatMap(({ inputs }) => inputs),
    ...Object.entries(files).flatMap(([key, own]) =>
      own.map(({ name, bytes }) => ({ name: `${name} (${key})`, sha256: sha256(bytes) })),
    ),
  ];
  const distinct = [...new Map(hashes.map((hash) => [hash.sha256, hash])).values()];
  return { named: settle(options, named), files, sources, hashes: distinct };
}

function expectOption(options: Options, key: string, fits: (option: Option) => boolean): Option {
  if (Object.hasOwn(options, key) && fits(options[key])) return options[key];
  throw new InputError(`This study takes no "${key}" of that kind.`);
}

export function sourceIdsOf({ sourceRunIds, sourceRunId }: RunEntry): Record<string, number> {
  return sourceRunIds ?? (sourceRunId === null ? {} : { from: sourceRunId });
}

/** Points go by the rows of their case, and mean nothing in another. */
function sourceRun({ items }: Store, caseId: number, id: number): RunEntry {
  const run = items.run(id, 'schedule', 'check');
  if (run.caseId !== caseId) throw new InputError(`"${run.name}" is of another case.`);
  return run;
}

/**
 * What the command line calls the case: a bundled name, the file that it came from, or a case file of our own,
 * since no other format holds all that a PyPSA network, or a RAW case with costs, brings.
 */
export function caseFileName({ name, origin }: CaseEntry): string {
  if (origin === BUNDLED_ORIGIN)
    return BUNDLED_CASES.some((bundled) => bundled.name === name) ? name : `${safeFileName(name)}.m`;
  return ['.m', '.raw'].includes(parse(origin).ext.toLowerCase()) && !origin.includes(', with ')
    ? origin
    : `${safeFileName(name)}.json`;
}
