import { existsSync } from 'node:fs';
import { z } from 'zod';
import type { AppEvent } from '../../app/api/bridge.ts';
import type { WorkspaceInfo } from '../../app/api/replies.ts';
import type { Reply } from '../../app/api/reply.ts';
import { type CallName, REQUESTS } from '../../app/api/requests.ts';
import { InputError } from '../../app/base/errors.ts';
import { VERSION } from '../version.ts';
import { attempt } from './attempt.ts';
import type { Host, Session } from './handlers/handler.ts';
import { HANDLERS } from './handlers/index.ts';
import { type Home, workspaceName } from './home.ts';
import { Workspace } from './workspace.ts';

/** All that the window can ask for, whichever host it is in. */
export class Service implements Session {
  readonly home: Home;
  readonly host: Host;
  workspace: Workspace;
  private readonly listeners = new Set<(event: AppEvent) => void>();
  private closing?: Promise<void>;

  /** Throws a StorageError if the workspace cannot be used. */
  constructor(home: Home, host: Host, path = home.firstWorkspace) {
    this.home = home;
    this.host = host;
    this.workspace = this.open(path, true);
  }

  /** Takes anything, since it comes from the page, and never throws. */
  call(name: unknown, request: unknown): Promise<Reply<unknown>> {
    return this.attempt(() => {
      if (!isCallName(name)) throw new InputError('There is no such call.');
      return HANDLERS[name](validated<unknown>(REQUESTS[name], request) as never, this.workspace, this);
    });
  }

  /** For a host's own work on the workspace's behalf. */
  attempt<Value>(work: () => Value | Promise<Value>): Promise<Reply<Value>> {
    return attempt(this.workspace.store.path, () => {
      if (this.closing) throw new InputError('GridMend is closing.');
      return work();
    });
  }

  subscribe(listener: (event: AppEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  announce(event: AppEvent): void {
    for (const listener of this.listeners) listener(event);
  }

  /** The present workspace stays open if the other cannot be opened. */
  async switchTo(path: string, { create = false } = {}): Promise<void> {
    const previous = this.workspace;
    if (path === previous.store.path) return;
    const [busy] = previous.jobs.activeJobs();
    if (busy) throw new InputError(`Wait for "${busy.title}" or cancel it before you change the workspace.`);
    this.workspace = this.open(path, create);
    this.announce({ type: 'workspace', workspace: this.describe() });
    await previous.close();
  }

  describe(): WorkspaceInfo {
    const named = (path: string) => ({ name: workspaceName(path), path });
    const open = this.workspace.store.path;
    const others = this.home.settings.recentWorkspaces.filter((path) => path !== open && existsSync(path));
    return { ...named(open), recent: others.map(named), version: VERSION };
  }

  close(): Promise<void> {
    return (this.closing ??= this.workspace.close());
  }

  private open(path: string, create: boolean): Workspace {
    const announce = (event: AppEvent): void => this.announce(event);
    const workspace = new Workspace(path, { create, fork: this.host.fork, announce });
    this.home.rememberWorkspace(workspace.store.path);
    return workspace;
  }
}

function isCallName(name: unknown): name is CallName {
  return typeof name === 'string' && Object.hasOwn(REQUESTS, name);
}

export function validated<Value>(schema: z.ZodType<Value>, given: unknown): Value {
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw new InputError(
    `${path.length > 0 ? z.core.toDotPath(path) : 'The request'} is not valid. ${message}.`,
  );
}
