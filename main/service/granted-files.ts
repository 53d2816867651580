import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import type { FileRef } from '../../app/api/files.ts';
import { InputError } from '../../app/base/errors.ts';

const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/;
const LONGEST_NAME = 60;

export const FILE_GONE = 'The file is no longer available. Choose or export it again.';

/** A name that every system takes for a file. */
export function safeFileName(name: string): string {
  const plain = [...name.replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')].slice(0, LONGEST_NAME).join('');
  return plain.replace(/^[. ]+|[. ]+$/g, '').replace(/^(con|prn|aux|nul|com\d|lpt\d)$/i, '$1_') || 'untitled';
}

/**
 * The only files that the page can reach: those that the user chose and those that the app made. Uploads and
 * exports wait in a folder beside the workspace, where its lock protects them and a crash does not lose them.
 */
export class GrantedFiles {
  private readonly folder: string;
  private readonly paths = new Map<string, string>();

  constructor(workspacePath: string) {
    this.folder = `${workspacePath}-transfers`;
  }

  grant(path: string): FileRef {
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) throw new InputError('there is no such file or folder', { file: path });
    const token = randomUUID();
    this.paths.set(token, path);
    return { token, name: basename(path), isFolder: found.isDirectory() };
  }

  pathOf(token: string): string {
    const path = this.paths.get(token);
    if (path === undefined) throw new InputError(FILE_GONE);
    return path;
  }

  /** The same for an upload or export alone, so that the user's own files are never sent on or written to. */
  transferPathOf(token: string): string {
    const path = this.pathOf(token);
    if (!this.isTransfer(path)) throw new InputError(FILE_GONE);
    return path;
  }

  isTransfer(path: string): boolean {
    return path.startsWith(this.folder + sep);
  }

  /** The paths behind all tokens anywhere in a request. */
  pathsIn(request: unknown): Record<string, string> {
    if (typeof request === 'object' && request !== null)
      return Object.assign({}, ...Object.values(request).map((part) => this.pathsIn(part)));
    return typeof request === 'string' && this.paths.has(request) ? { [request]: this.pathOf(request) } : {};
  }

  /** A folder for one upload or export. It is not made until something is put in it. */
  newSlot(): string {
    return join(this.folder, randomUUID());
  }

  /** A path for one new file or folder of this name. */
  stage(name: string): string {
    const slot = this.newSlot();
    mkdirSync(slot, { recursive: true });
    return join(slot, name);
  }

  /** Removes the uploads and exports that none of the `needed` paths lies in. */
  tidy(needed: string[]): void {
    if (!existsSync(this.folder)) return;
    for (const name of readdirSync(this.folder).filter((entry) => UUID.test(entry))) {
      const slot = join(this.folder, name);
      if (!needed.some((path) => path.startsWith(slot))) rmSync(slot, { recursive: true, force: true });
    }
    if (readdirSync(this.folder).length === 0) rmdirSync(this.folder);
  }
}

/** Users know an upload by its name, not by where it waits. */
export function withoutSlots(text: string, workspacePath: string): string {
  const [start, ...rests] = text.split(`${workspacePath}-transfers${sep}`);
  return start + rests.map((rest) => rest.slice(rest.indexOf(sep) + 1)).join('');
}
