// Results with figures chosen by the test, and a small study run by the engine itself.
import { quietContext } from '../../app/base/crew.ts';
import { compareMethods } from '../../app/run/compare/compare.ts';
import { generateDataset } from '../../app/run/generate/generation.ts';
import { restoreScenarios } from '../../app/run/restore/restoration.ts';
import { branch, bus, generator, makeCase } from '../support/cases.ts';

export const AWKWARD_NAMES = ['<b>x</b>', '=1+1', 'Zürich, "Nord"'];

export const awkwardCase = {
  ...makeCase(
    [
      bus(1, { type: 'reference', name: AWKWARD_NAMES[0] }),
      bus(2, { type: 'pv', pd: 40, qd: 10, name: AWKWARD_NAMES[1] }),
      bus(7, { pd: 150, qd: 40, name: AWKWARD_NAMES[2] }),
    ],
    [generator(1), generator(2, { cost: { kind: 'polynomial', coefficients: [0, 35, 0.02] } })],
    [branch(1, 2), branch(1, 7, { rating: 95, name: AWKWARD_NAMES[0] }), branch(2, 7, { rating: 200 })],
  ),
  name: AWKWARD_NAMES[2],
  credit: 'Made up for this test, CC0',
};

/** The first two awkward names are its sources, and all three name test scenarios. */
export async function awkwardDataset() {
  const settings = { count: 20, sources: ['socp', 'dc'], sigma: 0.05, seed: 1 };
  const dataset = await generateDataset(AWKWARD_NAMES[2], { case: awkwardCase, settings }, quietContext);
  for (const scenario of [...dataset.train, ...dataset.test])
    scenario.sources = new Map(
      settings.sources.map((source, index) => [AWKWARD_NAMES[index], scenario.sources.get(source)]),
    );
  AWKWARD_NAMES.forEach((name, index) => (dataset.test[index].id = name));
  return { ...dataset, sources: AWKWARD_NAMES.slice(0, 2) };
}

export const provenance = {
  name: AWKWARD_NAMES[0],
  createdAt: '2025-03-04T05:06:07.000Z',
  version: '9.8.7',
  inputs: [{ name: AWKWARD_NAMES[1], sha256: 'ab'.repeat(32) }],
  case: awkwardCase,
};

export async function comparisonInput(dataset) {
  const settings = { sources: dataset.sources, recipe: 'adaptive', hold: 'limits', seed: 5, steps: 20 };
  return { ...provenance, ...(await compareMethods(dataset, settings, quietContext)) };
}

export async function restorationInput(scenarios, method) {
  const settings = { sources: [AWKWARD_NAMES[1]], method, hold: 'limits' };
  const restoration = await restoreScenarios({ case: awkwardCase, scenarios, settings }, quietContext);
  return { ...provenance, restoration, scenarios };
}

export const summary = (fields = {}) => ({
  scenarios: 100,
  converged: 100 - (fields.failures ?? 0),
  failures: 0,
  feasibleShare: 1,
  loss: null,
  medianLoss: null,
  worstLoss: null,
  loadMismatchMva: 0,
  worstViolation: null,
  costGapPercent: null,
  certifiedGapPercent: null,
  secondsPerScenario: 0.002,
  ...fields,
});

export const row = (source, method, loss, fields = {}) => ({
  source,
  method,
  ...summary({ loss, ...fields }),
  partial: fields.failures > 0,
  sourceSeconds: null,
  totalSeconds: fields.totalSeconds ?? null,
});

export const comparisonOf = (sources, rows, fields = {}) => ({
  settings: { sources, recipe: 'adaptive', hold: 'limits', seed: 1 },
  acSeconds: null,
  rows,
  details: [],
  ...fields,
});
