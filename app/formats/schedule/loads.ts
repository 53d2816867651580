// Loads by bus, area, zone or in total, spread over the case's buses.
import { InputError } from '../../base/errors.ts';
import { nameBuses, nameSome } from '../../base/wording.ts';
import type { Bus, Case } from '../../grid/case.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import { unpack } from '../bytes/unpack.ts';
import type { InputFile } from '../tables/table.ts';
import { type Alignment, ownAlignment } from './align.ts';
import { isChangeTable, readChangeTable } from './change-table.ts';
import { openTable, tableContext, type TableContext } from './context.ts';
import { nameIndex, nameKey } from './elements.ts';
import { headingWords, isTotal } from './headings.ts';
import { findLayout } from './layout.ts';
import { type Match, matchNames, refuseUnmatched, renamed, withoutCopies } from './matching.ts';
import { readSeries } from './read-series.ts';
import { AmbiguityError, type LoadGrouping, type ScheduleReading } from './reading.ts';
import type { ElementName, Series, SeriesTable } from './series.ts';
import { labelOf, readTimeAxis } from './time-axis.ts';

/** By bus row, in MW and MVAr. */
export interface BusLoads {
  pd: Float64Array;
  qd: Float64Array;
}

export interface LoadSeries {
  hours: HourLabel[];
  loads(index: number): BusLoads;
  warnings: string[];
}

/** Buses whose load is given as one number, with their load in the case. */
export interface LoadGroup {
  name: string;
  rows: number[];
  pd: number;
  qd: number;
}

const PARTS = ['area', 'zone', 'bus'] as const;
const PLURALS = { bus: 'buses', area: 'areas', zone: 'zones', total: 'total' };
const PREFIXES = { bus: /^(?:bus|node|pd|qd|b)$/, area: /^(?:area|region|a)$/, zone: /^(?:zone|z)$/ };
const FILLER = /^(?:load|loads|demand|total|system|mw|mvar|value|p|q|reactive|forecast|actual)$/;

/** A table of loads on its own hours. */
export async function readLoadSeries(
  grid: Case,
  file: InputFile,
  reading: ScheduleReading = {},
): Promise<LoadSeries> {
  const names = new Map(Object.entries(reading.names ?? {}).map(([name, to]) => [nameKey(name), to]));
  const context = tableContext({ grid, reading, names, warnings: [] }, 'loads', file.name);
  const table = await readLoadTable(context, file);
  const axis = readTimeAxis(context, table, { days: [] });
  const hours = axis.steps.map((step) => labelOf(axis, step));
  const loads = spreadLoads(context, matchLoads(context, table), ownAlignment(axis), hours);
  return { hours, loads, warnings: context.warnings };
}

export async function readLoadTable(context: TableContext, { name, bytes }: InputFile): Promise<SeriesTable> {
  const file = { name, bytes: unpack(bytes, name) };
  if (isChangeTable(file)) return readChangeTable(context, file);
  const finders = PARTS.map((part) => groupsOf(context.grid, part));
  const isElement = (text: string): boolean =>
    context.names.has(nameKey(text)) || finders.some(({ find }) => find({ text }).length > 0);
  const table = await openTable(context, file, ({ head }) => findLayout(head, isElement) !== undefined);
  return readSeries(context, table, isElement);
}

/** An isolated bus takes no share of a total. */
function groupOf({ buses }: Case, name: string, members: number[]): LoadGroup {
  const rows = members.length === 1 ? members : members.filter((row) => buses[row].type !== 'isolated');
  const sum = (quantity: 'pd' | 'qd'): number => rows.reduce((total, row) => total + buses[row][quantity], 0);
  return { name, rows, pd: sum('pd'), qd: sum('qd') };
}

export const wholeLoad = (grid: Case): LoadGroup => groupOf(grid, 'the whole load', [...grid.buses.keys()]);

