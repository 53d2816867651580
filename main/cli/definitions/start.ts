import { type Command, Option } from 'commander';
import { EXAMPLE_STUDY } from '../../../app/run/compare/example.ts';
import { EXAMPLE_SCHEDULE } from '../../../app/run/schedule/example.ts';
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
    .addOption(
      new Option('--schedule', 'restore an example schedule, in place of the study').conflicts([
        'case',
        'count',
      ]),
    )
    .option(
      '--days <number>',
      `with --schedule: its length (default: ${EXAMPLE_SCHEDULE.days})`,
      option.wholeNumber(1),
    )
    .option(
      '--files <folder>',
      'with --schedule: also write its case and tables there, to try the commands on',
    )
    .option('--out <file>', 'with --schedule: write every hour as .csv')
    .addOption(option.report().default('gridmend-demo.html'))
    .addOption(option.workers());
  onRun(demo, async () => (await import('../commands/demo.ts')).demo);
}
