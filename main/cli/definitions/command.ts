import type { Command } from 'commander';
import { type Outcome, printOutcome } from '../output.ts';

export const CASE =
  'a MATPOWER, PSS/E, PowerModels, pandapower or OPFData file, or a name from `gridmend cases`';
export const DATASET = 'a dataset folder or a PGLearn folder';

/** `load` gives a function of the command's arguments and then its options. */
export function onRun(
  command: Command,
  load: () => Promise<(...args: never[]) => Outcome | Promise<Outcome>>,
): void {
  command
    .option('--json', 'print one JSON value')
    .option('--quiet', 'show no progress')
    .action(async (...args) => {
      const run = await load();
      await printOutcome(await run(...(args as never[])), command.opts().json === true);
    });
}
