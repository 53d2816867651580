// A solved case as a RAW file, from which a power flow has nowhere to go.
import type { Case } from '../../grid/case.ts';
import { withBusTypes } from '../bus-types.ts';
import { encodeText } from '../bytes/text.ts';
import { type Original, type RawReading, readRecords } from './read.ts';
import type { Amendment } from './amendment.ts';
import { amend } from './write-amended.ts';
import { newText } from './write-new.ts';

/** A year of hours is written from one reading. */
const readings = new WeakMap<Original, RawReading>();

/** `solved` is what `caseAt` gives. A case from PSS/E keeps its revision and records; any other is revision 33. */
export function rawText(solved: Case, remark?: string): string {
  const amendment = amendmentOf(solved);
  if (amendment) return amendment.text(remark);
  const hertz = readingOf(solved)?.raw.file.header.number('basfrq', 0);
  return newText(withBusTypes(solved, solved.generators), remark, hertz || undefined);
}

/** Which settings of the case's own RAW file differ in the solved one, as a sentence. Empty without such a file. */
export const describeChangedSettings = (solved: Case): string =>
  amendmentOf(solved)?.describeSettings() ?? '';

function readingOf({ original, name }: Case): RawReading | undefined {
  if (original && !readings.has(original)) readings.set(original, readRecords(original, name));
  return original && readings.get(original);
}

/** A tuned case is no solved point of the file that it came from, so it is written anew. */
function amendmentOf(solved: Case): Amendment | undefined {
  const reading = readingOf(solved);
  if (reading && !solved.dcOnly) {
    const { grid } = reading.raw;
    const machineCount = reading.raw.file.generator.length;
    const machines = solved.generators.toSpliced(machineCount, grid.generators.length - machineCount);
    if (hasSameRows(grid, solved)) return amend(reading, withBusTypes(solved, machines));
  }
  return undefined;
}

/** In the encoding of the file that the case came from, and otherwise in UTF-8. */
export function rawBytes(solved: Case, remark?: string): Uint8Array<ArrayBuffer> {
  const [text, encoding] = [rawText(solved, remark), solved.original?.encoding];
  if (!encoding) return encodeText(text);
  const characters = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const bytes = new Map(Array.from(characters, (character, byte) => [character, byte]));
  return Uint8Array.from(text, (character) => bytes.get(character) ?? '?'.charCodeAt(0));
}

/** Not so where a program has added, removed or rebuilt elements since the file was read. Projects may add rows. */
export function hasSameRows(read: Case, solved: Case): boolean {
  const isProjected = solved.projects !== undefined;
  const own = <Row>(rows: Row[], { length }: Row[]): Row[] => (isProjected ? rows.slice(0, length) : rows);
  const rows = ({ buses, generators, branches }: Case): string =>
    [
      // A project may also renumber a star point, and change an impedance.
      own(buses, read.buses).map(({ id, name }) => (isProjected ? name : id)),
      own(generators, read.generators).map(({ bus }) => bus),
      own(branches, read.branches).map(({ from, to, r, x }) => (isProjected ? from : [from, to, r, x])),
    ].join(';');
  return rows(read) === rows(solved);
}
