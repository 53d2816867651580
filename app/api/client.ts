import type { Bridge } from './bridge.ts';
import { hasEnded, type Job, type JobResult } from './jobs.ts';
import type { Replies } from './replies.ts';
import { FailureError, valueOf } from './reply.ts';
import type { CallName, Request } from './requests.ts';

export interface Client {
  /** Throws a FailureError. */
  call<Name extends CallName>(name: Name, request: Request<Name>): Promise<Replies[Name]>;
  /** What the job made, or null if it was cancelled. Throws a FailureError if it failed. */
  finished(job: Job): Promise<JobResult | null>;
}

export function createClient(bridge: Pick<Bridge<never>, 'call' | 'subscribe'>): Client {
  // The round trip through JSON strips Vue's proxies, which cannot cross to Electron's preload.
  const call: Client['call'] = async (name, request) =>
    valueOf(await bridge.call(name, JSON.parse(JSON.stringify(request))));

  const ended = (id: number): Promise<Job> =>
    new Promise((resolve, reject) => {
      const consider = (job: Job): void => {
        if (job.id !== id || !hasEnded(job)) return;
        unsubscribe();
        resolve(job);
      };
      const catchUp = (): void => void call('jobs.list', {}).then((jobs) => jobs.forEach(consider), reject);
      const unsubscribe = bridge.subscribe((event) => {
        if (event.type === 'job') consider(event.job);
        if (event.type === 'connection' && event.connected) catchUp();
      });
      catchUp();
    });

  return {
    call,
    async finished({ id }) {
      const { failure, result } = await ended(id);
      if (failure) throw new FailureError(failure);
      return result;
    },
  };
}
