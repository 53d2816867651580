// Branch outages beside lightsim2grid: one thread, the same outages and tolerance, CPU time, the two sides in turns.
import { quantile } from '../../app/base/vectors.ts';
import { storedPoint } from '../../app/grid/case-point.ts';
import { MISMATCH_TOLERANCE } from '../../app/flow/power-flow.ts';
import { DEFAULT_OUTAGE_SETTINGS, singleOutages } from '../../app/outages/outage.ts';
import { Screener } from '../../app/outages/screener.ts';
import { matpowerCase, peerTables } from './matpower-cases.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';

/** MATPOWER's files, which store a dispatch. */
const NETWORKS = ['case118', 'case1354pegase', 'case9241pegase'];
/** The peer keeps every voltage of every outage, so a large network gives an even sample of its branches. */
const MOST_VOLTAGES = 3e6;
const TURNS = 3;
const WARM_UP_SECONDS = 1;
const PLAIN = { rating: 'a', slack: 'single', qLimits: false, repair: false };

/** Ours includes the flows and the check of every limit, which the peer's time does not. */
function screen(screener, outages) {
  const { result, seconds } = cpuTimed(() => outages.map((outage) => screener.screen(outage, outage.id)));
  return { results: result, seconds };
}

function warmedUp(screener, outages) {
  for (let spent = 0; spent < WARM_UP_SECONDS;) spent += screen(screener, outages).seconds;
  return screener;
}

function compare(grid, screener, outages, splits) {
  const problem = {
    ...peerTables(grid),
    rows: outages.map(({ branches }) => branches[0]),
    tolerance: MISMATCH_TOLERANCE,
    splits,
  };
  const turns = Array.from({ length: TURNS }, () => [
    screen(screener, outages),
    runPeer('outages_lightsim2grid.py', problem),
  ]);
  const [ours, theirs] = [0, 1].map(
    (side) =>
      quantile(
        turns.map((turn) => turn[side].seconds),
        0.5,
      ) / outages.length,
  );
  const [[{ results }, { minVm }]] = turns;
  const gaps = results.flatMap((result, at) =>
    result.converged && minVm[at] ? [Math.abs(result.minVm - minVm[at])] : [],
  );
  const unsolved = `${results.filter(({ converged }) => !converged).length}, ${minVm.filter((vm) => !vm).length}`;
  return [
    figure(outages.length, 6),
    duration(ours),
    duration(theirs),
    figure(theirs / ours, 2),
    unsolved,
    Math.max(...gaps).toExponential(0),
  ];
}

const [besidePeer, byDefault] = [[], []];
for (const name of process.argv.length > 2 ? process.argv.slice(2) : NETWORKS) {
  const grid = matpowerCase(name);
  const size = figure(grid.buses.length, 6);
  const stride = Math.ceil((grid.buses.length * grid.branches.length) / MOST_VOLTAGES);
  const outages = singleOutages(grid, storedPoint(grid)).filter((_, at) => at % stride === 0);
  const branches = outages.filter((outage) => outage.branches.length > 0);
  const plain = warmedUp(new Screener(grid, PLAIN).at(), branches);
  const { results } = screen(plain, branches);
  const meshed = branches.filter((_, at) => results[at].status !== 'islanded');
  besidePeer.push(
    [size, 'no splits', ...compare(grid, plain, meshed, false)],
    [size, 'splits solved too', ...compare(grid, plain, branches, true)],
  );

  const shared = new Screener(grid, DEFAULT_OUTAGE_SETTINGS);
  warmedUp(shared.at(), outages);
  const screener = shared.at();
  const seconds = quantile(
    Array.from({ length: TURNS }, () => screen(screener, outages).seconds),
    0.5,
  );
  const each = (count) => figure(count / TURNS / outages.length, 2);
  const { steps, rowUpdates, factors } = screener.fastFlow.work;
  byDefault.push([
    size,
    figure(outages.length, 6),
    duration(seconds / outages.length),
    ...[steps, rowUpdates, factors, screener.fallbacks].map(each),
  ]);
}
printTable(
  'Branch outages, single slack, no reactive limits',
  [
    'Buses',
    'List',
    'Outages',
    'GridMend',
    'lightsim2grid',
    'Times as fast',
    'Unsolved by each',
    'Lowest voltages differ by',
  ],
  besidePeer,
);
printTable(
  'Branch and unit outages, shared slack, reactive limits held',
  ['Buses', 'Outages', 'Time for each', 'Steps', 'Row updates', 'New factors', 'Left to Newton'],
  byDefault,
);
