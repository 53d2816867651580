// The paper's Tables III and IV from our own solvers: paper.ts [--fresh] [--published] [--cells a,b] [NETWORK[=DRAWS] ...]
// --fresh trains again on the scenarios that are already solved. --published keeps to the paper's cells, with nothing held.
// --cells keeps to those sources, and to the adaptive recipe with nothing held.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { withCrew } from '../../main/jobs/thread-crew.ts';
import { printTable } from './measure.ts';
import { RESULTS, studyNetwork } from './paper/study.ts';
import { COLUMN_NAMES, contests, lossRows, scenarioRow, timeRows, verdicts } from './paper/tables.ts';

/** The paper drew 10,000 on each. These take about an hour and a half in all on two cores. */
const DRAWS = {
  pjm5: 10_000,
  ieee14: 10_000,
  ieee57: 10_000,
  ieee118: 1500,
  illinois200: 1000,
  ieee300: 2500,
  pegase1354: 150,
};

const { values, positionals } = parseArgs({
  options: { fresh: { type: 'boolean' }, published: { type: 'boolean' }, cells: { type: 'string' } },
  allowPositionals: true,
});
if (values.fresh) rmSync(RESULTS, { recursive: true, force: true });

const [scenarios, losses, times, cells] = [[], [], [], []];
for (const choice of positionals.length > 0 ? positionals : Object.keys(DRAWS)) {
  const [network, draws = DRAWS[network]] = choice.split('=');
  if (!(network in DRAWS)) throw new Error(`The networks are ${Object.keys(DRAWS).join(', ')}.`);
  const study = await withCrew((crew) =>
    studyNetwork(
      network,
      { draws: Number(draws), publishedOnly: values.published, cells: values.cells?.split(',') },
      crew,
    ),
  );
  scenarios.push(scenarioRow(study));
  losses.push(...lossRows(study));
  times.push(...timeRows(study));
  cells.push(...contests(study));
}

printTable(
  'Scenarios',
  ['Network', 'Version', 'Drawn', 'Set aside', 'Train', 'Test', 'Loss of `mean`', 'Feasible, held'],
  scenarios,
);
printTable(
  "Table III: mean test loss x 2,000 (the paper's in brackets)",
  ['Network', 'Row', ...COLUMN_NAMES],
  losses,
);
printTable(
  "Table IV: ms per restoration (the paper's in brackets)",
  ['Network', 'Recipe', ...COLUMN_NAMES],
  times,
);
console.log(
  `\n${verdicts(cells)
    .map((line) => `- ${line}`)
    .join('\n')}`,
);
