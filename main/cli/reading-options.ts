// The flags that settle what tables of hours leave open. The readers' messages name them.
import { type Command, InvalidArgumentError, Option } from 'commander';
import { DATE_ORDERS, LOAD_GROUPINGS, type ScheduleReading } from '../../app/formats/schedule/reading.ts';
import * as option from './options.ts';

export type ReadingOptions = Omit<ScheduleReading, 'names'> & { ignore?: string[] };

export function addReadingOptions(command: Command, tables: readonly string[]): Command {
  /** `loads=Demand`, repeated for several tables. */
  const byTable = (text: string, earlier: Record<string, string> = {}): Record<string, string> => {
    const [, table, value] = /^(\w+)=(.+)$/.exec(text) ?? [];
    if ([...tables, 'names'].includes(table)) return { ...earlier, [table]: value };
    throw new InvalidArgumentError(`It is written as in loads=Demand; the tables are ${tables.join(', ')}.`);
  };
  return command
    .optionsGroup('Where tables of hours leave it open:')
    .addOption(option.choice('--date-order <order>', 'how to read dates such as 7/5/2020', DATE_ORDERS))
    .addOption(option.choices('--hour-ending <tables>', "tables whose times mark each hour's end", tables))
    .addOption(
      option.choices('--hour-beginning <tables>', "tables whose times mark each hour's start", tables),
    )
    .option('--start-date <yyyy-mm-dd>', 'the first day of tables that have hours but no dates')
    .option('--step-minutes <number>', 'the length of a numbered period', option.wholeNumber(1))
    .addOption(
      option.choice('--loads-by <what>', 'what the columns of the load table stand for', LOAD_GROUPINGS),
    )
    .addOption(new Option('--sheet <table=name>', 'the sheet of a workbook to read').argParser(byTable))
    .addOption(
      new Option('--column <table=heading>', 'the column of values in a long table').argParser(byTable),
    )
    .option('--ignore <name>', 'a name in the tables to leave out; may be repeated', option.repeated);
}

export function readingOf(options: ReadingOptions): ScheduleReading {
  const { dateOrder, hourEnding, hourBeginning, startDate, stepMinutes, loadsBy, unitsBy, sheet, column } =
    options;
  const names = Object.fromEntries(options.ignore?.map((name) => [name, null]) ?? []);
  return {
    dateOrder,
    hourEnding,
    hourBeginning,
    startDate,
    stepMinutes,
    loadsBy,
    unitsBy,
    sheet,
    column,
    names,
  };
}
