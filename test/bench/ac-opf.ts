// Our AC optimal power flow against Ipopt: the same formulation from the same start, the solve's CPU time, in turns.
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { leastCost } from '../../app/opf/ac-objectives.ts';
import { AcProgram } from '../../app/opf/ac-program.ts';
import { createAcSolver } from '../../app/opf/ac.ts';
import { stateOpf } from '../../app/opf/statement.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { bestCpuSeconds, duration, fastestOf, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const ROUNDS = 2;
const REPEATS = 3;

function compareOn(name) {
  const network = buildNetwork(loadBundledCase(name));
  const statement = stateOpf(network);
  const loads = nominalLoads(network);
  const solver = createAcSolver(statement);
  const ours = solver.solve(loads);

  const { buses, generators, branches } = network;
  const { start, variables } = new AcProgram(statement, leastCost(statement));
  const { costs, pairs } = statement;
  const input = { buses, generators, branches, costs, pairs, start, variables, repeats: REPEATS };
  const rounds = Array.from({ length: ROUNDS }, () => ({
    seconds: bestCpuSeconds(() => solver.solve(loads), REPEATS),
    withSetUp: bestCpuSeconds(() => createAcSolver(statement).solve(loads), REPEATS),
    peer: runPeer('ac_opf_ipopt.py', input),
  }));
  const { seconds } = fastestOf(rounds);
  const withSetUp = Math.min(...rounds.map((round) => round.withSetUp));
  const peer = fastestOf(rounds.map((round) => round.peer));
  return [
    buses.count,
    duration(seconds),
    duration(withSetUp),
    `${ours.iterations}, ${ours.status}`,
    duration(peer.seconds),
    `${peer.iterations}, ${peer.status}`,
    figure(seconds / peer.seconds, 2),
    Math.abs(peer.objective / ours.objective - 1).toExponential(0),
  ];
}

printTable(
  'AC optimal power flow against Ipopt',
  ['Buses', 'Ours', 'With set-up', 'Iterations', 'Ipopt', 'Iterations', 'Ours / Ipopt', 'Cost difference'],
  ['ieee118', 'ieee300', 'pegase1354'].map(compareOn),
);
