import { DEFAULT_HOLD } from '../../restore/methods.ts';
import { DEFAULT_SEED, DEFAULT_SIGMA, type GenerationSettings } from '../generate/plan.ts';
import type { CompareSettings } from '../restore/results.ts';

const sources = ['socp', 'lpac', 'dc'];

/** The study of `gridmend demo` and of the first launch. It must take well under a minute on two cores. */
export const EXAMPLE_STUDY: {
  caseName: string;
  generation: GenerationSettings;
  comparison: CompareSettings;
} = {
  caseName: 'ieee14',
  generation: { count: 200, sources, sigma: DEFAULT_SIGMA, seed: DEFAULT_SEED },
  comparison: { sources, recipe: 'adaptive', hold: DEFAULT_HOLD, seed: DEFAULT_SEED },
};