function groupsOf(grid: Case, part: (typeof PARTS)[number]) {
  const numberOf = (bus: Bus): number => (part === 'bus' ? bus.id : bus[part]);
  const members = [...Map.groupBy(grid.buses.keys(), (row) => numberOf(grid.buses[row]))];
  const groups = new Map(members.map(([number, rows]) => [number, groupOf(grid, `${part} ${number}`, rows)]));
  const labelOfGroup = (number: number, [row]: number[]): string | undefined =>
    part === 'bus' ? grid.buses[row].name : grid[`${part}Names`]?.[number];
  const byName = nameIndex(members.map(([number, rows]) => [labelOfGroup(number, rows), number]));
  const find = ({ text, bus, kind }: ElementName): LoadGroup[] => {
    const stated = bus === undefined ? kind : 'bus';
    if (stated && stated !== part && PARTS.some((other) => other === stated)) return [];
    const words = headingWords((bus ?? text).replace(/^(\d+)\.0+$/, '$1')).filter(
      (word) => !FILLER.test(word),
    );
    if (words.length > 1 && PREFIXES[part].test(words[0])) words.shift();
    const named = [bus ?? text, words.join(' ')].map(byName).find(({ length }) => length > 0);
    const isNumber = words.length === 1 && groups.has(Number(words[0]));
    const numbers =
      isNumber && /^\d/.test(bus ?? text)
        ? [Number(words[0])]
        : (named ?? (isNumber ? [Number(words[0])] : []));
    return numbers.flatMap((number) => groups.get(number) ?? []);
  };
  const choices = members.flatMap(([number, rows]) =>
    [`${part} ${number}`, labelOfGroup(number, rows) ?? []].flat(),
  );
  return { part, find, choices, loaded: [...groups.values()].filter(({ pd }) => pd !== 0) };
}

const isWhole = ({ text }: ElementName): boolean =>
  headingWords(text).every((word) => FILLER.test(word) || /^(?:grand|sum|all|areas|pd|qd)$/.test(word));

export function matchLoads(context: TableContext, table: SeriesTable): Match<Series, LoadGroup>[] {
  const { grid, reading, report } = context;
  const kept = table.series.filter(({ element }) => renamed(context, element));
  const parts = kept.filter(({ element }) => !isWhole(renamed(context, element) ?? element));
  const plain = parts.filter(
    ({ element }) => !isTotal(element.text) || context.names.has(nameKey(element.text)),
  );
  const wholes = kept.filter((series) => !parts.includes(series));
  const inTotal = reading.loadsBy === 'total' || parts.length === 0;
  const series = inTotal ? (wholes.length > 0 ? wholes : plain) : plain.length > 0 ? plain : parts;
  const used = new Set(series);
  for (const other of table.series) if (!used.has(other)) report.ignored.push(other.element.text);
  if (series.length === 0) throw new InputError('every column of loads is left out', context.place());
  const share = series.find(({ measure }) => measure.basis === 'share');
  if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
  if (inTotal) {
    const target = wholeLoad(grid);
    report.elements = PLURALS.total;
    report.matched = series.map(({ element }) => ({ name: element.text, element: target.name }));
    const matches = series.map((item) => ({ item, target }));
    return wholes.length === 0
      ? matches
      : withoutCopies(
          context,
          matches,
          table.moments.length,
          ({ name }) => name,
          () => 0,
        );
  }
  const elements = series.flatMap(({ element }) => renamed(context, element) ?? []);
  const { part, find, choices, loaded } = chooseGrouping(context, elements);
  const nameOf = ({ name }: LoadGroup): string => name;
  const found = matchNames(context, series, {
    nouns: [part, PLURALS[part]],
    find,
    nameOf,
    choices: () => choices,
  });
  if (found.length === 0 && series.length === 1 && !reading.loadsBy)
    throw new AmbiguityError(
      `${quote(series[0].element.text)} is no bus, area or zone of the case`,
      [groupingOption('total')],
      context.place(series[0].line),
    );
  refuseUnmatched(context, part, series);
  // Several loads at a bus, told apart by their ids, add up.
  const hasIds = series.every(
    ({ element }) => element.bus !== undefined && (element.id ?? element.name) !== undefined,
  );
  const matches = hasIds ? found : withoutCopies(context, found, table.moments.length, nameOf, nameOf);
  const given = new Set(matches.map(({ target }) => target));
  const absent = loaded.filter((group) => !given.has(group)).map(({ name }) => name.slice(part.length + 1));
  if (absent.length > 0)
    context.warn(`it has nothing for ${nameSome(part, PLURALS[part], absent)}, where the case's load stays`);
  return matches;
}

const groupingOption = (loadsBy: LoadGrouping) => ({
  label: loadsBy === 'total' ? 'the whole load' : PLURALS[loadsBy],
  flag: `--loads-by ${loadsBy}`,
  reading: { loadsBy },
});

