// The results of a long command, kept on disk as they come. A stopped run resumes from them, its outputs are written
// from them, and a shard leaves them for `merge`.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { countOf } from '../../app/report/format.ts';
import type { Shard } from '../../app/run/generate/plan.ts';
import type { Sink } from '../../app/run/runner.ts';
import { sha256 } from '../files/disk.ts';
import type { Inputs } from '../files/inputs.ts';
import { Journal } from '../files/journal.ts';
import { VERSION } from '../version.ts';

/** What a run is. A command adds whatever else it needs to write its outputs from the entries. */
export interface RunHeader {
  command: 'schedule' | 'outages';
  /** The same for all shards of one run, and for no other. */
  fingerprint: string;
  shard?: Shard;
  /** The entries that this run or shard has when it is finished. */
  total: number;
  /** What an entry is, if not an hour. */
  item?: 'hour' | 'outage';
}

export const SHARD_EXTENSION = '.gmshard';

/** Of the release, the contents of the inputs read so far, and the settings that change a result. */
export function runFingerprint(inputs: Inputs, settings: unknown): string {
  return sha256(JSON.stringify([VERSION, inputs.hashes.map((input) => input.sha256), settings]));
}

/** The shard's own stretch of the items. */
export function shardOf<Item>(
  items: readonly Item[],
  shard: Shard | undefined,
  noun = 'hour',
): readonly Item[] {
  if (!shard) return items;
  const { index, of } = shard;
  if (!(index >= 1 && index <= of))
    throw new InputError(`there is no shard ${index}/${of}: shards are numbered from 1 to their count`);
  if (of > items.length)
    throw new InputError(`${countOf(items.length, `${noun} is`, `${noun}s are`)} too few for ${of} shards`);
  return items.slice(Math.floor(((index - 1) * items.length) / of), Math.floor((index * items.length) / of));
}

export class RunLog<Header extends RunHeader, Entry> implements Sink<Entry>, Iterable<Entry> {
  readonly header: Header;
  /** The entries that earlier runs left. */
  readonly held: number;
  private readonly journal: Journal<Header | [position: number, entry: Entry]>;
  private readonly temporaryFolder?: string;

  /** It lies beside `output`. A run without one has nowhere to be found again, and does not resume. */
  static open<Header extends RunHeader, Entry>(
    header: Header,
    output: string | undefined,
  ): RunLog<Header, Entry> {
    if (output === undefined) {
      if (header.shard) throw new InputError('--shard needs --out, which `merge` is then given');
      const folder = mkdtempSync(join(tmpdir(), 'gridmend-'));
      return new RunLog(join(folder, 'results'), header, folder);
    }
    const suffix = header.shard ? SHARD_EXTENSION : `.${header.fingerprint.slice(0, 12)}.partial`;
    return new RunLog(resolve(output) + suffix, header);
  }

  /** What a shard left beside this output, if it is a shard's. */
  static ofShard<Header extends RunHeader, Entry>(output: string): RunLog<Header, Entry> | undefined {
    const path = output.endsWith(SHARD_EXTENSION) ? output : resolve(output) + SHARD_EXTENSION;
    return existsSync(path) ? new RunLog(path) : undefined;
  }

  private constructor(path: string, wanted?: Header, temporaryFolder?: string) {
    this.journal = new Journal(path);
    this.temporaryFolder = temporaryFolder;
    const [stored] = this.journal as Iterable<Header | undefined>;
    const identity = (header?: Header): string => JSON.stringify([header?.fingerprint, header?.shard]);
    if (wanted && identity(stored) !== identity(wanted)) {
      this.journal.remove();
      this.journal.append(wanted);
    }
    const header = wanted ?? stored;
    if (!header)
      throw new InputError('this is not a shard that this release can read; run it again', { file: path });
    this.header = header;
    let held = 0;
    for (const entries = this[Symbol.iterator](); !entries.next().done;) held++;
    this.held = held;
  }

  write(entry: Entry, position: number): void {
    this.journal.append([position, entry]);
  }

  /** A run that was started twice at once has written some entries twice. */
  *[Symbol.iterator](): Generator<Entry> {
    let next = 0;
    for (const record of this.journal) {
      if (!Array.isArray(record) || record[0] !== next) continue;
      next++;
      yield record[1];
    }
  }

  /** Runs the work that fills the log, and tells the user of what was and what can be resumed. */
  async fill<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.held > 0) console.error(`Resuming after ${countOf(this.held, this.header.item ?? 'hour')}.`);
    const stop = (): void => {
      if (this.temporaryFolder) this.remove();
      else console.error('\nStopped. The same command carries on from here.');
      process.kill(process.pid, 'SIGINT');
    };
    process.once('SIGINT', stop);
    if (this.temporaryFolder) process.once('exit', () => this.remove());
    try {
      return await work();
    } finally {
      process.off('SIGINT', stop);
    }
  }

  /** Call once the outputs are written. The entries can be read until the process ends; a shard's stay. */
  release(): void {
    if (!this.header.shard) process.once('exit', () => this.remove());
  }

  private remove(): void {
    rmSync(this.temporaryFolder ?? this.journal.path, { recursive: true, force: true });
  }
}
