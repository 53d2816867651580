import { basename } from 'node:path';
import type { AppEvent } from '../../../app/api/bridge.ts';
import type { ItemKind } from '../../../app/api/items.ts';
import type { Replies, WorkspaceInfo } from '../../../app/api/replies.ts';
import type { CallName, Request } from '../../../app/api/requests.ts';
import type { Contents } from '../../../native-data/items.ts';
import type { Fork } from '../../jobs/fork.ts';
import { unlessStorageFails } from '../attempt.ts';
import type { Home } from '../home.ts';
import type { Workspace } from '../workspace.ts';

/** What differs between hosts. */
export interface Host {
  fork: Fork;
  /** Where a new workspace of this name should go; undefined if the user thinks better of it. */
  placeWorkspace(name: string): Promise<string | undefined>;
}

/** What handlers need of the service, beyond the open workspace. */
export interface Session {
  readonly home: Home;
  readonly host: Host;
  announce(event: AppEvent): void;
  describe(): WorkspaceInfo;
  switchTo(path: string, options?: { create?: boolean }): Promise<void>;
}

/** A handler for each call on a subject. Handlers run in the main process, so they only look up and hand over. */
export type Handlers<Subject extends string> = {
  [Name in Extract<CallName, `${Subject}.${string}`>]: (
    request: Request<Name>,
    workspace: Workspace,
    session: Session,
  ) => Replies[Name] | Promise<Replies[Name]>;
};

/** For a job's title. Like `fileName`, it also refuses at once what is not there. */
export function itemName({ store }: Workspace, kind: ItemKind, id: number): string {
  return store.items.get(kind, id).name;
}

export function fileName({ files }: Workspace, token: string): string {
  return basename(files.pathOf(token));
}

/** A part of an item that is worked out once and then kept. */
export async function cached<Part extends keyof Contents>(
  { store: { items } }: Workspace,
  { kind, id, part }: { kind: ItemKind; id: number; part: Part },
  workOut: () => Promise<Contents[Part]>,
): Promise<Contents[Part]> {
  items.get(kind, id);
  const kept = items.findContent(id, part);
  if (kept) return kept;
  const value = await workOut();
  if (items.find(kind, id)) unlessStorageFails(() => items.setContents(id, { [part]: value }));
  return value;
}
