// What one restored scenario is told, in whole sentences.
import { FEASIBILITY_TOLERANCE } from '../../grid/judge.ts';
import type { Assessment } from '../../grid/assessment.ts';
import { unitName } from '../../grid/names.ts';
import type { Network } from '../../grid/network.ts';
import { unappliedByOptimisers } from '../../grid/unapplied.ts';
import { type Solution, solutionParts } from '../../grid/solution.ts';
import { nameSome } from '../../base/wording.ts';
import { megawatts } from '../balance.ts';
import type { Moves } from './results.ts';

/** A solver leaves an idle unit less than this, p.u. */
const STRAY_OUTPUT = 100 * FEASIBILITY_TOLERANCE;

export function verdictOn(
  assessment: Assessment,
  isOptimum: boolean,
  moves: Moves | null,
  caveats: readonly string[],
): string {
  const optimum =
    isOptimum && assessment.feasible ? ['It is the AC optimum, as far as a local method can tell.'] : [];
  const move = moves?.isLarge ? [`The move is large: ${describeMoves(moves)}.`] : [];
  return [feasibility(assessment), ...optimum, ...move, ...caveats].join(' ');
}

function feasibility({ feasible, violations, violationCount }: Assessment): string {
  if (feasible) return 'Feasible: every load and limit is met.';
  const { description } = violations[0];
  const others = violationCount > 1 ? `, the worst of ${violationCount} violations` : '';
  return `Not feasible: ${description[0].toLowerCase()}${description.slice(1)}${others}.`;
}

export function describeMoves({ source, movedMw, largestMoves, largestFlowMoves }: Moves): string {
  const span = ({ name, fromMw, toMw }: Moves['largestMoves' | 'largestFlowMoves'][number]): string =>
    `${name} from ${megawatts(fromMw)} to ${megawatts(toMw)}`;
  return [
    ...(movedMw === null ? [] : [`${megawatts(movedMw)} of generation moved from the ${source} solution`]),
    ...largestMoves.slice(0, 1).map((move) => `most of all ${span(move)}`),
    ...largestFlowMoves.slice(0, 1).map((move) => `the flow on ${span(move)}`),
  ].join('; ');
}

export function unappliedCaveats(network: Network): string[] {
  const unapplied = unappliedByOptimisers(network.case);
  return unapplied.length > 0
    ? [`In the case but not applied, so not checked: ${unapplied.join(', ')}.`]
    : [];
}

/** For output that a source gives to units which the scenario keeps idle. */
export function idleOutputCaveats(network: Network, source: string, solution: Solution): string[] {
  const { running, row } = network.generators;
  if (!running.includes(0)) return [];
  const { pg } = solutionParts(network, solution);
  const units = [...pg.keys()].filter((unit) => !running[unit] && Math.abs(pg[unit]) > STRAY_OUTPUT);
  if (units.length === 0) return [];
  const total = network.baseMva * units.reduce((sum, unit) => sum + Math.abs(pg[unit]), 0);
  const names = units.map((unit) => unitName(network.case, row[unit]));
  return [
    `The ${source} solution gives ${megawatts(total)} to ${nameSome('a unit that is off and was not run:', 'units that are off and were not run:', names)}.`,
  ];
}
