import type { Command } from 'commander';
import { FORMULATIONS } from '../../../app/opf/result.ts';
import * as option from '../options.ts';
import { CASE, onRun } from './command.ts';

export function addCaseCommands(program: Command): void {
  const cases = program.command('cases').description('list the bundled cases');
  onRun(cases, async () => (await import('../commands/info.ts')).cases);

  const info = program
    .command('info')
    .description('summarise a case')
    .argument('<case>', CASE)
    .addOption(option.costs());
  onRun(info, async () => (await import('../commands/info.ts')).info);

  const solve = program
    .command('solve')
    .description('solve an optimal power flow')
    .argument('<case>', CASE)
    .addOption(
      option.choice('--formulation <name>', 'exact, relaxed or approximate', FORMULATIONS).default('ac'),
    )
    .option('--out <file>', 'write the solution: .csv, .xlsx, .json, .m or .raw')
    .addOption(option.costs());
  onRun(solve, async () => (await import('../commands/solve.ts')).solve);
}
