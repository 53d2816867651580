// Runs the speed benchmarks, or those named, each in a process of its own.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';

const BENCHMARKS = [
  'schedule',
  'operable',
  'outages',
  'secure',
  'outage-lists',
  'power-flow',
  'controls',
  'kernels',
  'planning',
  'restoration',
  'dc-restoration',
  'estimators',
  'ac-opf',
  'conic',
  'finish',
  'training',
  'tune',
  'loop',
  'scaling',
  'raw-round-trip',
  'pandapower',
  'pypsa-network',
  'workbook',
  'window',
  'kills',
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : BENCHMARKS;
if (!chosen.every((name) => BENCHMARKS.includes(name)))
  throw new Error(`The benchmarks are ${BENCHMARKS.join(', ')}.`);

console.log(
  `${cpus()[0].model}, ${availableParallelism()} cores, ${process.platform}, Node ${process.version}`,
);
for (const name of chosen) {
  const { status } = spawnSync(process.execPath, [join(import.meta.dirname, `${name}.ts`)], {
    stdio: 'inherit',
  });
  if (status === 0) continue;
  console.error(`The benchmark "${name}" failed.`);
  process.exitCode = 1;
}
