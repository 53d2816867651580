// Packs the desktop app around a placeholder for Electron's binary, then inspects and exercises the archive.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join, posix, relative } from 'node:path';
import { extractAll, statFile } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { FuseState, SENTINEL } from '@electron/fuses/dist/constants.js';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import { PACKAGE_ROOT } from '../main/entries.ts';
import { DESKTOP_ENTRIES } from './bundle.ts';
import { runEveryJob } from './every-job.ts';

const SQLITE_BINARY = `node_modules/better-sqlite3/prebuilds/${process.platform}-${process.arch}.node`;

const STARTING_POINTS = [
  ...DESKTOP_ENTRIES.map((name) => `dist/desktop/${name}.js`),
  'dist/desktop/preload.cjs',
  'dist/renderer/index.html',
  'assets/icon.png',
  'package.json',
  SQLITE_BINARY,
];

const PACKAGE_FILE =
  /^node_modules\/(better-sqlite3|h5wasm)\/(package\.json|LICENSE.*|(lib|dist\/esm)\/.*\.js)$/;

/** Electron's fuses in the order of FuseV1Options, as it ships them: 1 is on. */
const FACTORY_FUSES = '101100011';

const FUSES = new Map([
  [FuseV1Options.RunAsNode, FuseState.DISABLE],
  [FuseV1Options.EnableNodeOptionsEnvironmentVariable, FuseState.DISABLE],
  [FuseV1Options.EnableNodeCliInspectArguments, FuseState.DISABLE],
  [FuseV1Options.GrantFileProtocolExtraPrivileges, FuseState.DISABLE],
  [FuseV1Options.OnlyLoadAppFromAsar, FuseState.ENABLE],
  [FuseV1Options.EnableEmbeddedAsarIntegrityValidation, FuseState.ENABLE],
]);

const NEEDS_ITS_HOST = /\/(electron\.js|preload\.cjs|watchdog-thread\.js)$/;

/** Loads the given modules, with nothing but the archive at hand. */
const LOAD_EVERYTHING = `for (const chunk of process.argv.slice(1)) await import('./' + chunk);`;

/** The placeholder holds just the fuse wire: a sentinel, the version, the count and the states. */
async function packWithPlaceholder(scratch: string): Promise<string> {
  const electronDist = join(scratch, 'electron');
  mkdirSync(electronDist);
  const wire = SENTINEL + String.fromCharCode(1, FACTORY_FUSES.length) + FACTORY_FUSES;
  writeFileSync(join(electronDist, 'electron'), wire, 'latin1');
  await build({
    projectDir: PACKAGE_ROOT,
    targets: Platform.LINUX.createTarget(DIR_TARGET),
    config: { electronDist, directories: { output: scratch } },
  });
  return join(scratch, process.arch === 'x64' ? 'linux-unpacked' : `linux-${process.arch}-unpacked`);
}

/** Follows the quoted relative paths by which bundles import chunks and the page names its assets. */
function loadedFiles(app: string): Set<string> {
  const loaded = new Set(STARTING_POINTS);
  for (const file of loaded) {
    assert.ok(existsSync(join(app, file)), `The archive lacks ${file}.`);
    if (!/\.(c?js|html|css)$/.test(file)) continue;
    const text = readFileSync(join(app, file), 'utf8');
    for (const [, path] of text.matchAll(/["'`(](?:\.\/)?((?:assets\/)?[\w.-]+-[\w-]{8}\.\w+)["'`)]/g)) {
      const named = posix.join(posix.dirname(file), path);
      if (existsSync(join(PACKAGE_ROOT, named))) loaded.add(named);
    }
  }
  return loaded;
}

function checkArchive(archive: string, app: string): void {
  extractAll(archive, app);
  const held = readdirSync(app, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(app, join(entry.parentPath, entry.name)));
  const loaded = loadedFiles(app);
  const needless = held.filter((file) => !loaded.has(file) && !PACKAGE_FILE.test(file));
  assert.deepEqual(needless, [], 'The archive holds files that the app never loads.');
  assert.ok(statFile(archive, SQLITE_BINARY).unpacked, 'A native binary must lie outside the archive.');
  assert.ok(
    statFile(archive, 'assets/icon.png').unpacked,
    "The About panel's icon must lie outside the archive.",
  );

  const chunks = held.filter((file) => file.startsWith('dist/desktop/') && !NEEDS_ITS_HOST.test(file));
  execFileSync(process.execPath, ['--input-type=module', '-e', LOAD_EVERYTHING, ...chunks], { cwd: app });
  console.log(`The archive holds ${held.length} files, and the app loads from it.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'gridmend-package-'));
try {
  const packed = await packWithPlaceholder(scratch);
  checkArchive(join(packed, 'resources/app.asar'), join(scratch, 'app'));
  await runEveryJob(join(scratch, 'app/dist/desktop/job-process.js'), join(scratch, 'home'));

  const wire = await getCurrentFuseWire(join(packed, 'gridmend-desktop'));
  for (const [fuse, state] of FUSES)
    assert.equal(wire[fuse], state, `The fuse ${FuseV1Options[fuse]} is wrong.`);

  const notices = readFileSync(join(packed, 'resources/THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['PGLib-OPF', 'better-sqlite3', 'h5wasm', 'echarts', 'pdfmake', 'Roboto', 'vue'])
    assert.ok(notices.includes(name), `The notices do not credit ${name}.`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
