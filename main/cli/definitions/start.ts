import type { Command } from 'commander';
import { EXAMPLE_STUDY } from '../../../app/study/example.ts';
import * as option from '../options.ts';
import { CASE, onRun } from './command.ts';

export function addStartCommands(program: Command): void {
  program
    .command('open')
    .description('open the desktop app')
    .option('--browser', 'run it in the browser, and print its address')
    .option('--workspace <folder>', 'the folder of the workspace, or its .gridmend file')
    .option('--no-launch', 'only print the address; start no browser')
    .action(async (options) => (await import('../commands/open.ts')).open(options));
  program.helpCommand('help [command]', "show a command's options");

  const demo = program
    .command('demo')
    .description('run a whole study on a bundled case')
    .option('--case <case>', CASE, EXAMPLE_STUDY.caseName)
    .option('--count <number>', 'scenarios', option.wholeNumber(10), EXAMPLE_STUDY.generation.count)
    .addOption(option.report().default('gridmend-demo.html'))
    .addOption(option.workers());
  onRun(demo, async () => (await import('../commands/demo.ts')).demo);
}
