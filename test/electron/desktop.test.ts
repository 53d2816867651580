import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { createClient } from '../../app/api/client.ts';
import { COMMANDS } from '../../app/api/commands.ts';
import { valueOf } from '../../app/api/reply.ts';
import { startDesktop } from '../../main/electron/desktop.ts';
import { CHANNELS } from '../../main/electron/electron.ts';
import { readLaunch } from '../../main/electron/launch.ts';
import { menuTemplate } from '../../main/electron/menu.ts';
import { VERSION } from '../../main/version.ts';
import { scratchFolders } from '../support/folders.ts';
import { THREE_BUSES } from '../workspace/support/files.ts';
import { createElectron, preventable } from './electron-double.ts';

const newFolder = scratchFolders();
const PATIENTLY = { timeout: 60_000 };

function fileWith(name, contents) {
  const path = join(newFolder(), name);
  writeFileSync(path, contents);
  return path;
}

const bundle = dirname(fileWith('index.html', '<p>page</p>'));

function start({ home = newFolder(), files = [], ...options } = {}) {
  const double = createElectron(options);
  const { app } = double.electron;
  startDesktop(double.electron, { argv: ['electron', '.', `--workspace=${home}`, ...files], bundle });
  const quit = () => {
    double.seen.window?.close();
    return app.exited;
  };
  onTestFinished(quit);
  const bridge = double.seen.page.gridmend;
  return { ...double, ...createClient(bridge), app, bridge, home, quit };
}

async function launch(options) {
  const desktop = start(options);
  await once(desktop.app, 'page-loaded');
  return desktop;
}

it('shows its window where a hidden one never paints, and fills the About panel', async () => {
  const { seen, app } = await launch({ paintsHidden: false });
  expect(seen.window.shown).toBe(true);
  expect(app.about).toMatchObject({ applicationName: 'GridMend', applicationVersion: VERSION });
  expect(existsSync(app.about.iconPath)).toBe(true);
});

describe('the security checklist', () => {
  it('isolates and sandboxes the page, and gives it only the bridge', async () => {
    const { seen, bridge } = await launch();
    const { preload, ...preferences } = seen.window.options.webPreferences;
    expect(preferences).toEqual({
      contextIsolation: true,
      sandbox: true,
      webSecurity: true,
      nodeIntegration: false,
      webviewTag: false,
      allowRunningInsecureContent: false,
      experimentalFeatures: false,
      spellcheck: false,
    });
    expect([isAbsolute(preload), preload.endsWith('.cjs')]).toEqual([true, true]);
    expect(Object.keys(bridge)).toEqual([
      'host',
      'call',
      'subscribe',
      'chooseFiles',
      'chooseFolder',
      'acceptDrop',
      'save',
      'saveBytes',
    ]);
  });

  it('refuses permissions, navigation, new windows and the network', async () => {
    const { seen } = await launch();
    const answerOf = (ask, ...values) => new Promise((resolve) => ask(...values, resolve));
    expect(await answerOf(seen.requestPermission, {}, 'media')).toBe(false);
    expect([seen.checkPermission(), seen.spellChecker, seen.openWindow()]).toEqual([
      false,
      false,
      { action: 'deny' },
    ]);
    for (const name of ['will-navigate', 'will-attach-webview']) {
      const event = preventable({ url: 'https://elsewhere.invalid/' });
      seen.window.webContents.emit(name, event);
      expect(event.defaultPrevented, name).toBe(true);
    }
    for (const url of ['https://elsewhere.invalid/', 'ws://elsewhere.invalid/', 'file:///private.txt'])
      expect(await answerOf(seen.beforeRequest, { url })).toEqual({ cancel: true });
    expect(await answerOf(seen.beforeRequest, { url: 'gridmend://app/' })).toEqual({ cancel: false });
  });

  it('serves the bundle alone, on a scheme of its own, under a strict policy', async () => {
    const { seen } = await launch();
    expect(seen.schemes).toEqual([
      { scheme: 'gridmend', privileges: { standard: true, secure: true, supportFetchAPI: true } },
    ]);
    const page = await seen.serve(seen.window.webContents.mainFrame.url);
    expect(await page.text()).toBe('<p>page</p>');
    expect(page.headers.get('Content-Security-Policy')).toContain("default-src 'none'; script-src 'self';");
    writeFileSync(join(bundle, '../private.txt'), 'private');
    for (const address of ['app/../private.txt', 'app/..%2fprivate.txt', 'other/index.html'])
      expect((await seen.serve(`gridmend://${address}`)).status, address).toBe(404);
  });

  it('answers no frame but its own page, and validates what that sends', async () => {
    const { seen } = await launch();
    const { mainFrame } = seen.window.webContents;
    expect([...seen.handlers.keys(), CHANNELS.event].sort()).toEqual(Object.values(CHANNELS).sort());
    for (const [channel, handler] of seen.handlers) {
      for (const senderFrame of [null, { url: mainFrame.url }])
        expect((await handler({ senderFrame })).failure.message, channel).toMatch(/only to its own page/);
      if (channel !== CHANNELS.chooseFolder)
        expect((await handler({ senderFrame: mainFrame }, 7)).failure.kind, channel).toBe('input');
    }
    mainFrame.url = 'https://elsewhere.invalid/';
    expect((await seen.handlers.get(CHANNELS.call)({ senderFrame: mainFrame }, 'cases.list', {})).ok).toBe(
      false,
    );
  });
});

