import type { BrowserWindow } from 'electron';
import { valueOf } from '../../app/api/reply.ts';
import { APP_ICON, RENDERER_FOLDER } from '../entries.ts';
import { PageBundle } from '../page-bundle.ts';
import { failureOf } from '../service/attempt.ts';
import type { Host } from '../service/handlers/handler.ts';
import { Home } from '../service/home.ts';
import { Service } from '../service/service.ts';
import { VERSION } from '../version.ts';
import { Dialogs } from './dialogs.ts';
import type { Electron } from './electron.ts';
import { importCallFor, type Launch, launchSchema, readLaunch } from './launch.ts';
import { menuTemplate } from './menu.ts';
import { PAGE_ADDRESS, secureApp, secureSession } from './security.ts';
import { serveBridge } from './serve-bridge.ts';
import { forkUtilityProcess } from './utility-fork.ts';
import { createWindow } from './window.ts';

interface Desktop {
  service: Service;
  window: BrowserWindow;
}

/** Does at once all that must come before `ready`, and awaits nothing: `ready` waits for the entry module. */
export function startDesktop(
  electron: Electron,
  { argv, bundle = RENDERER_FOLDER }: { argv: string[]; bundle?: string },
): void {
  const { app, dialog } = electron;
  const launch = readLaunch(argv);
  if (!app.requestSingleInstanceLock(launch)) {
    console.error('GridMend is already running; its window has been brought to the front.');
    return app.quit();
  }
  secureApp(electron);

  const showError = (error: unknown): void =>
    dialog.showErrorBox('GridMend', failureOf(error, 'GridMend').message);
  const started = app
    .whenReady()
    .then(() => openDesktop(electron, new Home(launch), new PageBundle(bundle)))
    .catch(showError);
  void started.then((desktop) => desktop ?? app.quit());
  const serve = (asked: Launch): void =>
    void started.then((desktop) => desktop && serveLaunch(desktop, asked)).catch(showError);
  serve({ files: launch.files });
  app.on('second-instance', (_event, _argv, _folder, asked) =>
    serve(launchSchema.catch({ files: [] }).parse(asked)),
  );
  app.on('open-file', (event, path) => {
    event.preventDefault();
    serve(readLaunch(['', path]));
  });
  app.on('window-all-closed', () => app.quit());
}

async function openDesktop(electron: Electron, home: Home, bundle: PageBundle): Promise<Desktop | undefined> {
  const { app, Menu } = electron;
  secureSession(electron, bundle);
  // Linux has no defaults for these, and would show an empty panel.
  app.setAboutPanelOptions({
    applicationName: 'GridMend',
    applicationVersion: VERSION,
    copyright: 'The GridMend developers. MIT licence.',
    iconPath: APP_ICON.replace(/app\.asar(?=[/\\])/, 'app.asar.unpacked'),
  });
  const dialogs = new Dialogs(electron, home);
  const service = await openService(electron, home, dialogs);
  if (!service) return undefined;
  app.on('will-quit', (event) => {
    event.preventDefault();
    void service.close().finally(() => app.exit());
  });

  const window = (dialogs.window = createWindow(electron, home));
  serveBridge(electron, window.webContents, service, dialogs);
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(menuTemplate((command) => service.announce({ type: 'command', command }))),
  );
  // The page keeps nothing that the workspace does not, so after a crash it can simply load again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom' || reason === 'killed') window.reload();
  });
  try {
    await window.loadURL(PAGE_ADDRESS);
  } catch (error) {
    // Closing the window while it loads fails the load too.
    if (!window.isDestroyed()) throw error;
    return undefined;
  }
  return { service, window };
}

/** Where a workspace cannot be used, says why and offers a way on. Undefined if the user would rather quit. */
async function openService(electron: Electron, home: Home, dialogs: Dialogs): Promise<Service | undefined> {
  const host: Host = {
    fork: forkUtilityProcess(electron),
    placeWorkspace: (name) => dialogs.placeWorkspace(name),
  };
  let path = home.firstWorkspace;
  for (;;) {
    try {
      return new Service(home, host, path);
    } catch (error) {
      const { response } = await electron.dialog.showMessageBox({
        type: 'error',
        message: 'The workspace cannot be opened.',
        detail: failureOf(error, path).message,
        buttons: ['Quit', 'Open Another…', 'Create a New One…'],
        cancelId: 0,
      });
      if (response === 0) return undefined;
      const other =
        response === 1 ? (await dialogs.chooseFiles('workspace'))[0] : await host.placeWorkspace('workspace');
      path = other ?? path;
    }
  }
}

async function serveLaunch({ service, window }: Desktop, { workspace, files }: Launch): Promise<void> {
  if (window.isMinimized()) window.restore();
  window.focus();
  if (workspace) await service.switchTo(new Home({ workspace }).firstWorkspace, { create: true });
  for (const path of files)
    valueOf(await service.call(importCallFor(path), { file: service.workspace.files.grant(path).token }));
}
