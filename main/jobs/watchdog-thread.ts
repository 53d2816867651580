// The watchdog needs a thread of its own, since a busy solver would hear no closed channel.
import { workerData } from 'node:worker_threads';

const CHECK_EVERY_MS = 200;
const { hostPid, parentPid } = workerData as { hostPid: number; parentPid: number };

/** POSIX gives an orphan a new parent at once, even while the dead one lingers; Windows never does. */
function hostIsGone(): boolean {
  try {
    process.kill(hostPid, 0);
    return process.ppid !== parentPid;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

setInterval(() => {
  if (hostIsGone()) process.kill(process.pid, 'SIGKILL');
}, CHECK_EVERY_MS);
