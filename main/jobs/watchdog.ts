import { Worker } from 'node:worker_threads';
import { entryPath } from '../entries.ts';

/** Ends this process soon after the one that started it has died, however busy this one is. */
export function endWithProcess(hostPid: number): void {
  new Worker(entryPath('watchdog-thread'), { workerData: { hostPid, parentPid: process.ppid } }).unref();
}
