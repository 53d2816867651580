// The page's side of main/browser. Addresses are relative, because the page's own holds the launch's secret.
import type { AppEvent, Bridge } from '../../app/api/bridge.ts';
import { FILE_PURPOSES, type FileRef } from '../../app/api/files.ts';
import { FailureError, type Reply, valueOf } from '../../app/api/reply.ts';
import { fromWire } from '../../app/api/wire.ts';
import { droppedUploads, pickedUploads, pickFiles, type Upload } from './uploads.ts';

const HOST_GONE = 'GridMend is not answering. Start it again and open the new address that it prints.';
/** Long enough for the browser to have begun the download. */
const BLOB_LIFETIME_MS = 60_000;

export function createBrowserBridge(): Bridge<DataTransfer> {
  const listeners = new Set<(event: AppEvent) => void>();
  const announce = (event: AppEvent): void => listeners.forEach((listener) => listener(event));
  const events = new EventSource('api/events');
  events.onmessage = ({ data }) => announce(fromWire(data));
  events.onopen = () => announce({ type: 'connection', connected: true });
  events.onerror = () => announce({ type: 'connection', connected: false });

  return {
    host: 'browser',
    call: (name, request) => post(`api/call/${name}`, JSON.stringify(request)),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    chooseFiles(purpose) {
      const { extensions, multiple } = FILE_PURPOSES[purpose];
      const accept = extensions.map((extension) => `.${extension}`).join(',');
      return uploadAll(pickFiles({ accept, multiple }).then(pickedUploads));
    },
    chooseFolder: () => uploadAll(pickFiles({ webkitdirectory: true }).then(pickedUploads)),
    acceptDrop: (drop) => uploadAll(droppedUploads(drop)),
    save: async (file) => download(`api/download/${file.token}`, ''),
    async saveBytes(name, bytes) {
      const address = URL.createObjectURL(new Blob([bytes]));
      setTimeout(() => URL.revokeObjectURL(address), BLOB_LIFETIME_MS);
      return download(address, name);
    },
  };
}

async function post<Value>(address: string, body: BodyInit): Promise<Reply<Value>> {
  try {
    const response = await fetch(address, { method: 'POST', body });
    return fromWire(await response.text());
  } catch {
    return { ok: false, failure: { kind: 'interrupted', message: HOST_GONE } };
  }
}

async function uploadAll(uploads: Promise<Upload[]>): Promise<Reply<FileRef[]>> {
  try {
    const files: FileRef[] = [];
    for (const upload of await uploads) files.push(await send(upload));
    return { ok: true, value: files };
  } catch (error) {
    const kind = error instanceof FailureError ? error.kind : 'input';
    return { ok: false, failure: { kind, message: error instanceof Error ? error.message : String(error) } };
  }
}

async function send(upload: Upload): Promise<FileRef> {
  const query = (fields: Record<string, string>): string => String(new URLSearchParams(fields));
  if (upload instanceof File)
    return valueOf(await post(`api/upload?${query({ name: upload.name })}`, upload));
  const folder = valueOf(await post<FileRef>(`api/folder?${query({ name: upload.name })}`, ''));
  for (const { path, file } of upload.files)
    valueOf(await post(`api/upload?${query({ folder: folder.token, name: path })}`, file));
  return folder;
}

function download(href: string, name: string): Reply<boolean> {
  Object.assign(document.createElement('a'), { href, download: name }).click();
  return { ok: true, value: true };
}
