import { InputError } from '../../base/errors.ts';
import { RawRecord } from './records.ts';

/** In the file's order, each with the words by which the comment before it announces it. */
const SECTIONS = {
  system: /^system.wide/,
  bus: /^bus/,
  load: /^load/,
  fixedShunt: /^fixed/,
  generator: /^generator/,
  branch: /^(non.transformer )?branch/,
  switchingDevice: /^(system )?switching/,
  transformer: /^transformer data/,
  area: /^area/,
  twoTerminalDc: /^two.terminal/,
  vsc: /^(vsc|voltage source)/,
  impedanceCorrection: /^(transformer )?impedance/,
  multiTerminalDc: /^multi.terminal/,
  multiSectionLine: /^multi.section/,
  zone: /^zone/,
  transfer: /^inter.?area/,
  owner: /^owner/,
  facts: /^facts/,
  switchedShunt: /^switched/,
  gne: /^gne/,
  inductionMachine: /^induction/,
  substation: /^substation/,
};
type SectionName = keyof typeof SECTIONS;
const ORDER = Object.keys(SECTIONS) as SectionName[];
const REVISIONS = { oldest: 33, newest: 35 };
/** The header, and two lines of free text. */
const HEADER_LINES = 3;

/** Each item of a section is the lines of one record. */
export type RawFile = Record<SectionName, RawRecord[][]> & {
  revision: number;
  baseMva: number;
  warnings: string[];
};

const isHeading = (line: string): boolean => line.trimStart().startsWith('@!');

/** A header of a few numbers, and somewhere the lone 0 that ends a section or a quoted bus name. */
export function isRaw(start: string): boolean {
  const header = start.split('\n', 20).find((line) => line.trim() !== '' && !isHeading(line)) ?? '';
  return (
    /^[ \t]*[01,][\d., \t]{0,80}(\/|$)/.test(header) && /^[ \t]*(0[ \t]*(\/|$)|\d+[, \t]+['"])/m.test(start)
  );
}

export function splitSections(source: string, file: string): RawFile {
  const lines = source.split('\n').flatMap((text, at) => (isHeading(text) ? [] : [{ text, line: at + 1 }]));
  const start = lines.findIndex(({ text }) => text.trim() !== '');
  const header = new RawRecord(lines[start].text, lines[start].line, file);
  const records = lines.slice(start + HEADER_LINES).map(({ text, line }) => new RawRecord(text, line, file));
  const sections = Object.fromEntries(ORDER.map((name) => [name, [] as RawRecord[][]])) as Record<
    SectionName,
    RawRecord[][]
  >;
  const raw: RawFile = { ...sections, ...readHeader(header, records) };

  let section: SectionName =
    raw.revision > 33 && !/^[1-9]/.test(records[0]?.text(1) ?? '') ? 'system' : 'bus';
  for (let at = 0; at < records.length && section !== 'substation';) {
    const first = records[at];
    if (first.endsFile) return raw;
    if (first.isBlank || first.endsSection) {
      if (first.endsSection) section = sectionAfter(section, first, raw.revision);
      at++;
      continue;
    }
    // Some writers leave the newer section out. A transformer shows by having its circuit id one field later.
    if (section === 'switchingDevice' && first.isQuoted(4)) section = 'transformer';
    const length = linesInRecord(section, first);
    if (at + length > records.length) first.refuse('this record is incomplete; the file may be cut short');
    raw[section].push(records.slice(at, (at += length)));
  }
  if (ORDER.indexOf(section) <= ORDER.indexOf('transformer') || raw[section].length > 0)
    throw new InputError('the file stops within a section, without the closing 0 or Q; it may be cut short', {
      file,
      line: lines.length,
    });
  if (ORDER.indexOf(section) <= ORDER.indexOf('switchedShunt'))
    raw.warnings.push('The file stops before its switched shunts, without the closing Q.');
  return raw;
}

function readHeader(
  header: RawRecord,
  records: RawRecord[],
): Pick<RawFile, 'revision' | 'baseMva' | 'warnings'> {
  if (header.number(1, 0) !== 0) header.refuse('this is a change file (IC = 1), not a whole case');
  const stated = header.number(3, 0) || Number(/PSS.{0,6}E-(\d\d)/i.exec(header.comment)?.[1] ?? 0);
  const advice = `revisions ${REVISIONS.oldest} to ${REVISIONS.newest} are read, so save the case as one of those`;
  if (stated !== 0 && (stated < REVISIONS.oldest || stated > REVISIONS.newest))
    header.refuse(`this is PSS/E RAW revision ${stated}; ${advice}`);
  // Up to revision 30, a bus record has its shunt where later ones have the area, and so eleven fields.
  if (stated === 0 && records[0]?.text(5).includes('.') && records[0].text(12) === '')
    header.refuse(`this is PSS/E RAW revision 30 or older; ${advice}`);
  const warnings = stated === 0 ? [`The file names no revision; ${REVISIONS.oldest} is assumed.`] : [];
  return { revision: Math.floor(stated) || REVISIONS.oldest, baseMva: header.number(2, 100), warnings };
}

function sectionAfter(section: SectionName, { comment }: RawRecord, revision: number): SectionName {
  const later = ORDER.slice(ORDER.indexOf(section) + 1).filter(
    (name) => name !== 'switchingDevice' || revision > 33,
  );
  const announced = /begin +(.*)/.exec(comment.toLowerCase())?.[1] ?? '';
  return later.find((name) => SECTIONS[name].test(announced)) ?? later[0];
}

function linesInRecord(section: SectionName, first: RawRecord): number {
  if (section === 'transformer') return first.number(3, 0) === 0 ? 4 : 5;
  if (section === 'twoTerminalDc' || section === 'vsc') return 3;
  if (section !== 'multiTerminalDc') return 1;
  return [2, 3, 4].reduce((lines, field) => lines + Math.max(0, Math.floor(first.number(field, 0))), 1);
}
