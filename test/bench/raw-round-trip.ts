// Writes solved cases as RAW, and measures how far a power flow on each file goes: ours, and PowSyBl's.
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { InputError } from '../../app/base/errors.ts';
import { rawText } from '../../app/formats/psse/write.ts';
import { caseAt, casePointOf } from '../../app/grid/case-point.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { nominalLoads } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { BUNDLED_CASES, loadBundledCase } from '../../native-data/bundled-cases.ts';
import { rawExample, VARIANTS } from '../formats/psse-examples.ts';
import { anotherHour, driftOnReading, readRawText } from '../support/raw-round-trip.ts';
import { readCaseAt } from '../support/read.ts';
import { hasShared, sharedPath } from '../support/shared.ts';
import { printTable } from './measure.ts';
import { runPeer } from './peers.ts';

const TOLERANCE = 1e-4;
const FOLDERS = [
  'samples/psse',
  'samples/psse-revisions',
  'samples/matpower',
  'samples/pandapower',
  'outages',
  'schedules/rts-gmlc/case',
];

function sampleCases() {
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(sharedPath(folder)).map((file) => join(sharedPath(folder), file)),
  );
  return paths
    .filter((path) => /\.(rawx?|m|json)$/i.test(path))
    .flatMap((path) => {
      try {
        return [{ ...readCaseAt(path), name: basename(path) }];
      } catch (error) {
        if (error instanceof InputError) return [];
        throw error;
      }
    });
}

/** The AC optimum of another hour, at made-up costs. Nothing where the case's limits allow none. */
function solvedCase(grid) {
  const cost = (row) => ({ kind: 'polynomial', coefficients: [0, 20 + (row % 7), 0.01] });
  const hour = anotherHour({
    ...grid,
    generators: grid.generators.map((unit, row) => ({ ...unit, cost: cost(row) })),
  });
  const network = buildNetwork(hour);
  const loads = nominalLoads(network);
  const result = createOpfSolver(network, 'ac').solve(loads);
  return result.solution && caseAt(hour, casePointOf(network, result.solution, loads));
}

const examples = Object.entries(VARIANTS).map(([name, changes]) => ({
  ...readRawText(rawExample(changes)),
  name: `Example: ${name}`,
}));
const grids = [
  ...examples,
  ...BUNDLED_CASES.map(({ name }) => loadBundledCase(name)),
  ...(hasShared ? sampleCases() : []),
];
const solved = grids.map(solvedCase).filter(Boolean);
const texts = solved.map((grid) => rawText(grid));
const peers = runPeer('raw_power_flow.py', texts);
const drifts = solved.map((grid, at) => ({
  ours: driftOnReading(grid, texts[at]),
  peer: peers[at].drift,
}));

printTable(
  'The largest move of a voltage in a power flow on the written RAW, p.u.',
  ['Case', 'Buses', 'GridMend', 'PowSyBl'],
  solved.map(({ name, buses }, at) => [
    name,
    buses.length,
    drifts[at].ours.toExponential(0),
    drifts[at].peer?.toExponential(0) ?? peers[at].failure.slice(0, 90),
  ]),
);
for (const [side, name] of Object.entries({ ours: 'GridMend', peer: 'PowSyBl' })) {
  const measured = drifts.map((drift) => drift[side]).filter((drift) => drift !== undefined);
  console.log(
    `\n${name}: ${measured.filter((drift) => drift <= TOLERANCE).length} of ${measured.length} within ${TOLERANCE} p.u.`,
  );
}
const unsolved = grids.filter(({ name }) => !solved.some((grid) => grid.name === name));
console.log(`\nWithout an optimum to write: ${unsolved.map(({ name }) => name).join(', ') || 'none'}.`);
if (drifts.some(({ ours }) => !(ours <= TOLERANCE))) process.exitCode = 1;
