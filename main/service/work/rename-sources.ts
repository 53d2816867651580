import { LOADS_SOURCE, TRUE_SOURCE } from '../../../app/api/items.ts';
import type { Dataset, Scenario } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/base/errors.ts';

/** Sources that `renames` does not list are dropped. */
export function withSourcesRenamed(dataset: Dataset, renames: { from: string; to: string }[]): Dataset {
  const sources = renames.map(({ to }) => to);
  const taken = [TRUE_SOURCE, LOADS_SOURCE];
  for (const source of sources) {
    // Each source is exported as a file of its name, and some systems ignore the case of letters.
    if (taken.includes(source.toLowerCase()))
      throw new InputError(`The name "${source}" is taken; give each source its own.`);
    taken.push(source.toLowerCase());
  }
  const renamed = <Value>(bySource: Map<string, Value>, pairs = renames): Map<string, Value> =>
    new Map(pairs.flatMap(({ from, to }) => (bySource.has(from) ? [[to, bySource.get(from) as Value]] : [])));
  const rename = (scenario: Scenario): Scenario => ({ ...scenario, sources: renamed(scenario.sources) });
  const solveSeconds = renamed(dataset.solveSeconds, [...renames, { from: TRUE_SOURCE, to: TRUE_SOURCE }]);
  return {
    ...dataset,
    sources,
    solveSeconds,
    train: dataset.train.map(rename),
    test: dataset.test.map(rename),
  };
}
