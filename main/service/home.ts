// The folder that holds the user's settings and, unless they choose otherwise, their workspaces.
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, parse, resolve } from 'node:path';
import { z } from 'zod';
import { WORKSPACE_EXTENSION } from '../../app/api/files.ts';
import { REQUESTS } from '../../app/api/requests.ts';
import { makeFolder } from '../files/disk.ts';
import { unlessStorageFails } from './attempt.ts';
import { safeFileName } from './granted-files.ts';

const RECENT_AT_MOST = 8;

/** Each field falls back by itself, so that a damaged or newer file costs no more than it must. */
const settingsSchema = z.looseObject({
  preferences: REQUESTS['preferences.set'].required().catch({ theme: 'system', view: {} }),
  recentWorkspaces: z.array(z.string()).catch([]),
  lastFolders: z.record(z.string(), z.string()).catch({}),
  window: z
    .object({ x: z.int(), y: z.int(), width: z.int(), height: z.int(), maximized: z.boolean() })
    .optional()
    .catch(undefined),
});
export type Settings = z.infer<typeof settingsSchema>;

export interface Location {
  /** A workspace file; or a folder, which then is the home too. By default the workspace that was last open. */
  workspace?: string;
  /** By default GRIDMEND_HOME, or the system's place for application data. */
  home?: string;
}

export function isWorkspacePath(path: string): boolean {
  return path.toLowerCase().endsWith(`.${WORKSPACE_EXTENSION}`);
}

export class Home {
  readonly folder: string;
  /** The workspace to open at launch. */
  readonly firstWorkspace: string;
  settings: Settings;

  constructor({ workspace, home }: Location) {
    const isFile = workspace !== undefined && isWorkspacePath(workspace);
    this.folder = resolve((isFile ? undefined : workspace) ?? home ?? defaultFolder());
    this.settings = settingsSchema.parse(readObject(this.settingsPath));
    const usual = join(this.folder, `workspace.${WORKSPACE_EXTENSION}`);
    const last = workspace === undefined ? this.settings.recentWorkspaces.find(existsSync) : undefined;
    this.firstWorkspace = isFile ? resolve(workspace) : (last ?? usual);
  }

  /** The change holds for this launch even where it cannot be saved. */
  update(change: Partial<Settings>): void {
    this.settings = { ...this.settings, ...change };
    unlessStorageFails(() => {
      makeFolder(this.folder);
      writeFileSync(`${this.settingsPath}-new`, JSON.stringify(this.settings, null, 2));
      renameSync(`${this.settingsPath}-new`, this.settingsPath);
    });
  }

  rememberWorkspace(path: string): void {
    const others = this.settings.recentWorkspaces.filter((other) => other !== path);
    this.update({ recentWorkspaces: [path, ...others].slice(0, RECENT_AT_MOST) });
  }

  /** A path in this folder that no file has yet. */
  freeWorkspacePath(name: string): string {
    makeFolder(this.folder);
    for (let copy = 1; ; copy++) {
      const path = join(
        this.folder,
        `${safeFileName(name)}${copy > 1 ? ` ${copy}` : ''}.${WORKSPACE_EXTENSION}`,
      );
      if (!existsSync(path)) return path;
    }
  }

  private get settingsPath(): string {
    return join(this.folder, 'gridmend-settings.json');
  }
}

export function workspaceName(path: string): string {
  return parse(path).name;
}

/** The folder that Electron calls `userData`, so that both hosts find the same work. */
function defaultFolder(): string {
  const { GRIDMEND_HOME, APPDATA, XDG_CONFIG_HOME } = process.env;
  if (GRIDMEND_HOME) return GRIDMEND_HOME;
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'GridMend');
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/GridMend');
  return join(XDG_CONFIG_HOME || join(homedir(), '.config'), 'GridMend');
}

function readObject(path: string): object {
  try {
    return { ...JSON.parse(readFileSync(path, 'utf8')) };
  } catch {
    return {};
  }
}
