// RAWX holds the records of a RAW file as JSON tables, so it is read, and written solved, as that RAW file.
import { InputError } from '../../base/errors.ts';
import { isObject, parseJson } from '../bytes/json.ts';
import {
  layoutOf,
  type RecordKind,
  sectionEnd,
  type SectionName,
  sectionsOf,
  terminalKind,
} from './layouts.ts';
import { type Fields, numberText, quoted, recordLine } from './records.ts';

interface Row {
  fields: Fields;
  place: string;
}

const FIRST_REVISION = 35;
const POINTS_PER_LINE = 6;
/** Tables of solution settings and of the names of ratings. */
const SYSTEM_TABLES = ['general', 'gauss', 'newton', 'adjust', 'tysl', 'solver', 'rating', 'swdratnam'];
const PART_TABLES = ['caseid', 'ntermdcconv', 'ntermdcbus', 'ntermdclink', 'subnode', 'subswd', 'subterm'];

export const isRawx = (document: unknown): boolean =>
  isObject(document) &&
  isObject(document.network) &&
  ('caseid' in document.network || (isObject(document.network.bus) && 'fields' in document.network.bus));

/** A name with an apostrophe keeps it, between double quotes. */
const quotedName = (text: string): string =>
  /^[^"\p{Cc}]*'[^"\p{Cc}]*$/u.test(text) ? `"${text}"` : quoted(text);

/** The RAW text, the table and row behind each of its lines, and the tables that RAW has no place for. */
export function rawFromRawx(json: string, file: string): { text: string; rows: string[]; unknown: string[] } {
  const document = parseJson(json, file);
  const network = isObject(document) && isObject(document.network) ? document.network : {};
  const table = (name: string): Row[] => rowsOf(network[name], name, file);
  const { fields: header = {} } = table('caseid').at(0) ?? {};
  const revision = Math.max(Math.floor(Number(header.rev)) || 0, FIRST_REVISION);
  const [lines, rows]: string[][] = [[], []];
  const addText = (text: string, place: string): void => {
    lines.push(text);
    rows.push(place);
  };
  /** `nameOf` gives the column of a field, where the table holds several lines in one row. */
  const add = (kind: RecordKind, { fields, place }: Row, nameOf = (field: string): string => field): void => {
    const layout = layoutOf(kind, revision);
    const own = Object.fromEntries([...layout.keys()].map((field) => [field, fields[nameOf(field)]]));
    addText(recordLine(layout, own, quotedName) || ',', place);
  };
  const groups = new Map<string, Map<unknown, Row[]>>();
  const partsOf = (name: string, key: string, { fields }: Row): Row[] => {
    if (!groups.has(name))
      groups.set(
        name,
        Map.groupBy(table(name), (row) => row.fields[key]),
      );
    return groups.get(name)?.get(fields[key]) ?? [];
  };
  const addRecord = (section: SectionName, row: Row): void => {
    if (section === 'impcor') {
      const points = partsOf(section, 'itable', row);
      if (points[0].place === row.place) for (const line of tableLines(points)) addText(line, row.place);
      return;
    }
    add(section, row);
    if (section === 'transformer') {
      add('impedances', row);
      for (const winding of row.fields.kbus ? [1, 2, 3] : [1, 2])
        add('winding', row, (field) =>
          field.startsWith('rate') ? `wdg${winding}${field}` : field + winding,
        );
    }
    if (section === 'twotermdc') for (const end of 'ri') add('converter', row, (field) => field + end);
    if (section === 'vscdc') for (const end of '12') add('vscEnd', row, (field) => field + end);
    if (section === 'ntermdc')
      for (const kind of ['ntermdcconv', 'ntermdcbus', 'ntermdclink'] as const)
        for (const part of partsOf(kind, 'name', row)) add(kind, part);
    if (section !== 'sub') return;
    for (const kind of ['subnode', 'subswd', 'subterm'] as const) {
      for (const part of partsOf(kind, 'isub', row))
        add(kind === 'subterm' ? terminalKind(String(part.fields.type).trim()) : kind, part);
      addText('0', row.place);
    }
  };

  add('caseid', { fields: { ic: 0, sbase: 100, ...header, rev: revision }, place: 'caseid' });
  for (const title of [header.title1, header.title2])
    addText(String(title ?? '').replace(/\p{Cc}|@!/gu, ' '), 'caseid');
  const sections = sectionsOf(revision);
  for (const section of sections) {
    if (section !== 'system') for (const row of table(section)) addRecord(section, row);
    else for (const row of table('solver')) addText(solverLine(row), row.place);
    addText(sectionEnd(section, sections), section);
  }
  addText('Q\n', 'network');
  const known = [...sections, ...SYSTEM_TABLES, ...PART_TABLES];
  const hasRows = (value: unknown): boolean =>
    isObject(value) && Array.isArray(value.data) && value.data.length > 0;
  const unknown = Object.keys(network).filter((name) => !known.includes(name) && hasRows(network[name]));
  return { text: lines.join('\n'), rows, unknown };
}

function rowsOf(table: unknown, name: string, file: string): Row[] {
  if (table === undefined || table === null) return [];
  if (!isObject(table) || !Array.isArray(table.fields) || !Array.isArray(table.data))
    throw new InputError('a RAWX table needs the lists "fields" and "data"', { file, at: name });
  const columns = table.fields.map((field) => String(field).toLowerCase());
  const data: unknown[] = table.data.length === 0 || Array.isArray(table.data[0]) ? table.data : [table.data];
  return data.map((cells, at) => {
    const place = `${name} row ${at + 1}`;
    const isValue = (cell: unknown): boolean => cell === null || ['string', 'number'].includes(typeof cell);
    if (!Array.isArray(cells) || cells.length > columns.length || !cells.every(isValue))
      throw new InputError('a row must list a number, text or null for each field', { file, at: place });
    const values = cells as (string | number | null)[];
    return {
      place,
      fields: Object.fromEntries(values.map((cell, column) => [columns[column], cell ?? undefined])),
    };
  });
}

function solverLine({ fields: { method, ...switches } }: Row): string {
  const given = Object.entries(switches).filter(
    ([name, value]) => /^\w+$/.test(name) && typeof value === 'number',
  );
  const settings = given.map(([name, value]) => `${name.toUpperCase()}=${value}`);
  return ['SOLVER', /\w+/.exec(String(method ?? ''))?.[0] ?? 'FNSL', ...settings].join(', ');
}

/** A correction table has a row for each point. In RAW, a point of zeros ends it. */
function tableLines(rows: Row[]): string[] {
  const text = (values: Fields[string][]): string =>
    values.map((value) => numberText(Number(value ?? 0))).join(',');
  const points = [
    ...rows.map(({ fields }) => text([fields.tap, fields.refact, fields.imfact])),
    '0.0,0.0,0.0',
  ];
  return Array.from({ length: Math.ceil(points.length / POINTS_PER_LINE) }, (_, line) =>
    [
      ...(line === 0 ? [text([rows[0].fields.itable])] : []),
      ...points.slice(line * POINTS_PER_LINE, (line + 1) * POINTS_PER_LINE),
    ].join(','),
  );
}
