// Splits the lines of a RAW file into its sections and records.
import { InputError } from '../../base/errors.ts';
import {
  layoutOf,
  type RecordKind,
  type SectionName,
  SECTIONS,
  sectionsOf,
  terminalKind,
} from './layouts.ts';
import { RawRecord, type RawSource } from './records.ts';

const REVISIONS = { oldest: 30, usual: 33, newest: 36 };
/** Of free text, after the header. */
const TITLE_LINES = 2;
export const LINE_END = /\r{0,2}\n|\r/;

export interface Substation {
  nodes: RawRecord[];
  switches: RawRecord[];
  terminals: RawRecord[];
}

/** Each item of a section is the lines of one record. */
export type RawFile = Record<SectionName, RawRecord[][]> & {
  header: RawRecord;
  revision: number;
  substations: Substation[];
  /** The line that closes each section. */
  ends: Partial<Record<SectionName, number>>;
  warnings: string[];
};

const isHeading = (line: string): boolean => line.trimStart().startsWith('@!');

const looksLikeBus = (record: RawRecord): boolean =>
  /^[1-9]\d*$/.test(record.text(0)) && record.isQuoted(1) && /^[1-4]$/.test(record.text(3));

/** A header of a few numbers, and somewhere the lone 0 that ends a section or a quoted bus name. */
export function isRaw(start: string): boolean {
  const header = start.split('\n', 20).find((line) => line.trim() !== '' && !isHeading(line)) ?? '';
  return (
    /^[ \t]*[01,][\d., \t]{0,80}(\/|$)/.test(header) && /^[ \t]*(0[ \t]*(\/|$)|\d+[, \t]+['"])/m.test(start)
  );
}

export function splitSections(text: string, source: RawSource): RawFile {
  const lines = text
    .replaceAll('\x1a', ' ')
    .split(LINE_END)
    .flatMap((content, at) => (isHeading(content) ? [] : [{ content, line: at + 1 }]));
  const start = lines.findIndex(({ content }) => content.trim() !== '');
  const [header, ...rest] = lines
    .slice(start)
    .map(({ content, line }) => new RawRecord(content, line, source));
  // Files that were put together by hand may lack a title line.
  const firstBus = rest.slice(0, TITLE_LINES).findIndex(looksLikeBus);
  const records = rest.slice(firstBus < 0 ? TITLE_LINES : firstBus);
  const opening = records.find((record) => record.length > 0);
  header.layout = layoutOf('caseid', REVISIONS.usual);
  const sections = Object.fromEntries(Object.keys(SECTIONS).map((name) => [name, [] as RawRecord[][]]));
  const raw = {
    ...sections,
    header,
    ...readRevision(header, opening),
    substations: [],
    ends: {},
  } as unknown as RawFile;
  const order = sectionsOf(raw.revision);

  let section: SectionName | undefined = /^[1-9]/.test(opening?.text(0) ?? '') ? 'bus' : order[0];
  let at = 0;
  while (section && section !== 'sub' && at < records.length) {
    const first = records[at];
    if (first.endsFile) return raw;
    if (first.length === 0) {
      at++;
      continue;
    }
    if (first.endsSection) {
      raw.ends[section] = first.line;
      section = sectionAfter(section, first, order);
      at++;
      continue;
    }
    // Some writers leave the newer section out. A transformer shows by having its circuit id one field later.
    if (section === 'sysswd' && first.isQuoted(3)) section = 'transformer';
    const kinds = linesOfRecord(section, records, at, raw.revision);
    if (at + kinds.length > records.length)
      first.refuse('this record is incomplete; the file may be cut short');
    const record = records.slice(at, (at += kinds.length));
    record.forEach(
      (line, place) => (line.layout = layoutOf(kinds[place], revisionOf(line, kinds[place], raw))),
    );
    raw[section].push(record);
  }
  const remaining = records.slice(at).filter((record) => record.length > 0);
  if (section === 'sub') raw.substations = splitSubstations(remaining, raw.revision);
  else if (section) checkEarlyEnd(raw, section, { file: source.file, line: lines.length });
  else {
    const extra = remaining.find((record) => !record.endsSection);
    if (extra && !extra.endsFile)
      raw.warnings.push(
        `What follows the last section of revision ${raw.revision} is not read (line ${extra.line}).`,
      );
  }
  return raw;
}

function checkEarlyEnd(raw: RawFile, section: SectionName, place: { file: string; line: number }): void {
  const order = sectionsOf(raw.revision);
  if (order.indexOf(section) <= order.indexOf('transformer') || raw[section].length > 0)
    throw new InputError(
      'the file stops within a section, without the closing 0 or Q; it may be cut short',
      place,
    );
  if (order.indexOf(section) <= order.indexOf('swshunt'))
    raw.warnings.push('The file stops before its switched shunts, without the closing Q.');
}

function readRevision(
  header: RawRecord,
  firstBus: RawRecord | undefined,
): Pick<RawFile, 'revision' | 'warnings'> {
  if (header.number('ic', 0) !== 0) header.refuse('this is a change file (IC = 1), not a whole case');
  const { oldest, usual, newest } = REVISIONS;
  const stated = Math.floor(
    header.number('rev', 0) || Number(/(?:PSS.{0,6}E[- ]v?|rawd)(\d\d)/i.exec(header.comment)?.[1] ?? 0),
  );
  if (stated !== 0 && (stated < oldest || stated > newest))
    header.refuse(
      `this is PSS/E RAW revision ${stated}; revisions ${oldest} to ${newest} are read, so save the case as one of those`,
    );
  if (stated !== 0) return { revision: stated, warnings: [] };
  // In revision 30, a bus has its shunt where later ones have the area, and ends with its owner.
  const isOld =
    firstBus &&
    firstBus.length <= 11 &&
    (firstBus.text(4).includes('.') || /^[1-9]\d*$/.test(firstBus.text(10)));
  const revision = isOld ? oldest : usual;
  return { revision, warnings: [`The file names no revision; ${revision} is assumed.`] };
}

/** The revision whose layout a line has, which for some writers is not the one that the file states. */
function revisionOf(line: RawRecord, kind: RecordKind, { revision }: RawFile): number {
  // The node of the controlled bus comes last, or before the four limits, which have decimals.
  if (kind === 'winding' && revision === 34)
    return !line.text(17).includes('.') && line.text(21).includes('.') ? 35 : 34;
  if (kind !== 'swshunt' || revision > 33) return revision;
  if (line.isQuoted(5))
    line.refuse('this switched shunt is in the layout of revision 29 or older, which is not read');
  if (line.isQuoted(6)) return 31;
  return line.isQuoted(8) ? 32 : revision;
}

function sectionAfter(
  section: SectionName,
  { comment }: RawRecord,
  order: SectionName[],
): SectionName | undefined {
  const later = order.slice(order.indexOf(section) + 1);
  const words = /(?:begin|start of) +(.*)/.exec(comment.toLowerCase())?.[1] ?? '';
  const isAnnounced = (name: SectionName): boolean => SECTIONS[name].announced.test(words);
  // Writers also add the last sections of a later revision.
  const appended = (['gne', 'indmach', 'sub'] as const).filter(
    (name) => !order.includes(name) && name !== section,
  );
  return [...later, ...appended].find(isAnnounced) ?? (order.includes(section) ? later[0] : undefined);
}

function linesOfRecord(
  section: SectionName,
  records: RawRecord[],
  at: number,
  revision: number,
): RecordKind[] {
  const first = records[at];
  const times = (count: number, kind: RecordKind): RecordKind[] =>
    Array<RecordKind>(Math.min(Math.max(0, Math.floor(count)), records.length)).fill(kind);
  switch (section) {
    case 'transformer':
      return [section, 'impedances', ...times(first.number(2, 0) === 0 ? 2 : 3, 'winding')];
    case 'twotermdc':
      return [section, ...times(2, 'converter')];
    case 'vscdc':
      return [section, ...times(2, 'vscEnd')];
    case 'ntermdc':
      return [section, ...[1, 2, 3].flatMap((field) => times(first.number(field, 0), 'ntermdcconv'))];
    case 'impcor': {
      // From revision 34, a table goes on in lines of whole points, which are three numbers each.
      let end = at + 1;
      while (
        revision > 33 &&
        records[end]?.length > 0 &&
        records[end].length % 3 === 0 &&
        records[end - 1].number(records[end - 1].length - 2, 0) !== 0
      )
        end++;
      return times(end - at, section);
    }
    default:
      return [section];
  }
}

/** Each substation is one line, and then three lists that each end in a 0. */
function splitSubstations(records: RawRecord[], revision: number): Substation[] {
  const substations: Substation[] = [];
  let at = 0;
  const list = (head: RawRecord, kindOf: (record: RawRecord) => RecordKind): RawRecord[] => {
    const start = ++at;
    for (; !records[at]?.endsSection; at++) {
      if (at >= records.length || records[at].endsFile)
        head.refuse('this substation is incomplete; the file may be cut short');
      records[at].layout = layoutOf(kindOf(records[at]), revision);
    }
    return records.slice(start, at);
  };
  for (; at < records.length && !records[at].endsSection && !records[at].endsFile; at++) {
    const head = records[at];
    substations.push({
      nodes: list(head, () => 'subnode'),
      switches: list(head, () => 'subswd'),
      terminals: list(head, (terminal) => terminalKind(terminal.text(2))),
    });
  }
  return substations;
}
