import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { InlineConfig } from 'vite';
import { ENTRIES, type EntryName, PACKAGE_ROOT, PRELOAD_FILE, RENDERER_FOLDER } from '../main/entries.ts';
import { CHUNK_GROUPS } from './chunks.ts';

interface Target {
  folder: string;
  /** The folders whose contents decide whether it is up to date. */
  sources: string[];
  write(folder: string): Promise<void>;
}

const STAMP = '.stamp';
const NODE_SOURCES = ['app', 'main', 'native-data'];
const BUILD_INPUTS = [
  'package.json',
  'package-lock.json',
  'scripts/bundle.ts',
  'scripts/chunks.ts',
  'scripts/declarations.ts',
];

/** The licences of the packages that a bundle contains, from which the notices are made. */
export const LICENCES = '.licences.json';

const fromRoot = (path: string): string => join(PACKAGE_ROOT, path);

const JOB_ENTRIES: EntryName[] = ['job-process', 'crew-thread', 'watchdog-thread'];
export const DESKTOP_ENTRIES: EntryName[] = ['electron', ...JOB_ENTRIES];

const nodeConfig = (entries: EntryName[]): InlineConfig => ({
  // These two load a binary from beside their own files, so they stay packages.
  ssr: { noExternal: true, external: ['electron', 'better-sqlite3', 'h5wasm'] },
  // Under Node this part of pdfmake reads a table from beside its own file; its other variant holds it inline.
  resolve: { alias: { '#binary-trie': fromRoot('node_modules/unicode-properties/binaryTrie.browser.js') } },
  define: { 'process.env.NODE_ENV': '"production"' },
  build: {
    ssr: true,
    target: 'node24',
    license: { fileName: LICENCES },
    rolldownOptions: {
      input: Object.fromEntries(entries.map((name) => [name, fromRoot(ENTRIES[name])])),
      // One flat folder, as main/entries.ts expects. Constants stay `const`, which V8 folds into hot loops.
      output: {
        entryFileNames: '[name].js',
        chunkFileNames: '[name]-[hash].js',
        topLevelVar: false,
        codeSplitting: { groups: CHUNK_GROUPS },
      },
    },
  },
});

const preloadConfig = (): InlineConfig => ({
  ssr: { noExternal: true, external: ['electron'] },
  build: {
    ssr: fromRoot('main/electron/preload.ts'),
    rolldownOptions: { output: { format: 'cjs', entryFileNames: basename(PRELOAD_FILE) } },
  },
});

const rendererConfig = async (): Promise<InlineConfig> => ({
  root: fromRoot('renderer'),
  base: './',
  plugins: [
    (await import('@vitejs/plugin-vue')).default(),
    // The list of studies can load each one's engine, which the window never asks it to.
    { name: 'without-engines', load: (id) => (/app\/study\/\w+\/study\.ts$/.test(id) ? '' : null) },
  ],
  build: { license: { fileName: LICENCES }, chunkSizeWarningLimit: 3000, reportCompressedSize: false },
});

/** The desktop has a bundle of its own, so that its installers hold nothing of the other hosts. */
export const TARGETS = {
  cli: {
    folder: fromRoot('dist/cli'),
    sources: NODE_SOURCES,
    write: (folder) => bundle(folder, [nodeConfig(['cli', 'library', ...JOB_ENTRIES])]),
  },
  desktop: {
    folder: dirname(PRELOAD_FILE),
    sources: NODE_SOURCES,
    write: (folder) => bundle(folder, [nodeConfig(DESKTOP_ENTRIES), preloadConfig()]),
  },
  renderer: {
    folder: RENDERER_FOLDER,
    sources: ['app', 'renderer'],
    write: async (folder) => bundle(folder, [await rendererConfig()]),
  },
  types: {
    folder: fromRoot('dist/types'),
    sources: NODE_SOURCES,
    write: async (folder) => (await import('./declarations.ts')).writeDeclarations(folder),
  },
} satisfies Record<string, Target>;

export type TargetName = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
/** What the app needs in order to run. The types serve only the library's users. */
export const BUNDLES = TARGET_NAMES.filter((name) => name !== 'types');

export async function buildIfStale(names: TargetName[] = BUNDLES): Promise<void> {
  for (const name of names) {
    const target = TARGETS[name];
    const stampFile = join(target.folder, STAMP);
    const stamp = fingerprint(target);
    if (existsSync(stampFile) && readFileSync(stampFile, 'utf8') === stamp) continue;
    console.error(`Building ${relative(PACKAGE_ROOT, target.folder)}...`);
    await build(target, stamp);
  }
}

/** Builds beside the old bundle, so that a failed build leaves it whole. */
async function build(target: Target, stamp: string): Promise<void> {
  const draft = `${target.folder}-${process.pid}`;
  try {
    await target.write(draft);
    writeFileSync(join(draft, STAMP), stamp);
    rmSync(target.folder, { recursive: true, force: true });
    renameSync(draft, target.folder);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

async function bundle(outDir: string, configs: InlineConfig[]): Promise<void> {
  const vite = await import('vite');
  const callersMode = process.env.NODE_ENV;
  // Under a test runner Vite would otherwise bundle the libraries' development builds.
  process.env.NODE_ENV = 'production';
  try {
    const common: InlineConfig = {
      root: PACKAGE_ROOT,
      configFile: false,
      logLevel: 'warn',
      build: { outDir, emptyOutDir: false },
    };
    for (const config of configs) await vite.build(vite.mergeConfig(common, config));
  } finally {
    if (callersMode === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = callersMode;
  }
}

/** By contents, because a clone or a copy changes every file's date. */
function fingerprint({ sources }: Target): string {
  const files = sources
    .flatMap((folder) => readdirSync(fromRoot(folder), { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile() && !entry.name.endsWith('.tsbuildinfo'))
    .map((entry) => relative(PACKAGE_ROOT, join(entry.parentPath, entry.name)));
  const hash = createHash('sha256');
  for (const file of [...BUILD_INPUTS, ...files.sort()])
    hash.update(file).update(readFileSync(fromRoot(file)));
  return hash.digest('hex');
}
