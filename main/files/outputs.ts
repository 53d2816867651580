// The rules of every output: it is not an input, one run owns it at a time, and it appears whole or not at all.
import { existsSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { checkWritable } from './atomic.ts';
import { isFolder, makeFolder, onDisk } from './disk.ts';

export interface Target {
  /** For messages: `--out`. */
  flag: string;
  path: string;
  /** A folder is added to, and a dataset's is replaced whole. */
  kind: 'file' | 'folder' | 'dataset';
}

/** What follows an output's name in the names of the drafts and logs that its runs make. */
const DRAFT = /^\.[0-9a-f]{8}\.draft(\.previous)?$/;
const PARTIAL = /^\.[0-9a-f]{12}(-\d+of\d+)?\.partial$/;

/** The same for every way of writing a path, whether or not it exists yet. */
export function canonical(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return isDevice(full) ? full : realpathSync.native(full);
  return full === dirname(full) ? full : join(canonical(dirname(full)), basename(full));
}

/** Windows and macOS usually take two names that differ in letter case for one file. */
export const identityOf = (path: string): string =>
  process.platform === 'linux' ? canonical(path) : canonical(path).toLowerCase();

/** Such as /dev/null, which any number of outputs and runs may share. */
const isDevice = (path: string): boolean => existsSync(path) && !statSync(path).isFile() && !isFolder(path);

export class Outputs {
  private readonly targets: Target[];
  private readonly unlocks: (() => void)[] = [];

  /** Lets long work fail before it starts. */
  constructor(targets: Target[]) {
    for (const { path, kind } of targets) checkWritable(path, kind === 'file' ? kind : 'folder');
    this.targets = targets.filter(({ path }) => !isDevice(path));
    for (const [first, second] of Map.groupBy(this.targets, ({ path }) => identityOf(path)).values())
      if (second)
        throw new InputError(`${first.flag} and ${second.flag} name the same file`, { file: second.path });
  }

  /** Call once the inputs have been read, and `release` afterwards whatever happens. */
  async claim(inputPaths: string[]): Promise<void> {
    this.refuseInputs(inputPaths);
    if (this.targets.length === 0) return;
    // A lock takes SQLite, which a command without outputs need not load.
    const { tryLock } = await import('./lock.ts');
    for (const { path } of this.targets) {
      const [folder, name] = [dirname(canonical(path)), basename(canonical(path))];
      onDisk(path, 'written', () => makeFolder(folder));
      const unlock = tryLock(join(folder, `.${name}.lock`));
      if (unlock) {
        this.unlocks.push(unlock);
        continue;
      }
      this.release();
      throw new InputError(
        'another run of GridMend is writing this; wait for it to end, or choose another name',
        { file: path },
      );
    }
  }

  refuseInputs(inputPaths: string[]): void {
    const inputs = inputPaths.filter((path) => existsSync(path)).map(identityOf);
    for (const { path, kind } of this.targets) {
      const target = identityOf(path);
      const isLost = (input: string): boolean =>
        input === target || (kind === 'dataset' && input.startsWith(target + sep));
      if (inputs.some(isLost))
        throw new InputError(
          `this ${inputs.includes(target) ? 'is' : 'holds'} an input of the command; choose another name for the output`,
          { file: path },
        );
    }
  }

  /** Once the outputs are written, what stopped runs left for them is of no more use. `kept` is this run's own log. */
  removeLeftovers(kept?: string): void {
    for (const { path } of this.targets) {
      const target = canonical(path);
      const leftovers = [
        ...beside(dirname(target), `.${basename(target)}`, DRAFT),
        ...beside(dirname(resolve(path)), basename(resolve(path)), PARTIAL),
      ];
      for (const leftover of leftovers)
        if (leftover !== kept) rmSync(leftover, { recursive: true, force: true });
    }
  }

  release(): void {
    for (const unlock of this.unlocks.splice(0)) unlock();
  }
}

function beside(folder: string, stem: string, ending: RegExp): string[] {
  return onDisk(folder, 'read', () => readdirSync(folder))
    .filter((name) => name.startsWith(stem) && ending.test(name.slice(stem.length)))
    .map((name) => join(folder, name));
}
