// Algorithm 1 beside other weighted least squares estimators, on the same SOCP solution with unit weights.
// Each is timed from measurements in its own form to voltages, in CPU time and in turns.
import { buildNetwork } from '../../app/grid/network.ts';
import { ROW_QUANTITIES, rowLayout, rowsOf, stateLoss, stateOf } from '../../app/grid/rows.ts';
import { inlineCrew } from '../../app/base/crew.ts';
import { Estimator } from '../../app/restore/estimator.ts';
import { fuse, readings } from '../../app/restore/measurements.ts';
import { bestCpuSeconds, duration, fastestOf, figure, printTable } from './measure.ts';
import { NETWORKS, solvedScenario } from './networks.ts';
import { runPeer } from './peers.ts';

const PEERS = { pandapower: 'estimate_pandapower.py', 'power-grid-model': 'estimate_power_grid_model.py' };
const ROUNDS = 2;
const REPEATS = 10;

function peerProblem(network, measured) {
  const { buses, branches, references, baseMva } = network;
  const layout = rowLayout(network);
  return {
    baseMva,
    references,
    gs: buses.gs,
    bs: buses.bs,
    branches: Array.from(branches.row, (row, branch) => {
      const { r, x, bFrom, bTo, tap, shift } = network.case.branches[row];
      return { from: branches.from[branch], to: branches.to[branch], r, x, b: bFrom + bTo, tap, shift };
    }),
    measured: Object.fromEntries(
      ROW_QUANTITIES.map((quantity) => [quantity, rowsOf(layout, quantity, measured)]),
    ),
  };
}

const rows = [];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : NETWORKS) {
  const { grid, scenario } = await solvedScenario(name, inlineCrew);
  const network = buildNetwork(grid);
  const { loads } = scenario;
  const measured = readings(network, scenario.sources.get('socp'), loads);
  const estimator = new Estimator(network);
  const measurements = fuse([measured]);
  const restore = () => estimator.estimate({ measurements, loads, hold: 'none' });
  const setUpAndRestore = () =>
    new Estimator(buildNetwork(grid)).estimate({ measurements, loads, hold: 'none' });
  const estimate = restore();
  if (!estimate.converged) throw new Error(`${name}: ${estimate.reason}`);
  const lossOf = (state) =>
    stateLoss(stateOf(network, state), stateOf(network, scenario.truth)).toExponential(3);
  const rounds = Array.from({ length: ROUNDS }, () => [
    ...[restore, setUpAndRestore].map((run) => ({ seconds: bestCpuSeconds(run, REPEATS) })),
    ...Object.values(PEERS).map((script) => runPeer(script, peerProblem(network, measured))),
  ]);
  const [{ seconds: ours }, { seconds: withSetUp }, ...fastest] = rounds[0].map((_, solver) =>
    fastestOf(rounds.map((round) => round[solver])),
  );
  const peers = fastest.map(({ seconds, state, failure }) => {
    if (failure) return [`fails: ${failure}`, ''];
    return [`${duration(seconds)} (${figure(seconds / ours, 2)}x)`, lossOf(Float64Array.from(state))];
  });
  rows.push([
    figure(network.buses.count, 6),
    duration(ours),
    duration(withSetUp),
    lossOf(estimate.values),
    ...peers.flat(),
  ]);
  console.error(rows.at(-1).join(' | '));
}
printTable(
  'Warm estimation on one core',
  ['Buses', 'GridMend', 'With set-up', 'loss', ...Object.keys(PEERS).flatMap((name) => [name, 'loss'])],
  rows,
);
