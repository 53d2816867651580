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
  /** Adam's settings; each recipe has defaults of its own. */
  steps?: number;
  batchSize?: number;
  learningRate?: number;
}
