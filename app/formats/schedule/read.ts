// Reads the tables of a production-cost run into a schedule, or tells how far each could be read.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import type { HourLabel, Schedule } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import type { InputFile } from '../tables/table.ts';
import { align, ownAlignment } from './align.ts';
import { assemble } from './assemble.ts';
import { settleAvailability } from './availability.ts';
import { balanceWarnings, checkTotal, type Totals } from './balance.ts';
import { nameUnread, type Shared, sharedContext, tableContext, type TableContext } from './context.ts';
import { certainDays } from './date-order.ts';
import { linkFinder, unitFinder } from './elements.ts';
import { type AlignedTable, type Feed, feedsOf, keyOf } from './feeds.ts';
import { matchFlows } from './flows.ts';
import { spreadLoads, wholeLoad } from './load-groups.ts';
import { matchLoads, readLoadTable } from './loads.ts';
import type { Match } from './matching.ts';
import { addGivenPairs, readNameMap, unusedPairs } from './name-map.ts';
import { readOutages } from './outages.ts';
import { withOwnTables } from './own-tables.ts';
import { readNamedTable } from './read-series.ts';
import {
  AmbiguityError,
  type NamePair,
  type ScheduleFiles,
  type SchedulePreview,
  type ScheduleReading,
  type TableKind,
  type TableReport,
} from './reading.ts';
import type { Series, SeriesTable } from './series.ts';
import {
  dayOf,
  joinedAxis,
  labelOf,
  noteGaps,
  readTimeAxis,
  type Surroundings,
  type TimeAxis,
} from './time-axis.ts';
import { matchUnits, type Plant } from './unit-names.ts';

export type { ScheduleFiles, SchedulePreview, ScheduleReading };

export async function readSchedule(
  grid: Case,
  files: Partial<ScheduleFiles>,
  reading: ScheduleReading = {},
): Promise<Schedule> {
  const reader = new Reader(grid, files, reading);
  const read = reader.read();
  if (!read || reader.errors.length > 0) throw reader.errors[0];
  return read.schedule;
}

const DOUBTS = [undefined, 'contradicted', 'guess', 'none'];

/** Reads as far as it can. What is wrong with a table is in its report, and is not thrown. */
export async function previewSchedule(
  grid: Case,
  files: Partial<ScheduleFiles>,
  reading: ScheduleReading = {},
): Promise<SchedulePreview> {
  const reader = new Reader(grid, files, reading);
  const read = reader.read();
  const { reports: tables, warnings } = reader.shared;
  const names = tables
    .flatMap(({ kind, file, matched, unmatched }) =>
      [...unmatched, ...matched].map((name): NamePair => ({ kind, file, ...name })),
    )
    .sort((first, second) => DOUBTS.indexOf(first.doubt) - DOUBTS.indexOf(second.doubt));
  const preview = { ready: reader.errors.length === 0, tables, names, warnings };
  if (!read) return preview;
  const { generation, load } = read.totals;
  const hours = read.schedule.hours.map(({ id }) => id);
  return { ...preview, balance: { hours, generation, load: read.hasLoads ? load : null } };
}

/** A table whose cells have been read and whose names have been matched, as far as they could be. */
interface Parsed<Target> {
  context: TableContext;
  table: SeriesTable;
  matches: Match<Series, Target>[];
  axis?: TimeAxis;
}

type Placed<Target> = Required<Parsed<Target>> & AlignedTable<Target>;

/** The hours of the dispatch, which are the study's. */
interface Study {
  axis: TimeAxis;
  hours: HourLabel[];
  around: Surroundings;
}

/** Files that share an element hold different hours of one table. */
function overlap<Target>(first: Parsed<Target>, second: Parsed<Target>): boolean {
  const keys = new Set(first.matches.map(({ target }) => keyOf(target)));
  return second.matches.some(({ target }) => keys.has(keyOf(target)));
}

class Reader {
  readonly shared: Shared;
  readonly errors: InputError[] = [];
  readonly #files: ScheduleFiles;

