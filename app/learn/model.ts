import { InputError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { ExpectedPrices } from '../restore/finish.ts';
import type { Measurements } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import type { TrainingRecord } from './model-summary.ts';
import type { Proxy } from './proxy.ts';
import { correctedRows, type ScenarioBias } from './scenario-bias.ts';
import {
  type Signature,
  signatureDifference,
  signatureOf,
  type Terms,
  termsDifferences,
} from './signature.ts';
import { loadsOutside, type Range } from './training-range.ts';
import { channelsOf, weigh, type Weighting } from './weighting.ts';

/**
 * What was learned for one network and one set of sources. Plain data. Its trusts are for each of
 * `record.settings.sources`, then for the case's channel.
 */
export interface Model extends Weighting {
  record: TrainingRecord;
  signature: Signature;
  /** Takes over within the training range. Its trusts end with one for the corrected rows. */
  correction: (Weighting & { bias: ScenarioBias }) | null;
  loadRange: Range;
  /** Null in a model from a file of version 1, as is `conditionRange`. */
  terms: Terms | null;
  conditionRange: Range | null;
  meanState: State;
  proxy: Proxy | null;
  /** Where a finish to the exact optimum starts its multipliers. */
  prices: ExpectedPrices | null;
}

/** Refuses another network, topology or, where `sources` are given, set of sources. Their order is free. */
export function checkModelFits(
  network: Network,
  { record, signature }: Model,
  sources?: readonly string[],
): void {
  const difference = signatureDifference(signature, signatureOf(network));
  if (difference) {
    throw new InputError(
      `The model was trained on another network, "${record.caseName}": the case "${network.case.name}" ${difference}.`,
    );
  }
  const trainedOn = record.settings.sources;
  if (
    sources &&
    (sources.length !== trainedOn.length || !trainedOn.every((source) => sources.includes(source)))
  ) {
    throw new InputError(
      `The model was trained on the sources ${trainedOn.join(', ')}, not on ${sources.join(', ')}.`,
    );
  }
}

/** Names the costs and limits that are not those of the training. The network must fit the model. */
export function modelWarnings(structure: Network, { terms }: Model): string[] {
  const differences = terms && termsDifferences(terms, structure);
  if (!differences?.size) return [];
  const consequence = differences.has('costs')
    ? 'costs, so the fit is untrained'
    : 'limits, and is used only where it gives a cheaper feasible point than no model';
  return [
    `The model was trained for other ${consequence}. These differ: ${[...differences.values()].join('; ')}.`,
  ];
}

/** Weighs and corrects a scenario's solutions, given in the order of the model's sources. */
export function applyModel(
  network: Network,
  model: Model,
  solutions: readonly Solution[],
  loads: Loads,
  hold: Hold,
): { measurements: Measurements; notes: string[] } {
  const channels = channelsOf(network, solutions, loads);
  const notes = model.trusts[solutions.length].weights.some(Boolean)
    ? ['Values that no source gives are filled from the model.']
    : [];
  const outside = loadsOutside(network, model.loadRange, loads);
  if (outside) notes.push(outsideNote(outside));
  if (model.correction) {
    const corrected = outside
      ? undefined
      : correctedRows(model.correction.bias, { network, loads, channels });
    if (corrected) {
      const evidence = { network, loads, channels: [...channels, corrected] };
      return { measurements: weigh(evidence, model.correction, hold), notes };
    }
    if (!outside) notes.push('Some values that the model was trained with are absent.');
    notes.push(FIXED_BIASES_NOTE);
  }
  return { measurements: weigh({ network, loads, channels }, model, hold), notes };
}

export const FIXED_BIASES_NOTE = 'Fixed biases are used in place of those that depend on the scenario.';

export function outsideNote(subject: string): string {
  return `${subject} lies outside the training range, so the result may be less accurate than the model's usual.`;
}
