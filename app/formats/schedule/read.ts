// Reads the tables of a production-cost run into a schedule, or tells how far each could be read.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import type { HourLabel, Schedule } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import type { InputFile } from '../tables/table.ts';
import { align, ownAlignment } from './align.ts';
import { type Aligned, assemble } from './assemble.ts';
import { balanceWarnings, checkTotal, type Totals } from './balance.ts';
import { openTable, type Shared, tableContext, type TableContext } from './context.ts';
import { certainDays } from './date-order.ts';
import { dcLinesOf, type Link, linkFinder, linkName, nameKey, unitFinder } from './elements.ts';
import { findLayout } from './layout.ts';
import { matchLoads, readLoadTable, spreadLoads, wholeLoad } from './loads.ts';
import {
  type Match,
  matchNames,
  readNameMap,
  refuseUnmatched,
  renamed,
  unitMatcher,
  withoutCopies,
} from './matching.ts';

import { readOutages } from './outages.ts';
import { readSeries } from './read-series.ts';
import {
  AmbiguityError,
  type ScheduleFiles,
  type SchedulePreview,
  type ScheduleReading,
  type TableKind,
  type TableReport,
} from './reading.ts';
import type { ElementName, Series, SeriesTable } from './series.ts';
import { dayOf, labelOf, noteGaps, readTimeAxis, type Surroundings, type TimeAxis } from './time-axis.ts';

export type { ScheduleFiles, SchedulePreview, ScheduleReading };

export async function readSchedule(
  grid: Case,
  files: ScheduleFiles,
  reading: ScheduleReading = {},
): Promise<Schedule> {
  const reader = new Reader(grid, reading);
  const read = await reader.read(files);
  if (!read || reader.errors.length > 0) throw reader.errors[0];
  return read.schedule;
}

/** Reads as far as it can. What is wrong with a table is in its report, and is not thrown. */
export async function previewSchedule(
  grid: Case,
  files: ScheduleFiles,
  reading: ScheduleReading = {},
): Promise<SchedulePreview> {
  const reader = new Reader(grid, reading);
  const read = await reader.read(files);
  const preview = {
    ready: reader.errors.length === 0,
    tables: reader.reports,
    warnings: reader.shared.warnings,
  };
  if (!read) return preview;
  const { generation, load } = read.totals;
  const hours = read.schedule.hours.map(({ id }) => id);
  return { ...preview, balance: { hours, generation, load: read.hasLoads ? load : null } };
}

/** A table whose cells have been read and whose names have been matched, as far as they could be. */
interface Parsed<Target> {
  context: TableContext;
  table: SeriesTable;
  matches?: Match<Series, Target>[];
}

class Reader {
  readonly shared: Shared;
  readonly reports: TableReport[] = [];
  readonly errors: InputError[] = [];

  constructor(grid: Case, reading: ScheduleReading) {
    this.shared = { grid, reading, names: new Map(), warnings: [] };
  }

  async read(
    files: ScheduleFiles,
  ): Promise<{ schedule: Schedule; totals: Totals; hasLoads: boolean } | undefined> {
    const { grid, reading, names, warnings } = this.shared;
    await this.#withFile('names', files.names, readNameMap);
    for (const [name, element] of Object.entries(reading.names ?? {})) names.set(nameKey(name), element);
    const dispatch = await this.#parse('dispatch', files.dispatch, readUnitTable, this.#matchUnits);
    const commitment = await this.#parse('commitment', files.commitment, readUnitTable, this.#matchUnits);
    const loads = await this.#parse('loads', files.loads, readLoadTable, matchLoads);
    const available = [];
    for (const file of files.available ?? [])
      available.push(await this.#parse('available', file, readUnitTable, this.#matchUnits));
    const flows = await this.#parse('flows', files.flows, readFlowTable, matchFlows);

    const days = [commitment, loads, flows, ...available].flatMap((other) =>
      other ? certainDays(other.table.moments) : [],
    );
    const study =
      dispatch &&
      this.#attempt(dispatch.context, () => readTimeAxis(dispatch.context, dispatch.table, { days }));
    if (!study) return undefined;
    const hours = study.steps.map((step) => labelOf(study, step));
    noteGaps(dispatch.context, study, hours);
    const studyDays = study.dated ? [...new Set(study.steps.map(({ start }) => dayOf(start)))] : [];
    const around: Surroundings = { days: studyDays, order: study.order };
    const aligned = <Target>(parsed?: Parsed<Target>): (Aligned<Target> & { axis: TimeAxis }) | undefined =>
      parsed &&
      this.#attempt(parsed.context, () => {
        const axis = readTimeAxis(parsed.context, parsed.table, around);
        const alignment = align(parsed.context, axis, study);
        return parsed.matches && { axis, alignment, matches: parsed.matches };
      });