  constructor(grid: Case, files: Partial<ScheduleFiles>, reading: ScheduleReading) {
    this.shared = sharedContext(grid, reading);
    this.#files = withOwnTables(grid, files);
  }

  read(): { schedule: Schedule; totals: Totals; hasLoads: boolean } | undefined {
    const { grid, warnings } = this.shared;
    this.#eachFile('names', readNameMap);
    addGivenPairs(this.shared);
    const dispatch = this.#parseUnits('dispatch');
    const commitment = this.#parseUnits('commitment');
    const loads = this.#parse('loads', readLoadTable, matchLoads);
    const available = this.#parseUnits('available');
    const flows = this.#parse(
      'flows',
      (context, file) => readNamedTable(context, file, linkFinder(grid)),
      matchFlows,
    );
    const days = [...commitment, ...loads, ...flows, ...available].flatMap(({ table }) =>
      certainDays(table.moments),
    );
    const study = this.#studyOf(dispatch, days);
    if (!study) return undefined;

    const { hours, axis } = study;
    const [dispatched, loaded] = [this.#place(dispatch, study), this.#place(loads, study)];
    const outputs = this.#feeds(dispatched, study);
    const hasEveryLoad =
      loaded.length > 0 && this.shared.reports.every(({ kind, error }) => kind !== 'loads' || !error);
    const busLoads = hasEveryLoad
      ? this.#attempt(loaded[0].context, () => spreadLoads(loaded, hours))
      : undefined;
    const { listed, hour, survey } = assemble(grid, {
      hours,
      dispatch: outputs,
      commitment: commitment.length > 0 ? this.#feeds(this.#place(commitment, study), study) : undefined,
      available: this.#place(available, study).map((table) => {
        this.#attempt(table.context, () => settleAvailability(table, outputs, hours.length));
        return this.#feeds([table], study);
      }),
      flows: this.#feeds(this.#place(flows, study), study),
      loads: busLoads,
      outages: this.#eachFile('outages', (context, file) => readOutages(context, file, axis, study.around)),
    });
    for (const { context, table, alignment } of [...dispatched, ...loaded])
      checkTotal(context, table, alignment, hours);
    const totals = survey();
    if (busLoads)
      warnings.unshift(...balanceWarnings(loaded[0].context, loaded[0].axis, axis, totals, hours));
    warnings.push(...totals.warnings);
    const givesLoads = this.shared.reports.some(({ kind }) => kind === 'loads');
    if (!givesLoads)
      this.#attempt(dispatch[0].context, () => noteScaledLoads(dispatch[0].context, totals, hours));
    const unused = unusedPairs(this.shared);
    if (unused) warnings.push(`${unused}.`);
    warnings.push(...idleChoices(this.shared));
    nameUnread(this.shared);
    const schedule = { hours, stepHours: axis.minutes / 60, listed, hour, warnings };
    return { schedule, totals, hasLoads: !givesLoads || busLoads !== undefined };
  }

  /** The hours of the first file of the dispatch, and of those that continue it. */
  #studyOf(dispatch: Parsed<Plant>[], days: number[]): Study | undefined {
    const timed = dispatch.flatMap((part) => {
      const axis = this.#attempt(part.context, () => readTimeAxis(part.context, part.table, { days }));
      return axis ? Object.assign(part, { axis }) : [];
    });
    if (timed.length === 0 || timed.length < dispatch.length) return undefined;
    const [first, ...others] = timed;
    const sequels = others.filter((other) => overlap(first, other));
    const axis =
      sequels.length === 0 ? first.axis : this.#attempt(first.context, () => joinedAxis([first, ...sequels]));
    if (!axis) return undefined;
    const hours = axis.steps.map((step) => labelOf(axis, step));
    noteGaps(first.context, axis, hours);
    const studyDays = axis.dated ? [...new Set(axis.steps.map(({ start }) => dayOf(start)))] : [];
    return { axis, hours, around: { days: studyDays, order: axis.order } };
  }

  /** Finds the study's hours in each file of one table. */
  #place<Target>(parts: Parsed<Target>[], study: Study): Placed<Target>[] {
    const placed = parts.flatMap(
      (part) =>
        this.#attempt(part.context, () => {
          const axis = part.axis ?? readTimeAxis(part.context, part.table, study.around);
          const alignment = axis === study.axis ? ownAlignment(axis) : align(part.context, axis, study.axis);
          return { ...part, axis, alignment };
        }) ?? [],
    );
    return placed.filter((part) => {
      const sequels = placed.filter((other) => other !== part && overlap(part, other));
      return this.#attempt(part.context, () => {
        part.alignment.check((hour) => sequels.some(({ alignment }) => alignment.has(hour)));
        return true;
      });
    });
  }

  #feeds<Target>(tables: Placed<Target>[], { hours }: Study): Feed<Target>[] {
    const last = tables.at(-1);
    return (last && this.#attempt(last.context, () => feedsOf(tables, hours))) ?? [];
  }

  #parseUnits(kind: TableKind): Parsed<Plant>[] {
    return this.#parse(
      kind,
      (context, file) => readNamedTable(context, file, unitFinder(context.grid).find),
      (context, table) => matchUnits(context, table, (step) => this.#attempt(context, step)),
    );
  }

  #parse<Target>(
    kind: TableKind,
    read: (context: TableContext, file: InputFile) => SeriesTable,
    match: (context: TableContext, table: SeriesTable) => Match<Series, Target>[],
  ): Parsed<Target>[] {
    return this.#eachFile(kind, (context, file) => {
      const table = read(context, file);
      return { context, table, matches: this.#attempt(context, () => match(context, table)) ?? [] };
    });
  }

  #eachFile<Result>(kind: TableKind, read: (context: TableContext, file: InputFile) => Result): Result[] {
    const files = [this.#files[kind] ?? []].flat();
    return files
      .map((file) => {
        const context = tableContext(this.shared, kind, file.name, files.length > 1);
        return this.#attempt(context, () => read(context, file));
      })
      .filter((result) => result !== undefined);
  }

  #attempt<Result>({ report }: TableContext, step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.errors.push(error);
      report.error ??= error.message;
      if (error instanceof AmbiguityError) report.question ??= error.question;
      return undefined;
    }
  }
}

