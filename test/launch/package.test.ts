import { execFileSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readManifest } from '../../bin/runtime.js';
import { PACKAGE_ROOT } from '../../main/entries.ts';
import { buildIfStale, TARGET_NAMES } from '../../scripts/bundle.ts';
import { scratchFolders } from '../support/folders.ts';

const newFolder = scratchFolders();

const PROGRAM = `
  import { buildNetwork, createOpfSolver, loadBundledCase, nominalLoads, quietContext, screenOutages } from 'gridmend';
  declare const console: { log(text: string): void };
  const network = buildNetwork(loadBundledCase('pjm5')!);
  const result = createOpfSolver(network, 'ac').solve(nominalLoads(network));
  // @ts-expect-error Only a solved result has an objective.
  void result.objective;
  if (result.status === 'optimal') console.log(result.objective.toFixed(0));
  console.log((await screenOutages(network.case, { rating: 'a' }, quietContext)).results[0].outage);`;

it.runIf(process.platform !== 'win32')(
  'runs from the npm package, as a command and as a typed library, with only its dependencies beside it',
  async () => {
    await buildIfStale(TARGET_NAMES);
    const folder = newFolder();
    const run = (program, ...args) =>
      execFileSync(program, args, { cwd: folder, stdio: 'pipe', encoding: 'utf8' });
    run('npm', 'pack', '--ignore-scripts', PACKAGE_ROOT);
    run('tar', '-xf', readdirSync(folder)[0]);
    mkdirSync(join(folder, 'node_modules'));
    for (const name of Object.keys(readManifest().dependencies))
      symlinkSync(join(PACKAGE_ROOT, 'node_modules', name), join(folder, 'node_modules', name));

    const demo = 'demo --case pjm5 --count 10 --report demo.pdf'.split(' ');
    expect(run(process.execPath, 'package/bin/gridmend.js', ...demo)).toMatch(
      /^Combined +Trained +\d\.\d\de-\d/m,
    );
    expect(readFileSync(join(folder, 'demo.pdf'), 'latin1')).toMatch(/^%PDF/);
    expect(existsSync(join(folder, 'package/dist/renderer/index.html'))).toBe(true);

    renameSync(join(folder, 'package'), join(folder, 'node_modules/gridmend'));
    writeFileSync(join(folder, 'program.mts'), PROGRAM);
    const tsc = join(PACKAGE_ROOT, 'node_modules/typescript/bin/tsc');
    run(
      process.execPath,
      tsc,
      ...'--strict --module nodenext --lib es2024 --skipDefaultLibCheck program.mts'.split(' '),
    );
    expect(run(process.execPath, 'program.mjs')).toBe('17552\nbranch_1\n');
  },
);
