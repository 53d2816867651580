// What `outages`, and `merge` of its shards, write and print.
import type { InputHash } from '../../../app/api/items.ts';
import { InputError } from '../../../app/base/errors.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { fileExtension } from '../../../app/formats/bytes/text.ts';
import { HourPacker, type PackedHour } from '../../../app/outages/packed-hour.ts';
import type { OutagePlan } from '../../../app/outages/plan.ts';
import type { IntactResult, OutageStudy, ScheduleOutageStudy } from '../../../app/outages/results.ts';
import { HoursSummary, summariseOutages, type TimedResult } from '../../../app/outages/summary.ts';
import { describeViolation } from '../../../app/outages/verdict.ts';
import type { Column } from '../../../app/report/columns.ts';
import { formatCount, formatSeconds } from '../../../app/report/format.ts';
import { hoursCsv, outagesCsv, recurrencesCsv } from '../../../app/report/outage-csv.ts';
import * as tables from '../../../app/report/outage-tables.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { facts, list, table } from '../layout.ts';
import type { Outcome } from '../output.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';
import type { RunHeader } from '../run-log.ts';

export interface OutageHeader extends RunHeader {
  plan: OutagePlan;
  /** A run on one point has it, and its entries are outages. Those of any other are hours. */
  intact?: IntactResult;
  inputs: InputHash[];
}

export interface OutageOutputOptions extends ReportOptions {
  out?: string;
  summary?: string;
}

const ROWS_SHOWN = 10;

/** Lets long work fail before it starts. */
export function checkOutageOutputs(options: OutageOutputOptions): void {
  checkReportOutput(options);
  for (const file of [options.out, options.summary]) {
    if (file === undefined) continue;
    if (!['', 'csv'].includes(fileExtension(file)))
      throw new InputError('the name must end in .csv', { file });
    checkWritable(file);
  }
  if (options.out !== undefined && options.out === options.summary)
    throw new InputError('--out and --summary name the same file');
}

export async function outageOutcome(
  header: OutageHeader,
  entries: Iterable<unknown>,
  options: OutageOutputOptions,
): Promise<Outcome> {
  const { plan, intact } = header;
  const { out, summary } = options;
  const study = intact
    ? savePoint(summariseOutages(plan, intact, entries as Iterable<TimedResult>), options)
    : saveHours(plan, entries as Iterable<PackedHour>, options);
  const reported = await saveReport(options, header.inputs, { case: plan.case, outages: study });
  const { rating, slack, qLimits, voltageMargin } = plan.settings;
  const { warnings, ...json } = study;
  return {
    text: [
      study.verdict,
      ...('intact' in study ? describePoint(study) : describeHours(study)),
      list(
        'Set aside, and not run:',
        study.setAside.map(({ id, line, reason }) => `${id}${line ? ` (line ${line})` : ''}: ${reason}`),
      ),
      facts([
        [
          'Power flow',
          `rating ${rating.toUpperCase()}, ${slack} slack, reactive limits ${qLimits ? 'held' : 'ignored'}`,
        ],
        [
          'Voltage limits',
          voltageMargin
            ? `${voltageMargin} p.u. wider after an outage`
            : 'the normal ones; --voltage-margin widens them after an outage',
        ],
        ['Time', `${formatSeconds(study.secondsPerOutage)} per outage`],
      ]),
      [out && `The results are in ${out}.`, summary && `The summary is in ${summary}.`, reported]
        .filter(Boolean)
        .join(' '),
    ],
    json,
    warnings,
    unsolved:
      'intact' in study
        ? study.results.some(({ converged }) => !converged)
        : study.divergences.length + study.skippedHours.length > 0,
  };
}

/** Without a byte-order mark, Excel misreads all but ASCII. */
const markIfNeeded = (text: string): string => (/\P{ASCII}/u.test(text) ? '\ufeff' : '');
const saveCsv = (path: string, text: string): void => writeAtomically(path, markIfNeeded(text) + text);

function savePoint(study: OutageStudy, { out }: OutageOutputOptions): OutageStudy {
  if (out !== undefined) saveCsv(out, outagesCsv(study));
  return study;
}

function saveHours(
  plan: OutagePlan,
  hours: Iterable<PackedHour>,
  options: OutageOutputOptions,
): ScheduleOutageStudy {
  const [summary, packer, csv] = [new HoursSummary(plan), new HourPacker(plan), hoursCsv(plan.settings)];
  function* lines(): Generator<string> {
    yield markIfNeeded(plan.outages.map(({ id }) => id).join()) + csv.header;
    for (const packed of hours) {
      const hour = packer.unpack(packed);
      summary.add(hour);
      yield csv.rows(hour);
    }
  }
  if (options.out !== undefined) writeAtomically(options.out, lines());
  else for (const packed of hours) summary.add(packer.unpack(packed));
  const study = summary.study();
  if (options.summary !== undefined) saveCsv(options.summary, recurrencesCsv(study));
  return study;
}

function firstRows<Row>(heading: string, columns: Column<Row>[], rows: Row[]): string {
  if (rows.length === 0) return '';
  const more =
    rows.length > ROWS_SHOWN ? `\nand ${formatCount(rows.length - ROWS_SHOWN)} more; --json lists all` : '';
  return `${heading}\n${table(columns, rows.slice(0, ROWS_SHOWN))}${more}`;
}

function describePoint({ intact, results }: OutageStudy): string[] {
  const notable = Map.groupBy(tables.notableOutages(results), ({ converged, status }) =>
    converged ? status : 'diverged',
  );
  const columns = (...keys: string[]) =>
    tables.OUTAGE_COLUMNS.filter(({ key }) => ['outage', 'name', 'movedMw', 'shedMw', ...keys].includes(key));
  const unrepaired = results.flatMap(({ outage, repair }) =>
    repair?.status === 'failed' ? [`${outage}: ${repair.verdict}`] : [],
  );
  return [
    list('Violated before any outage:', intact.violations.map(describeViolation)),
    firstRows(
      'No solution, even on careful retries:',
      columns('unservedMw', 'lostGenMw'),
      notable.get('diverged') ?? [],
    ),
    firstRows(
      'Limits broken, worst first:',
      columns('newViolations', 'worst'),
      notable.get('violated') ?? [],
    ),
    firstRows('Splits:', columns('unservedMw', 'lostGenMw', 'worst'), notable.get('islanded') ?? []),
    list('Not repaired:', unrepaired),
  ];
}

const SKIPPED = {
  'not-feasible': 'Not feasible',
  failed: 'Failed to restore',
  diverged: 'Diverged before any outage',
};

function describeHours(study: ScheduleOutageStudy): string[] {
  const skipped = [...Map.groupBy(study.skippedHours, ({ reason }) => reason)].map(
    ([reason, hours]) =>
      `${SKIPPED[reason]}: ${nameSome(
        'hour',
        'hours',
        hours.map(({ scenario }) => scenario),
      )}`,
  );
  return [
    firstRows('No solution, even on careful retries:', tables.DIVERGENCE_COLUMNS, study.divergences),
    firstRows('Overloads:', tables.OVERLOAD_COLUMNS, study.overloads),
    firstRows('Voltages:', tables.VOLTAGE_COLUMNS, study.voltages),
    firstRows('Reserves:', tables.RESERVE_COLUMNS, study.reserves),
    firstRows('Splits:', tables.SPLIT_COLUMNS, study.splits),
    firstRows('Repairs:', tables.REPAIR_COLUMNS, study.repairs),
    list('Not screened:', skipped),
  ];
}
