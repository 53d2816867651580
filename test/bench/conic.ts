// Our conic solver against Clarabel, on the very same problems. Only the solve is timed, not its set-up.
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { buildProgram } from '../../app/opf/convex/program.ts';
import { CONVEX_PHYSICS, loadedRightSide } from '../../app/opf/convex/solver.ts';
import { stateOpf } from '../../app/opf/statement.ts';
import { ConicSolver } from '../../app/solvers/conic/solver.ts';
import { bestSeconds, duration, figure, printTable } from './measure.ts';
import { pglibCase } from './networks.ts';
import { runPeer } from './peers.ts';

const CASES = ['118_ieee', '300_ieee', '1354_pegase'];
const REPEATS = { socp: 5, sdp: 2 };

function compare(name, formulation, repeats) {
  const network = buildNetwork(pglibCase(name));
  const program = buildProgram(stateOpf(network), CONVEX_PHYSICS[formulation]);
  const problem = { ...program.problem, rightSide: loadedRightSide(program, nominalLoads(network)) };
  const solver = new ConicSolver(problem);
  let ours;
  const seconds = bestSeconds(() => (ours = solver.solve(problem.rightSide)), repeats);
  const peer = runPeer('conic.py', { ...problem, repeats });
  return [
    network.buses.count,
    formulation.toUpperCase(),
    duration(seconds),
    `${ours.status}, ${ours.iterations}`,
    duration(peer.seconds),
    `${peer.status}, ${peer.iterations}`,
    figure(seconds / peer.seconds, 2),
    Math.abs(peer.objective / ours.objective - 1).toExponential(0),
  ];
}

printTable(
  'Conic solves against Clarabel',
  [
    'Buses',
    'Relaxation',
    'Ours',
    'Status, iterations',
    'Clarabel',
    'Status, iterations',
    'Ours / Clarabel',
    'Relative cost difference',
  ],
  Object.entries(REPEATS).flatMap(([formulation, repeats]) =>
    CASES.map((name) => compare(name, formulation, repeats)),
  ),
);
console.log(`\nPeak memory of our process: ${figure(process.resourceUsage().maxRSS / 1024)} MB.`);
