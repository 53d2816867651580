// Moving taps. The multipliers of a solve give the objective's slope by each ratio; the taps take whole steps downhill,
// and the hour is solved again. So every point that is tried is on real steps.
import { clamp } from '../base/vectors.ts';
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import type { TapRange } from '../grid/case.ts';
import { type Changes, underConditions } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { Move, MoveProblem } from './least-move.ts';

export type TapChanger = TapRange & { branch: number };
type Taps = NonNullable<Changes['taps']>;

/** For a transformer of a case that gives no ranges: the usual 33 positions over 10% either way. */
const USUAL_RANGE: TapRange = { min: 0.9, max: 1.1, positions: 33 };
/** p.u. moved that a change of the ratio by 1 must save: 0.1 MW for each per cent. */
const TAP_PRICE = 0.1;
const FIRST_STRIDE = 0.025;
const MOST_SOLVES = 12;

export function tapChangers({ branches, buses, case: grid }: Network): TapChanger[] {
  const knowsRanges = grid.original !== undefined || grid.branches.some((line) => line.tapRange);
  const kv = (bus: number): number => grid.buses[buses.row[bus]].baseKv;
  return [...branches.row].flatMap((row, branch) => {
    const { tap, tapRange } = grid.branches[row];
    const isTransformer = tap !== 1 || kv(branches.from[branch]) !== kv(branches.to[branch]);
    const range = knowsRanges ? tapRange : isTransformer && USUAL_RANGE;
    return range && range.positions > 1 && range.max > range.min ? { ...range, branch } : [];
  });
}

/** The best taps found, of those that differ from the problem's own, and the move that they give. */
export function moveTaps(
  problem: MoveProblem,
  changers: readonly TapChanger[],
  first: Move,
  solve: (problem: MoveProblem) => Move | undefined,
): { taps: Taps; move: Move } {
  const usable = changers.filter(({ branch }) => problem.network.branches.closed[branch]);
  const stored = usable.map(({ branch }) => problem.network.branches.sections[branch].tap);
  const strides = usable.map(() => FIRST_STRIDE);
  const changed = (ratios: number[]): Taps =>
    usable.map(({ branch }, at) => ({ branch, tap: ratios[at] })).filter(({ tap }, at) => tap !== stored[at]);
  const merit = (ratios: number[], { objective }: Move): number =>
    ratios.reduce((sum, ratio, at) => sum + TAP_PRICE * Math.abs(ratio - stored[at]), objective);

  let best = { ratios: stored, move: first, slopes: tapSlopes(usable, first) };
  // The share of the steepest slope that a tap needs in order to move. It rises as trials fail.
  let selectivity = 0;
  for (let solves = 0; solves < MOST_SOLVES && selectivity < 1; solves++) {
    const { ratios: present, slopes } = best;
    const wishes = usable.map((changer, at) =>
      stepped(changer, present[at], -Math.sign(slopes[at]) * strides[at]),
    );
    const pulls = slopes.map((slope, at) => (wishes[at] === present[at] ? 0 : Math.abs(slope)));
    const least = Math.max(TAP_PRICE, selectivity * Math.max(...pulls));
    const ratios = present.map((ratio, at) => (pulls[at] >= least ? wishes[at] : ratio));
    if (ratios.every((ratio, at) => ratio === present[at])) break;
    const move = solve({ ...problem, network: underConditions(problem.network, { taps: changed(ratios) }) });
    const next = move && { ratios, move, slopes: tapSlopes(usable, move) };
    const improves = next && merit(ratios, next.move) < merit(present, best.move);
    strides.forEach((_, at) => {
      if (ratios[at] !== present[at] && (!improves || next.slopes[at] * slopes[at] < 0)) strides[at] /= 2;
    });
    if (improves) best = next;
    else selectivity += 1 / 3;
  }
  return { taps: changed(best.ratios), move: best.move };
}

/** The position nearest to `ratio + change`, but at least the next one that way. */
function stepped({ min, max, positions }: TapRange, ratio: number, change: number): number {
  const step = (max - min) / (positions - 1);
  const position = Math.round((ratio - min + Math.sign(change) * Math.max(Math.abs(change), step)) / step);
  const next = min + step * clamp(position, 0, positions - 1);
  return (next - ratio) * Math.sign(change) > step / 100 ? next : ratio;
}

/** Every flow of a branch depends on its from voltage and its ratio only through their quotient. */
function tapSlopes(
  changers: readonly TapChanger[],
  { network, rows, multipliers, limitPrices }: Move,
): number[] {
  const { buses, branches } = network;
  const equations = new AcEquations(network);
  equations.evaluate(rows.subarray(0, 2 * buses.count));
  return changers.map(({ branch }) => {
    let byVoltage = 0;
    for (let flow = 0; flow < 4; flow++) {
      const balance = (flow % 2) * buses.count + (flow < 2 ? branches.from : branches.to)[branch];
      const price = multipliers[balance] + limitPrices[equations.layout.pf + flow * branches.count + branch];
      byVoltage += price * equations.slopes[SLOPES_PER_BRANCH * branch + 3 * flow + 1];
    }
    return (-byVoltage * rows[branches.from[branch]]) / branches.sections[branch].tap;
  });
}
