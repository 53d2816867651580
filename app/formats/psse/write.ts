// A solved case as a RAW file, from which a power flow has nowhere to go.
import type { Bus, Case, Generator } from '../../grid/case.ts';
import { connectedParts } from '../../grid/islands.ts';
import { encodeText } from '../bytes/text.ts';
import { type Original, type RawReading, readRecords } from './read.ts';
import { amendedText } from './write-amended.ts';
import { newText } from './write-new.ts';

/** A year of hours is written from one reading. */
const readings = new WeakMap<Original, RawReading>();

/** `solved` is what `caseAt` gives. A case from PSS/E keeps its revision and records; any other is revision 33. */
export function rawText(solved: Case): string {
  const { original } = solved;
  if (original) {
    const reading = readings.get(original) ?? readRecords(original, solved.name);
    readings.set(original, reading);
    const { grid } = reading.raw;
    const machineCount = reading.raw.file.generator.length;
    const machines = solved.generators.toSpliced(machineCount, grid.generators.length - machineCount);
    if (hasSameRows(grid, solved)) return amendedText(reading, withBusTypes(solved, machines));
  }
  return newText(withBusTypes(solved, solved.generators));
}

/** In the encoding of the file that the case came from, and otherwise in UTF-8. */
export function rawBytes(solved: Case): Uint8Array<ArrayBuffer> {
  const [text, encoding] = [rawText(solved), solved.original?.encoding];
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

/** As PSS/E needs them: a running machine at each generator bus, a swing bus in each island, and the rest isolated. */
function withBusTypes(solved: Case, machines: Generator[]): Case {
  const live = solved.buses.filter((bus) => bus.type !== 'isolated');
  const places = new Map(live.map((bus, place) => [bus.id, place]));
  const parts = connectedParts(
    live.length,
    solved.branches.flatMap(({ from, to, inService }) => {
      const [start, end] = [places.get(from), places.get(to)];
      return inService && start !== undefined && end !== undefined ? [[start, end] as const] : [];
    }),
  );
  const running = Map.groupBy(
    machines.filter((unit) => unit.inService),
    (unit) => unit.bus,
  );
  const supplied = new Set(solved.generators.filter((unit) => unit.inService).map((unit) => unit.bus));
  const capacity = ({ id }: Bus): number =>
    (running.get(id) ?? []).reduce((sum, unit) => sum + (unit.dcLine ? 0 : unit.pmax), 0);
  const types = new Map<number, Bus['type']>();
  for (const island of Map.groupBy(live, (_, place) => parts[place]).values()) {
    if (!island.some(({ id }) => supplied.has(id))) continue;
    const plants = island.filter(({ id }) => running.has(id));
    const marked = plants.filter(({ type }) => type === 'reference');
    const swings =
      marked.length > 0
        ? marked
        : plants.toSorted((first, second) => capacity(second) - capacity(first)).slice(0, 1);
    for (const { id } of island) types.set(id, running.has(id) ? 'pv' : 'pq');
    for (const { id } of swings) types.set(id, 'reference');
  }
  return {
    ...solved,
    buses: solved.buses.map((bus) => ({ ...bus, type: types.get(bus.id) ?? 'isolated' })),
    branches: solved.branches.map((line) =>
      types.has(line.from) && types.has(line.to) ? line : { ...line, inService: false },
    ),
  };
}
