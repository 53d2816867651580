// Walks a table of any layout once, and keeps its values by element and step.
import { InputError } from '../../base/errors.ts';
import { fileStem, quote } from '../bytes/text.ts';
import { nameKey } from '../../grid/element-lookup.ts';
import { looksNumeric } from '../tables/numbers.ts';
import { Collector, type Source } from './collector.ts';
import type { InputFile, OpenTable } from '../tables/table.ts';
import { openTable, type TableContext, useColumns } from './context.ts';
import { CHARGING_WORDS, headingWords, isStateWord, splitMeasure, VALUE_WORDS } from './headings.ts';
import { areRestoredHours, type Column, findLayout, type IsElement, type Layout, mostly } from './layout.ts';
import { findDate } from './moments.ts';
import { pairOf } from './name-map.ts';
import { AmbiguityError, type TableKind } from './reading.ts';
import type { ElementName, Quantity, Series, SeriesTable } from './series.ts';

/** The columns that each kind takes from a table in GridMend's own wide layout. */
const OWN_COLUMNS: Partial<Record<TableKind, Record<string, Quantity>>> = {
  dispatch: { pg: 'value', on: 'status' },
  commitment: { on: 'value' },
  loads: { pd: 'value', qd: 'reactive' },
  available: { pg: 'value' },
  flows: { pf: 'value' },
};

/** The table of a file, whose names `find` looks up in the case. */
export function readNamedTable(
  context: TableContext,
  file: InputFile,
  find: (element: ElementName) => unknown[],
): SeriesTable {
  const isElement = (text: string): boolean =>
    pairOf(context, text) !== undefined || find({ text, name: text }).length > 0;
  const table = openTable(context, file, ({ head }) => findLayout(head, isElement) !== undefined);
  return readSeries(context, table, isElement);
}

export function readSeries(context: TableContext, table: OpenTable, isElement: IsElement): SeriesTable {
  const layout = findLayout(table.head, isElement);
  if (!layout)
    throw new InputError(
      'no header with times was found; head a column Time, Date, Hour or Period, or head the hours HE01, HE02 and so on',
      context.place(table.head[0].line),
    );
  context.report.layout = layout.shape;
  const collector = new Collector(context, table, layout, sourcesOf(context, layout));
  for (const row of table.rows) if (row.line > layout.header.line) collector.add(row);
  const titles = layout.titles.filter(
    (title) => !/export|print|creat|generated|saved|updated|\brun (?:on|at|date)/i.test(title),
  );
  const { groups, moments } = collector.finish();
  const series = chosenSeries(context, groups);
  return { series, moments, titleDate: titles.map(findDate).find(Boolean)?.date };
}

function sourcesOf(context: TableContext, layout: Layout): Source[] {
  const { kind } = context;
  const { shape, columns, times, keys } = layout;
  const sources = ((): Source[] => {
    if (shape === 'hours in columns')
      return columns.filter(({ moment }) => moment).map((column) => measured(column, 'value'));
    if (shape === 'hours in rows')
      return columns.flatMap((column) => elementSource(column, kind, areRestoredHours(columns)));
    const value = valueColumn(context, layout);
    if (!value && kind !== 'outages' && kind !== 'commitment') return [];
    const second = kind === 'dispatch' ? 'status' : kind === 'loads' ? 'reactive' : undefined;
    const beside = second && columns.find(({ role }) => role === second);
    const first: Source = value ? measured(value, 'value') : { heading: '', quantity: 'value' };
    const charging =
      kind === 'dispatch' && !isNet(first.heading)
        ? columns.filter((column) => column !== value && isCharging(column.heading))
        : [];
    return [
      first,
      ...(beside ? [measured(beside, second)] : []),
      ...charging.slice(0, 1).map((column) => measured(column, 'charging')),
    ];
  })();
  if (sources.length === 0)
    throw new InputError('the table has no column of values', context.place(layout.header.line));
  const describing = ['property', 'measure', ...(keys.length > 0 ? ['type'] : [])].map((wanted) =>
    columns.find(({ role }) => role === wanted),
  );
  useColumns(context, columns, [...sources, ...times, ...keys, ...describing]);
  return sources;
}

const wordsIn = (heading: string): string => headingWords(splitMeasure(heading).name).join(' ');
const isCharging = (heading: string): boolean => CHARGING_WORDS.test(wordsIn(heading));
/** Its charging is already taken off. */
const isNet = (heading: string): boolean => /^net\b/.test(wordsIn(heading));

/** Of `Dispatch` and `Dispatch DA`, the second is a variety of the first. */
const plainest = <Item>(items: Item[], words: (item: Item) => string): Item[] =>
  items.filter((item) => !items.some((other) => words(item).startsWith(`${words(other)} `)));

const measured = (column: Column, quantity: Quantity): Source => ({
  ...{ ...column, quantity },
  measure: splitMeasure(column.heading).measure,
});

