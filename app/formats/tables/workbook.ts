// The parts of an xlsx file that its cells refer to: the list of sheets, the shared strings and the date formats.
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- every project that includes this file needs the declarations
/// <reference path="./saxen.d.ts" />
import { decode, Parser } from 'saxen';
import { InputError } from '../../base/errors.ts';
import { decodeChunks } from '../bytes/text.ts';
import { DamagedArchive, type ZipMember, zipMembers } from '../bytes/zip.ts';
import { expansionLimit, tooLarge } from '../limits.ts';

export interface Workbook {
  file: string;
  sheets: { name: string; part: ZipMember }[];
  strings: string[];
  /** By a cell's style. */
  isDateStyle: boolean[];
  /** Old Macintosh workbooks count their days from 1904. */
  countsFrom1904: boolean;
}

/** Tags come without their prefix. */
export interface XmlHooks {
  open(tag: string, attributes: () => Record<string, string | undefined>): void;
  close?(tag: string): void;
  text?(text: string): void;
}

/** Parses a part, and pauses after each piece of it. */
export function* parseInSteps(part: ZipMember, file: string, hooks: XmlHooks): Generator<void> {
  const local = (name: string): string => (name.includes(':') ? name.slice(name.indexOf(':') + 1) : name);
  const parser = new Parser()
    .on('openTag', (name, attributes) => hooks.open(local(name), attributes))
    .on('closeTag', (name) => hooks.close?.(local(name)))
    .on('text', (text) => hooks.text?.(text.includes('&') ? decode(text) : text))
    .on('cdata', (text) => hooks.text?.(text))
    .on('error', () => {
      throw new DamagedArchive();
    });
  for (const text of decodeChunks(part.chunks(), file)) {
    parser.write(text);
    yield;
  }
  parser.end();
}

/** Excel writes a control character as `_x000D_`. */
export const unescaped = (text: string): string =>
  text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

/** The built-in formats of dates and times, East Asian ones included (ECMA-376, part 1, 18.8.30). */
const BUILT_IN_DATES = [
  [14, 22],
  [27, 36],
  [45, 47],
  [50, 58],
];

const showsDate = (code: string): boolean =>
  /[ymdhs]/i.test(code.replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, ''));

export function openWorkbook(bytes: Uint8Array, file: string): Workbook {
  const members = zipMembers(bytes);
  const refuseBeyond = (limit: number, parts: ZipMember[]): void => {
    if (parts.reduce((sum, { size }) => sum + size, 0) > limit)
      throw tooLarge('the decompressed workbook', limit, file);
  };
  // Sheets are streamed, so only the factor by which they expand is limited.
  refuseBeyond(expansionLimit(bytes.length, Infinity), [...members.values()]);
  const parse = (path: string | undefined, hooks: XmlHooks): void => {
    const part = members.get(path ?? '');
    if (!part) return;
    refuseBeyond(expansionLimit(bytes.length), [part]);
    Array.from(parseInSteps(part, file, hooks));
  };
  if (!members.has('xl/workbook.xml'))
    throw new InputError('this zip archive is not an xlsx workbook; unpack it, or save it as xlsx or CSV', {
      file,
    });

  const relations: { id: string; kind: string; path: string }[] = [];
  parse('xl/_rels/workbook.xml.rels', {
    open(_, attributes) {
      const { Id: id = '', Type: type = '', Target: target = '' } = attributes();
      const path = decode(target.startsWith('/') ? target.slice(1) : `xl/${target.replace(/^\.\//, '')}`);
      relations.push({ id, kind: type.replace(/.*\//, ''), path });
    },
  });
  const pathOf = (wanted: string): string =>
    relations.find(({ kind }) => kind === wanted)?.path ?? `xl/${wanted}.xml`;
  const workbook: Workbook = { file, sheets: [], strings: [], isDateStyle: [], countsFrom1904: false };
  parse('xl/workbook.xml', {
    open(tag, attributes) {
      if (tag === 'workbookPr') workbook.countsFrom1904 ||= /^(?:1|true)$/.test(attributes().date1904 ?? '');
      if (tag !== 'sheet') return;
      const own = Object.entries(attributes()).find(([name]) => name.endsWith(':id'))?.[1];
      const relation = relations.find(({ id }) => id === own);
      // A chart on a sheet of its own has no cells.
      if (relation && relation.kind !== 'worksheet') return;
      const part = members.get(relation?.path ?? '');
      if (!part) throw new DamagedArchive();
      workbook.sheets.push({ name: decode(attributes().name ?? ''), part });
    },
  });
  parse(pathOf('sharedStrings'), stringHooks(workbook.strings));
  parse(pathOf('styles'), styleHooks(workbook.isDateStyle));
  return workbook;
}

function stringHooks(strings: string[]): XmlHooks {
  let [text, isText, isPhonetic] = ['', false, false];
  return {
    open(tag) {
      if (tag === 'si') text = '';
      isPhonetic ||= tag === 'rPh';
      isText = tag === 't' && !isPhonetic;
    },
    close(tag) {
      isText = false;
      isPhonetic &&= tag !== 'rPh';
      if (tag === 'si') strings.push(unescaped(text));
    },
    text(piece) {
      if (isText) text += piece;
    },
  };
}

function styleHooks(isDateStyle: boolean[]): XmlHooks {
  const codes = new Map<number, string>();
  let isInCellStyles = false;
  return {
    open(tag, attributes) {
      isInCellStyles ||= tag === 'cellXfs';
      const { numFmtId, formatCode = '' } = attributes();
      const id = Number(numFmtId);
      if (tag === 'numFmt' && !codes.has(id)) codes.set(id, decode(formatCode));
      if (tag !== 'xf' || !isInCellStyles) return;
      const code = codes.get(id);
      isDateStyle.push(
        code === undefined
          ? BUILT_IN_DATES.some(([first, last]) => id >= first && id <= last)
          : showsDate(code),
      );
    },
    close(tag) {
      isInCellStyles &&= tag !== 'cellXfs';
    },
  };
}
