// AC, SOCP and QC against PGLib-OPF's published baseline, on its typical, congested and small-angle cases.
//   node test/bench/pglib.ts [ac] [socp] [qc] [--max-buses 3000] [--retry | --fresh]
// Each result is kept under .cache/ with the version of the code, so a stopped run resumes and a changed solver starts
// afresh. --retry solves the disagreeing ones again, --fresh all.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { readCaseAt } from '../support/read.ts';
import { codeVersion, SOLVER_CODE } from './code-version.ts';
import { duration, printTable } from './measure.ts';
import { CACHE, pglibPath } from './peers.ts';

const RESULTS = join(CACHE, 'pglib', codeVersion([...SOLVER_CODE, 'app/formats/matpower']));
/** In percent of the published AC cost, which has five digits. A published gap has two decimals and is rounded up. */
const TOLERANCES = { ac: 0.01, socp: 0.02, qc: 0.02 };

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    'max-buses': { type: 'string', default: '3000' },
    retry: { type: 'boolean' },
    fresh: { type: 'boolean' },
  },
});
const formulations = positionals.length > 0 ? positionals : Object.keys(TOLERANCES);

function readBaseline() {
  const rows = readFileSync(pglibPath('BASELINE.md'), 'utf8').match(/^\| pglib_opf.*/gm);
  return rows.map((row) => {
    const [, name, buses, , , cost, qc, socp] = row.split('|').map((cell) => cell.trim());
    return {
      name,
      buses: Number(buses),
      cost: Number(cost),
      gaps: { ac: 0, qc: Number(qc), socp: Number(socp) },
    };
  });
}

function judge(published, formulation, result) {
  const gap = 100 * (1 - result.objective / published.cost);
  return { ...result, gap, agrees: Math.abs(gap - published.gaps[formulation]) <= TOLERANCES[formulation] };
}

function solveOrRecall(published, formulation) {
  const file = join(RESULTS, `${published.name}.${formulation}.json`);
  if (existsSync(file) && !options.fresh) {
    const kept = judge(published, formulation, JSON.parse(readFileSync(file, 'utf8')));
    if (kept.agrees || !options.retry) return { ...kept, recalled: true };
  }
  const network = buildNetwork(readCaseAt(pglibPath(`${published.name}.m`)));
  const { status, objective, iterations, seconds } = createOpfSolver(network, formulation).solve(
    nominalLoads(network),
  );
  const result = { status, objective, iterations, seconds };
  writeFileSync(file, JSON.stringify(result));
  console.error(
    `${published.name}, ${formulation}: ${status} after ${iterations} iterations, ${duration(seconds)}`,
  );
  return judge(published, formulation, result);
}

function describe(published, formulation, { status, objective, gap, agrees }) {
  if (objective === undefined) return `**${status}**`;
  const figures =
    formulation === 'ac'
      ? `${objective.toPrecision(7)} (${published.cost})`
      : `${gap.toFixed(3)} (${published.gaps[formulation]})`;
  return agrees ? figures : `**${figures}**`;
}

mkdirSync(RESULTS, { recursive: true });
const cases = readBaseline().filter(({ buses }) => buses <= Number(options['max-buses']));
const columns = formulations.map((formulation) =>
  cases.map((published) => solveOrRecall(published, formulation)),
);

printTable(
  'PGLib-OPF v23.07: ours (published), disagreements in bold',
  ['Case', ...formulations.map((name) => (name === 'ac' ? 'AC, $/h' : `${name.toUpperCase()} gap, %`))],
  cases.map((published, row) => [
    published.name.replace('pglib_opf_case', ''),
    ...formulations.map((formulation, column) => describe(published, formulation, columns[column][row])),
  ]),
);
printTable(
  `Agreement with the baseline, up to ${options['max-buses']} buses`,
  ['Formulation', 'Agree', 'Only almost optimal', 'Solve time', 'Recalled from an earlier run'],
  columns.map((results, column) => [
    formulations[column].toUpperCase(),
    `${results.filter(({ agrees }) => agrees).length} of ${results.length}`,
    results.filter(({ status }) => status === 'almost-optimal').length,
    duration(results.reduce((total, { seconds }) => total + seconds, 0)),
    results.filter(({ recalled }) => recalled).length,
  ]),
);
