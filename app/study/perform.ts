// How every host runs a study, stores its entries and resumes it.
import type { WorkContext } from '../base/crew.ts';
import { SolveError } from '../base/errors.ts';
import type { Sink } from '../run/runner.ts';
import type { Given, Options, Values } from './options/option.ts';
import type { Plan, Run, Study } from './study.ts';

/** Where a run keeps its entries: a log beside its output, a workspace, or memory. */
export interface EntryStore<Entry = unknown> extends Omit<Sink<Entry>, 'earlier'>, Iterable<Entry> {
  /** Resolves when all that was written can be read. */
  flush?(): Promise<void>;
}

export function entriesInMemory<Entry>(): EntryStore<Entry> {
  const entries: Entry[] = [];
  return { write: (entry) => void entries.push(entry), [Symbol.iterator]: () => entries.values() };
}

/** `values` are settled, with their inputs read. `open` gives the store, with what an earlier run of this plan left. */
export async function perform(
  study: Study,
  values: Given,
  context: WorkContext,
  open: (plan: Plan) => EntryStore | Promise<EntryStore> = entriesInMemory,
): Promise<Run> {
  const plan = await study.plan(values as Values<Options>, context);
  return carryOut(study, plan, await open(plan), context);
}

export async function carryOut(
  study: Study,
  plan: Plan,
  entries: EntryStore,
  context: WorkContext,
): Promise<Run> {
  const { basis, total = 1, item = 'result' } = plan;
  const { held = 0 } = entries;
  let count = held;
  const write: Sink<unknown>['write'] = (entry) => entries.write(entry, count++);
  if (held < total) await study.task(plan, { held, earlier: entries, write }, context);
  await entries.flush?.();
  if (count !== total && total !== Infinity)
    throw new SolveError(`The study ended with ${count} of its ${total} ${item}s, so nothing was written.`);
  return { basis, entries, result: study.summarise(basis, entries) };
}
