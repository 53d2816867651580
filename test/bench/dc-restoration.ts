// Untrained restoration of a DC solution, with every limit held, beside solving AC-OPF directly.
//   node test/bench/dc-restoration.ts [PGLib networks, such as 1354_pegase]
// Both are in CPU time and in turns, and leave out the analysis that is done once for a network.
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { ScenarioRestorer } from '../../app/run/restore/scenario-restorer.ts';
import { cpuTimed, duration, fastestOf, figure, printTable } from './measure.ts';
import { pglibCase } from './networks.ts';

// prettier-ignore
const NETWORKS = [
  '1354_pegase', '3375wp_k', '4661_sdet', '6515_rte', '8387_pegase', '9241_pegase', '10000_goc', '13659_pegase',
  '19402_goc', '24464_goc', '30000_goc',
];
const SOURCES = ['dc', 'dcll'];
/** Small networks run several times, and the best counts. */
const ROUNDS = { small: 7, large: 1 };

function compareOn(name) {
  const grid = pglibCase(name);
  const network = buildNetwork(grid);
  const loads = nominalLoads(network);
  const solver = createOpfSolver(network, 'ac');
  const sources = SOURCES.map((source) => {
    const own = createOpfSolver(network, source);
    const { result, seconds } = cpuTimed(() => own.solve(loads));
    const restorer = new ScenarioRestorer({
      case: grid,
      settings: { sources: [source], method: 'unit', hold: 'limits' },
    });
    const scenario = { id: 'nominal', loads, sources: new Map([[source, result.solution]]) };
    return { status: result.status, seconds, restore: () => result.solution && restorer.restore(scenario) };
  });
  const runs = [() => solver.solve(loads), ...sources.map(({ restore }) => restore)];
  const rounds = Array.from({ length: network.buses.count > 2000 ? ROUNDS.large : ROUNDS.small }, () =>
    runs.map(cpuTimed),
  );
  const [ac, ...restored] = runs.map((_, run) => fastestOf(rounds.map((round) => round[run])));
  const cells = restored.flatMap(({ result, seconds }, source) => {
    if (result?.status !== 'feasible') return [result?.status ?? sources[source].status, '', ''];
    return [
      duration(sources[source].seconds),
      `${duration(seconds)}, ${result.iterations} (${figure(ac.seconds / seconds, 2)}x)`,
      figure(100 * (result.assessment.cost / ac.result.objective - 1), 2),
    ];
  });
  const row = [
    name,
    `${duration(ac.seconds)}, ${ac.result.iterations}${ac.result.solution ? '' : ', failed'}`,
    ...cells,
  ];
  console.error(row.join(' | '));
  return row;
}

printTable(
  'Untrained DC restoration: CPU time, iterations (times faster than AC-OPF)',
  ['Network', 'AC-OPF', ...SOURCES.flatMap((source) => [`Solving ${source}`, 'Restoring it', 'Cost gap, %'])],
  (process.argv.length > 2 ? process.argv.slice(2) : NETWORKS).map(compareOn),
);
