// The tables that a case brings with it, as a solved PyPSA network does.
import { Gzip, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { encodeText } from '../bytes/text.ts';
import { joinBytes } from '../bytes/unpack.ts';
import type { ScheduleFiles, TableKind } from './reading.ts';

/** Gzipped CSV in base 64, so that a year of it is one short string of the case. */
export function packTable(lineCount: number, lineAt: (line: number) => string): string {
  const parts: Uint8Array[] = [];
  const gzip = new Gzip({ level: 1, mtime: 0 }, (part) => parts.push(part));
  for (let line = 0; line < lineCount; line++) gzip.push(encodeText(lineAt(line)));
  gzip.push(new Uint8Array(), true);
  return btoa(strFromU8(joinBytes(parts), true));
}

/** Without a dispatch, the case's own tables stand in for each that is not given. */
export function withOwnTables(
  { name, ownTables, pypsa }: Case,
  given: Partial<ScheduleFiles>,
): ScheduleFiles {
  const has = (kind: string): boolean => [given[kind as TableKind] ?? []].flat().length > 0;
  if (has('dispatch')) return given as ScheduleFiles;
  if (!ownTables?.dispatch)
    throw new InputError(
      pypsa
        ? `${name} is not solved, so it has no dispatch; optimise it first, or give --dispatch`
        : '--dispatch is needed: a table of MW by generator and hour',
    );
  const own = Object.entries(ownTables).flatMap(([kind, packed]) => {
    if (packed === undefined || (has(kind) && kind !== 'outages')) return [];
    const file = { name: `${name} (${kind})`, bytes: strToU8(atob(packed), true) };
    return [[kind, [file, given[kind as TableKind] ?? []].flat()]];
  });
  return { ...given, ...Object.fromEntries(own) };
}
