// Moving taps. The multipliers of a solve give the objective's slope by each ratio; the taps take whole steps downhill,
// and the hour is solved again. So every point that is tried is on real steps.
import { clamp } from '../base/vectors.ts';
import type { OperatingCase } from '../flow/operating-case.ts';
import type { OuterLoop } from '../flow/outer-loops.ts';
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import type { TapRange } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import type { Move, MoveSolver } from './move.ts';

export type TapChanger = TapRange & { branch: number };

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

/** Searches once for each set of limits that the case is posed with. */
export function tapLoop(changers: readonly TapChanger[], solve: MoveSolver): OuterLoop<Move> {
  let searchedFor: OperatingCase['limits'] | undefined;
  return {
    revise(posed, move) {
      if (changers.length === 0 || searchedFor === posed.limits) return undefined;
      searchedFor = posed.limits;
      const best = withBestTaps(changers, move, solve);
      return best === move ? undefined : best.posed;
    },
  };
}

function withBestTaps(changers: readonly TapChanger[], first: Move, solve: MoveSolver): Move {
  const { posed, network } = first;
  const usable = changers.filter(({ branch }) => network.branches.closed[branch]);
  const ratiosIn = ({ branches }: Network): number[] =>
    usable.map(({ branch }) => branches.sections[branch].tap);
  const stored = ratiosIn(posed.structure);
  const strides = usable.map(() => FIRST_STRIDE);
  const posedWith = (ratios: number[]): OperatingCase => {
    const taps = usable.map(({ branch }, at) => ({ branch, tap: ratios[at] }));
    return {
      ...posed,
      changes: { ...posed.changes, taps: taps.filter(({ tap }, at) => tap !== stored[at]) },
    };
  };
  const merit = (ratios: number[], { objective }: Move): number =>
    ratios.reduce((sum, ratio, at) => sum + TAP_PRICE * Math.abs(ratio - stored[at]), objective);

  let best = { ratios: ratiosIn(network), move: first, slopes: tapSlopes(usable, first) };
  // The share of the steepest slope that a tap needs in order to move. It rises as trials fail.
  let selectivity = 0;
  for (let solves = 0; solves < MOST_SOLVES && selectivity < 1; solves++) {
    const { ratios: present, slopes } = best;
    const downhill = usable.map((changer, at) =>
      stepped(changer, present[at], -Math.sign(slopes[at]) * strides[at]),
    );
    const steepness = slopes.map((slope, at) => (downhill[at] === present[at] ? 0 : Math.abs(slope)));
    const least = Math.max(TAP_PRICE, selectivity * Math.max(...steepness));
    const ratios = present.map((ratio, at) => (steepness[at] >= least ? downhill[at] : ratio));
    if (ratios.every((ratio, at) => ratio === present[at])) break;
    const move = solve(posedWith(ratios));
    const next = move && { ratios, move, slopes: tapSlopes(usable, move) };
    const improves = next && merit(ratios, next.move) < merit(present, best.move);
    strides.forEach((_, at) => {
      if (ratios[at] !== present[at] && (!improves || next.slopes[at] * slopes[at] < 0)) strides[at] /= 2;
    });
    if (improves) best = next;
    else selectivity += 1 / 3;
  }
  return best.move;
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
