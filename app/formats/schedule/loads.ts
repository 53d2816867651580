// Loads by bus, area, zone or in total, spread over the case's buses.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import type { HourLabel } from '../../schedule/schedule.ts';
import { quote } from '../bytes/text.ts';
import { unpack } from '../bytes/unpack.ts';
import { nameIndex } from '../../grid/element-lookup.ts';
import type { InputFile } from '../tables/table.ts';
import { ownAlignment } from './align.ts';
import { isChangeTable, readChangeTable } from './change-table.ts';
import { nameUnread, sharedContext, tableContext, type TableContext } from './context.ts';
import { headingWords, isTotal } from './headings.ts';
import { type BusLoads, type LoadGroup, loadGroups, spreadLoads, wholeLoad } from './load-groups.ts';
import { type Match, matchNames, refuseUnmatched, setAside, withoutCopies } from './matching.ts';
import { addGivenPairs, pairOf, renamed } from './name-map.ts';
import { readNamedTable } from './read-series.ts';
import { AmbiguityError, type LoadGrouping, NUMBER_MEANINGS, type ScheduleReading } from './reading.ts';
import type { ElementName, Series, SeriesTable } from './series.ts';
import { labelOf, readTimeAxis } from './time-axis.ts';

export interface LoadSeries {
  hours: HourLabel[];
  loads(index: number): BusLoads;
  warnings: string[];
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
  const context = tableContext(sharedContext(grid, reading), 'loads', file.name);
  addGivenPairs(context);
  const table = readLoadTable(context, file);
  const axis = readTimeAxis(context, table, { days: [] });
  const hours = axis.steps.map((step) => labelOf(axis, step));
  const loads = spreadLoads(
    [{ context, matches: matchLoads(context, table), alignment: ownAlignment(axis) }],
    hours,
  );
  nameUnread(context);
  return { hours, loads, warnings: context.warnings };
}

export function readLoadTable(context: TableContext, { name, bytes }: InputFile): SeriesTable {
  const file = { name, bytes: unpack(bytes, name) };
  if (isChangeTable(file)) return readChangeTable(context, file);
  const finders = PARTS.map((part) => groupsOf(context.grid, part));
  return readNamedTable(context, file, (element) => finders.flatMap(({ find }) => find(element)));
}

/** A text that is both a group's number and another's name is a number, unless `numbersAre` says otherwise. */
function groupsOf(grid: Case, part: (typeof PARTS)[number]) {
  const groups = loadGroups(grid, part);
  const labelOfGroup = (number: number, { loads: [first] }: LoadGroup): string | undefined =>
    part === 'bus' ? grid.buses[first.row].name : grid[`${part}Names`]?.[number];
  const byName = nameIndex([...groups].map(([number, group]) => [labelOfGroup(number, group), group]));
  const readings = ({ text, bus, kind }: ElementName): Record<'names' | 'numbers', LoadGroup[]> => {
    const stated = bus === undefined ? kind : 'bus';
    if (stated && stated !== part && PARTS.some((other) => other === stated))
      return { names: [], numbers: [] };
    const words = headingWords((bus ?? text).replace(/^(\d+)\.0+$/, '$1')).filter(
      (word) => !FILLER.test(word),
    );
    // GridMend's own tables go by number.
    const isOwn = /^[pq]d_\d+$/i.test(text);
    if (words.length > 1 && PREFIXES[part].test(words[0])) words.shift();
    const numbered = words.length === 1 ? groups.get(Number(words[0])) : undefined;
    const names = [bus ?? text, words.join(' ')].map(byName).find(({ length }) => length > 0) ?? [];
    return { names: isOwn ? [] : names, numbers: numbered ? [numbered] : [] };
  };
  const find = (element: ElementName, numbersAre?: ScheduleReading['numbersAre']): LoadGroup[] => {
    const { names, numbers } = readings(element);
    const prefersNumber = numbersAre ? numbersAre === 'numbers' : /^\d/.test(element.bus ?? element.text);
    return numbers.length > 0 && (prefersNumber || names.length === 0) ? numbers : names;
  };
  const choices = [...groups].flatMap(([number, group]) =>
    [group.name, labelOfGroup(number, group) ?? []].flat(),
  );
  return { part, readings, find, choices, loaded: [...groups.values()].filter(({ pd }) => pd !== 0) };
}

