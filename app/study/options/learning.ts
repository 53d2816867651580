import { DEFAULT_SOLVES, RECIPES } from '../../learn/settings.ts';
import { DEFAULT_HOLD, HOLDS } from '../../restore/methods.ts';
import { SEED } from './common.ts';
import type { Option, Options } from './option.ts';

export const SOURCES = {
  kind: 'names',
  label: 'Sources',
  help: 'the sources to combine; may include ml (default: all)',
} as const satisfies Option;

export const HOLD = {
  kind: 'choice',
  words: HOLDS,
  placeholder: 'hold',
  label: 'Hold',
  help: 'what the restored point must satisfy exactly',
} as const satisfies Option;

/** The keys are those of `TrainSettings`. */
export const TRAINING_OPTIONS = {
  recipe: {
    kind: 'choice',
    words: RECIPES,
    default: 'adaptive',
    placeholder: 'recipe',
    label: 'Recipe',
    help: 'how weights and biases are learned',
  },
  hold: { ...HOLD, default: DEFAULT_HOLD },
  seed: SEED,
  solve: {
    kind: 'whole',
    min: 0,
    max: 1_000_000,
    advanced: true,
    label: 'Scenarios to solve',
    help: `solve AC-OPF for this many representative training scenarios that have no true solution, and learn from those (default: ${DEFAULT_SOLVES} if the dataset has none)`,
  },
  steps: {
    kind: 'whole',
    min: 0,
    max: 1_000_000,
    advanced: true,
    label: 'Steps',
    help: "Adam's steps (default: the recipe's)",
  },
  batchSize: {
    kind: 'whole',
    min: 1,
    advanced: true,
    label: 'Batch size',
    help: "scenarios per step (default: the recipe's)",
  },
  learningRate: {
    kind: 'number',
    min: 0,
    advanced: true,
    label: 'Learning rate',
    help: "Adam's step size (default: the recipe's)",
  },
} as const satisfies Options;
