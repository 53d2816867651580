// What a production-cost tool could be told, so that its next schedule needs less correcting.
import { mean, meanOrNull, sum } from '../base/vectors.ts';
import type { Network } from '../grid/network.ts';
import { networkOf, totalLoad } from '../learn/examples.ts';
import { Moments } from '../learn/moments.ts';
import { busLosses } from './closed-form.ts';
import type { HeldOutHours, StudiedHour } from './corrections.ts';
import { deratedLimits } from './derates.ts';
import { marginalLosses } from './loss-factors.ts';
import { mustRunRules } from './must-run.ts';
import type { Advice, LossFactor, LossRule } from './results.ts';

export function advise(structure: Network, hours: HeldOutHours): Advice {
  return {
    mustRun: mustRunRules(structure, hours),
    limits: deratedLimits(structure, hours),
    losses: lossRule(structure, hours),
    lossFactors: lossFactors(structure, hours),
  };
}

/** A straight line through the losses, by least squares. */
function lossRule(structure: Network, { learned, heldOut }: HeldOutHours): LossRule {
  const read = (hour: StudiedHour): { load: number; loss: number } => ({
    load: totalLoad(hour) * structure.baseMva,
    loss: sum(busLosses(structure, hour)) * structure.baseMva,
  });
  const [fitted, unseen] = [learned.map(read), heldOut.map(read)];
  const [meanLoad, meanLoss] = [mean(fitted.map(({ load }) => load)), mean(fitted.map(({ loss }) => loss))];
  const variance = mean(fitted.map(({ load }) => (load - meanLoad) ** 2));
  const perLoad =
    variance > 1e-6 ? mean(fitted.map(({ load, loss }) => (load - meanLoad) * loss)) / variance : 0;
  const fixedMw = meanLoss - perLoad * meanLoad;
  return {
    fixedMw,
    perLoad,
    heldOutMw: meanOrNull(unseen.map(({ loss }) => loss)),
    heldOutErrorMw: meanOrNull(unseen.map(({ load, loss }) => Math.abs(fixedMw + perLoad * load - loss))),
  };
}

function lossFactors(structure: Network, { learned, heldOut }: HeldOutHours): LossFactor[] {
  const marginal = (hour: StudiedHour): Float64Array =>
    marginalLosses(networkOf(structure, hour), hour.truth, hour.loads);
  const [usual, unseen] = [Moments.of(learned.map(marginal)).means, heldOut.map(marginal)];
  const losses = Moments.of(learned.map((hour) => busLosses(structure, hour))).means;
  const total = sum(losses) || 1;
  return Array.from(structure.buses.id, (id, bus) => ({
    bus: id,
    name: structure.case.buses[structure.buses.row[bus]].name,
    factor: 1 - usual[bus],
    heldOutError: meanOrNull(unseen.map((own) => Math.abs(own[bus] - usual[bus]))),
    share: losses[bus] / total,
  }));
}
