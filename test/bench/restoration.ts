// A whole restoration, from a solution in memory to the checked result, beside solving AC-OPF directly.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeCase } from '../../app/formats/write-case.ts';
import { writeSolutions } from '../../app/formats/write-solutions.ts';
import { busPattern } from '../../app/grid/bus-pattern.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { loadsCsv } from '../../app/formats/tables/wide.ts';
import { inlineCrew } from '../../app/base/crew.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { HOLDS } from '../../app/restore/methods.ts';
import { ScenarioRestorer } from '../../app/run/restore/scenario-restorer.ts';
import { buildIfStale } from '../../scripts/bundle.ts';
import { measureCommand } from './command.ts';
import { bestSeconds, duration, figure, printTable } from './measure.ts';
import { NETWORKS, solvedScenario } from './networks.ts';

/** The timings take turns, so that a slow spell of the machine cannot fall on one of them alone. */
const ROUNDS = 3;

/** Of the whole `gridmend restore` process, which reads the files, holds the limits and writes the result. */
async function peakMegabytes(network, scenario) {
  const folder = mkdtempSync(join(tmpdir(), 'gridmend-bench-'));
  const loads = loadsCsv(network);
  const socp = [{ scenario: scenario.id, solution: scenario.sources.get('socp') }];
  writeFileSync(join(folder, 'case.m'), writeCase(network.case, 'case.m'));
  writeFileSync(join(folder, 'loads.csv'), loads.header + loads.row(scenario.id, scenario.loads));
  writeFileSync(join(folder, 'socp.csv'), await writeSolutions(network, socp, 'socp.csv'));
  const command = 'restore case.m --solution socp.csv --loads loads.csv --out restored.csv';
  const { megabytes } = measureCommand(command.split(' '), folder);
  rmSync(folder, { recursive: true });
  return megabytes;
}

function restorationSeconds(grid, scenario, method, hold) {
  const restorer = new ScenarioRestorer({ case: grid, settings: { sources: ['socp'], method, hold } });
  const { status } = restorer.restore(scenario);
  const reached = hold === 'limits' ? status === 'feasible' : status !== 'failed';
  return reached ? bestSeconds(() => restorer.restore(scenario), 5) : NaN;
}

await buildIfStale();
const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : NETWORKS) {
  const { grid, scenario } = await solvedScenario(name, inlineCrew);
  const network = buildNetwork(grid);
  const solver = createOpfSolver(network, 'ac');
  const rounds = Array.from({ length: ROUNDS }, () => [
    bestSeconds(() => solver.solve(scenario.loads), 1),
    restorationSeconds(grid, scenario, 'benchmark', 'none'),
    ...HOLDS.map((hold) => restorationSeconds(grid, scenario, 'unit', hold)),
  ]);
  const [direct, benchmark, ...held] = rounds[0].map((_, column) =>
    Math.min(...rounds.map((round) => round[column])),
  );
  rows.push([
    figure(network.buses.count, 6),
    figure(busPattern(network).updateSlot.length, 7),
    ...[benchmark, ...held].map((seconds) => (Number.isNaN(seconds) ? 'fails' : duration(seconds))),
    `${duration(direct)} (${figure(direct / held.at(-1), 2)}x)`,
    `${figure(await peakMegabytes(network, scenario))} MB`,
  ]);
}
printTable(
  'Warm restoration of an SOCP solution on one core',
  [
    'Buses',
    'Block updates',
    'Benchmark',
    ...HOLDS.map((hold) => `Hold ${hold}`),
    'Cold AC-OPF',
    'Peak memory',
  ],
  rows,
);
