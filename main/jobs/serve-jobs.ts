import type { Progress } from '../../app/base/crew.ts';
import type { JobContext, JobTable } from './job.ts';
import { type HostMessage, type JobMessage, type JobOutcome, toFailure } from './messages.ts';
import { throttled } from './progress.ts';
import { endWithProcess } from './watchdog.ts';

interface Channel {
  post(message: JobMessage): void;
  listen(receive: (message: HostMessage) => void): void;
}

/** What Electron adds to `process` in a utility process. */
interface ParentPort {
  postMessage(message: unknown): void;
  on(event: 'message', listener: (event: { data: HostMessage }) => void): void;
}

/** A process that a job has left larger than this is replaced, which returns its memory to the system. */
const REUSABLE_BYTES = 400 * 2 ** 20;

/** Makes this process a job process: it runs, one at a time, the jobs that its pool sends. */
export function serveJobs(table: JobTable): void {
  const channel = openChannel();
  // The host takes parts in the order in which they were sent.
  const untaken: (() => void)[] = [];
  const emit = (part: unknown): Promise<void> => {
    channel.post({ type: 'part', part });
    return new Promise((taken) => untaken.push(taken));
  };
  channel.listen((message) => {
    if (message.type === 'watch') endWithProcess(message.hostPid);
    else if (message.type === 'part-taken') untaken.shift()?.();
    else void runJob(table, message, channel, emit);
  });
}

async function runJob(
  table: JobTable,
  { kind, input }: { kind: string; input: unknown },
  channel: Channel,
  emit: JobContext<unknown>['emit'],
): Promise<void> {
  const finish = (outcome: JobOutcome, healthy: boolean): void =>
    channel.post({ ...outcome, reusable: healthy && process.memoryUsage.rss() < REUSABLE_BYTES });
  const report = throttled((progress: Progress) => channel.post({ type: 'progress', progress }));
  try {
    if (!Object.hasOwn(table, kind)) throw new Error(`There is no job named "${kind}".`);
    const output = await table[kind](input as never, { report, emit });
    finish({ type: 'done', output }, true);
  } catch (error) {
    const failure = toFailure(error);
    finish({ type: 'failed', failure }, failure.kind !== 'fault');
  }
}

function openChannel(): Channel {
  const { parentPort } = process as unknown as { parentPort?: ParentPort };
  if (parentPort) {
    return {
      post: (message) => parentPort.postMessage(message),
      listen: (receive) => parentPort.on('message', (event) => receive(event.data)),
    };
  }
  return {
    post: (message) => process.send?.(message),
    listen: (receive) => process.on('message', (message) => receive(message as HostMessage)),
  };
}
