// Our conic solver against Clarabel, on the very same problems. Only the solve is timed, not its set-up, in CPU
// time and in turns. Clarabel is tried in each form below, and the fastest that reaches our cost counts.
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { buildProgram } from '../../app/opf/convex/program.ts';
import { CONVEX_PHYSICS, loadedRightSide } from '../../app/opf/convex/solver.ts';
import { stateOpf } from '../../app/opf/statement.ts';
import { ConicSolver } from '../../app/solvers/conic/solver.ts';
import { bestCpuSeconds, duration, figure, printTable } from './measure.ts';
import { pglibCase } from './networks.ts';
import { runPeer } from './peers.ts';

const CASES = ['118_ieee', '300_ieee', '1354_pegase'];
const REPEATS = { socp: 5, sdp: 1 };
const FACTORS = ['qdldl', 'faer'];
/** The order of the real cone that stands for a Hermitian one of order k. */
const CONES = { socp: ['2k'], sdp: ['2k', '2k-1'] };
const SAME_COST = 1e-5;

function compare(name, formulation, repeats) {
  const network = buildNetwork(pglibCase(name));
  const program = buildProgram(stateOpf(network), CONVEX_PHYSICS[formulation]);
  const problem = { ...program.problem, rightSide: loadedRightSide(program, nominalLoads(network)) };
  const solver = new ConicSolver(problem);
  let ours;
  const rounds = CONES[formulation].flatMap((cones) =>
    FACTORS.map((factor) => {
      const ourSeconds = bestCpuSeconds(() => (ours = solver.solve(problem.rightSide)), repeats);
      const peer = runPeer('conic.py', { ...problem, repeats, form: { cones, factor } });
      const form = formulation === 'sdp' ? `${factor}, ${cones}` : factor;
      const round = { ...peer, ourSeconds, form, difference: Math.abs(peer.objective / ours.objective - 1) };
      console.error(name, formulation, JSON.stringify(round));
      return round;
    }),
  );
  const seconds = Math.min(...rounds.map(({ ourSeconds }) => ourSeconds));
  const miss = ({ difference }) => Math.max(difference, SAME_COST);
  const [peer] = rounds.sort((first, second) => miss(first) - miss(second) || first.seconds - second.seconds);
  return [
    network.buses.count,
    formulation.toUpperCase(),
    duration(seconds),
    `${ours.status}, ${ours.iterations}`,
    duration(peer.seconds),
    `${peer.status}, ${peer.iterations}`,
    peer.form,
    figure(seconds / peer.seconds, 2),
    peer.difference.toExponential(0),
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
    'Its best form',
    'Ours / Clarabel',
    'Relative cost difference',
  ],
  Object.entries(REPEATS).flatMap(([formulation, repeats]) =>
    CASES.map((name) => compare(name, formulation, repeats)),
  ),
);
console.log(`\nPeak memory of our process: ${figure(process.resourceUsage().maxRSS / 1024)} MB.`);
