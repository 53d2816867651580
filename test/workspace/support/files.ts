import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { unzipSync } from 'fflate';
import { sha256 } from '../../../main/files/disk.ts';
import { filesUnder } from '../../../main/page-bundle.ts';

/** Every file's name and hash, to show that nothing has changed. */
export function fingerprint(folder) {
  return Object.fromEntries(filesUnder(folder).map(([name, path]) => [name, sha256(readFileSync(path))]));
}

/** Gives the path of the one folder that the zip file holds. */
export function unzipInto(folder, zip) {
  const entries = Object.entries(unzipSync(zip));
  for (const [name, bytes] of entries) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  return join(folder, entries[0][0].split('/')[0]);
}

export const THREE_BUSES = `function mpc = three
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  1 3  0  0 0 0 1 1 0 230 1 1.1 0.9;
  2 2 40 10 0 0 1 1 0 230 1 1.1 0.9;
  3 1 90 30 0 0 1 1 0 230 1 1.1 0.9;
];
mpc.gen = [
  1 0 0 100 -100 1 100 1 200 0;
  2 0 0 100 -100 1 100 1 100 0;
];
mpc.branch = [
  1 2 0.01 0.1 0.02 0 0 0 0 0 1 -30 30;
  1 3 0.01 0.1 0.02 0 0 0 0 0 1 -30 30;
  2 3 0.01 0.1 0.02 0 0 0 0 0 1 -30 30;
];
`;

export const THREE_BUSES_WITH_COSTS = `${THREE_BUSES}mpc.gencost = [
  2 0 0 3 0.02 20 0;
  2 0 0 3 0.04 21 0;
];
`;
