import type { BrowserWindow, Rectangle } from 'electron';
import { APP_ICON, PRELOAD_FILE } from '../entries.ts';
import type { Home } from '../service/home.ts';
import type { Electron } from './electron.ts';
import { SAFE_PREFERENCES } from './security.ts';

const FIRST_SIZE = { width: 1440, height: 900 };

/** A window where the last one was left, unless that screen is gone. */
export function createWindow({ BrowserWindow, screen }: Electron, home: Home): BrowserWindow {
  const last = home.settings.window;
  const isOnScreen = last && screen.getAllDisplays().some(({ workArea }) => overlap(workArea, last));
  const { width, height } = last ?? FIRST_SIZE;
  const room = screen.getPrimaryDisplay().workArea;
  const bounds = isOnScreen
    ? { x: last.x, y: last.y, width, height }
    : { width: Math.min(width, room.width), height: Math.min(height, room.height) };
  const window = new BrowserWindow({
    ...bounds,
    minWidth: 1024,
    minHeight: 600,
    show: false,
    title: 'GridMend',
    icon: APP_ICON,
    webPreferences: { ...SAFE_PREFERENCES, preload: PRELOAD_FILE },
  });
  let isShown = false;
  const show = (): void => {
    if (isShown) return;
    isShown = true;
    if (last?.maximized) window.maximize();
    window.show();
  };
  window.once('ready-to-show', show);
  // On Wayland a hidden window may never paint, and then `ready-to-show` never comes (electron/electron#48859).
  window.webContents.once('did-finish-load', show);
  window.on('close', () =>
    home.update({ window: { ...window.getNormalBounds(), maximized: window.isMaximized() } }),
  );
  return window;
}

function overlap(first: Rectangle, second: Rectangle): boolean {
  return (
    first.x < second.x + second.width &&
    second.x < first.x + first.width &&
    first.y < second.y + second.height &&
    second.y < first.y + first.height
  );
}
