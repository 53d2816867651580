import type { Method } from '../restore/methods.ts';
import type { Restoration, Summary } from '../study/results.ts';
import { countOf, formatQuantity, formatResidue, formatScientific, isKnown } from './format.ts';
import { feasibleCount, scenariosOutOf, type Verdict } from './verdict.ts';

/** Below this a mismatch is the solver's rounding on any usual base, and not worth a sentence. */
const NOTABLE_MISMATCH_MVA = 1e-4;

/** A bound is itself solved to a tolerance, so it certifies no less than this. */
const SMALLEST_GAP_PERCENT = 1e-3;

type RestorationFacts = Pick<Restoration, 'settings' | 'summary'> & Partial<Pick<Restoration, 'results'>>;

/** Only these methods heed the hold. */
export const isEstimation = (method: Method): boolean => method === 'unit' || method === 'trained';

/** With `results`, the verdict can also say why a scenario failed. */
export function restorationVerdict({ settings, summary, results = [] }: RestorationFacts): Verdict {
  const feasible = feasibleCount(summary);
  const failure = results.find(({ status }) => status === 'failed');
  const points = [
    ...(failure ? [`Scenario ${failure.scenario}. ${failure.verdict}`] : []),
    ...(feasible < summary.converged ? [...breachPoints(summary), advice(settings)] : []),
    ...qualityPoints(summary),
  ];
  const tone = feasible === 0 ? 'bad' : feasible < summary.scenarios ? 'warning' : 'good';
  return { tone, headline: headline(summary), points };
}

function headline(summary: Summary): string {
  const { scenarios, converged, failures } = summary;
  const feasible = feasibleCount(summary);
  if (scenarios === 0) return 'There was no scenario to restore.';
  if (converged === 0) return 'Failed: no operating point was found.';
  if (feasible === scenarios)
    return `Feasible${scenarios > 1 ? ` in ${scenariosOutOf(feasible, scenarios)}` : ''}: every load and limit is met.`;
  if (scenarios === 1) return 'Not feasible: the restored point misses a load or breaks a limit.';
  const failed = failures > 0 ? `; ${countOf(failures, 'scenario')} failed` : '';
  if (feasible === 0) return `Not feasible in any of the ${countOf(scenarios, 'scenario')}${failed}.`;
  return `Feasible in ${scenariosOutOf(feasible, scenarios)}${failed}.`;
}

function breachPoints({ worstViolation, loadMismatchMva }: Summary): string[] {
  const points = worstViolation ? [`${worstViolation.description}: the worst breach of a limit.`] : [];
  if (!worstViolation || (loadMismatchMva ?? 0) > NOTABLE_MISMATCH_MVA)
    points.push(`Loads are missed by up to ${formatQuantity(loadMismatchMva, 'MVA')}.`);
  return points;
}

function advice({ method, hold }: Restoration['settings']): string {
  if (!isEstimation(method))
    return 'This method does not enforce every limit. State estimation with loads and limits held does.';
  return hold === 'limits'
    ? 'Loads and limits were held, but no point that meets them all was found.'
    : 'Limits were not held. Restore with loads and limits held to look for a feasible point.';
}

function qualityPoints({
  converged,
  failures,
  loss,
  costGapPercent,
  certifiedGapPercent,
}: Summary): string[] {
  if (converged === 0) return [];
  const onAverage = converged > 1 ? ' on average' : '';
  const points: string[] = [];
  if (isKnown(certifiedGapPercent))
    points.push(
      `A relaxation certifies that ${converged > 1 ? 'the feasible points cost' : 'the point costs'} at most ${formatQuantity(Math.max(SMALLEST_GAP_PERCENT, certifiedGapPercent), '%')} more than the optimum${onAverage}.`,
    );
  if (!isKnown(loss))
    return [...points, 'No true solution was given, so the distance from the optimum is unknown.'];
  const cost = isKnown(costGapPercent)
    ? ` and the cost differs by ${formatResidue(Math.abs(costGapPercent))}%`
    : '';
  const scope = failures > 0 ? ', failed scenarios left out' : '';
  return [
    ...points,
    `Against the true optimum, the loss is ${formatScientific(loss)}${cost}${onAverage}${scope}.`,
  ];
}
