// Our AC optimal power flow against Ipopt: the same formulation from the same start, solve time only, best of a few.
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { leastCost } from '../../app/opf/ac-objectives.ts';
import { AcProgram } from '../../app/opf/ac-program.ts';
import { createAcSolver } from '../../app/opf/ac.ts';
import { stateOpf } from '../../app/opf/statement.ts';
import { loadBundledCase } from '../../native-data/bundled-cases.ts';
import { bestSeconds, duration, figure, printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const REPEATS = 5;

function compareOn(name) {
  const network = buildNetwork(loadBundledCase(name));
  const statement = stateOpf(network);
  const loads = nominalLoads(network);
  const solver = createAcSolver(statement);
  const ours = solver.solve(loads);
  const seconds = bestSeconds(() => solver.solve(loads), REPEATS);
  const withSetUp = bestSeconds(() => createAcSolver(statement).solve(loads), REPEATS);

  const { buses, generators, branches } = network;
  const { start, variables } = new AcProgram(statement, leastCost(statement));
  const { costs, pairs } = statement;
  const peer = runPeer('ac_opf_ipopt.py', {
    buses,
    generators,
    branches,
    costs,
    pairs,
    start,
    variables,
    repeats: REPEATS,
  });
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
