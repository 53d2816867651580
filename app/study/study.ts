// One declaration for each study. docs/architecture.md says how to add one.
import type { WorkContext } from '../base/crew.ts';
import type { Case } from '../grid/case.ts';
import type { StoredDataset } from '../grid/dataset.ts';
import type { Report } from '../report/documents/model.ts';
import type { Provenance } from '../report/input.ts';
import type { Sink } from '../run/runner.ts';
import { withAssumptions } from './assumptions.ts';
import type { Command, Options, Values } from './options/option.ts';
import type { View } from './view.ts';

/** What is stored beside a run's entries, and all that is known of it when shards are merged. Plain data. */
export interface Basis {
  case: Case;
}

export interface Plan<Own extends Basis = Basis> {
  basis: Own;
  /** The entries that `task` will write: one if left out, and Infinity if that is not known. */
  total?: number;
  /** What an entry is: `hour`. A plan that says so is resumed if it stops. */
  item?: string;
}

/** What `--json` prints. Plain data. */
export interface Result {
  warnings?: string[];
}

export interface Run<OwnBasis extends Basis = Basis, Entry = unknown, OwnResult = Result> {
  basis: OwnBasis;
  /** In order. They are read from the store each time, so that memory stays flat. */
  entries: Iterable<Entry>;
  result: OwnResult;
}

/** Whole, or in pieces that are asked for one at a time. */
export type Contents = Uint8Array | string | Iterable<Uint8Array | string>;

/** A file, or the files of a folder, or with neither nothing to write. */
export interface Output {
  contents?: Contents;
  files?: Iterable<readonly [name: string, contents: Contents]>;
  /** The one of `files` that lists the others in a column `file`, if the study writes such a list itself. */
  index?: string;
  /** Its columns that hold only within one run. They are emptied for the files that an earlier run left. */
  ofOneRun?: string[];
  /** For an output whose `folder` is 'dataset'. The run's basis is the `GenerationRequest` that made it. */
  dataset?: StoredDataset;
  /** A sentence for the user: `The hours are in year.csv.` */
  said: string;
}

export interface Study<
  Own extends Options = Options,
  OwnPlan extends Plan = Plan,
  Entry = unknown,
  OwnResult extends object = Result,
  OwnRun = Run<OwnPlan['basis'], Entry, OwnResult>,
>
  extends Command<Own>, View<NoInfer<OwnResult>> {
  /** Reads the inputs, and refuses bad ones before any long work. */
  plan(values: Values<Own>, context: WorkContext): OwnPlan | Promise<OwnPlan>;
  /** Gives the sink each entry, in order, from the first that it does not hold. Entries are plain data. */
  task(plan: OwnPlan, sink: Sink<Entry>, context: WorkContext): void | Promise<void>;
  summarise(basis: OwnPlan['basis'], entries: Iterable<Entry>): OwnResult;
  /** Exit code 1. */
  isUnsolved?(result: OwnResult): boolean;
  /** For each option of kind `output` but the report, under its key. `values` holds the output options alone. */
  outputs?: {
    [Key in keyof Own]?: (
      run: OwnRun,
      name: string,
      values: Partial<Values<Own>>,
    ) => Output | Promise<Output>;
  };
  /** By default the verdict, the figures, the tables and the settings, as `plainDocument` sets them out. */
  document?(run: OwnRun, provenance: Provenance): Report;
  /** Paragraphs for the terminal. By default the verdict, the figures and the first rows of each table. */
  text?(run: OwnRun): string[];
  /** By default the result. A generator among its values is printed as an array, without being held. */
  json?(run: OwnRun): object;
}

export function defineStudy<Own extends Options, OwnPlan extends Plan, Entry, OwnResult extends object>(
  study: Study<Own, OwnPlan, Entry, OwnResult>,
): Study<Own, OwnPlan, Entry, OwnResult> {
  return withAssumptions(study as unknown as Study) as unknown as typeof study;
}

/** The entry of a study that has only one. */
export function onlyEntry<Entry>(entries: Iterable<Entry>): Entry {
  const [entry] = entries;
  return entry;
}
