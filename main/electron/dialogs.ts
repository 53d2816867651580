import { dirname, extname, join } from 'node:path';
import type { BrowserWindow, OpenDialogOptions } from 'electron';
import { FILE_PURPOSES, type FilePurpose, WORKSPACE_EXTENSION } from '../../app/api/files.ts';
import { safeFileName } from '../service/granted-files.ts';
import { type Home, isWorkspacePath } from '../service/home.ts';
import type { Electron } from './electron.ts';

/** The system's file dialogs. Each opens in the folder that was last used for its purpose. */
export class Dialogs {
  /** The window that the dialogs belong to, once there is one. */
  window?: BrowserWindow;
  private readonly electron: Electron;
  private readonly home: Home;

  constructor(electron: Electron, home: Home) {
    this.electron = electron;
    this.home = home;
  }

  chooseFiles(purpose: FilePurpose): Promise<string[]> {
    const { title, extensions, multiple } = FILE_PURPOSES[purpose];
    return this.open(purpose, {
      properties: multiple ? ['openFile', 'multiSelections'] : ['openFile'],
      filters: [
        { name: title, extensions },
        { name: 'All files', extensions: ['*'] },
      ],
    });
  }

  chooseFolder(): Promise<string[]> {
    return this.open('folder', { properties: ['openDirectory'] });
  }

  async chooseTarget(name: string, purpose = 'save'): Promise<string | undefined> {
    const { dialog } = this.electron;
    const extension = extname(name).slice(1);
    const options = {
      defaultPath: join(this.lastFolder(purpose), name),
      filters: extension ? [{ name: extension.toUpperCase(), extensions: [extension] }] : [],
      properties: ['createDirectory' as const, 'showOverwriteConfirmation' as const],
    };
    const { canceled, filePath } = await (this.window
      ? dialog.showSaveDialog(this.window, options)
      : dialog.showSaveDialog(options));
    if (canceled) return undefined;
    this.remember(purpose, filePath);
    return filePath;
  }

  async placeWorkspace(name: string): Promise<string | undefined> {
    const path = await this.chooseTarget(`${safeFileName(name)}.${WORKSPACE_EXTENSION}`, 'workspace');
    return path === undefined || isWorkspacePath(path) ? path : `${path}.${WORKSPACE_EXTENSION}`;
  }

  private async open(purpose: string, given: OpenDialogOptions): Promise<string[]> {
    const { dialog } = this.electron;
    const options = { ...given, defaultPath: this.lastFolder(purpose) };
    const { canceled, filePaths } = await (this.window
      ? dialog.showOpenDialog(this.window, options)
      : dialog.showOpenDialog(options));
    if (canceled) return [];
    this.remember(purpose, filePaths[0]);
    return filePaths;
  }

  private lastFolder(purpose: string): string {
    return this.home.settings.lastFolders[purpose] ?? this.electron.app.getPath('documents');
  }

  private remember(purpose: string, path: string): void {
    this.home.update({ lastFolders: { ...this.home.settings.lastFolders, [purpose]: dirname(path) } });
  }
}
