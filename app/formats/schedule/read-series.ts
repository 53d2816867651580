// Walks a table of any layout once, and keeps its values by element and step.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { quote } from '../bytes/text.ts';
import { looksNumeric } from '../tables/numbers.ts';
import { Collector, type Source } from './collector.ts';
import type { OpenTable } from '../tables/table.ts';
import type { TableContext } from './context.ts';
import { headingWords, isStateWord, isTotal, splitMeasure, VALUE_WORDS } from './headings.ts';
import { type Column, findLayout, type IsElement, type Layout, mostly } from './layout.ts';
import { findDate } from './moments.ts';
import { AmbiguityError, type TableKind } from './reading.ts';
import type { Quantity, SeriesTable } from './series.ts';

/** The columns that each kind takes from a table in GridMend's own wide layout. */
const OWN_COLUMNS: Partial<Record<TableKind, Record<string, Quantity>>> = {
  dispatch: { pg: 'value', on: 'status' },
  commitment: { on: 'value' },
  loads: { pd: 'value', qd: 'reactive' },
  available: { pg: 'value' },
  flows: { pf: 'value' },
};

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
  const property = chooseProperty(context, [...new Set(groups.map((group) => group.property))]);
  const series = groups.flatMap((group) => (group.property === property ? group.series : []));
  return { series, moments, titleDate: titles.map(findDate).find(Boolean)?.date };
}

function sourcesOf(context: TableContext, layout: Layout): Source[] {
  const { kind, report } = context;
  const { shape, columns, times, keys } = layout;
  const sources = ((): Source[] => {
    if (shape === 'hours in columns')
      return columns.filter(({ moment }) => moment).map((column) => measured(column, 'value'));
    if (shape === 'hours in rows') return columns.flatMap((column) => elementSource(column, kind));
    const value = valueColumn(context, layout);
    if (!value && kind !== 'outages' && kind !== 'commitment') return [];
    const second = kind === 'dispatch' ? 'status' : kind === 'loads' ? 'reactive' : undefined;
    const beside = second && columns.find(({ role }) => role === second);
    const first: Source = value ? measured(value, 'value') : { heading: '', quantity: 'value' };
    return beside ? [first, measured(beside, second)] : [first];
  })();
  if (sources.length === 0)
    throw new InputError('the table has no column of values', context.place(layout.header.line));
  const used = new Set([...sources, ...times, ...keys].map(({ at }) => at));
  const unused = columns.filter(({ at, heading }) => heading !== '' && !used.has(at));
  for (const { heading } of unused) report.ignored.push(heading);
  const strays = unused.filter(
    ({ role, heading, at }) => !role && !isTotal(heading) && at > (sources[0].at ?? 0),
  );
  if (shape === 'hours in columns' && strays.length > 0)
    context.warn(
      `not read, as no hour heads it: ${nameSome(
        'column',
        'columns',
        strays.map(({ heading }) => quote(heading)),
      )}`,
    );
  return sources;
}

const measured = (column: Column, quantity: Quantity): Source => ({
  ...{ ...column, quantity },
  measure: splitMeasure(column.heading).measure,
});

function elementSource(column: Column, kind: TableKind): Source[] {
  if ((column.role && column.role !== 'reactive') || column.heading === '') return [];
  const { name, reactive } = splitMeasure(column.heading);
  const own = /^(vm|va|p[dgft]|q[dgft]|on|bs|tap|closed|lmp)_\d+$/i.exec(name)?.[1].toLowerCase();
  const quantity = own ? OWN_COLUMNS[kind]?.[own] : reactive || column.role ? 'reactive' : 'value';
  if (!quantity || (quantity === 'reactive' && kind !== 'loads')) return [];
  const text = name || column.heading;
  return [{ ...measured(column, quantity), element: { text, name: text } }];
}

/** PLEXOS puts several properties in one table, and names each row's in a column. */
function chooseProperty(context: TableContext, properties: string[]): string {
  const { kind, reading, report } = context;
  if (properties.length === 1) return properties[0];
  const wanted = reading.column?.[kind]?.trim().toLowerCase();
  const fitting = properties.filter((property) =>
    wanted === undefined
      ? VALUE_WORDS[kind].test(headingWords(property).join(' ')) && !/cost|price/i.test(property)
      : property.toLowerCase() === wanted,
  );
  if (fitting.length !== 1)
    throw new AmbiguityError(
      `more than one property could be the ${kind}`,
      columnOptions(context, properties),
      context.place(),
    );
  report.ignored.push(...properties.filter((property) => property !== fitting[0]));
  return fitting[0];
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
  const wordsOf = ({ heading }: Column): string => headingWords(splitMeasure(heading).name).join(' ');
  const status = columns.filter(({ role }) => role === 'status');
  const named = free.filter(
    (column) => VALUE_WORDS[kind].test(wordsOf(column)) && !/cost|price|\$/i.test(column.heading),
  );
  const plain = free.filter((column) => /^(?:value|p|)$/.test(wordsOf(column)) && column.heading !== '');
  const isState = kind === 'commitment' || kind === 'outages';
  const asked = columns.filter(({ heading }) => heading.toLowerCase() === wanted?.trim().toLowerCase());
  const asksColumn = wanted !== undefined && !columns.some(({ role }) => role === 'property');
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
