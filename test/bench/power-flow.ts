// One power flow of a large case beside lightsim2grid's: one thread, from the stored voltages, the same tolerance, CPU time.
// Each side starts from its model of the network, and its time includes the ordering of the sparse matrix.
import { operatingCaseAt } from '../../app/flow/operating-case.ts';
import { MISMATCH_TOLERANCE } from '../../app/flow/power-flow.ts';
import { solveCarefully } from '../../app/flow/solve-carefully.ts';
import { buildStructure } from '../../app/grid/conditions.ts';
import { checkStoredCase } from '../../app/run/check/check.ts';
import { matpowerCase, peerTables } from './matpower-cases.ts';
import { cpuTimed, duration, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const NETWORKS = ['case_ACTIVSg10k', 'case_ACTIVSg25k', 'case_ACTIVSg70k'];
const REPEATS = 3;

function fastest(prepare, run) {
  const runs = Array.from({ length: REPEATS }, () => {
    const prepared = prepare();
    return cpuTimed(() => run(prepared));
  });
  return runs.reduce((best, own) => (own.seconds < best.seconds ? own : best));
}

const rows = (process.argv.length > 2 ? process.argv.slice(2) : NETWORKS).map((name) => {
  const grid = matpowerCase(name);
  const flowBy = (rules) =>
    fastest(
      () => operatingCaseAt(buildStructure(grid)),
      (posed) => solveCarefully(posed, { ...rules, keepBusTypes: true }),
    );
  const plain = flowBy({ slack: 'single', qLimits: false });
  const limited = flowBy({ slack: 'distributed', qLimits: true });
  const whole = fastest(() => grid, checkStoredCase);
  if (!plain.result.converged || !limited.result.converged) throw new Error(`${name} has no solution.`);
  const peer = runPeer('power_flow_lightsim2grid.py', {
    ...peerTables(grid),
    tolerance: MISMATCH_TOLERANCE,
    repeats: REPEATS,
  });
  const gap = plain.result.network.buses.row.reduce(
    (most, row, bus) => Math.max(most, Math.abs(plain.result.values[bus] - peer.vm[row])),
    0,
  );
  const beside = ({ seconds }) => `${duration(seconds)} (${figure(seconds / peer.seconds, 2)}x)`;
  return [
    figure(grid.buses.length, 6),
    duration(peer.seconds),
    ...[plain, limited, whole].map(beside),
    gap.toExponential(0),
  ];
});
printTable(
  'One power flow',
  [
    'Buses',
    'lightsim2grid, plain',
    'Plain',
    'Reactive limits, shared slack',
    'All of `check`',
    'Largest difference, p.u.',
  ],
  rows,
);
