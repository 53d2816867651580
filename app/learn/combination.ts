import type { WeightsAndBiases } from '../restore/measurements.ts';
import type { Model } from './model.ts';
import { INPUTS_PER_BUS } from './scenario-bias.ts';
import type { Weighting } from './weighting.ts';

/**
 * The model of all sources, unless that of one source alone does better on the same validation scenarios. That one
 * then takes its place, with no weight on the others. `alone` follows the sources, with a gap where training failed.
 */
export function bestOfSources(combined: Model, alone: readonly (Model | undefined)[]): Model {
  const { sources } = combined.record.settings;
  const losses = [combined, ...alone].map((model) => model?.record.validationLoss ?? Infinity);
  const validationLoss = Math.min(...losses);
  const winner = losses.indexOf(validationLoss) - 1;
  const candidates = [
    ...combined.record.candidates.map((own) => ({ ...own, chosen: own.chosen && winner < 0 })),
    ...sources
      .map((source, index) => ({
        name: `${source} alone`,
        validationLoss: losses[index + 1],
        chosen: index === winner,
      }))
      .filter((candidate) => Number.isFinite(candidate.validationLoss)),
  ];
  const single = alone[winner];
  return {
    ...combined,
    ...(single && amongSources(single, winner, sources.length)),
    record: { ...combined.record, candidates, validationLoss },
  };
}

/** What was learned for one source, as source number `position` of `count`. */
function amongSources(
  model: Model,
  position: number,
  count: number,
): Pick<Model, 'trusts' | 'push' | 'correction'> {
  const nothing = new Float64Array(model.trusts[0].weights.length);
  const among = <Part>([own, ...rest]: Part[], absent: Part): Part[] => [
    ...Array.from({ length: count }, (_, source) => (source === position ? own : absent)),
    ...rest,
  ];
  const widen = ({ trusts, push }: Weighting): Weighting => ({
    trusts: among<WeightsAndBiases>(trusts, { weights: nothing, biases: nothing }),
    push,
  });
  if (!model.correction) return { ...widen(model), correction: null };
  const { blend, sourceScaler, ...bias } = model.correction.bias;
  const inputsPerSource = INPUTS_PER_BUS.all * model.signature.buses.length;
  return {
    ...widen(model),
    correction: {
      ...widen(model.correction),
      bias: {
        ...bias,
        blend: { ...blend, slopes: among(blend.slopes, nothing) },
        sourceScaler: {
          ...sourceScaler,
          kept: sourceScaler.kept.map((input) => input + position * inputsPerSource),
        },
      },
    },
  };
}
