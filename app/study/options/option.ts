// An option is declared once, as data. Its flag, its validation, its form field, its line in a report and its part in
// resuming all come from that. The key is the flag's name: `voltageMargin` is `--voltage-margin`.
import type { Folder } from '../../formats/folder.ts';
import type { PointRow } from '../../formats/schedule/points.ts';
import type { InputFile } from '../../formats/tables/table.ts';
import type { Case } from '../../grid/case.ts';
import type { Dataset } from '../../grid/dataset.ts';
import type { Project } from '../../grid/project.ts';
import type { Shard } from '../../run/shards.ts';

interface Facts {
  /** For a form field and a report: `Voltage margin`. */
  label: string;
  /** For `--help` and a tooltip: a phrase in lower case, without the default. */
  help: string;
  /** The same in every host. A switch that is on by default has the flag `--no-NAME`. */
  default?: unknown;
  /** What a new form starts with, where that is not the default. The command line that repeats the run shows it. */
  suggested?: unknown;
  required?: boolean;
  /** An argument of the command, in place of a flag. */
  positional?: boolean;
  /** A form folds it away, and a report names it only where it is not at its default. */
  advanced?: boolean;
  /** A heading in `--help` and in a form. */
  group?: string;
  /** What stands for the value in `--help`, where the kind's own word will not do. */
  placeholder?: string;
  /** The keys of options without which, and with which, this one is refused. */
  needs?: string;
  conflicts?: string;
  /** It changes no result, only how the work is shared out or how it is written. Forms leave it out. */
  affects?: 'work' | 'outputs';
}

interface Bounds {
  min?: number;
  max?: number;
  unit?: string;
}

interface Words {
  words: readonly string[];
  /** How a form and a report word each choice. */
  labels?: Readonly<Record<string, string>>;
}

export type Option = Facts &
  (
    | { kind: 'switch' }
    | ({ kind: 'choice' } & Words)
    /** With `all`, that word stands for every one. */
    | ({ kind: 'choices'; all?: boolean } & Words)
    | ({ kind: 'whole' | 'number' } & Bounds)
    /** `0.95,1.05`. */
    | ({ kind: 'range' } & Bounds)
    /** `1,2,7`. Where each place has its own meaning, `ordered` keeps a repeated flag from adding to them. */
    | ({ kind: 'numbers'; ordered?: boolean } & Bounds)
    /** With `joins`, the values of a repeated flag are joined by commas. */
    | { kind: 'text'; joins?: boolean }
    /** The flag is repeated for each; `names` may also have commas between them. */
    | { kind: 'texts' | 'names' }
    /** `key=value`, repeated for each key. */
    | { kind: 'pairs'; keys?: readonly string[] }
    | { kind: 'shard' }
    /** A file or a bundled case, or in a workspace one of its cases. */
    | { kind: 'case'; or?: 'dataset' | 'folder' }
    /** `streamed` leaves a folder unread, for the study to read what it needs. With any of `caseWith` it is a case. */
    | { kind: 'dataset'; streamed?: boolean; caseWith?: readonly string[] }
    /** The CSV of restored hours, or in a workspace the run that restored them. */
    | { kind: 'hours' }
    /** A `labelled` file may be given as `label=path`. */
    | { kind: 'file'; purpose: FileKind; repeats?: boolean; labelled?: boolean }
    /** A folder of exports where `folder` is true, or where the option that it names has one of its values. */
    | {
        kind: 'output';
        extensions?: readonly string[];
        folder?: true | 'dataset' | { option: string; is: readonly string[] };
      }
  );

export type Options = Readonly<Record<string, Option>>;

/** Decides what a file dialog offers. */
export type FileKind = 'table' | 'schedule' | 'solutions' | 'outages' | 'projects' | 'case' | 'model';

