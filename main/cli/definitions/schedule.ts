import { type Command, Option } from 'commander';
import { UNIT_NUMBERINGS } from '../../../app/formats/schedule/reading.ts';
import { ALLOWANCES } from '../../../app/schedule/schedule.ts';
import * as option from '../options.ts';
import { addReadingOptions } from '../reading-options.ts';
import { CASE, onRun } from './command.ts';

const TABLES = ['dispatch', 'commitment', 'loads', 'available', 'flows', 'outages'];

export function addScheduleCommand(program: Command): void {
  const schedule = program
    .command('schedule')
    .summary("turn a DC tool's hourly dispatch into solved AC cases")
    .description(
      'For each hour, find the AC point within all limits that moves the fewest MW, or say why there is none. ' +
        'If a run with --out or --report is stopped, the same command resumes it.',
    )
    .argument('<case>', CASE)
    .addOption(option.choices('--allow <a,b>', 'what else may change', ALLOWANCES))
    .addOption(option.hours('restore only these'))
    .option('--out <path>', 'write every hour as .csv, or with --format a folder of solved cases')
    .addOption(option.caseFormat())
    .addOption(option.report())
    .option('--shard <i/n>', 'restore only part i of n, from 1; `merge` joins the parts', option.shard)
    .addOption(option.workers())
    .addOption(
      new Option('--model <file>', 'start each hour from the most similar one in this model').conflicts(
        'solve',
      ),
    )
    .option(
      '--solve <number>',
      'first train such a model on this many representative hours',
      option.wholeNumber(1),
    )
    .option('--save-model <file>', 'keep the model that --solve trains')
    .optionsGroup('Tables (.csv or .xlsx):')
    .requiredOption('--dispatch <file>', "MW by unit and hour; its hours are the study's")
    .option('--commitment <file>', 'on or off by unit and hour (default: off at 0 MW)')
    .option('--loads <file>', "by bus, area, zone or in total (default: the case's, scaled to the dispatch)")
    .option('--available <file>', 'MW that wind, sun and water could give; may be repeated', option.repeated)
    .option('--flows <file>', "the DC tool's branch flows, and the schedules of DC lines")
    .option('--outages <file>', 'branches or units out, by hour or from-to')
    .option('--names <file>', "a name in the tables, then the case's");
  addReadingOptions(schedule, TABLES)
    .addOption(
      option.choice('--units-by <what>', 'what a bare number means where it names a unit', UNIT_NUMBERINGS),
    )
    .optionsGroup('Options:');
  onRun(schedule, async () => (await import('../commands/schedule.ts')).schedule);
}
