import { mean } from '../base/vectors.ts';
import { solutionParts } from '../grid/solution.ts';
import { difference } from '../learn/dense.ts';
import { networkOf } from '../learn/examples.ts';
import { dot, maxAbs } from '../sparse/vector.ts';
import type { Corrections, DcConvention, Target } from './corrections.ts';
import type { DcPrograms } from './dc-program.ts';
import { SmoothOpf } from './smooth-opf.ts';

/** So small a gap gives the exact optimum to well within a kW. */
export const EXACT_GAP = 1e-9;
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

export interface DispatchScore {
  /** Scenarios whose DC-OPF has a solution. */
  solved: number;
  /** Means over the scenarios that were compared: of the sum of squares (MW²), and of the largest error (MW). */
  squaredError: number;
  largestError: number;
}

/** Each set of corrections is scored on the same scenarios: those that all of them solve. */
export function scoreDispatch(
  programs: DcPrograms,
  targets: readonly Target[],
  rivals: readonly Corrections[],
  convention: DcConvention,
): DispatchScore[] {
  const { baseMva } = programs.structure;
  const errors = rivals.map((corrections) =>
    targets.map((target) => {
      const answer = solveFor(programs, target, corrections, convention);
      return answer?.isFeasible ? answer.errors.map((error) => error * baseMva) : undefined;
    }),
  );
  return errors.map((own) => {
    const compared = own.flatMap((mw, target) => (mw && errors.every((other) => other[target]) ? [mw] : []));
    return {
      solved: own.filter(Boolean).length,
      squaredError: mean(compared.map((mw) => dot(mw, mw))),
      largestError: mean(compared.map(maxAbs)),
    };
  });
}
