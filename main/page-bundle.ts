// The window's built files, as both hosts serve them.
import { existsSync, lstatSync, readdirSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';

const CONTENT_POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  // The component library writes its styles into the page as it runs.
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data: blob:",
  "font-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
];

export const SECURITY_HEADERS = {
  'Content-Security-Policy': CONTENT_POLICY.join('; '),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
};

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.woff2': 'font/woff2',
};

/** Requests are looked up in a list of the bundle's files and never joined to a path, so none can leave it. */
export class PageBundle {
  private readonly files: Map<string, string>;

  constructor(folder: string) {
    this.files = new Map(existsSync(folder) ? filesUnder(folder) : []);
  }

  /** `address` is relative to the bundle; the empty one is its index. */
  async read(address: string): Promise<{ type: string; body: Buffer<ArrayBuffer> } | undefined> {
    const path = this.files.get(address || 'index.html');
    if (path === undefined) return undefined;
    return { type: CONTENT_TYPES[extname(path)] ?? 'application/octet-stream', body: await readFile(path) };
  }
}

/** Each plain file's name within the folder, with forward slashes, and its path. Links are not followed. */
export function filesUnder(folder: string, prefix = ''): [string, string][] {
  return readdirSync(folder).flatMap((name): [string, string][] => {
    const path = join(folder, name);
    const found = lstatSync(path);
    if (found.isDirectory()) return filesUnder(path, `${prefix}${name}/`);
    return found.isFile() ? [[prefix + name, path]] : [];
  });
}
