import { fork } from 'node:child_process';
import { OUT_OF_MEMORY } from './messages.ts';

export interface ProcessEvents {
  message(message: unknown): void;
  /** The process has ended or could not start. `cause` completes "stopped unexpectedly: ...". */
  exit(cause: string): void;
}

export interface ProcessHandle {
  readonly pid: number | undefined;
  /** Copies by structured clone. A message sent before the process listens waits for it. */
  send(message: object): void;
  /** Ends the process at once, even if it is still starting. `exit` must follow. */
  kill(): void;
}

/** How a host makes job processes. */
export type Fork = (entry: string, events: ProcessEvents) => ProcessHandle;

const KEPT_ERROR_CHARACTERS = 8000;
/** The exit code on Windows, where it may come signed. */
const CHROMIUM_OUT_OF_MEMORY = 0xe0000008;

export const forkChildProcess: Fork = (entry, events) => {
  const child = fork(entry, {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let errorOutput = '';
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    errorOutput = (errorOutput + text).slice(-KEPT_ERROR_CHARACTERS);
  });
  child.on('message', events.message);
  child.on('close', (code, signal) => events.exit(describeExit(code, signal, errorOutput)));
  child.on('error', (error) => {
    // Any other error is a message that did not reach a dying process, and its exit will say why.
    if (child.pid === undefined) events.exit(`it could not be started (${error.message})`);
  });
  return {
    pid: child.pid,
    send: (message) => child.connected && child.send(message),
    kill: () => child.kill('SIGKILL'),
  };
};

export function describeExit(code: number | null, signal: string | null, errorOutput: string): string {
  if (/out of memory/i.test(errorOutput) || (code ?? 0) >>> 0 === CHROMIUM_OUT_OF_MEMORY)
    return `it ${OUT_OF_MEMORY}`;
  if (signal === 'SIGKILL') return 'it was killed (SIGKILL), by a user or by the system for lack of memory';
  if (signal) return `it was ended by ${signal}`;
  const uncaught = errorOutput.match(/^\w*Error\b.*/m)?.[0];
  return `it exited with code ${code}${uncaught ? ` (${uncaught.trim()})` : ''}`;
}
