import { meanOrNull } from '../base/vectors.ts';
import { solutionParts } from '../grid/solution.ts';
import { difference } from '../learn/dense.ts';
import { networkOf } from '../learn/examples.ts';
import { dot, maxAbs } from '../sparse/vector.ts';
import { type Corrections, noCorrections, type Target } from './corrections.ts';
import type { DcConvention } from './settings.ts';
import type { DcPrograms } from './dc-program.ts';
import type { ConventionScore, DispatchScore } from './results.ts';
import { SmoothOpf } from './smooth-opf.ts';

/** So small a gap gives the exact optimum to well within a kW. */
const EXACT_GAP = 1e-9;
/** p.u. */
const NO_EXCESS = 1e-6;

export interface DcAnswer {
  opf: SmoothOpf;
  /** Its dispatch less the target's, by generator. */
  errors: Float64Array;
  isFeasible: boolean;
}

/** Undefined if the solver fails. */
export function solveFor(
  programs: DcPrograms,
  target: Target,
  corrections: Corrections,
  convention: DcConvention,
  gap = EXACT_GAP,
): DcAnswer | undefined {
  const network = networkOf(programs.structure, target);
  const opf = new SmoothOpf(programs.pose(network, target.loads, corrections, convention));
  if (!opf.solve(gap)) return undefined;
  const errors = difference(opf.dispatch(), solutionParts(network, target.truth).pg);
  return { opf, errors, isFeasible: maxAbs(opf.excesses) < NO_EXCESS + gap };
}

/** By target, each generator's error in MW. Undefined where the DC-OPF has no solution. */
export function dispatchErrors(
  programs: DcPrograms,
  targets: readonly Target[],
  corrections: Corrections,
  convention: DcConvention,
): (Float64Array | undefined)[] {
  return targets.map((target) => {
    const answer = solveFor(programs, target, corrections, convention);
    return answer?.isFeasible ? answer.errors.map((error) => error * programs.structure.baseMva) : undefined;
  });
}

/** The untuned and the tuned case are compared on the same scenarios: those that both solve. */
export function scoreTuning(
  programs: DcPrograms,
  targets: readonly Target[],
  versions: Record<'closedForm' | 'corrections', Corrections>,
  convention: DcConvention,
): ConventionScore {
  const errors = [noCorrections(programs.structure), versions.closedForm, versions.corrections].map(
    (corrections) => dispatchErrors(programs, targets, corrections, convention),
  );
  const [untuned, closedForm, tuned] = errors.map((own): DispatchScore => {
    const compared = own.flatMap((mw, target) => (mw && errors[0][target] && errors[2][target] ? [mw] : []));
    return {
      solved: own.filter(Boolean).length,
      squaredError: meanOrNull(compared.map((mw) => dot(mw, mw))),
      largestErrorMw: meanOrNull(compared.map(maxAbs)),
    };
  });
  const ratio =
    untuned.squaredError && tuned.squaredError !== null ? tuned.squaredError / untuned.squaredError : null;
  return { convention, untuned, closedForm, tuned, ratio };
}