/** Where names look like numbers, the table shows which it holds if only one of the two fits all of it. */
function numbersAreOf(
  context: TableContext,
  { part, readings }: ReturnType<typeof groupsOf>,
  elements: ElementName[],
): ScheduleReading['numbersAre'] {
  if (context.reading.numbersAre) return context.reading.numbersAre;
  const each = elements.map((element) => ({ ...readings(element), element }));
  const torn = each.find(
    ({ names, numbers }) => names.length > 0 && numbers.length > 0 && !names.includes(numbers[0]),
  );
  if (!torn) return undefined;
  if (context.report.layout === 'change table') return 'numbers';
  const known = each.filter(({ names, numbers }) => names.length + numbers.length > 0);
  const fitting = NUMBER_MEANINGS.filter((meaning) => known.every((one) => one[meaning].length > 0));
  if (fitting.length === 1) return fitting[0];
  throw new AmbiguityError(
    `${quote(torn.element.text)} is the number of one ${part} and the name of another, ${torn.names[0].name}`,
    NUMBER_MEANINGS.map((numbersAre) => ({
      label: `the table has ${numbersAre}`,
      flag: `--numbers-are ${numbersAre}`,
      reading: { numbersAre },
    })),
    context.place(),
  );
}

const isWhole = ({ text }: ElementName): boolean =>
  headingWords(text).every((word) => FILLER.test(word) || /^(?:grand|sum|all|areas|pd|qd)$/.test(word));

export function matchLoads(context: TableContext, table: SeriesTable): Match<Series, LoadGroup>[] {
  const { grid, reading, report } = context;
  const kept = table.series.filter(({ element }) => renamed(context, element).length > 0);
  const parts = kept.filter(({ element }) => !isWhole(renamed(context, element)[0]));
  const plain = parts.filter(({ element }) => !isTotal(element.text) || pairOf(context, element.text));
  const wholes = kept.filter((series) => !parts.includes(series));
  const inTotal = reading.loadsBy === 'total' || parts.length === 0;
  const series = inTotal ? (wholes.length > 0 ? wholes : plain) : plain.length > 0 ? plain : parts;
  const used = new Set(series);
  for (const other of table.series) if (!used.has(other)) setAside(context, other.element.text);
  if (series.length === 0) throw new InputError('every column of loads is left out', context.place());
  const share = series.find(({ measure }) => measure.basis === 'share');
  if (share) throw new InputError(`${quote(share.element.text)} is not in MW`, context.place(share.line));
  if (inTotal) {
    const target = wholeLoad(grid);
    report.elements = PLURALS.total;
    report.matched = series.map(({ element }) => ({
      name: element.text,
      element: target.name,
      how: 'name',
      doubt: 'none',
    }));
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
  const elements = series.flatMap(({ element }) => renamed(context, element));
  const grouping = chooseGrouping(context, elements);
  const { part, find, readings, choices } = grouping;
  const numbersAre = numbersAreOf(context, grouping, elements);
  const nameOf = ({ name }: LoadGroup): string => name;
  const found = matchNames(context, series, {
    nouns: [part, PLURALS[part]],
    find: (element) => find(element, numbersAre),
    how: (element, group) => (readings(element).names.includes(group) ? 'name' : 'number'),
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
  return hasIds ? found : withoutCopies(context, found, table.moments.length, nameOf, nameOf);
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
    const stripped = ({ text, bus }: ElementName): ElementName => ({ text: bare(bus ?? text) });
    return {
      ...grouping,
      readings: (element) => grouping.readings(stripped(element)),
      find: (element, numbersAre) => grouping.find(stripped(element), numbersAre),
    };
  }
  const scored = PARTS.map((part) => {
    const grouping = groupsOf(grid, part);
    const found = elements.flatMap((element) => grouping.find(element).slice(0, 1));
    const given = new Set(found);
    const score = 2 * found.length + Number(grouping.loaded.every((group) => given.has(group)));
    return {
      grouping,
      score,
      buses: found.map(({ loads }) => loads.map(({ row, pd }) => `${row} ${pd}`)).join(';'),
    };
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