describe('files', () => {
  it('are imported and exported through dialogs and utility processes, and quitting ends those', async () => {
    const { bridge, call, finished, answers, seen, quit, home } = await launch();
    const [source, target] = [fileWith('three.m', THREE_BUSES), fileWith('saved.m', 'old')];
    answers.push([source], target);
    const [{ token }] = valueOf(await bridge.chooseFiles('case'));
    const { caseId } = await finished(await call('cases.import', { file: token }));
    expect((await call('cases.get', { id: caseId })).case.branches[0].rating).toBe(Infinity);
    const { file } = await finished(await call('cases.export', { caseId, format: 'm' }));
    expect(valueOf(await bridge.save(file))).toBe(true);
    expect(readFileSync(target, 'utf8')).toContain('mpc.branch');
    expect(readdirSync(dirname(target))).toEqual(['saved.m']);

    expect(seen.processes.some(({ pid }) => pid)).toBe(true);
    await quit();
    expect(seen.processes.some(({ pid }) => pid)).toBe(false);

    const again = await launch({ home });
    expect(await again.call('cases.list', {})).toMatchObject([{ id: caseId, buses: 3 }]);
    expect(valueOf(await again.bridge.chooseFiles('case'))).toEqual([]);
    expect(again.seen.dialogs[0].defaultPath).toBe(dirname(source));
  });

  it('can be dropped, unless they are not on disk', async () => {
    const { bridge } = await launch();
    const dropped = valueOf(
      await bridge.acceptDrop([{ path: fileWith('a.csv', '') }, { path: newFolder() }]),
    );
    expect(dropped).toMatchObject([{ name: 'a.csv', isFolder: false }, { isFolder: true }]);
    expect((await bridge.acceptDrop([{}])).failure.message).toMatch(/not a file on disk/);
    expect((await bridge.save(dropped[0])).ok).toBe(false);
  });

  it('are saved whole or not at all, and never over a folder or the open workspace', async () => {
    const { bridge, call, answers } = await launch();
    const [backup, { path }] = [await call('workspace.backUp', {}), await call('workspace.get', {})];
    const [folder, chart] = [newFolder(), join(newFolder(), 'chart.svg')];
    answers.push(path, folder, join(fileWith('file', ''), 'inside'), undefined, chart);
    for (const message of [/is open/, /never replaced/, /a file stands/])
      expect((await bridge.save(backup)).failure.message).toMatch(message);
    expect(valueOf(await bridge.save(backup))).toBe(false);
    expect(valueOf(await bridge.saveBytes('a/b.svg', new TextEncoder().encode('<svg/>')))).toBe(true);
    expect([readFileSync(chart, 'utf8'), readdirSync(folder)]).toEqual(['<svg/>', []]);
  });

  it('open from the command line, from a second launch and from the Finder', async () => {
    const { app, call, seen } = await launch({ files: ['--some-switch', fileWith('first.m', THREE_BUSES)] });
    app.emit('open-file', preventable(), fileWith('second.M', THREE_BUSES.replace('3 1 90', '3 1 80')));
    await vi.waitFor(async () => expect(await call('cases.list', {})).toHaveLength(2), PATIENTLY);

    const other = join(newFolder(), 'other.gridmend');
    seen.window.focused = false;
    app.emit('second-instance', {}, [], '', readLaunch(['GridMend', other]));
    await vi.waitFor(async () => expect((await call('workspace.get', {})).name).toBe('other'), PATIENTLY);
    expect(seen.window.focused).toBe(true);

    app.emit('open-file', preventable(), fileWith('broken.gridmend', 'text'));
    await vi.waitFor(
      () => expect(seen.errors).toEqual([expect.stringContaining('not a GridMend workspace')]),
      PATIENTLY,
    );
  });
});