    const loadTable = aligned(loads);
    const busLoads =
      loads &&
      loadTable &&
      this.#attempt(loads.context, () =>
        spreadLoads(loads.context, loadTable.matches, loadTable.alignment, hours),
      );
    const { listed, hour, survey } = assemble(grid, {
      hours,
      dispatch: { matches: dispatch.matches ?? [], alignment: ownAlignment(study) },
      isLong: dispatch.context.report.layout === 'long',
      commitment: aligned(commitment),
      available: available.flatMap((table) => aligned(table) ?? []),
      flows: aligned(flows),
      loads: busLoads,
      outages: await this.#withFile('outages', files.outages, (context, file) =>
        readOutages(context, file, study, around),
      ),
    });
    checkTotal(dispatch.context, dispatch.table, ownAlignment(study), hours);
    if (loads && loadTable) checkTotal(loads.context, loads.table, loadTable.alignment, hours);
    const totals = survey();
    if (loads && loadTable && busLoads)
      warnings.unshift(...balanceWarnings(loads.context, loadTable.axis, study, totals, hours));
    warnings.push(...totals.warnings);
    if (!files.loads) this.#attempt(dispatch.context, () => noteScaledLoads(dispatch.context, totals, hours));
    const schedule = { hours, stepHours: study.minutes / 60, listed, hour, warnings };
    return { schedule, totals, hasLoads: !files.loads || busLoads !== undefined };
  }

  async #parse<Target>(
    kind: TableKind,
    file: InputFile | undefined,
    read: (context: TableContext, file: InputFile) => Promise<SeriesTable>,
    match: (context: TableContext, table: SeriesTable) => Match<Series, Target>[],
  ): Promise<Parsed<Target> | undefined> {
    return this.#withFile(kind, file, async (context, given) => {
      const table = await read(context, given);
      return { context, table, matches: this.#attempt(context, () => match(context, table)) };
    });
  }

  /** Unknown names are an error, yet the rest is still read, for the preview's plot. */
  readonly #matchUnits = (
    context: TableContext,
    { series, moments }: SeriesTable,
  ): Match<Series, number>[] => {
    const finder = unitFinder(context.grid);
    const matcher = unitMatcher(
      context,
      finder,
      series.map(({ element }) => element),
    );
    const matches = matchNames(context, series, matcher);
    this.#attempt(context, () => {
      refuseUnmatched(context, 'unit', series);
      if (matches.length === 0) throw new InputError('the table names no unit', context.place());
    });
    const share = context.kind === 'dispatch' && series.find(({ measure }) => measure.basis === 'share');
    if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
    const byPlace = matches.find(({ item }) =>
      finder.isByPlace(renamed(context, item.element) ?? item.element),
    );
    if (byPlace)
      context.warn(
        `the case has no machine ids, so its units are counted in order at each bus: ${quote(byPlace.item.element.text)} is ${matcher.nameOf(byPlace.target)}`,
      );
    return withoutCopies(context, matches, moments.length, matcher.nameOf);
  };

  async #withFile<Result>(
    kind: TableKind,
    file: InputFile | undefined,
    read: (context: TableContext, file: InputFile) => Promise<Result>,
  ): Promise<Result | undefined> {
    if (!file) return undefined;
    const context = tableContext(this.shared, kind, file.name);
    this.reports.push(context.report);
    return read(context, file).catch((error) => this.#record(context, error));
  }

  #attempt<Result>(context: TableContext, step: () => Result): Result | undefined {
    try {
      return step();
    } catch (error) {
      return this.#record(context, error);
    }
  }

  #record({ report }: TableContext, error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    this.errors.push(error);
    report.error ??= error.message;
    if (error instanceof AmbiguityError) report.question ??= error.question;
  }
}

async function readNamedTable(
  context: TableContext,
  file: InputFile,
  find: (element: ElementName) => unknown[],
): Promise<SeriesTable> {
  const isElement = (text: string): boolean =>
    context.names.has(nameKey(text)) || find({ text, name: text }).length > 0;
  const table = await openTable(context, file, ({ head }) => findLayout(head, isElement) !== undefined);
  return readSeries(context, table, isElement);
}

const readUnitTable = (context: TableContext, file: InputFile): Promise<SeriesTable> =>
  readNamedTable(context, file, unitFinder(context.grid).find);

const readFlowTable = (context: TableContext, file: InputFile): Promise<SeriesTable> =>
  readNamedTable(context, file, linkFinder(context.grid));

/** Flows only add to what is known, so a name that matches nothing is no error. */
function matchFlows(context: TableContext, { series, moments }: SeriesTable): Match<Series, Link>[] {
  const { grid, report } = context;
  const nameOf = (link: Link): string => linkName(grid, link);
  const namesOf = (kind: Link['kind'], rows: unknown[]): string[] =>
    rows.map((_, row) => nameOf({ kind, row, sign: 1 }));
  const matches = matchNames(context, series, {
    nouns: ['branch', 'branches'],
    find: linkFinder(grid),
    nameOf,
    choices: () => [...namesOf('branch', grid.branches), ...namesOf('dc', dcLinesOf(grid))],
  });
  const share = matches.find(({ item }) => item.measure.basis === 'share')?.item;
  if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
  const unknown = report.unmatched.map(({ name }) => name);
  if (unknown.length > 0)
    context.warn(
      `${unknown.length} of its ${series.length} flows name no branch of the case, and are not used: ${nameSome('flow', 'flows', unknown)}`,
    );
  return withoutCopies(context, matches, moments.length, nameOf, ({ kind, row }) => `${kind} ${row}`);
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
