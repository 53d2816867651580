// Each declared study as a function: `await studies.check({ case: 'ieee14', repair: true })`.
import type { WorkContext } from '../../app/base/crew.ts';
import type { Verdict } from '../../app/report/verdict.ts';
import type { Options, Values } from '../../app/study/options/option.ts';
import { type STUDIES, STUDY_NAMES, type StudyName } from '../../app/study/studies.ts';
import { withCrew } from '../jobs/thread-crew.ts';
import { runOnDisk } from './run-on-disk.ts';

type RequiredKeys<Own extends Options> = {
  [Key in keyof Own]: Own[Key] extends { required: true } ? Key : never;
}[keyof Own];

/** An input may be given as a path, and a shard as `3/20`. */
type Argument<Own extends Options, Key extends keyof Own> =
  | Values<Own>[Key & keyof Values<Own>]
  | (Own[Key] extends { kind: 'case' | 'dataset' | 'hours' | 'file' | 'shard' } ? string : never)
  | (Own[Key] extends { repeats: true } ? string[] : never);

type Arguments<Own extends Options> = { [Key in RequiredKeys<Own>]: Argument<Own, Key> } & {
  [Key in keyof Own]?: Argument<Own, Key>;
};

type ResultOf<Name extends StudyName> = ReturnType<
  Awaited<ReturnType<(typeof STUDIES)[Name]['load']>>['study']['summarise']
>;

export interface StudyOutcome<Result> {
  /** What the command prints with `--json`. */
  result: Result & Record<string, unknown>;
  verdict: Verdict;
  /** The command would exit with 1. */
  unsolved: boolean;
  commandLine?: string;
}

type StudyFunctions = {
  [Name in StudyName]: (
    options: Arguments<(typeof STUDIES)[Name]['command']['options']>,
    context?: WorkContext,
  ) => Promise<StudyOutcome<ResultOf<Name>>>;
};

async function runStudy(
  name: StudyName,
  options: object,
  context?: WorkContext,
): Promise<StudyOutcome<object>> {
  const { study, run, commandLine, close } = await runOnDisk(
    name,
    { ...options },
    {
      withContext: (size, work) =>
        context ? work(context) : withCrew((crew) => work({ crew, report: () => undefined }), size),
    },
  );
  try {
    const fields = Object.entries(study.json?.(run) ?? run.result);
    fields.push(['warnings', run.result.warnings ?? []]);
    return {
      result: Object.fromEntries(
        fields.map(([key, field]) => [key, typeof field?.next === 'function' ? [...field] : field]),
      ),
      verdict: study.verdict(run.result, run.basis.case),
      unsolved: study.isUnsolved?.(run.result) ?? false,
      commandLine,
    };
  } finally {
    close?.();
  }
}

/** The options are the command's, under the names of their flags in camel case. */
export const studies = Object.fromEntries(
  STUDY_NAMES.map((name) => [
    name,
    (options: object, context?: WorkContext) => runStudy(name, options, context),
  ]),
) as StudyFunctions;
