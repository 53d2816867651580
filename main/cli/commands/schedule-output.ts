// What `schedule`, and `merge` of its shards, write and print.
import { existsSync } from 'node:fs';
import type { InputHash } from '../../../app/api/items.ts';
import { InputError } from '../../../app/base/errors.ts';
import { fileExtension } from '../../../app/formats/bytes/text.ts';
import { solvedCaseFiles } from '../../../app/formats/schedule-cases.ts';
import { pointsCsv } from '../../../app/formats/schedule/points.ts';
import type { Case } from '../../../app/grid/case.ts';
import { countOf, formatFixed, formatSeconds } from '../../../app/report/format.ts';
import {
  CAUSE_COLUMNS,
  countingSteps,
  scheduleVerdict,
  stepNoun,
} from '../../../app/report/schedule-verdict.ts';
import type { HourResult, RestoredHour, ScheduleSummary } from '../../../app/schedule/results.ts';
import type { Allowance } from '../../../app/schedule/schedule.ts';
import { movedElements, summariseSchedule } from '../../../app/schedule/summary.ts';
import { addToFolder, checkWritable, folderEntries, writeAtomically } from '../../files/atomic.ts';
import { facts, list, table, verdictText } from '../layout.ts';
import type { CASE_FORMATS } from '../options.ts';
import type { Outcome } from '../output.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';
import type { RunHeader } from '../run-log.ts';

export interface ScheduleHeader extends RunHeader {
  case: Case;
  allow: readonly Allowance[];
  stepHours: number;
  inputs: InputHash[];
  warnings: string[];
}

export interface ScheduleOutputOptions extends ReportOptions {
  out?: string;
  format?: 'csv' | (typeof CASE_FORMATS)[number];
}

const ROWS_SHOWN = 10;
const OWN_FILE = /^(hour_.*\.(raw|m)|hours\.csv|\.DS_Store)$/;

/** Lets long work fail before it starts. A folder may hold an earlier export, and nothing else. */
export function checkScheduleOutputs(options: ScheduleOutputOptions): void {
  const { out, format = 'csv' } = options;
  checkReportOutput(options);
  if (out === undefined) {
    if (options.format) throw new InputError('--format needs --out, to say where the files go');
    return;
  }
  if (format === 'csv') {
    if (!['', 'csv'].includes(fileExtension(out)))
      throw new InputError('the name must end in .csv; for a folder of solved cases, add --format raw or m', {
        file: out,
      });
    return checkWritable(out);
  }
  checkWritable(out, 'folder');
  const foreign = existsSync(out) ? folderEntries(out).find((name) => !OWN_FILE.test(name)) : undefined;
  if (foreign !== undefined)
    throw new InputError(`the folder holds "${foreign}", which is no solved hour; choose another`, {
      file: out,
    });
}

/** `hours` is read several times, and once more as the JSON is printed. */
export async function scheduleOutcome(
  header: ScheduleHeader,
  hours: Iterable<RestoredHour>,
  options: ScheduleOutputOptions,
): Promise<Outcome> {
  const results = (): Generator<HourResult> => each(hours, ({ result }) => result);
  const summary = summariseSchedule(header, results());
  const { case: grid, inputs, warnings } = header;
  const written = [
    saveHours(grid, hours, summary, options),
    await saveReport(options, inputs, { case: grid, schedule: summary, hours, warnings }),
  ];
  return {
    text: [...describe(summary, results()), written.join(' ').trim()],
    json: { ...summary, results: results() },
    warnings,
    unsolved: summary.feasible < summary.hours,
  };
}

function* each<Item, Part>(items: Iterable<Item>, partOf: (item: Item) => Part): Generator<Part> {
  for (const item of items) yield partOf(item);
}

function saveHours(
  grid: Case,
  hours: Iterable<RestoredHour>,
  { feasible, hours: total }: ScheduleSummary,
  { out, format = 'csv' }: ScheduleOutputOptions,
): string {
  if (out === undefined) return '';
  if (format !== 'csv') {
    addToFolder(out, solvedCaseFiles(grid, hours, format));
    const others =
      feasible < total ? ` Hours that are not feasible have none; hours.csv there says why.` : '';
    return `${countOf(feasible, 'solved case is', 'solved cases are')} in ${out}.${others}`;
  }
  const csv = pointsCsv(
    grid,
    movedElements(
      grid,
      each(hours, ({ point }) => point),
    ),
  );
  function* lines(): Generator<string> {
    yield csv.header;
    for (const { result, point } of hours) yield csv.row(result.scenario, result.status, point);
  }
  writeAtomically(out, lines());
  return `The hours are in ${out}.`;
}

function describe(summary: ScheduleSummary, results: Iterable<HourResult>): string[] {
  const { causes, violatedBefore, hours, feasible } = summary;
  const lapses: string[] = [];
  let only: HourResult | undefined;
  for (const result of results) {
    if (hours === 1) only = result;
    else if (result.status !== 'feasible') lapses.push(`${result.scenario}  ${result.verdict}`);
    if (lapses.length === Math.min(ROWS_SHOWN, hours - feasible)) break;
  }
  const cost = facts([['Time', `${formatSeconds(summary.secondsPerHour)} per hour`]]);
  if (only) {
    const moves = only.largestMoves.map(
      ({ name, fromMw, toMw }) => `${name}: ${formatFixed(fromMw, 1)} MW to ${formatFixed(toMw, 1)} MW`,
    );
    const before = only.before?.map(({ description }) => description) ?? ['The power flow diverges'];
    return [
      `${only.scenario}  ${only.verdict}`,
      list('Before, in a plain power flow:', before),
      list('Largest moves:', moves),
      cost,
    ];
  }
  const more = causes.length > ROWS_SHOWN ? `\nand ${causes.length - ROWS_SHOWN} more; --json lists all` : '';
  return [
    verdictText(scheduleVerdict(summary)),
    causes.length > 0 ? table(countingSteps(CAUSE_COLUMNS, summary), causes.slice(0, ROWS_SHOWN)) + more : '',
    list(
      'Before, in a plain power flow:',
      violatedBefore.map(({ title, hours }) => `${title}: ${countOf(hours, stepNoun(summary.stepHours))}`),
    ),
    list('Not feasible or failed:', lapses, hours - feasible),
    cost,
  ];
}
