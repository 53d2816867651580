import type * as electron from 'electron';

/** Only main.ts and preload.ts import Electron itself. The rest is handed it, so tests can hand it a double. */
export type Electron = Pick<
  typeof electron,
  | 'app'
  | 'BrowserWindow'
  | 'dialog'
  | 'ipcMain'
  | 'Menu'
  | 'protocol'
  | 'screen'
  | 'session'
  | 'utilityProcess'
>;
export type PreloadElectron = Pick<typeof electron, 'contextBridge' | 'ipcRenderer' | 'webUtils'>;

export const CHANNELS = {
  call: 'gridmend:call',
  chooseFiles: 'gridmend:choose-files',
  chooseFolder: 'gridmend:choose-folder',
  acceptDrop: 'gridmend:accept-drop',
  save: 'gridmend:save',
  saveBytes: 'gridmend:save-bytes',
  event: 'gridmend:event',
} as const;
