import type { Bridge } from '../../app/api/bridge.ts';
import { createClient } from '../../app/api/client.ts';
import { createBrowserBridge } from './browser-bridge.ts';

declare global {
  interface Window {
    /** Set by Electron's preload. */
    gridmend?: Bridge<File[]>;
  }
}

function connect(): Bridge<DataTransfer> {
  const preload = window.gridmend;
  if (!preload) return createBrowserBridge();
  // A File can cross to the preload; a DataTransfer cannot.
  return { ...preload, acceptDrop: (drop) => preload.acceptDrop([...drop.files]) };
}

export const bridge = connect();
export const { call, finished } = createClient(bridge);
