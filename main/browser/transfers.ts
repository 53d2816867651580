// A browser gives no paths, so files come in as uploads and go out as downloads, both as streams.
import { createReadStream, mkdirSync, statSync } from 'node:fs';
import { rm, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { Zip, ZipPassThrough } from 'fflate';
import type { FileRef } from '../../app/api/files.ts';
import { InputError } from '../../app/base/errors.ts';
import { errorCode } from '../../native-data/errors.ts';
import { isFolder } from '../files/disk.ts';
import { filesUnder } from '../page-bundle.ts';
import type { GrantedFiles } from '../service/granted-files.ts';

/** The zip format ends at 4 GiB, headers included. */
const LARGEST_ZIP_BYTES = 4e9;

export function createFolder(files: GrantedFiles, query: URLSearchParams): FileRef {
  const path = files.stage(checkedName(query.get('name') ?? ''));
  mkdirSync(path);
  return files.grant(path);
}

/** With `folder`, the token of an uploaded folder, `name` is a path within it. */
export async function receiveUpload(
  files: GrantedFiles,
  query: URLSearchParams,
  body: Readable,
): Promise<FileRef> {
  const [name, folder] = [query.get('name') ?? '', query.get('folder')];
  const path = folder
    ? join(files.transferPathOf(folder), ...name.split('/').map(checkedName))
    : files.stage(checkedName(name));
  mkdirSync(dirname(path), { recursive: true });
  try {
    // The connection must outlive a failed write, to carry the reason back.
    await writeFile(path, body.iterator({ destroyOnReturn: false }), { flag: 'wx' });
  } catch (error) {
    body.resume();
    if (errorCode(error) === 'EEXIST') throw new InputError('this file was sent twice', { file: name });
    await rm(path, { force: true });
    throw error;
  }
  return files.grant(path);
}

export function openDownload(path: string): { name: string; chunks: AsyncIterable<Uint8Array> } {
  if (!isFolder(path)) return { name: basename(path), chunks: createReadStream(path) };
  const entries = filesUnder(path, `${basename(path)}/`);
  if (entries.reduce((sum, [, file]) => sum + statSync(file).size, 0) > LARGEST_ZIP_BYTES)
    throw new InputError(`The folder is too large for a zip file. Copy it from ${path} before you quit.`);
  return { name: `${basename(path)}.zip`, chunks: zipChunks(entries) };
}

function checkedName(name: string): string {
  if (/^\.{0,2}$|[/\\\p{Cc}]/u.test(name) || Buffer.byteLength(name) > 255)
    throw new InputError(`"${name}" cannot be the name of a file.`);
  return name;
}

/** Stored rather than deflated, as compressing would keep the main process busy. */
async function* zipChunks(entries: [string, string][]): AsyncGenerator<Uint8Array> {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const [name, path] of entries) {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    for await (const chunk of createReadStream(path)) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}
