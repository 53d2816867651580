// The two interior points that can hold a fit within limits, on the same scenarios with trained weights.
import { quietContext } from '../../app/base/crew.ts';
import { mean, quantile } from '../../app/base/vectors.ts';
import { Starter } from '../../app/flow/start.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { stateLoss } from '../../app/grid/rows.ts';
import { examplesOf } from '../../app/learn/examples.ts';
import { applyModel } from '../../app/learn/model.ts';
import { trainModel } from '../../app/learn/train.ts';
import { fitOnBuses } from '../../app/restore/bus-fit.ts';
import { GeneralFit } from '../../app/restore/general-fit.ts';
import { Ladder, medianWeight } from '../../app/restore/ladder.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { DEFAULT_SIGMA } from '../../app/run/generate/plan.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';

const REPEATS = 5;
const grid = loadBundledCase('ieee118');
const network = buildNetwork(grid);
const [ladder, starter] = [new Ladder(network, new GeneralFit(network)), new Starter(network)];

function onBuses({ measurements, loads }, state) {
  const scale = medianWeight(measurements);
  const weights = measurements.weights.map((weight) => weight / scale);
  return { ...fitOnBuses(network, { ...measurements, weights }, loads, state), values: state };
}

const SOLVERS = {
  'Algorithm 1, then the barrier': (posed) => ladder.fit(posed),
  "Bus solver, from the model's voltages": (posed) =>
    onBuses(posed, starter.startFrom(posed.measurements.targets)),
  'Bus solver, from quiet voltages': (posed) =>
    onBuses(posed, starter.quietStart(posed.measurements.targets)),
};

const settings = { sources: ['dc', 'socp'], sigma: DEFAULT_SIGMA, count: 75, seed: 1 };
const dataset = await generateDataset(grid.name, { case: grid, settings }, quietContext);
const rows = [];
for (const source of settings.sources) {
  const model = await trainModel(
    dataset,
    { sources: [source], recipe: 'adaptive', hold: 'limits', seed: 1 },
    quietContext,
  );
  const fits = examplesOf(network, dataset.test, [source]).map(({ solutions, loads, trueState }) => {
    const { measurements } = applyModel(network, model, solutions, loads, 'limits');
    return { posed: { measurements, loads, hold: 'limits' }, trueState };
  });
  for (const [name, solve] of Object.entries(SOLVERS)) {
    const passes = Array.from({ length: REPEATS }, () =>
      fits.map(({ posed }) => cpuTimed(() => solve(posed))),
    );
    const results = passes[0].map(({ result }) => result);
    const losses = results.flatMap(({ converged, values }, at) =>
      converged ? stateLoss(values, fits[at].trueState) : [],
    );
    const seconds = fits.map((_, at) => Math.min(...passes.map((pass) => pass[at].seconds)));
    rows.push([
      source,
      name,
      `${losses.length} of ${fits.length}`,
      figure(mean(results.map(({ iterations }) => iterations))),
      duration(quantile(seconds, 0.5)),
      mean(losses).toExponential(1),
    ]);
  }
}
printTable(
  'A fit within limits at 118 buses, with trained weights',
  ['Source', 'Solver', 'Converged', 'Iterations', 'Median CPU time', 'Mean loss'],
  rows,
);
