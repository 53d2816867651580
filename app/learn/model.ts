import { InputError } from '../base/errors.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import type { Loads, Solution } from '../grid/solution.ts';
import type { Measurements } from '../restore/measurements.ts';
import type { Hold } from '../restore/methods.ts';
import { channelsOf } from './examples.ts';
import { type LoadRange, outsideRange } from './load-range.ts';
import type { TrainingRecord } from './model-summary.ts';
import type { Proxy } from './proxy.ts';
import { correctedRows, type ScenarioBias } from './scenario-bias.ts';
import { type Signature, signatureDifference, signatureOf } from './signature.ts';
import { weigh, type Weighting } from './weighting.ts';

/**
 * What was learned for one network and one set of sources. Plain data. Its trusts are for each of
 * `record.settings.sources`, then for the case's channel.
 */
export interface Model extends Weighting {
  record: TrainingRecord;
  signature: Signature;
  /** Takes over within the training range. Its trusts end with one for the corrected rows. */
  correction: (Weighting & { bias: ScenarioBias }) | null;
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
  hold: Hold,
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
    if (corrected) return { measurements: weigh([...channels, corrected], model.correction, hold), notes };
    if (!outside) notes.push('Some values that the model was trained with are absent.');
    notes.push('Fixed biases are used in place of those that depend on the scenario.');
  }
  return { measurements: weigh(channels, model, hold), notes };
}
