import type { Dataset } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import type { Hold } from '../restore/methods.ts';

export const RECIPES = ['adaptive', 'paper'] as const;
export type Recipe = (typeof RECIPES)[number];

/** The source that is predicted from the loads when a dataset has no solutions of this name. */
export const PROXY_SOURCE = 'ml';

export interface TrainSettings {
  sources: string[];
  recipe: Recipe;
  /** The hold that the model will be used with. */
  hold: Hold;
  seed: number;
  /** How many training scenarios without a true solution get one from AC-OPF. At 0, DEFAULT_SOLVES do if too few have one. */
  solve?: number;
  /** Adam's settings; each recipe has defaults of its own. */
  steps?: number;
  batchSize?: number;
  learningRate?: number;
}

export const FEWEST_EXAMPLES = 5;
export const DEFAULT_SOLVES = 100;

export const RECIPE_DEFAULTS: Record<Recipe, { steps: number; batchSize: number; learningRate: number }> = {
  adaptive: { steps: 150, batchSize: 16, learningRate: 0.2 },
  paper: { steps: 1000, batchSize: 8, learningRate: 0.3 },
};

export function withDefaults({
  sources,
  recipe,
  hold,
  seed,
  solve = 0,
  ...adam
}: TrainSettings): Required<TrainSettings> {
  const defaults = RECIPE_DEFAULTS[recipe];
  const {
    steps = defaults.steps,
    batchSize = defaults.batchSize,
    learningRate = defaults.learningRate,
  } = adam;
  if (![steps, batchSize].every((count) => Number.isInteger(count) && count > 0) || !(learningRate > 0)) {
    throw new InputError(
      'Steps and batch size must be positive whole numbers, and the learning rate positive.',
    );
  }
  if (!Number.isInteger(solve) || solve < 0)
    throw new InputError(`The number of scenarios to solve must be a whole number, not ${solve}.`);
  return { sources: [...sources], recipe, hold, seed, solve, steps, batchSize, learningRate };
}

export function needsProxy(dataset: Dataset, sources: readonly string[]): boolean {
  return sources.includes(PROXY_SOURCE) && !dataset.sources.includes(PROXY_SOURCE);
}

export function checkSources(dataset: Dataset, sources: readonly string[]): void {
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file: dataset.name });
  };
  if (sources.length === 0) refuse('at least one source is needed');
  for (const [position, source] of sources.entries()) {
    if (sources.indexOf(source) !== position) refuse(`the source "${source}" is named twice`);
    if (source === PROXY_SOURCE || dataset.sources.includes(source)) continue;
    refuse(`there is no source "${source}"; the dataset has ${dataset.sources.join(', ') || 'none'}`);
  }
}
