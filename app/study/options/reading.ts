// The options that settle what tables of hours leave open. The readers' messages name their flags.
import { InputError } from '../../base/errors.ts';
import {
  DATE_ORDERS,
  LOAD_GROUPINGS,
  NUMBER_MEANINGS,
  type ScheduleReading,
  type TableKind,
} from '../../formats/schedule/reading.ts';
import { type Given, inGroup, type Values } from './option.ts';

export const READING_GROUP = 'Where tables of hours leave it open';

export function readingOptions(tables: readonly TableKind[]) {
  const advanced = true;
  const keys = [...tables, 'names'];
  return inGroup(READING_GROUP, {
    dateOrder: {
      kind: 'choice',
      words: DATE_ORDERS,
      labels: { mdy: 'Month first', dmy: 'Day first' },
      advanced,
      label: 'Order of dates',
      help: 'how to read dates such as 7/5/2020',
    },
    hourEnding: {
      kind: 'choices',
      words: tables,
      placeholder: 'tables',
      advanced,
      label: 'Hour ending',
      help: "tables whose times mark each hour's end",
    },
    hourBeginning: {
      kind: 'choices',
      words: tables,
      placeholder: 'tables',
      advanced,
      label: 'Hour beginning',
      help: "tables whose times mark each hour's start",
    },
    startDate: {
      kind: 'text',
      placeholder: 'yyyy-mm-dd',
      advanced,
      label: 'First day',
      help: 'the first day of tables that have hours but no dates',
    },
    stepMinutes: {
      kind: 'whole',
      min: 1,
      unit: 'minutes',
      advanced,
      label: 'Length of a period',
      help: 'the length of a numbered period',
    },
    loadsBy: {
      kind: 'choice',
      words: LOAD_GROUPINGS,
      advanced,
      label: 'Loads are by',
      help: 'what the columns of the load table stand for',
    },
    numbersAre: {
      kind: 'choice',
      words: NUMBER_MEANINGS,
      advanced: true,
      label: "The load table's numbers are",
      help: 'for a case whose buses or areas have names that look like numbers',
    },
    sheet: {
      kind: 'pairs',
      keys,
      placeholder: 'table=name',
      advanced,
      label: 'Sheets',
      help: 'the sheet of a workbook to read',
    },
    column: {
      kind: 'pairs',
      keys,
      placeholder: 'table=heading',
      advanced,
      label: 'Columns',
      help: 'the column of values in a long table',
    },
    pair: {
      kind: 'pairs',
      placeholder: 'name=element',
      advanced,
      label: 'Names paired',
      help: "a name in the tables, and the case's name for it",
    },
    ignore: {
      kind: 'texts',
      placeholder: 'name',
      advanced,
      label: 'Names left out',
      help: 'a name in the tables to leave out',
    },
    leaveOut: {
      kind: 'texts',
      placeholder: 'file=name',
      advanced,
      label: 'Names left out of one table',
      help: 'a name to leave out of that file alone',
    },
  });
}

type ReadingValues = Values<ReturnType<typeof readingOptions>> & Omit<ScheduleReading, 'names' | 'leaveOut'>;

/** Each other field of a reading is the option of the same name. */
export function readingOf({ pair, ignore = [], leaveOut = [], ...values }: ReadingValues): ScheduleReading {
  const byFile: Record<string, string[]> = {};
  for (const entry of leaveOut) {
    const [, file, name] = /^(.*?\.\w+)=(.*)$/s.exec(entry) ?? [];
    if (file === undefined)
      throw new InputError(`--leave-out is written as file=name, and not as "${entry}"`);
    (byFile[file] ??= []).push(name);
  }
  const names = { ...pair, ...Object.fromEntries(ignore.map((name) => [name, null])) };
  return { ...values, names, leaveOut: byFile };
}

/** The reverse. */
export function readingSettings({ names = {}, leaveOut = {}, ...reading }: ScheduleReading): Given {
  const pairs = Object.entries(names);
  const settings = {
    ...reading,
    pair: Object.fromEntries(pairs.filter(([, element]) => element !== null)),
    ignore: pairs.flatMap(([name, element]) => (element === null ? [name] : [])),
    leaveOut: Object.entries(leaveOut).flatMap(([file, own]) => own.map((name) => `${file}=${name}`)),
  };
  // The round trip drops what is undefined, which an option does not take.
  return JSON.parse(JSON.stringify(settings));
}