/** Restored hours, wherever they are stored. */
export interface HoursInput {
  name: string;
  /** The projects that the hours were restored with. */
  projects?(): Project[];
  /** Refuses repeated hours. `read` refuses an hour that does not solve this case. */
  open(grid: Case): {
    ids: string[];
    warnings?: string[];
    read(positions?: readonly number[]): Iterable<PointRow>;
  };
}

interface KindValues {
  switch: boolean;
  whole: number;
  number: number;
  range: [low: number, high: number];
  numbers: number[];
  text: string;
  texts: string[];
  names: string[];
  pairs: Record<string, string>;
  shard: Shard;
  case: Case;
  dataset: Dataset;
  hours: HoursInput;
  file: InputFile;
  output: string;
}

type ValueOf<Own> = Own extends { kind: infer Kind; words: readonly (infer Word)[] }
  ? Kind extends 'choices'
    ? Word[]
    : Word
  : Own extends { repeats: true }
    ? (InputFile & { label?: string })[]
    : Own extends { streamed: true }
      ? Dataset | Folder | (Own extends { caseWith: object } ? Case : never)
      : Own extends { or: infer Other }
        ? Case | (Other extends 'dataset' ? Dataset : Folder)
        : Own extends { kind: infer Kind extends keyof KindValues }
          ? KindValues[Kind]
          : never;

type Certain = { default: unknown } | { required: true };

/** What a study is given: checked, with its defaults, and with its inputs read. */
export type Values<Own extends Options> = {
  -readonly [Key in keyof Own as Own[Key] extends Certain ? Key : never]: ValueOf<Own[Key]>;
} & { -readonly [Key in keyof Own as Own[Key] extends Certain ? never : Key]?: ValueOf<Own[Key]> };

/** Values by key, as a host holds them before it reads the inputs. */
export type Given = Record<string, unknown>;

/** The light half of a declaration, which is all that `--help` and a form load. */
export interface Command<Own extends Options = Options> {
  /** The command, and the library's function. */
  name: string;
  /** For a report and a page: `Check of a case`. */
  title: string;
  /** The heading in the list of commands. */
  group: string;
  /** A phrase in lower case, for that list. */
  summary: string;
  description?: string;
  options: Own;
}

const POWER_FACTOR = {
  kind: 'number',
  min: 0.1,
  max: 1,
  advanced: true,
  label: 'Power factor',
  help: "for a PyPSA network: the power factor at p_nom that gives its generators' reactive limits (default: 0.95)",
} as const satisfies Option;

type WithCaseOptions<Own> = Own extends { case: { kind: 'case' } }
  ? Own & { powerFactor: typeof POWER_FACTOR }
  : Own;

/** A command that takes a case also takes what may be assumed of one. */
export function defineCommand<const Own extends Options>(
  command: Command<Own>,
): Command<WithCaseOptions<Own>> {
  const options = {
    ...command.options,
    ...(command.options.case?.kind === 'case' && { powerFactor: POWER_FACTOR }),
  };
  return { ...command, options } as Command<WithCaseOptions<Own>>;
}

const INPUT_KINDS: Option['kind'][] = ['case', 'dataset', 'hours', 'file'];

export const isInput = ({ kind }: Option): boolean => INPUT_KINDS.includes(kind);

/** An input or a setting: one that decides the results, and so whether a run may resume. */
export const decidesResults = ({ kind, affects }: Option): boolean => kind !== 'output' && !affects;

export const isSetting = (option: Option): boolean => decidesResults(option) && !isInput(option);

export function flagOf(key: string, { kind, default: usual }: Option): string {
  const name = key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return kind === 'switch' && usual === true ? `--no-${name}` : `--${name}`;
}

export function inGroup<const Own extends Options>(group: string, options: Own): Own {
  return Object.fromEntries(
    Object.entries(options).map(([key, option]) => [key, { ...option, group }]),
  ) as Own;
}

/** The values of some of a study's options. */
export function pick<Own extends Options>(options: Own, values: NoInfer<Values<Own>>): Values<Own> {
  return Object.fromEntries(Object.entries(values).filter(([key]) => key in options)) as Values<Own>;
}
