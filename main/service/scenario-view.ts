import { type RunEntry, type ScenarioView, type Split, TRUE_SOURCE } from '../../app/api/items.ts';
import type { Scenario } from '../../app/grid/dataset.ts';
import { InputError } from '../../app/base/errors.ts';
import type { ScenarioResult } from '../../app/run/restore/results.ts';
import type { Store } from '../../native-data/store.ts';

/** What a restoration or comparison was run on. */
export function runInputs(run: RunEntry): {
  datasetId: number;
  modelId?: number;
  sources: string[];
  split: Split;
} {
  if ((run.kind !== 'restore' && run.kind !== 'compare') || run.datasetId === null)
    throw new InputError(`"${run.name}" is neither a restoration nor a comparison.`);
  const split = run.kind === 'restore' && run.scenarios === 'train' ? 'train' : 'test';
  return {
    datasetId: run.datasetId,
    modelId: run.modelId ?? undefined,
    sources: run.settings.sources,
    split,
  };
}

export function scenarioView(
  { loads, changes, sources, truth, prices }: Scenario,
  result: ScenarioResult,
): ScenarioView {
  const before = Array.from(sources, ([source, solution]) => ({ source, solution }));
  return {
    result,
    loads,
    changes,
    before,
    truth: truth ?? null,
    prices: ('prices' in result && result.prices) || (prices as ScenarioView['prices']),
  };
}

export function restoredScenarioView(store: Store, runId: number, name: string): ScenarioView {
  const { datasetId, sources, split } = runInputs(store.items.get('run', runId));
  const result = store.results.named(runId, name);
  return scenarioView(store.scenarios.named(datasetId, name, [...sources, TRUE_SOURCE], split), result);
}
