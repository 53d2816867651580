import type { AppEvent, Bridge } from '../../app/api/bridge.ts';
import { CHANNELS, type PreloadElectron } from './electron.ts';

/** Runs in the sandboxed preload. The page gets these few functions and never `ipcRenderer` or its events. */
export function exposeBridge({ contextBridge, ipcRenderer, webUtils }: PreloadElectron): void {
  const bridge: Bridge<File[]> = {
    host: 'electron',
    call: (name, request) => ipcRenderer.invoke(CHANNELS.call, name, request),
    subscribe(listener) {
      const relay = (_sender: unknown, event: AppEvent): void => listener(event);
      ipcRenderer.on(CHANNELS.event, relay);
      return () => void ipcRenderer.off(CHANNELS.event, relay);
    },
    chooseFiles: (purpose) => ipcRenderer.invoke(CHANNELS.chooseFiles, purpose),
    chooseFolder: () => ipcRenderer.invoke(CHANNELS.chooseFolder),
    // Only a File that the user gave has a path, so the page cannot name one of its own choosing.
    acceptDrop: (files) =>
      ipcRenderer.invoke(
        CHANNELS.acceptDrop,
        files.map((file) => webUtils.getPathForFile(file)),
      ),
    save: (file) => ipcRenderer.invoke(CHANNELS.save, file.token),
    saveBytes: (name, bytes) => ipcRenderer.invoke(CHANNELS.saveBytes, name, bytes.slice()),
  };
  contextBridge.exposeInMainWorld('gridmend', bridge);
}