describe('the app', () => {
  it('hands its launch to an instance that is already running, and touches nothing', async () => {
    const { app, home, seen } = start({ isFirstInstance: false });
    await app.exited;
    expect(app.lockData.workspace).toBe(home);
    expect([readdirSync(home), seen.window]).toEqual([[], undefined]);
  });

  it('says why a workspace cannot be opened, and quits or makes a new one', async () => {
    const home = dirname(fileWith('workspace.gridmend', 'text'));
    const declined = start({ home });
    await declined.app.exited;
    expect(declined.seen.dialogs[0].detail).toContain('not a GridMend workspace');

    const { call } = await launch({ home, answers: [2, join(home, 'fresh')] });
    expect((await call('workspace.get', {})).name).toBe('fresh');
    expect(readFileSync(join(home, 'workspace.gridmend'), 'utf8')).toBe('text');
  });

  it('creates a workspace where the user says, but never over a file', async () => {
    const { call, answers } = await launch();
    const [taken, free] = [fileWith('taken.gridmend', 'text'), join(newFolder(), 'north.gridmend')];
    answers.push(undefined, taken, free);
    expect(await call('workspace.create', { name: 'north' })).toBeNull();
    await expect(call('workspace.create', { name: 'north' })).rejects.toThrow('never replaces');
    expect((await call('workspace.create', { name: 'north' })).recent).toMatchObject([{ name: 'workspace' }]);
    expect(existsSync(free)).toBe(true);
  });

  it('reopens its window where it was, unless that screen is gone', async () => {
    const home = newFolder();
    const reopenedAfter = async (bounds) => {
      const first = await launch({ home });
      Object.assign(first.seen.window, { bounds, maximized: true });
      await first.quit();
      const second = await launch({ home });
      const { window } = second.seen;
      await second.quit();
      return window;
    };
    const bounds = { x: 100, y: 50, width: 1300, height: 800 };
    expect(await reopenedAfter(bounds)).toMatchObject({ options: bounds, maximized: true, shown: true });
    expect((await reopenedAfter({ ...bounds, x: 4000 })).options).not.toHaveProperty('x');
  });

  it('sends each menu command to the page, without the event of its sender', async () => {
    const { bridge, seen } = await launch();
    const received = [];
    const unsubscribe = bridge.subscribe((...values) => received.push(values));
    const items = seen.menu.flatMap(({ submenu = [] }) => submenu).filter(({ click }) => click);
    for (const { click } of items) click();
    unsubscribe();
    items[0].click();
    expect(received).toEqual(Object.keys(COMMANDS).map((command) => [{ type: 'command', command }]));
    const shortcuts = items.flatMap(({ accelerator }) => accelerator ?? []);
    expect(new Set(shortcuts).size).toBe(shortcuts.length);
    expect(menuTemplate(() => undefined, 'darwin')[0]).toEqual({ role: 'appMenu' });
  });

  it('cancels a job whose process has not spawned yet, and reports one that dies', async () => {
    const { call, finished, bridge, seen } = await launch();
    const [{ token }] = valueOf(await bridge.acceptDrop([{ path: fileWith('three.m', THREE_BUSES) }]));
    const job = await call('cases.import', { file: token });
    const [first, spare] = seen.processes;
    expect(first.pid).toBeUndefined();
    await call('jobs.cancel', { id: job.id });
    await once(first, 'exit');

    if (spare.pid === undefined) await once(spare, 'spawn');
    // Held still, so that it cannot finish the job before it is killed.
    if (process.platform !== 'win32') process.kill(spare.pid, 'SIGSTOP');
    await call('jobs.resume', { id: job.id });
    process.kill(spare.pid, 'SIGKILL');
    await expect(finished(job)).rejects.toThrow('stopped unexpectedly: it exited with code 9');
    expect(await finished(await call('jobs.resume', { id: job.id }))).toHaveProperty('caseId');
  });

  it('loads the page again if it crashes', async () => {
    const { window } = (await launch()).seen;
    for (const reason of ['clean-exit', 'oom'])
      window.webContents.emit('render-process-gone', {}, { reason });
    expect(window.loads).toBe(1);
  });
});
