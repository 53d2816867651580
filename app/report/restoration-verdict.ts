import { ASSUMED_LOADS } from '../grid/dataset.ts';
import type { Method } from '../restore/methods.ts';
import type { Restoration, Summary } from '../run/restore/results.ts';
import { describeMoves } from '../run/restore/scenario-verdict.ts';
import { countOf, formatCount, formatQuantity, formatResidue, formatScientific, isKnown } from './format.ts';
import { feasibleCount, scenariosOutOf, scoredScope, typicalErrorText, type Verdict } from './verdict.ts';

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
    ...caveatPoints(summary),
    ...(settings.finish ? [finishPoint(summary)] : []),
    ...movePoints(summary),
    ...qualityPoints(summary, settings.finish),
  ];
  const tone =
    feasible === 0 ? 'bad' : feasible < summary.scenarios || reservations(summary) ? 'warning' : 'good';
  return { tone, headline: headline(summary), points };
}

function headline(summary: Summary): string {
  const { scenarios, converged, failures } = summary;
  const feasible = feasibleCount(summary);
  if (scenarios === 0) return 'There was no scenario to restore.';
  if (converged === 0) return 'Failed: no operating point was found.';
  if (feasible === scenarios)
    return `Feasible${scenarios > 1 ? ` in ${scenariosOutOf(feasible, scenarios)}` : ''}: every load and limit is met${summary.caveats?.includes(ASSUMED_LOADS) ? ' at the case’s own loads' : ''}${reservations(summary)}.`;
  if (scenarios === 1) return 'Not feasible: the restored point misses a load or breaks a limit.';
  const failed = failures > 0 ? `; ${countOf(failures, 'scenario')} failed` : '';
  if (feasible === 0) return `Not feasible in any of the ${countOf(scenarios, 'scenario')}${failed}.`;
  return `Feasible in ${scenariosOutOf(feasible, scenarios)}${failed}.`;
}

function reservations({ scenarios, largeMoves = 0, withCaveats = 0 }: Summary): string {
  const share = largeMoves < scenarios ? ` in ${formatCount(largeMoves)} of them` : '';
  const parts = [
    ...(largeMoves > 0 ? [`only after a large move${share}`] : []),
    ...(withCaveats > 0 ? ['with caveats'] : []),
  ];
  return parts.length > 0 ? `, but ${parts.join(', and ')}` : '';
}

function finishPoint({ scenarios, finished = 0, coldSolves = 0 }: Summary): string {
  const cold =
    coldSolves > 0 ? `, ${scenarios > 1 ? `${formatCount(coldSolves)} of them ` : ''}from a cold start` : '';
  if (finished === 0) return 'No AC optimum was reached.';
  return `A local optimum of AC-OPF was reached${scenarios > 1 ? ` in ${scenariosOutOf(finished, scenarios)}` : ''}${cold}.`;
}

function caveatPoints({ scenarios, withCaveats = 0, caveats = [] }: Summary): string[] {
  const scope = withCaveats < scenarios ? ` in ${scenariosOutOf(withCaveats, scenarios)}` : '';
  return caveats.map((caveat, at) => (at === 0 && scope ? `There are caveats${scope}. ${caveat}` : caveat));
}

function movePoints({ converged, farthest, movedMw, lossesMw }: Summary): string[] {
  const onAverage = converged > 1 ? ' on average' : '';
  const losses = `losses are ${formatQuantity(lossesMw, 'MW')}${onAverage}.`;
  const usual =
    isKnown(movedMw) && !(converged === 1 && farthest?.isLarge)
      ? [`Generation moved by ${formatQuantity(movedMw, 'MW')} from the source, and ${losses}`]
      : isKnown(lossesMw)
        ? [`The ${losses}`]
        : [];
  if (!farthest?.isLarge) return usual;
  const place = converged > 1 ? `, most in scenario ${farthest.scenario}` : '';
  return [
    `The move is large${place}: ${describeMoves(farthest)}. The source may be meant for other loads or another network, or may ignore what matters in AC.`,
    ...usual,
  ];
}

function breachPoints({ worstViolation, loadMismatchMva, unservedMw }: Summary): string[] {
  const points = worstViolation ? [`${worstViolation.description}: the worst breach of a limit.`] : [];
  if (unservedMw)
    points.unshift(
      `Load is cut off from every running generator, and not served: up to ${formatQuantity(unservedMw, 'MW')}.`,
    );
  else if (!worstViolation || (loadMismatchMva ?? 0) > NOTABLE_MISMATCH_MVA)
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

function qualityPoints(summary: Summary, isFinished = false): string[] {
  const { converged, failures, loss, typicalError, costGapPercent, certifiedGapPercent } = summary;
  if (converged === 0) return [];
  const onAverage = converged > 1 ? ' on average' : '';
  const points: string[] = [];
  if (isKnown(certifiedGapPercent))
    points.push(
      `A relaxation certifies that ${converged > 1 ? 'the feasible points cost' : 'the point costs'} at most ${formatQuantity(Math.max(SMALLEST_GAP_PERCENT, certifiedGapPercent), '%')} more than the optimum${onAverage}.`,
    );
  if (!isKnown(loss))
    return isFinished
      ? points
      : [...points, 'No true solution was given, so the distance from the optimum is unknown.'];
  const cost = isKnown(costGapPercent)
    ? ` and the cost differs by ${formatResidue(Math.abs(costGapPercent))}%`
    : '';
  const scope = failures > 0 ? ', failed scenarios left out' : '';
  return [
    ...points,
    `Against the true optimum, the voltage error is ${formatScientific(loss)}${cost}${onAverage}${scoredScope(summary)}${scope}.`,
    ...(typicalError
      ? [`That error is a mean of squares. A bus is typically off by ${typicalErrorText(typicalError)}.`]
      : []),
  ];
}
