// Stands in for Electron, with the habits of the real one that our code must live with. Job processes are real.
import { fork } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { join } from 'node:path';
import { Deserializer, Serializer } from 'node:v8';
import { exposeBridge } from '../../main/electron/expose-bridge.ts';
import { QUICK_START } from '../workspace/support/app-process.ts';

/** Unlike structuredClone, this refuses a SharedArrayBuffer, as a process boundary does. */
export function cross(value) {
  const writer = new Serializer();
  writer.writeHeader();
  writer.writeValue(value);
  const reader = new Deserializer(writer.releaseBuffer());
  reader.readHeader();
  return reader.readValue();
}

export function preventable(fields = {}) {
  const event = { ...fields, defaultPrevented: false, preventDefault: () => (event.defaultPrevented = true) };
  return event;
}

class UtilityProcess extends EventEmitter {
  pid;
  #child;

  constructor(entry) {
    super();
    this.#child = fork(join(import.meta.dirname, 'utility-main.ts'), [entry], {
      serialization: 'advanced',
      execArgv: [],
      env: { ...process.env, ...QUICK_START },
    });
    // Real spawning takes a while, during which there is no pid and nothing to kill.
    setTimeout(() => this.emit('spawn'), 20);
    this.once('spawn', () => (this.pid = this.#child.pid));
    this.#child.on('message', (message) => this.emit('message', cross(message)));
    this.#child.on('exit', (code) => {
      this.pid = undefined;
      this.emit('exit', this.#child.killed ? 0 : (code ?? 9));
    });
  }

  /** A message to a dead process is dropped in silence. */
  postMessage(message) {
    this.#child.send(cross(message), () => undefined);
  }

  kill() {
    return this.pid !== undefined && this.#child.kill();
  }
}

function createApp({ isFirstInstance, documents }) {
  const app = new EventEmitter();
  // `ready` comes only after the entry module has run.
  const ready = new Promise(setImmediate).then(() => (app.isReady = true));
  return Object.assign(app, {
    isReady: false,
    exited: once(app, 'exited'),
    whenReady: () => ready,
    setAboutPanelOptions: (options) => (app.about = options),
    getPath: () => documents,
    requestSingleInstanceLock(data) {
      app.lockData = cross(data);
      return isFirstInstance;
    },
    quit() {
      const event = preventable();
      app.emit('will-quit', event);
      if (!event.defaultPrevented) app.exit();
    },
    exit: (code = 0) => app.emit('exited', code),
  });
}

function windowClass(app, seen, renderer, paintsHidden) {
  return class extends EventEmitter {
    constructor(options) {
      super();
      const { x = 0, y = 0, width, height } = options;
      Object.assign(this, {
        options,
        bounds: { x, y, width, height },
        maximized: false,
        focused: false,
        loads: 0,
      });
      this.webContents = Object.assign(new EventEmitter(), {
        mainFrame: { url: 'about:blank' },
        isDestroyed: () => seen.window !== this,
        send: (channel, ...values) => renderer.emit(channel, { sender: renderer }, ...cross(values)),
        setWindowOpenHandler: (handler) => (seen.openWindow = handler),
      });
      seen.window = this;
      app.emit('web-contents-created', {}, this.webContents);
    }
    async loadURL(url) {
      this.webContents.mainFrame.url = url;
      if (paintsHidden) this.emit('ready-to-show');
      this.webContents.emit('did-finish-load');
      app.emit('page-loaded');
    }
    close() {
      this.emit('close');
      seen.window = undefined;
      app.emit('window-all-closed');
    }
    reload = () => this.loads++;
    show = () => (this.shown = true);
    focus = () => (this.focused = true);
    maximize = () => (this.maximized = true);
    isMaximized = () => this.maximized;
    isMinimized = () => false;
    getNormalBounds = () => this.bounds;
  };
}

/** `seen` records what the app did; `answers` queues what the user does in dialogs (undefined leaves one). */
export function createElectron({
  isFirstInstance = true,
  documents = '/documents',
  answers = [],
  paintsHidden = true,
} = {}) {
  const app = createApp({ isFirstInstance, documents });
  const seen = { dialogs: [], errors: [], processes: [], handlers: new Map() };
  const renderer = new EventEmitter();
  const when =
    (isReady, action) =>
    (...values) => {
      if (app.isReady !== isReady)
        throw new Error(`This may be called only ${isReady ? 'after' : 'before'} ready.`);
      return action(...values);
    };
  const dialog = (shape) =>
    when(true, async (...values) => {
      seen.dialogs.push(values.at(-1));
      return shape(answers.shift());
    });
  const display = { workArea: { x: 0, y: 0, width: 1920, height: 1040 } };

  const electron = {
    app,
    BrowserWindow: windowClass(app, seen, renderer, paintsHidden),
    dialog: {
      showOpenDialog: dialog((paths) => ({ canceled: !paths, filePaths: paths ?? [] })),
      showSaveDialog: dialog((path) => ({ canceled: !path, filePath: path ?? '' })),
      showMessageBox: dialog((response = 0) => ({ response })),
      showErrorBox: (_title, message) => seen.errors.push(message),
    },
    ipcMain: { handle: (channel, handler) => seen.handlers.set(channel, handler) },
    Menu: { buildFromTemplate: (template) => template, setApplicationMenu: (menu) => (seen.menu = menu) },
    protocol: {
      registerSchemesAsPrivileged: when(false, (schemes) => (seen.schemes = schemes)),
      handle: when(true, (_scheme, handler) => (seen.serve = (url) => handler(new Request(url)))),
    },
    screen: { getAllDisplays: when(true, () => [display]), getPrimaryDisplay: when(true, () => display) },
    session: {
      defaultSession: {
        setPermissionRequestHandler: when(true, (handler) => (seen.requestPermission = handler)),
        setPermissionCheckHandler: (handler) => (seen.checkPermission = handler),
        setSpellCheckerEnabled: (enabled) => (seen.spellChecker = enabled),
        webRequest: { onBeforeRequest: (handler) => (seen.beforeRequest = handler) },
      },
    },
    utilityProcess: {
      fork: when(true, (entry) => seen.processes[seen.processes.push(new UtilityProcess(entry)) - 1]),
    },
  };

  renderer.invoke = async (channel, ...values) =>
    cross(
      await seen.handlers.get(channel)({ senderFrame: seen.window.webContents.mainFrame }, ...cross(values)),
    );
  exposeBridge({
    contextBridge: { exposeInMainWorld: (name, api) => (seen.page = { [name]: api }) },
    ipcRenderer: renderer,
    // Tests drop { path } in place of a File; one that is not on disk has an empty path.
    webUtils: { getPathForFile: ({ path = '' }) => path },
  });
  return { electron, seen, answers };
}
