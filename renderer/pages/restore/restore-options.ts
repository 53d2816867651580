import type { DatasetEntry, ModelEntry, Split } from '../../../app/api/items.ts';
import { PROXY_SOURCE } from '../../../app/learn/settings.ts';
import { formatCount } from '../../../app/report/format.ts';
import { METHOD_TERMS } from '../../../app/report/glossary.ts';
import type { Method } from '../../../app/restore/methods.ts';
import { type Option, termOptions } from '../../forms/options.ts';
import { canTrain, sourcesOf } from '../shared/entries.ts';

export type Scope = Split | 'all' | 'one';

const BEST_FIRST: Method[] = ['trained', 'unit', 'benchmark', 'distributed', 'initial', 'mean'];

/** A model brings its own ML source; the dataset must hold the others. */
export function fittingModels(models: ModelEntry[], dataset: DatasetEntry): ModelEntry[] {
  const available = [...sourcesOf(dataset), PROXY_SOURCE];
  return models.filter(
    ({ caseId, settings }) =>
      caseId === dataset.caseId && settings.sources.every((source) => available.includes(source)),
  );
}

export function methodOptions(dataset: DatasetEntry, hasModel: boolean): Option<Method>[] {
  const obstacles: Partial<Record<Method, string | false>> = {
    trained: !hasModel && 'Needs a model for this case and these sources. Train or import one under Models.',
    mean: !(canTrain(dataset) && dataset.truth) && 'Needs training scenarios with true solutions.',
  };
  return termOptions(BEST_FIRST, (method) => METHOD_TERMS[method]).map((option) => {
    const obstacle = obstacles[option.value];
    return obstacle ? { ...option, text: obstacle, disabled: true } : option;
  });
}

export function scopeOptions({ train, test }: DatasetEntry): Option<Scope>[] {
  const options: Option<Scope>[] = [
    { value: 'test', label: `${train > 0 ? 'Test' : 'All'} (${formatCount(test)})`, disabled: test === 0 },
    { value: 'train', label: `Training (${formatCount(train)})`, disabled: train === 0 },
    { value: 'all', label: `All (${formatCount(train + test)})`, disabled: train === 0 || test === 0 },
    { value: 'one', label: 'One' },
  ];
  return options.filter(({ disabled }) => !disabled);
}

/** A model is judged on the scenarios that it has not seen. Without one, every scenario is there to be restored. */
export function usualScope(dataset: DatasetEntry, hasModel: boolean): Scope {
  const scopes = scopeOptions(dataset).map(({ value }) => value);
  return !hasModel && scopes.includes('all') ? 'all' : scopes[0];
}
