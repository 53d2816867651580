// The entries of a long run, kept on disk as they come. A stopped run resumes from them, its outputs are written from
// them, and a shard leaves them for `merge`.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { NO_RANGES } from '../../app/formats/schedule/hour-findings.ts';
import type { Case } from '../../app/grid/case.ts';
import type { Provenance } from '../../app/report/input.ts';
import type { Shard } from '../../app/run/shards.ts';
import type { EntryStore } from '../../app/study/perform.ts';
import { STUDY_NAMES, type StudyName } from '../../app/study/studies.ts';
import type { Basis } from '../../app/study/study.ts';
import { Journal } from '../files/journal.ts';

export const LOG_VERSION = 2;
export const SHARD_EXTENSION = '.gmshard';

/** The first record of a log. */
export interface RunHeader extends Pick<Provenance, 'inputs' | 'settings' | 'commandLine'> {
  version: typeof LOG_VERSION;
  command: StudyName;
  /** The same for all shards of one run, and for no other. */
  fingerprint: string;
  /** Only for a shard whose log is to be merged. */
  shard?: Shard;
  /** The entries that this run or shard has when it is finished. */
  total: number;
  /** What an entry is. */
  item: string;
  /** The keys of the options that were given. */
  chosen: string[];
  basis: Basis;
}

export class RunLog implements EntryStore {
  readonly header: RunHeader;
  readonly path: string;
  /** The entries that earlier runs left. */
  readonly held: number;
  private readonly journal: Journal<unknown>;

  /** It lies beside `output`, which the caller must own. What another run left under the same name is dropped. */
  static open(header: RunHeader, output: string): RunLog {
    const suffix = header.shard ? SHARD_EXTENSION : `.${header.fingerprint.slice(0, 12)}.partial`;
    const journal = new Journal(resolve(output) + suffix);
    const [stored] = journal as Iterable<RunHeader | undefined>;
    const identity = (own?: RunHeader): string =>
      JSON.stringify([own?.version, own?.fingerprint, own?.shard]);
    if (identity(stored) !== identity(header)) {
      journal.remove();
      journal.append(header);
    }
    return new RunLog(journal, header);
  }

  /** What a shard left beside this output, if it is a shard's. */
  static ofShard(output: string): RunLog | undefined {
    const path = output.endsWith(SHARD_EXTENSION) ? output : resolve(output) + SHARD_EXTENSION;
    if (!existsSync(path)) return undefined;
    const journal = new Journal(path);
    const [stored] = journal as Iterable<RunHeader | FirstHeader | undefined>;
    const header = stored && !('version' in stored) ? fromFirstVersion(stored) : stored;
    if (header?.version !== LOG_VERSION || !STUDY_NAMES.includes(header.command))
      throw new InputError('this is not a shard that this release can read; run it again', { file: path });
    return new RunLog(journal, header);
  }

  private constructor(journal: Journal<unknown>, header: RunHeader) {
    this.journal = journal;
    this.header = header;
    this.path = journal.path;
    let held = 0;
    for (const entries = this[Symbol.iterator](); !entries.next().done;) held++;
    this.held = held;
  }

  write(entry: unknown, position: number): void {
    this.journal.append([position, entry]);
  }

  /** A log of version 1 holds some records twice if its run was started twice at once. */
  *[Symbol.iterator](): Generator<unknown> {
    let next = 0;
    for (const record of this.journal.from(1)) {
      if (!Array.isArray(record) || record[0] !== next) continue;
      next++;
      yield record[1];
    }
  }

  /** A shard's log stays, for `merge`. Any other goes once its run is over, or if it holds nothing. */
  close(isOver: boolean): void {
    if (isOver ? !this.header.shard : this.journal.count <= 1) this.journal.remove();
  }
}

/** Version 1 had no number. A schedule's basis lay among these fields, and that of outages in `plan` and `intact`. */
type FirstHeader = Pick<RunHeader, 'command' | 'fingerprint' | 'shard' | 'total' | 'inputs'> & {
  item?: string;
  case: Case;
  warnings?: string[];
  plan?: Basis;
};

function fromFirstVersion({
  command,
  fingerprint,
  shard,
  total,
  item = 'hour',
  inputs,
  plan,
  ...rest
}: FirstHeader): RunHeader {
  if (command === 'schedule') rest.warnings?.push(`The shards are of an earlier release: ${NO_RANGES}`);
  const chosen = command === 'outages' && item === 'hour' ? ['from'] : [];
  return {
    version: LOG_VERSION,
    command,
    fingerprint,
    shard,
    total,
    item,
    inputs,
    chosen,
    basis: { ...rest, ...plan },
  };
}