/** In a table of restored hours, which `isOurs`, no other heading names an element. */
function elementSource(column: Column, kind: TableKind, isOurs: boolean): Source[] {
  if ((column.role && column.role !== 'reactive') || column.heading === '') return [];
  const { name, reactive } = splitMeasure(column.heading);
  const own = /^(vm|va|p[dgft]|q[dgft]|on|bs|tap|closed|lmp)_\d+$/i.exec(name)?.[1].toLowerCase();
  if (isOurs && !own) return [];
  const quantity = own ? OWN_COLUMNS[kind]?.[own] : reactive || column.role ? 'reactive' : 'value';
  if (!quantity || (quantity === 'reactive' && kind !== 'loads')) return [];
  const text = name || column.heading;
  return [{ ...measured(column, quantity), element: { text, name: text } }];
}

/** PLEXOS puts several properties in one table, and names each row's in a column. */
function chosenSeries(context: TableContext, groups: { property: string; series: Series[] }[]): Series[] {
  const { kind, report, usage, isPart } = context;
  const properties = [...new Set(groups.map(({ property }) => property))];
  const chosen = chooseProperty(context, properties);
  const asCharging = (series: Series[]): Series[] =>
    series.flatMap((one) => (one.quantity === 'value' ? { ...one, quantity: 'charging' as const } : []));
  const own = groups.flatMap(({ property, series }) => (property === chosen ? series : []));
  const isAllCharging =
    isCharging(chosen) ||
    (isPart && /(?:^|[^a-z])(?:charg(?:e|ing)|pump.?load|p_store)$/i.test(fileStem(report.file)));
  const generating = new Set(own.map(({ element }) => nameKey(element.text)));
  // A battery's charging is its Load, and so is a region's demand.
  const charging = groups.filter(
    ({ property, series: [{ element }] }) =>
      kind === 'dispatch' &&
      property !== chosen &&
      !isNet(chosen) &&
      (isCharging(property) || (wordsIn(property) === 'load' && generating.has(nameKey(element.text)))),
  );
  for (const property of [chosen, ...charging.map((group) => group.property)])
    usage.use('property', property);
  for (const property of properties) {
    usage.meet('property', property);
    if (property !== chosen && !charging.some((group) => group.property === property))
      report.ignored.push(property);
  }
  return [
    ...(kind === 'dispatch' && isAllCharging ? asCharging(own) : own),
    ...asCharging(charging.flatMap(({ series }) => series)),
  ];
}

function chooseProperty(context: TableContext, properties: string[]): string {
  const { kind, reading, isPart } = context;
  const fitting = plainest(
    properties.filter(
      (property) => VALUE_WORDS[kind].test(wordsIn(property)) && !/cost|price/i.test(property),
    ),
    wordsIn,
  );
  const wanted = reading.column?.[kind]?.trim().toLowerCase();
  const asked = properties.filter((property) => property.toLowerCase() === wanted);
  const [only] = properties;
  if (properties.length === 1) {
    if (only !== '' && fitting.length + asked.length === 0 && !isCharging(only))
      context.warn(`its only property, ${quote(only)}, is read as the ${kind}`);
    return only;
  }
  const best = wanted === undefined || (isPart && asked.length === 0) ? fitting : asked;
  if (best.length === 1) return best[0];
  throw new AmbiguityError(
    `more than one property could be the ${kind}`,
    columnOptions(context, properties),
    context.place(),
  );
}

/** The column of values in a long table. A commitment, or a list of outages, may have none. */
function valueColumn(context: TableContext, { columns, header }: Layout): Column | undefined {
  const { kind, reading } = context;
  const wanted = reading.column?.[kind];
  const free = columns.filter(
    (column) =>
      (!column.role || (kind === 'available' && /max|capacity/i.test(column.heading))) &&
      mostly(column, (text) => looksNumeric(text) || isStateWord(text)),
  );
  const wordsOf = ({ heading }: Column): string => wordsIn(heading);
  const status = columns.filter(({ role }) => role === 'status');
  const named = plainest(
    free.filter(
      (column) => VALUE_WORDS[kind].test(wordsOf(column)) && !/cost|price|\$/i.test(column.heading),
    ),
    wordsOf,
  );
  const plain = free.filter((column) => /^(?:value|p|)$/.test(wordsOf(column)) && column.heading !== '');
  const isState = kind === 'commitment' || kind === 'outages';
  const asked = columns.filter(({ heading }) => heading.toLowerCase() === wanted?.trim().toLowerCase());
  const asksColumn =
    wanted !== undefined &&
    !columns.some(({ role }) => role === 'property') &&
    (asked.length > 0 || !context.isPart);
  const ranks = asksColumn ? [asked] : [isState ? status : [], named, plain, kind === 'outages' ? [] : free];
  const best = ranks.find(({ length }) => length > 0);
  if (best?.length === 1 || (!best && !asksColumn)) return best?.[0];
  throw new AmbiguityError(
    asksColumn ? `the table has no column ${quote(wanted)}` : `more than one column could hold the ${kind}`,
    columnOptions(
      context,
      (best ?? free).map(({ heading }) => heading),
    ),
    context.place(header.line),
  );
}

const columnOptions = ({ kind, reading }: TableContext, headings: string[]) =>
  headings.map((heading) => ({
    label: heading,
    flag: `--column ${kind}=${quote(heading)}`,
    reading: { column: { ...reading.column, [kind]: heading } },
  }));
