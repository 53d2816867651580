// How training and batches use the cores, and how they grow with the number of scenarios.
// Each measurement is a process of its own, which starts cold as a user's does and has its own peak memory.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { datasetFiles } from '../../app/formats/dataset-folder.ts';
import { trainModel } from '../../app/learn/train.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { writeFolderAtomically } from '../../main/files/atomic.ts';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { measureCommand } from './command.ts';
import { duration, figure, printTable, timed } from './measure.ts';
import { socpDataset } from './networks.ts';

const NETWORK = '118_ieee';
const RUNS = [
  { count: 1000, workers: 2 },
  { count: 10_000, workers: 2 },
  { count: 10_000, workers: 1 },
];

/** Unpinned, a single worker would still have the main thread and the garbage collector on a core beside it. */
const onCores = (count) => (process.platform === 'linux' ? ['taskset', '--cpu-list', `0-${count - 1}`] : []);

async function measure(count, crew) {
  const dataset = await socpDataset(NETWORK, count, crew);
  const context = { crew, report: () => undefined };
  const settings = { sources: ['socp'], hold: 'limits' };
  const training = await timed(() =>
    trainModel(dataset, { ...settings, recipe: 'adaptive', seed: 1 }, context),
  );
  const scenarios = [...dataset.train, ...dataset.test];
  const request = {
    case: dataset.case,
    scenarios,
    settings: { ...settings, method: 'trained' },
    model: training.result,
  };
  const batch = await timed(() => restoreScenarios(request, context));
  const megabytes = (1024 * process.resourceUsage().maxRSS) / 1e6;
  return { trainedOn: dataset.train.length, training: training.seconds, batch: batch.seconds, megabytes };
}

const COMMAND_COUNTS = [200, 2000];
const DISTINCT_SCENARIOS = 50;

function usageOf(...words) {
  const { cpuSeconds, megabytes } = measureCommand([...words, '--json']);
  return [duration(cpuSeconds), `${figure(megabytes)} MB`];
}

/** Files in and files out. The datasets repeat a few scenarios, which memory cannot tell. */
async function measureCommands() {
  await buildIfStale(['cli']);
  const dataset = await withCrew((crew) => socpDataset(NETWORK, DISTINCT_SCENARIOS, crew));
  const solved = [...dataset.train, ...dataset.test];
  const folder = mkdtempSync(join(tmpdir(), 'gridmend-scaling-'));
  try {
    const rows = COMMAND_COUNTS.map((count) => {
      const [data, merged, out] = ['data', 'merged', 'restored.csv'].map((name) =>
        join(folder, `${count}-${name}`),
      );
      const test = Array.from({ length: count }, (_, at) => ({
        ...solved[at % solved.length],
        id: String(at + 1),
      }));
      writeFolderAtomically(data, datasetFiles({ ...dataset, train: [], test }));
      return [
        figure(count),
        ...usageOf('restore', data, '--out', out, '--workers', '2'),
        ...usageOf('merge', data, '--out', merged),
      ];
    });
    printTable(
      'The commands at 118 buses',
      ['Scenarios', 'restore, CPU', 'Peak memory', 'merge, CPU', 'Peak memory'],
      rows,
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[2] === 'commands') await measureCommands();
else if (process.argv.length > 2) {
  const { count, workers } = JSON.parse(process.argv[2]);
  console.log(JSON.stringify(await withCrew((crew) => measure(count, crew), { workers })));
} else {
  await withCrew((crew) => socpDataset(NETWORK, Math.max(...RUNS.map(({ count }) => count)), crew));
  const rows = RUNS.map((run) => {
    const [command, ...words] = [
      ...onCores(run.workers),
      process.execPath,
      import.meta.filename,
      JSON.stringify(run),
    ];
    const printed = execFileSync(command, words);
    const { trainedOn, training, batch, megabytes } = JSON.parse(printed);
    return [
      figure(run.count),
      figure(trainedOn, 6),
      run.workers,
      duration(training),
      duration(batch),
      `${figure(megabytes)} MB`,
    ];
  });
  printTable(
    'Adaptive training and batches at 118 buses',
    ['Scenarios', 'For training', 'Cores', 'Training', 'Restoring all', 'Peak memory'],
    rows,
  );
  await measureCommands();
}
