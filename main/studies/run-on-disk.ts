// Runs a declared study on files, for the command line and the library.
import type { WorkContext } from '../../app/base/crew.ts';
import { InputError, SolveError } from '../../app/base/errors.ts';
import type { Case } from '../../app/grid/case.ts';
import type { Shard } from '../../app/run/shards.ts';
import { isChosen, settle } from '../../app/study/options/check.ts';
import { commandLine, settingFacts, settingsOf } from '../../app/study/options/describe.ts';
import { type Given, isInput } from '../../app/study/options/option.ts';
import { entriesInMemory, type EntryStore, carryOut } from '../../app/study/perform.ts';
import { loadStudy, type StudyName } from '../../app/study/studies.ts';
import type { Plan, Run, Study } from '../../app/study/study.ts';
import { sha256 } from '../files/disk.ts';
import { Inputs } from '../files/inputs.ts';
import { Spool } from '../files/spool.ts';
import { VERSION } from '../version.ts';
import { readInputs } from './read-inputs.ts';
import { LOG_VERSION, type RunHeader, RunLog } from './run-log.ts';
import { StudyOutputs } from './study-outputs.ts';

export interface Host {
  /** Lends the work its threads, no more than fit in memory for a case of so many buses. */
  withContext<T>(
    crew: { workers?: number; buses?: number },
    work: (context: WorkContext) => Promise<T>,
  ): Promise<T>;
  /** The run is about to fill this log, from which it can be resumed. A host that ends the process calls `unlock` first. */
  onLog?(log: RunLog, unlock: () => void): void;
}

export interface Finished {
  study: Study;
  run: Run;
  /** Sentences that say where the outputs are. */
  said: string;
  commandLine?: string;
  /** For a study that can resume, the entries that earlier runs had left. */
  resumed?: number;
  /** The run's entries can be read until this is called. */
  close?(): void;
}

export async function runOnDisk(name: StudyName, given: Given, host: Host): Promise<Finished> {
  const study = await loadStudy(name);
  const values = settle(study.options, given);
  const outputs = new StudyOutputs(study, values);
  const inputs = new Inputs();
  const { read, named } = await readInputs(study.options, values, inputs);
  const grid = read.case as Case | undefined;
  const spool = new Spool<unknown>();
  let log: RunLog | undefined;
  const close = (isOver: boolean): void => {
    log?.close(isOver);
    spool.close();
    outputs.release();
  };

  async function work(context: WorkContext): Promise<Omit<Finished, 'close'>> {
    const plan = await study.plan(read as never, context);
    const header = headerOf(study, plan, named, inputs, outputs);
    const { commandLine } = header;
    const held = await outputs.heldAlready(plan.basis);
    if (held) return { study, commandLine, ...held };
    await outputs.claim(inputs.hashes.map((input) => input.name));
    if (plan.item && outputs.main !== undefined) log = RunLog.open(header, outputs.main);
    if (log) host.onLog?.(log, () => outputs.release());
    const store = log ?? (header.total > 1 ? entriesIn(spool) : entriesInMemory());
    const run = await carryOut(study, plan, store, context);
    // A dataset may have been read as the work went on.
    const said = await outputs.write(run, { ...header, inputs: inputs.hashes }, log?.path);
    return { study, commandLine, run, said, resumed: plan.item ? (log?.held ?? 0) : undefined };
  }

  try {
    const finished = await host.withContext(
      { workers: values.workers as number, buses: grid?.buses?.length },
      work,
    );
    return { ...finished, close: () => close(true) };
  } catch (error) {
    // What has no solution would have none if it were resumed.
    close(error instanceof SolveError);
    // A study knows its case by name, and the user by its file.
    const isOfCase = error instanceof InputError && grid && error.place.file === grid.name;
    throw isOfCase ? new InputError(error.reason, { ...error.place, file: named.case as string }) : error;
  }
}

function entriesIn(spool: Spool<unknown>): EntryStore {
  return { write: (entry) => spool.push(entry), [Symbol.iterator]: () => spool[Symbol.iterator]() };
}

function headerOf(
  study: Study,
  { basis, total = 1, item = 'result' }: Plan,
  named: Given,
  inputs: Inputs,
  outputs: StudyOutputs,
): RunHeader {
  const { name, options } = study;
  const chosen = Object.keys(options).filter((key) => isChosen(options[key], named[key]));
  // Inputs count by their contents and their roles, so that shards agree wherever their files lie.
  const { hashes } = inputs;
  const roles = chosen
    .filter((key) => isInput(options[key]))
    .map((key) => [key, [named[key]].flat().map((file) => hashes.findIndex((input) => input.name === file))]);
  // The shards of a dataset are merged from their folders, so each has a log of its own that it does not keep.
  const shard = outputs.dataset === undefined ? (named.shard as Shard | undefined) : undefined;
  const identity = [VERSION, name, hashes.map((input) => input.sha256), roles, settingsOf(options, named)];
  return {
    version: LOG_VERSION,
    command: name as StudyName,
    fingerprint: sha256(JSON.stringify([identity, shard ? null : named.shard])),
    shard,
    ...{ total, item, chosen, basis, inputs: hashes },
    settings: settingFacts(options, named),
    commandLine: commandLine(study, named),
  };
}