/** The grouping that knows most of the names. Among equals, one that they cover whole. */
function chooseGrouping(context: TableContext, elements: ElementName[]): ReturnType<typeof groupsOf> {
  const { grid, reading } = context;
  if (reading.loadsBy && reading.loadsBy !== 'total') {
    const grouping = groupsOf(grid, reading.loadsBy);
    const bare = (text: string): string => text.replace(/^(?:bus|node|area|region|zone)[ _-]*(?=\d)/i, '');
    return { ...grouping, find: ({ text, bus }) => grouping.find({ text: bare(bus ?? text) }) };
  }
  const scored = PARTS.map((part) => {
    const grouping = groupsOf(grid, part);
    const found = elements.flatMap((element) => grouping.find(element).slice(0, 1));
    const given = new Set(found);
    const score = 2 * found.length + Number(grouping.loaded.every((group) => given.has(group)));
    return { grouping, score, buses: found.map(({ rows }) => rows).join(';') };
  });
  const best = scored.filter(({ score }) => score === Math.max(...scored.map((other) => other.score)));
  if (best.every(({ buses }) => buses === best[0].buses)) return best[0].grouping;
  const parts = best.map(({ grouping }) => grouping.part);
  throw new AmbiguityError(
    `the ${nameSome(
      'name',
      'names',
      elements.map(({ text }) => quote(text)),
    )} could be ${parts.map((part) => PLURALS[part]).join(' or ')}`,
    parts.map(groupingOption),
    context.place(),
  );
}

export function caseLoads({ buses }: Case): BusLoads {
  const column = (quantity: 'pd' | 'qd'): Float64Array =>
    Float64Array.from(buses, (bus) => (bus.type === 'isolated' ? 0 : bus[quantity]));
  return { pd: column('pd'), qd: column('qd') };
}

/** Sets a group's load, at each bus's own power factor unless the MVAr are given. */
export function setLoad({ buses }: Case, loads: BusLoads, group: LoadGroup, mw: number, mvar = NaN): void {
  for (const row of group.rows) {
    const { pd, qd } = buses[row];
    const factor = group.pd === 0 ? 1 : mw / group.pd;
    loads.pd[row] = group.rows.length === 1 ? mw : pd * factor;
    const share = group.rows.length === 1 ? 1 : group.qd !== 0 ? qd / group.qd : pd / group.pd || 0;
    loads.qd[row] = Number.isNaN(mvar) ? qd * factor : mvar * share;
  }
}

/** Checks every hour now, and makes its loads when they are asked for. */
export function spreadLoads(
  context: TableContext,
  matches: Match<Series, LoadGroup>[],
  alignment: Alignment,
  hours: HourLabel[],
): (hour: number) => BusLoads {
  const { grid } = context;
  const groups = [...Map.groupBy(matches, ({ target }) => target)].map(([group, members]) => {
    const of = (quantity: string): Series[] =>
      members.map(({ item }) => item).filter((item) => item.quantity === quantity);
    return { group, active: of('value'), reactive: of('reactive') };
  });
  const sum = (series: Series[], hour: number, none: number): number =>
    series.length === 0 ? none : series.reduce((total, one) => total + alignment.value(one, hour), 0);
  const isolated = new Set<number>();
  for (const { group, active } of groups)
    hours.forEach(({ id }, hour) => {
      const mw = sum(active, hour, 0);
      const bus = grid.buses[group.rows[0]];
      if (mw !== 0 && bus?.type === 'isolated') isolated.add(bus.id);
      if (Number.isNaN(mw)) throw new InputError(`${group.name} has no load for hour ${id}`, context.place());
      if (mw !== 0 && group.pd === 0 && group.rows.length !== 1)
        throw new InputError(
          `${group.name} has no load in the case, so its ${mw} MW in hour ${id} cannot be shared out; give loads by bus`,
          context.place(),
        );
    });
  if (isolated.size > 0)
    context.warn(`the load at ${nameBuses([...isolated])} cannot be served, as the case has it isolated`);
  const base = caseLoads(grid);
  return (hour) => {
    const loads = { pd: base.pd.slice(), qd: base.qd.slice() };
    for (const { group, active, reactive } of groups)
      setLoad(grid, loads, group, sum(active, hour, group.pd), sum(reactive, hour, NaN));
    return loads;
  };
}
