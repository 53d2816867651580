// Reads networks as PyPSA exports them, and sets our power flow on each beside PyPSA's own.
import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openCase } from '../../app/formats/read-case.ts';
import { diskFolder } from '../../main/files/disk-folder.ts';
import { largestGap } from '../support/random-grids.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { textbookVoltages } from '../support/stored-flow.ts';
import { printTable } from './measure.ts';
import { CACHE, runPeer } from './peers.ts';

const TOLERANCE = 1e-6;
const folder = join(CACHE, 'pypsa-networks');
rmSync(folder, { recursive: true, force: true });
mkdirSync(folder, { recursive: true });

const rows = [];
const example = hasShared && sharedPath('pypsa/scigrid-de');
for (const { name, path, vm, va } of runPeer('pypsa_power_flow.py', { folder, example }))
  for (const [form, source] of [
    ['CSV folder', diskFolder(path)],
    ['netCDF', { name: `${path}.nc`, bytes: readFileSync(`${path}.nc`) }],
  ]) {
    const ours = textbookVoltages(await openCase(source));
    const gaps = [largestGap(ours.vm, vm), largestGap(ours.va, va)];
    if (!gaps.every((gap) => gap < TOLERANCE)) process.exitCode = 1;
    rows.push([name, form, vm.length, ...gaps.map((gap) => gap.toExponential(0))]);
  }
printTable(
  "The largest difference from PyPSA's power flow",
  ['Network', 'Read from', 'Buses', 'p.u.', 'Degrees'],
  rows,
);
