import type { Command } from './commands.ts';
import type { FilePurpose, FileRef } from './files.ts';
import type { Job } from './jobs.ts';
import type { Replies, WorkspaceInfo } from './replies.ts';
import type { Reply } from './reply.ts';
import type { CallName, Request } from './requests.ts';

export type AppEvent =
  /** A job began, advanced or ended. `changed` comes before the event that says it is done. */
  | { type: 'job'; job: Job }
  /** Cases, datasets, models or runs were added, renamed or deleted. */
  | { type: 'changed' }
  /** Another workspace is open, so every id means something else. */
  | { type: 'workspace'; workspace: WorkspaceInfo }
  | { type: 'command'; command: Command }
  /** In a browser only. Events may have been missed before `connected`. */
  | { type: 'connection'; connected: boolean };

/**
 * All that a host gives the page. Nothing here throws. `Drop` is what the host takes of a drag and drop.
 * A chooser that the user leaves gives no files, and a save that the user leaves gives false.
 */
export interface Bridge<Drop> {
  host: 'electron' | 'browser';
  call<Name extends CallName>(name: Name, request: Request<Name>): Promise<Reply<Replies[Name]>>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: AppEvent) => void): () => void;
  chooseFiles(purpose: FilePurpose): Promise<Reply<FileRef[]>>;
  chooseFolder(): Promise<Reply<FileRef[]>>;
  acceptDrop(drop: Drop): Promise<Reply<FileRef[]>>;
  /** Hands the user a file or folder that the app made. A browser gets a folder as a zip file. */
  save(file: FileRef): Promise<Reply<boolean>>;
  /** The same for what the page made itself, such as a chart. */
  saveBytes(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<Reply<boolean>>;
}
