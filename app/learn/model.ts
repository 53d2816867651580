import { InputError } from '../grid/errors.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import { fuse, type Measurements, type Trust } from '../restore/measurements.ts';
import { channelsOf } from './examples.ts';
import { type LoadRange, outsideRange } from './load-range.ts';
import type { TrainingRecord } from './model-summary.ts';
import type { Proxy } from './proxy.ts';
import { correctedRows, type ScenarioBias } from './scenario-bias.ts';
import { type Signature, signatureDifference, signatureOf } from './signature.ts';

/** What was learned for one network and one set of sources. Plain data. */
export interface Model {
  record: TrainingRecord;
  signature: Signature;
  /** For each of `record.settings.sources`, then for the case's channel. */
  trusts: Trust[];
  /** Used in place of `trusts` within the training range. Its own trusts end with one for the corrected rows. */
  correction: { bias: ScenarioBias; trusts: Trust[] } | null;
  loadRange: LoadRange;
  meanState: State;
  proxy: Proxy | null;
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

/** Weighs and corrects a scenario's solutions, given in the order of the model's sources. */
export function applyModel(
  network: Network,
  model: Model,
  solutions: readonly Solution[],
  loads: Loads,
): { measurements: Measurements; notes: string[] } {
  const channels = channelsOf(network, solutions, loads);
  const notes = model.trusts[solutions.length].weights.some(Boolean)
    ? ['Values that no source gives are filled from the model.']
    : [];
  const outside = outsideRange(network, model.loadRange, loads);
  if (outside)
    notes.push(
      `${outside} lies outside the training range, so the result may be less accurate than the model's usual.`,
    );
  if (model.correction) {
    const corrected = outside ? undefined : correctedRows(network, model.correction.bias, channels, loads);
    if (corrected) return { measurements: fuse([...channels, corrected], model.correction.trusts), notes };
    if (!outside) notes.push('Some values that the model was trained with are absent.');
    notes.push('Fixed biases are used in place of those that depend on the scenario.');
  }
  return { measurements: fuse(channels, model.trusts), notes };
}
