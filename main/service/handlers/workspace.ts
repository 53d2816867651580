import { existsSync } from 'node:fs';
import { copyFile, rm } from 'node:fs/promises';
import { WORKSPACE_EXTENSION } from '../../../app/api/files.ts';
import type { WorkspaceInfo } from '../../../app/api/replies.ts';
import { InputError } from '../../../app/base/errors.ts';
import { workspaceName } from '../home.ts';
import type { Handlers, Session } from './handler.ts';

export const workspaceHandlers: Handlers<'workspace' | 'preferences'> = {
  'workspace.get': (_request, _workspace, session) => session.describe(),

  async 'workspace.create'({ name }, _workspace, session) {
    const path = await session.host.placeWorkspace(name);
    if (path === undefined) return null;
    if (existsSync(path))
      throw new InputError('a new workspace never replaces a file; choose another name', { file: path });
    return change(session, path, { create: true });
  },

  async 'workspace.open'({ file }, { files }, session) {
    const chosen = files.pathOf(file);
    if (!files.isTransfer(chosen)) return change(session, chosen);
    // A browser hands over only a copy, which needs a lasting place.
    const path = session.home.freeWorkspacePath(workspaceName(chosen));
    try {
      await copyFile(chosen, path);
      return await change(session, path);
    } catch (error) {
      await rm(path, { force: true });
      throw error;
    }
  },

  'workspace.openRecent'({ path }, _workspace, session) {
    if (!session.home.settings.recentWorkspaces.includes(path))
      throw new InputError('That is not one of the recent workspaces.');
    return change(session, path);
  },

  async 'workspace.backUp'(_request, { store, files }) {
    const today = new Date().toISOString().slice(0, 10);
    const path = files.stage(`${workspaceName(store.path)} ${today}.${WORKSPACE_EXTENSION}`);
    await store.backUp(path);
    return files.grant(path);
  },

  'preferences.get': (_request, _workspace, { home }) => home.settings.preferences,

  'preferences.set'({ theme, view }, _workspace, { home }) {
    const before = home.settings.preferences;
    home.update({ preferences: { theme: theme ?? before.theme, view: { ...before.view, ...view } } });
    return home.settings.preferences;
  },
};

async function change(session: Session, path: string, options?: { create: boolean }): Promise<WorkspaceInfo> {
  await session.switchTo(path, options);
  return session.describe();
}
