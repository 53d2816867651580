// Carries out the command line, and ends with its exit code.
import { CommanderError } from 'commander';
import { InputError, SolveError } from '../../app/base/errors.ts';
import { explainLackOfMemory } from '../jobs/messages.ts';
import { endWithProcess } from '../jobs/watchdog.ts';
import { EXIT, printJson } from './output.ts';
import { createProgram } from './program.ts';

// The launcher passes on every signal but the one that kills it outright.
const launcher = Number(process.env.GRIDMEND_LAUNCHER_PID);
if (launcher) endWithProcess(launcher);
delete process.env.GRIDMEND_LAUNCHER_PID;

// A reader that has seen enough, such as `head`, is no reason to abandon the work.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);

try {
  await createProgram().parseAsync();
} catch (thrown) {
  const error = explainLackOfMemory(thrown);
  process.exitCode = exitCodeOf(error);
  if (process.exitCode !== EXIT.done) await explain(error as Error, process.exitCode === EXIT.fault);
}

function exitCodeOf(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
  if (error instanceof InputError) return EXIT.badInput;
  return error instanceof SolveError ? EXIT.unsolved : EXIT.fault;
}

async function explain(error: Error, isFault: boolean): Promise<void> {
  if (isFault) console.error(`This is a fault in GridMend, not in your input:\n${error.stack}`);
  else if (!(error instanceof CommanderError)) console.error(`error: ${error.message}`);
  const place = error instanceof InputError ? error.place : {};
  if (process.argv.includes('--json'))
    await printJson({ error: error.message.replace(/^error: /, ''), ...place });
}
