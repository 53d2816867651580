// Turns what the engine gives into the items and rows that the store keeps.
import { createHash } from 'node:crypto';
import { setImmediate } from 'node:timers/promises';
import { type DatasetFacts, type SourceFacts, SPLITS, TRUE_SOURCE } from '../../../app/api/items.ts';
import { toWire } from '../../../app/api/wire.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { Dataset, Scenario } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import {
  loadParts,
  type Solution,
  SOLUTION_QUANTITIES,
  solutionLength,
  solutionParts,
  type SolutionQuantity,
} from '../../../app/grid/solution.ts';
import { summariseCase, totalLoad } from '../../../app/study/case-summary.ts';
import type { NewItem } from '../../../native-data/items.ts';
import type { Store } from '../../../native-data/store.ts';
import { sha256 } from '../../files/disk.ts';
import type { Made } from '../publish.ts';
import type { WorkScope } from './scope.ts';

/** Small enough that the main process stores a part in a few milliseconds. */
const PART_BYTES = 2 ** 20;
const PART_ROWS = 200;

export function newCase(grid: Case, origin: string): NewItem<'case'> {
  const { baseMva, buses, generators, branches } = grid;
  const hash = sha256(toWire([baseMva, buses, generators, branches]));
  const facts = { ...summariseCase(buildNetwork(grid)), origin, sha256: hash };
  return { name: grid.name, facts, contents: { case: grid } };
}

/** For a case that comes along with something else, and so should not pile up. */
export function sameOrNewCase(store: Store, item: NewItem<'case'>): Pick<Made, 'case' | 'caseId'> {
  const same = store.items.list('case').find((entry) => entry.sha256 === item.facts.sha256);
  return same ? { caseId: same.id } : { case: item };
}

export function describeDataset(dataset: Dataset, origin: string): DatasetFacts {
  const network = buildNetwork(dataset.case);
  const scenarios = [...dataset.train, ...dataset.test];
  const describe = (source: string, pick: (scenario: Scenario) => Solution | undefined): SourceFacts => {
    const solutions = scenarios.map(pick).filter((solution) => solution !== undefined);
    const given = (quantity: SolutionQuantity): boolean =>
      solutions.some((solution) => solutionParts(network, solution)[quantity].some(Number.isFinite));
    const solveSeconds = dataset.solveSeconds.get(source) ?? null;
    return {
      source,
      quantities: SOLUTION_QUANTITIES.filter(given),
      scenarios: solutions.length,
      solveSeconds,
    };
  };
  const truth = describe(TRUE_SOURCE, (scenario) => scenario.truth);
  return {
    train: dataset.train.length,
    test: dataset.test.length,
    setAside: dataset.setAside.length,
    sources: dataset.sources.map((source) => describe(source, ({ sources }) => sources.get(source))),
    truth: truth.scenarios > 0 ? truth : null,
    warnings: dataset.warnings,
    origin,
    sha256: hashScenarios(dataset),
  };
}

/** Sends the scenarios to the store, and gives the item that will make them visible. */
export async function sendDataset(
  { context }: WorkScope,
  dataset: Dataset,
  origin: string,
): Promise<NewItem<'dataset'>> {
  const network = buildNetwork(dataset.case);
  const rows = SPLITS.flatMap((split) => dataset[split].map((scenario) => ({ ...scenario, split }))).map(
    (scenario, position) => ({
      ...scenario,
      position,
      ...totalLoad(network, loadParts(network, scenario.loads)),
    }),
  );
  const bytesEach = 8 * solutionLength(network) * (dataset.sources.length + 1);
  await inParts(rows, bytesEach, (part, done) => {
    context.emit({ type: 'scenarios', rows: part });
    context.report({ stage: 'Saving scenarios', done, total: rows.length });
  });
  return {
    name: dataset.name,
    facts: describeDataset(dataset, origin),
    contents: { setAside: dataset.setAside },
  };
}

export async function inParts<Row>(
  rows: Row[],
  bytesEach: number,
  send: (part: Row[], done: number) => void,
): Promise<void> {
  const size = Math.min(PART_ROWS, Math.ceil(PART_BYTES / bytesEach));
  for (let start = 0; start < rows.length; start += size) {
    send(rows.slice(start, start + size), Math.min(start + size, rows.length));
    // Lets the channel drain.
    await setImmediate();
  }
}

/** Of the numbers alone, so that equal data hash alike whatever file or run they came from. */
function hashScenarios(dataset: Dataset): string {
  const hash = createHash('sha256');
  const names = dataset.sources.toSorted();
  for (const split of SPLITS) {
    for (const { id, loads, truth, sources } of dataset[split]) {
      hash.update(JSON.stringify([split, id])).update(loads);
      if (truth) hash.update(TRUE_SOURCE).update(truth);
      for (const name of names) hash.update(name).update(sources.get(name) ?? '');
    }
  }
  return hash.digest('hex');
}