/** A choice that applies to nothing is most often a mistyped one. */
function idleChoices({ reading, reports, names }: Shared): string[] {
  const has = (kind: string, fits: (report: TableReport) => boolean): boolean =>
    reports.some((report) => report.kind === kind && fits(report));
  const sheets = Object.keys(reading.sheet ?? {})
    .filter((kind) => !has(kind, ({ sheet }) => sheet !== undefined))
    .map((kind) => `--sheet ${kind} is not used, as no workbook gives that table.`);
  const columns = Object.keys(reading.column ?? {})
    .filter((kind) => !has(kind, ({ layout }) => layout !== 'change table' && layout !== 'hours in rows'))
    .map((kind) => `--column ${kind} is not used, as that is not a long table.`);
  const absent = Object.keys(reading.names ?? {}).filter((name) => !names.get(nameKey(name))?.isUsed);
  const pairs =
    absent.length > 0
      ? [
          `Paired or left out, but in no table: ${nameSome(
            'name',
            'names',
            absent.map((name) => quote(name)),
          )}.`,
        ]
      : [];
  return [...sheets, ...columns, ...pairs];
}

function noteScaledLoads(context: TableContext, { generation }: Totals, hours: HourLabel[]): void {
  const negative = generation.findIndex((mw) => mw < 0);
  if (wholeLoad(context.grid).pd <= 0 || negative >= 0) {
    const reason =
      negative >= 0
        ? `the dispatch of hour ${hours[negative].id} is negative in all`
        : 'the case has no load';
    throw new InputError(`${reason}, so the loads cannot be scaled to it; give --loads`, context.place());
  }
  context.warnings.push(
    "No table gives the loads, so the case's are scaled to each hour's dispatch, at constant power factor.",
  );
}
