import type { Case } from './case.ts';
import type { Changes } from './conditions.ts';
import type { Loads, Solution } from './solution.ts';

export type Split = 'train' | 'test';

/** The caveat of a scenario whose solutions may well have been made for other loads. */
export const ASSUMED_LOADS = 'No loads were given, so those that are met are the case’s own.';

export interface Scenario {
  id: string;
  loads: Loads;
  /** How its conditions differ from the case's own, loads apart. Elements are numbered as by `buildNetwork`. */
  changes?: Changes;
  /** Whole sentences on what its files held that was not applied. A verdict on it repeats them. */
  caveats?: string[];
  /** The AC-OPF optimum, where known. */
  truth?: Solution;
  /** The optimum's, by the keys of an OPF's `Prices`. A folder keeps them, and reads them only on request. */
  prices?: Record<string, Float64Array>;
  /** Simplified solutions by source name. A source may be missing for some scenarios. */
  sources: Map<string, Solution>;
}

/** A scenario that is counted and shown but not used. */
export interface SetAside {
  id: string;
  reason: string;
  /** The split that it would have been in, where that is known. */
  split?: Split;
}

/** Every solution has a buffer of its own, so that no buffer grows with the number of scenarios. */
export interface Dataset {
  name: string;
  case: Case;
  /** Source names, without `ac`. */
  sources: string[];
  train: Scenario[];
  test: Scenario[];
  setAside: SetAside[];
  /** Mean seconds to solve one scenario, by source and for `ac`, where known. */
  solveSeconds: Map<string, number>;
  warnings: string[];
}

export const SPLITS: readonly Split[] = ['train', 'test'];

/** All of a dataset but its scenarios. */
export type DatasetFacts = Omit<Dataset, Split>;

/** A dataset whose scenarios need not be in memory. They can be walked any number of times. */
export type StoredDataset = DatasetFacts & Record<Split, Iterable<Scenario> & { readonly length: number }>;

/** What was set aside of one split, and what may have been. */
export function setAsideIn(setAside: readonly SetAside[], split: Split): SetAside[] {
  return setAside.filter((scenario) => (scenario.split ?? split) === split);
}
