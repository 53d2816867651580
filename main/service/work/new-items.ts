// Turns what the engine gives into the items and rows that the store keeps.
import { createHash } from 'node:crypto';
import {
  type CaseEntry,
  type DatasetFacts,
  type SourceFacts,
  SPLITS,
  TRUE_SOURCE,
} from '../../../app/api/items.ts';
import { toWire } from '../../../app/api/wire.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { StoredDataset } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { loadParts, SOLUTION_QUANTITIES, solutionLength, solutionParts } from '../../../app/grid/solution.ts';
import { summariseCase, totalLoad } from '../../../app/run/case-summary.ts';
import type { NewItem } from '../../../native-data/items.ts';
import type { Store } from '../../../native-data/store.ts';
import { sha256 } from '../../files/disk.ts';
import type { Made } from '../publish.ts';
import type { WorkScope } from './scope.ts';
import { sendingRows } from './storing.ts';

/** Readers give an element's fields in different orders, which must not tell two cases apart. */
function canonical(value: unknown): string {
  return JSON.stringify(JSON.parse(toWire(value)), (_key, item: unknown) =>
    typeof item === 'object' && item !== null && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([one], [other]) => (one < other ? -1 : 1)))
      : item,
  );
}

const elementsOf = ({ baseMva, buses, generators, branches }: Case) => [baseMva, buses, generators, branches];

export function newCase(grid: Case, origin: string): NewItem<'case'> {
  const facts = { ...summariseCase(buildNetwork(grid)), origin, sha256: sha256(canonical(elementsOf(grid))) };
  return { name: grid.name, facts, contents: { case: grid } };
}

/** By the data themselves, since earlier releases hashed them in the reader's order. */
export function findSameCase(
  { items }: Store,
  { facts, contents }: NewItem<'case'>,
  compared: (grid: Case) => unknown = elementsOf,
): CaseEntry | undefined {
  const isSame = (entry: CaseEntry): boolean =>
    canonical(compared(items.content(entry, 'case'))) === canonical(compared(contents.case as Case));
  return items
    .list('case')
    .find((entry) => entry.buses === facts.buses && entry.loadMw === facts.loadMw && isSame(entry));
}

/** For a case that comes along with something else, and so should not pile up. */
export function sameOrNewCase(store: Store, item: NewItem<'case'>): Pick<Made, 'case' | 'caseId'> {
  const same = findSameCase(store, item);
  return same ? { caseId: same.id } : { case: item };
}

export function describeDataset(dataset: StoredDataset, origin: string): DatasetFacts {
  const network = buildNetwork(dataset.case);
  const names = dataset.sources.toSorted();
  const found = new Map(
    [TRUE_SOURCE, ...names].map((name) => [name, { count: 0, given: new Set<string>() }]),
  );
  // Of the numbers alone, so that equal data hash alike whatever file or run they came from.
  const hash = createHash('sha256');
  for (const split of SPLITS) {
    for (const { id, loads, changes, truth, sources } of dataset[split]) {
      hash.update(JSON.stringify([split, id])).update(loads);
      if (changes) hash.update(toWire(changes));
      if (truth) hash.update(TRUE_SOURCE).update(truth);
      for (const name of names) hash.update(name).update(sources.get(name) ?? '');
      for (const [name, tally] of found) {
        const solution = name === TRUE_SOURCE ? truth : sources.get(name);
        if (!solution) continue;
        tally.count++;
        const parts = solutionParts(network, solution);
        for (const quantity of SOLUTION_QUANTITIES)
          if (!tally.given.has(quantity) && parts[quantity].some(Number.isFinite)) tally.given.add(quantity);
      }
    }
  }
  const describe = (source: string): SourceFacts => ({
    source,
    quantities: SOLUTION_QUANTITIES.filter((quantity) => found.get(source)?.given.has(quantity)),
    scenarios: found.get(source)?.count ?? 0,
    solveSeconds: dataset.solveSeconds.get(source) ?? null,
  });
  const truth = describe(TRUE_SOURCE);
  return {
    train: dataset.train.length,
    test: dataset.test.length,
    setAside: dataset.setAside.length,
    sources: dataset.sources.map(describe),
    truth: truth.scenarios > 0 ? truth : null,
    warnings: dataset.warnings,
    origin,
    sha256: hash.digest('hex'),
  };
}

/** Sends the scenarios to the store, and gives the item that will make them visible. */
export async function sendDataset(
  scope: WorkScope,
  dataset: StoredDataset,
  origin: string,
): Promise<NewItem<'dataset'>> {
  const network = buildNetwork(dataset.case);
  const bytesEach = 8 * solutionLength(network) * (dataset.sources.length + 1);
  const total = dataset.train.length + dataset.test.length;
  await sendingRows(scope, 'scenarios', async (send) => {
    let position = 0;
    for (const split of SPLITS) {
      for (const scenario of dataset[split]) {
        const load = totalLoad(network, loadParts(network, scenario.loads));
        await send({ ...scenario, ...load, split, position: position++ }, bytesEach);
        scope.context.report({ stage: 'Saving scenarios', done: position, total });
      }
    }
  });
  return {
    name: dataset.name,
    facts: describeDataset(dataset, origin),
    contents: { setAside: dataset.setAside },
  };
}
