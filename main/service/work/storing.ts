// How a job stores its results as it goes. Only the main process writes to the workspace.
import type { EntryStore } from '../../../app/study/perform.ts';
import { encode } from '../../../native-data/encoding.ts';
import type { Contents } from '../../../native-data/items.ts';
import { sha256 } from '../../files/disk.ts';
import { VERSION } from '../../version.ts';
import type { Part } from '../publish.ts';
import type { JobScope, WorkScope } from './scope.ts';

/** Small enough that the main process stores a part in a few milliseconds. */
const PART_BYTES = 2 ** 20;
const PART_ROWS = 200;
/** The most work that a crash can cost. Each part waits for the disk, so quick rows are not sent one by one. */
const SEND_EVERY_MS = 200;

type RowPart = Extract<Part, { rows: unknown }>;
type RowOf<Type extends RowPart['type']> = Extract<RowPart, { type: Type }>['rows'][number];

/** Sends rows to the store in parts. A caller that awaits each row gets no more than a part ahead of the disk. */
export function rowSender<Type extends RowPart['type']>({ context }: WorkScope, type: Type) {
  let [rows, size]: [RowOf<Type>[], number] = [[], 0];
  let stored = Promise.resolve();
  const sendPart = (): void => {
    if (rows.length > 0) stored = context.emit({ type, rows } as Part);
    [rows, size] = [[], 0];
  };
  const timer = setInterval(sendPart, SEND_EVERY_MS);
  return {
    async send(row: RowOf<Type>, bytes = 0): Promise<void> {
      if (rows.push(row) < PART_ROWS && (size += bytes) < PART_BYTES) return;
      const earlier = stored;
      sendPart();
      await earlier;
    },
    /** Resolves when all that was sent is stored. */
    close(): Promise<void> {
      clearInterval(timer);
      sendPart();
      return stored;
    },
  };
}

/** Lends `work` such a sender. What was sent is stored even if `work` throws. */
export async function sendingRows<Type extends RowPart['type'], Result>(
  scope: WorkScope,
  type: Type,
  work: (send: (row: RowOf<Type>, bytes?: number) => Promise<void>) => Promise<Result>,
): Promise<Result> {
  const { send, close } = rowSender(scope, type);
  try {
    return await work(send);
  } finally {
    await close();
  }
}

/**
 * Begins the job's run, or goes on with the one that an earlier attempt began on the same inputs. Gives its id, under
 * which the rows stored so far can be read.
 */
export async function beginResumableRun(
  { store, context, jobId }: JobScope,
  inputs: unknown,
  contents: Partial<Contents> = {},
): Promise<number> {
  const fingerprint = fingerprintOf(inputs);
  await context.emit({ type: 'resumable-run', fingerprint, contents });
  return store.items.runOfJob(jobId, fingerprint) as number;
}

/** Entries that are kept only until the job is done, for it to resume from. */
export function checkpointStore<Entry>(scope: JobScope, fingerprint: string): Required<EntryStore<Entry>> {
  const { store, jobId } = scope;
  const saved = store.jobs.checkpoints<Entry>(jobId, fingerprint);
  const { send, close } = rowSender(scope, 'checkpoints');
  return {
    held: store.jobs.countCheckpoints(jobId, fingerprint),
    write(entry) {
      const value = encode(entry);
      return send({ fingerprint, value }, value.length);
    },
    flush: close,
    [Symbol.iterator]: () => saved[Symbol.iterator](),
  };
}

/** Work is resumed only on the same inputs and by the same release. */
export function fingerprintOf(inputs: unknown): string {
  return sha256(JSON.stringify([VERSION, inputs]));
}
