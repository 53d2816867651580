// Files that are written into a folder, where the user has named the folder but none of the files. An index lists each
// with its hash, so that a later export can tell its own files from those that the user has edited or added.
import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { readCsv } from '../../app/formats/tables/read-csv.ts';
import { cellText } from '../../app/formats/tables/table.ts';
import { csvBytes } from '../../app/formats/tables/write-csv.ts';
import { addToFolder, type Contents, type Files, folderEntries, piecesOf } from './atomic.ts';
import { readChunks } from './disk-folder.ts';
import { identityOf } from './outputs.ts';

const INDEXES = ['files.csv', 'hours.csv'];
/** Solved hours, and hidden files such as the lock of a report that goes into the same folder. */
const EXPECTED = /^(hour_.*\.(raw|m)$|\.)/;

interface ExportRules {
  /** The one of the files that lists the others in a column `file`. Without it, such a list is made. */
  index?: string;
  /** Its columns that are emptied in the lines of earlier exports. */
  ofOneRun?: string[];
  /** Replace even files that have been edited. */
  force?: boolean;
  inputPaths?: string[];
}

/** A line of an index, by heading. Its first column identifies it. */
type Line = Record<string, string>;

/** A folder of other things is more likely a slip of the pen than a place for hundreds of files. */
export function checkExportFolder(folder: string): void {
  const names = existsSync(folder) ? folderEntries(folder) : [];
  const foreign = names.find((name) => !EXPECTED.test(name));
  if (foreign !== undefined && !names.some((name) => INDEXES.includes(name)))
    throw new InputError(
      `the folder holds "${foreign}", which is no solved hour nor any other export; choose another`,
      { file: folder },
    );
}

/** Writes all of the files or none. It replaces only those that an export wrote and that are still as it wrote them. */
export function exportToFolder(folder: string, files: Files, rules: ExportRules = {}): void {
  const { index = INDEXES[0], ofOneRun = [], force = false, inputPaths = [] } = rules;
  const inputs = new Set(inputPaths.map(identityOf));
  const indexPath = join(folder, index);
  const refuse = (path: string, reason: string): never => {
    throw new InputError(`${reason}. Nothing was written to the folder`, { file: path });
  };
  const refuseInput = (path: string): void => {
    if (inputs.has(identityOf(path)))
      refuse(path, 'this is an input of the command; choose another folder for the output');
  };
  refuseInput(indexPath);
  const found = existsSync(indexPath) ? linesOf(readChunks(indexPath), indexPath) : [];
  const earlier = found.filter((line) => 'file' in line);
  if (existsSync(indexPath) && earlier.length === 0 && !force)
    refuse(indexPath, 'this is not the list of an earlier export; move it, or add --force to replace it');
  const recorded = new Map(earlier.map(({ file, sha256 }) => [file, sha256]));

  function* checked(): Files {
    const hashes = new Map<string, string>();
    let own: Line[] | undefined;
    for (const [name, contents] of files) {
      const pieces = [...piecesOf(contents)];
      if (name === index) {
        own = linesOf(
          pieces.map((piece) => Buffer.from(piece)),
          indexPath,
        );
        continue;
      }
      const path = join(folder, name);
      hashes.set(name, hashOf(pieces));
      if (existsSync(path)) {
        refuseInput(path);
        if (!force && ![hashes.get(name), recorded.get(name)].includes(hashOf(readChunks(path))))
          refuse(
            path,
            `this is not as ${index} says an export left it, so it may hold your work; rename it, choose another folder, or add --force to replace it`,
          );
      }
      yield [name, pieces];
    }
    const lines = (own ?? Array.from(hashes.keys(), (file) => ({ file }))).map((line) => ({
      ...line,
      sha256: hashes.get(line.file) ?? '',
    }));
    const emptied = Object.fromEntries(ofOneRun.map((heading) => [heading, '']));
    const kept = earlier.map((line) => ({ ...line, ...emptied }));
    yield [index, indexBytes(kept, lines)];
  }
  addToFolder(folder, checked());
}

function hashOf(pieces: Iterable<Uint8Array | string>): string {
  const hash = createHash('sha256');
  for (const piece of pieces) hash.update(piece);
  return hash.digest('hex');
}

function linesOf(chunks: Iterable<Uint8Array>, file: string): Line[] {
  const [headings = [], ...rows] = Array.from(readCsv(chunks, file).rows, ({ cells }) => cells.map(cellText));
  return rows.map((row) => Object.fromEntries(headings.map((heading, at) => [heading, row[at] ?? ''])));
}

/**
 * The earlier lines stay in their places, with any column that the user has added. A line whose file is still in the
 * folder stays even if its hour is exported again in another format, or is no longer feasible and gets no file.
 */
function indexBytes(earlier: Line[], fresh: Line[]): Contents {
  const [key] = Object.keys(fresh[0] ?? { file: '' });
  const freshKeys = new Set(fresh.map((line) => line[key]));
  const lines = new Map<string, Line>();
  for (const line of [...earlier.filter((old) => old.file || !freshKeys.has(old[key])), ...fresh]) {
    const identity = JSON.stringify([line[key], line.file]);
    lines.set(identity, { ...lines.get(identity), ...line });
  }
  const headings = [...new Set([key, ...[fresh[0], earlier[0]].flatMap((line) => Object.keys(line ?? {}))])];
  return csvBytes([
    headings,
    ...Array.from(lines.values(), (line) => headings.map((heading) => line[heading] ?? '')),
  ]);
}
