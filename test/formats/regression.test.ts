// Each folder of test/regression is a case: its input files, and in expected.json what must come of them.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readSolutions } from '../../app/formats/read-solutions.ts';
import { restoredRows, writeSolutions } from '../../app/formats/write-solutions.ts';
import { InputError } from '../../app/base/errors.ts';
import { RADIANS_PER_DEGREE } from '../../app/grid/branch-model.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { generationCost, nominalLoads, solutionParts } from '../../app/grid/solution.ts';
import { createOpfSolver } from '../../app/opf/solver.ts';
import { quietContext } from '../../app/base/crew.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { largestGap } from '../support/random-grids.ts';
import { readCaseAt } from '../support/read.ts';
import { fileAt, rounded } from './helpers.ts';

const ROOT = join(import.meta.dirname, '../regression');

async function restore(network, files) {
  const read = await readSolutions(network, files);
  const settings = { sources: read.sources, method: 'unit', hold: 'limits' };
  const restoration = await restoreScenarios(
    { case: network.case, scenarios: read.scenarios, settings },
    quietContext,
  );
  return { ...read, rows: restoredRows(restoration, read.scenarios) };
}

async function run(folder, expected) {
  const networkIn = (file) => buildNetwork(readCaseAt(join(folder, file)));
  const network = networkIn(expected.case);
  const files = expected.solutions?.map((file) => fileAt(join(folder, file)));
  return { network, networkIn, ...(files && (await restore(network, files))) };
}

const physics = ({ buses, branches }) => rounded({ buses, branches });
const valueAt = (owner, path) => path.split('.').reduce((value, key) => value[key], owner);

/** By key of expected.json. */
const CHECKS = {
  values: (values, { network }) => {
    for (const [path, value] of Object.entries(values))
      expect(rounded(valueAt(network.case, path)), path).toEqual(rounded(value));
  },
  sameNetworkAs: (files, { network, networkIn }) => {
    for (const file of files) expect(physics(networkIn(file)), file).toEqual(physics(network));
  },
  references: (ids, { network }) =>
    expect(Array.from(network.references, (bus) => network.buses.id[bus])).toEqual(ids),
  warning: (text, { network, warnings = [] }) =>
    expect([...network.warnings, ...warnings].join('\n')).toContain(text),
  sources: (names, { sources }) => expect(sources).toEqual(names),
  quantities: (names, { previews }) => expect(previews[0].quantities).toEqual(names),
  restored: (status, { rows }) => expect(rows.map((row) => row.status)).toEqual([status]),
  optimum: (cost, { network }) =>
    expect(createOpfSolver(network, 'ac').solve(nominalLoads(network)).objective).toBeCloseTo(cost, 1),
  restoredCost: (cost, { network, rows }) =>
    expect(generationCost(network, rows[0].solution)).toBeCloseTo(cost, 1),
  angles: (degrees, { network, scenarios, sources }) => {
    const { va } = solutionParts(network, scenarios[0].sources.get(sources[0]));
    expect(Array.from(va, (angle) => angle / RADIANS_PER_DEGREE)).toEqual(
      degrees.map((angle) => expect.closeTo(angle, 5)),
    );
  },
  caveat: (text, { scenarios }) => expect(scenarios[0].caveats.join()).toContain(text),
  restoredAgainFrom: async (extensions, { network, rows }) => {
    for (const name of extensions.map((extension) => `restored.${extension}`)) {
      const again = await restore(network, [{ name, bytes: await writeSolutions(network, rows, name) }]);
      expect(again.rows[0].status, name).toBe(rows[0].status);
      expect(largestGap(again.rows[0].solution, rows[0].solution), name).toBeLessThan(1e-6);
    }
  },
};

test.each(readdirSync(ROOT))('%s', async (name) => {
  const folder = join(ROOT, name);
  const expected = JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8'));
  if (expected.error) {
    const error = await run(folder, expected).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toContain(expected.error);
    return;
  }
  const outcome = await run(folder, expected);
  const checks = Object.keys(expected).filter((key) => !['about', 'case', 'solutions'].includes(key));
  expect(checks).not.toEqual([]);
  for (const key of checks) await CHECKS[key](expected[key], outcome);
});
