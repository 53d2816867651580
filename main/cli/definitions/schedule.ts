import { type Command, InvalidArgumentError, Option } from 'commander';
import { DATE_ORDERS, LOAD_GROUPINGS, UNIT_NUMBERINGS } from '../../../app/formats/schedule/reading.ts';
import { ALLOWANCES } from '../../../app/schedule/schedule.ts';
import * as option from '../options.ts';
import { CASE, onRun } from './command.ts';

const TABLES = ['dispatch', 'commitment', 'loads', 'available', 'flows', 'outages'];

/** `loads=Demand`, repeated for several tables. */
function byTable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, table, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
  if ([...TABLES, 'names'].includes(table)) return { ...earlier, [table]: value };
  throw new InvalidArgumentError(`It is written as in loads=Demand; the tables are ${TABLES.join(', ')}.`);
}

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
    .optionsGroup('Tables (.csv or .xlsx):')
    .requiredOption('--dispatch <file>', "MW by unit and hour; its hours are the study's")
    .option('--commitment <file>', 'on or off by unit and hour (default: off at 0 MW)')
    .option('--loads <file>', "by bus, area, zone or in total (default: the case's, scaled to the dispatch)")
    .option('--available <file>', 'MW that wind, sun and water could give; may be repeated', option.repeated)
    .option('--flows <file>', "the DC tool's branch flows, and the schedules of DC lines")
    .option('--outages <file>', 'branches or units out, by hour or from-to')
    .option('--names <file>', "a name in the tables, then the case's")
    .optionsGroup('Where the tables leave it open:')
    .addOption(option.choice('--date-order <order>', 'how to read dates such as 7/5/2020', DATE_ORDERS))
    .addOption(option.choices('--hour-ending <tables>', "tables whose times mark each hour's end", TABLES))
    .addOption(
      option.choices('--hour-beginning <tables>', "tables whose times mark each hour's start", TABLES),
    )
    .option('--start-date <yyyy-mm-dd>', 'the first day of tables that have hours but no dates')
    .option('--step-minutes <number>', 'the length of a numbered period', option.wholeNumber(1))
    .addOption(
      option.choice('--loads-by <what>', 'what the columns of the load table stand for', LOAD_GROUPINGS),
    )
    .addOption(
      option.choice('--units-by <what>', 'what a bare number means where it names a unit', UNIT_NUMBERINGS),
    )
    .addOption(new Option('--sheet <table=name>', 'the sheet of a workbook to read').argParser(byTable))
    .addOption(
      new Option('--column <table=heading>', 'the column of values in a long table').argParser(byTable),
    )
    .option('--ignore <name>', 'a name in the tables to leave out; may be repeated', option.repeated)
    .optionsGroup('Options:');
  onRun(schedule, async () => (await import('../commands/schedule.ts')).schedule);
}
