import type { FilePurpose, FileRef } from '../../app/api/files.ts';
import { valueOf } from '../../app/api/reply.ts';
import { bridge } from '../bridge/index.ts';
import { useNotices } from '../stores/notices.ts';

/** None if the user leaves the chooser. */
export async function chooseFiles(purpose: FilePurpose): Promise<FileRef[]> {
  return valueOf(await bridge.chooseFiles(purpose));
}

export async function saveFile(file: FileRef): Promise<void> {
  if (valueOf(await bridge.save(file))) useNotices().tell(`Saved ${file.name}`);
}

export async function saveBytes(title: string, bytes: Uint8Array): Promise<void> {
  const name = title.replace(/[\\/:*?"<>|]/g, '-');
  if (valueOf(await bridge.saveBytes(name, new Uint8Array(bytes)))) useNotices().tell(`Saved ${name}`);
}
