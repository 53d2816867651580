import { describeExit, type Fork } from '../jobs/fork.ts';
import { OUT_OF_MEMORY } from '../jobs/messages.ts';
import type { Electron } from './electron.ts';

export function forkUtilityProcess({ utilityProcess }: Electron): Fork {
  return (entry, events) => {
    const child = utilityProcess.fork(entry, [], { serviceName: 'GridMend job' });
    let fatalError: string | undefined;
    child.on('message', events.message);
    child.on(
      'error',
      (_type, location) =>
        (fatalError = `it met a fatal error (${location}), and most likely ${OUT_OF_MEMORY}`),
    );
    child.on('exit', (code) => events.exit(fatalError ?? describeExit(code, null, '')));
    return {
      get pid() {
        return child.pid;
      },
      send: (message) => child.postMessage(message),
      kill() {
        // Electron ignores a kill that comes before the process has spawned.
        if (!child.kill()) child.once('spawn', () => child.kill());
      },
    };
  };
}
