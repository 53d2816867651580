// From loads alone to the AC optimum, against the cold solve of the same scenarios: CPU time, in turns.
import { quietContext } from '../../app/base/crew.ts';
import { mean } from '../../app/base/vectors.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { trainModel } from '../../app/learn/train.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { ScenarioRestorer } from '../../app/run/restore/scenario-restorer.ts';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';

const SCENARIOS = 200;

function onCpu(work) {
  const { result, seconds } = cpuTimed(work);
  return { ...result, seconds };
}

async function compareOn(name) {
  const grid = loadBundledCase(name);
  const settings = { sources: ['ml'], recipe: 'adaptive', hold: 'limits', seed: 1, steps: 20 };
  const { dataset, model } = await withCrew(async (crew) => {
    const context = { ...quietContext, crew };
    const generation = { count: SCENARIOS, sources: [], sigma: 0.1, seed: 2 };
    const dataset = await generateDataset(name, { case: grid, settings: generation }, context);
    return { dataset, model: await trainModel(dataset, settings, context) };
  });
  const solver = createOpfSolver(buildNetwork(grid), 'ac');
  const restorer = new ScenarioRestorer({
    case: grid,
    model,
    settings: { ...settings, method: 'trained', finish: true },
  });
  const inTurns = ({ id, loads }) => ({
    cold: onCpu(() => solver.solve(loads)),
    finished: onCpu(() => restorer.restore({ id, loads, sources: new Map() })),
  });
  dataset.train.slice(0, 10).forEach(inTurns);
  const runs = dataset.test.map(inTurns);
  const meanOf = (side, key) => mean(runs.map((run) => run[side][key]));
  const errors = runs.map(({ cold, finished }) => Math.abs(finished.assessment.cost / cold.objective - 1));
  return [
    figure(grid.buses.length, 4),
    runs.length,
    `${duration(meanOf('cold', 'seconds'))}, ${figure(meanOf('cold', 'iterations'))}`,
    `${duration(meanOf('finished', 'seconds'))}, ${figure(meanOf('finished', 'iterations'))}`,
    figure(meanOf('cold', 'seconds') / meanOf('finished', 'seconds'), 2),
    runs.filter(({ finished }) => finished.optimum !== 'warm').length,
    Math.max(...errors).toExponential(0),
  ];
}

const rows = [];
for (const name of ['ieee118', 'ieee300', 'pegase1354']) rows.push(await compareOn(name));
printTable(
  'The finish against a cold AC-OPF',
  [
    'Buses',
    'Test scenarios',
    'Cold, iterations',
    'Finish, iterations',
    'Times faster',
    'Fallbacks',
    'Worst cost difference',
  ],
  rows,
);
