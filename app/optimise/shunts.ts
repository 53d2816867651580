// Switching shunts. They move freely in the optimisation, and those with steps are then put on one.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { OuterLoop } from '../flow/outer-loops.ts';
import type { Network } from '../grid/network.ts';
import { type Move, type MoveSolver, NO_SLACK } from './move.ts';
import { freeShunts, type SwitchableShunt } from './move-program.ts';

/** Shunts that are put on a step one by one, where rounding them all at once fails. */
const MOST_SINGLE_ROUNDINGS = 30;
const ON_STEP = 1e-5;

/** A case that tells switched shunts from fixed ones is taken at its word. In any other, each may go down to 0. */
export function switchableShunts({ buses, baseMva, case: grid }: Network): SwitchableShunt[] {
  const knowsSteps = grid.original !== undefined || grid.buses.some((bus) => bus.switchedShunt);
  return [...buses.row].flatMap((row, bus) => {
    const { bs, switchedShunt } = grid.buses[row];
    if (!knowsSteps && bs !== 0)
      return { bus, settings: [Math.min(0, buses.bs[bus]), Math.max(0, buses.bs[bus])], continuous: true };
    if (!switchedShunt) return [];
    // A file may store a value between steps. Leaving it there is no move.
    const reachable = [...new Set([...switchedShunt.settings, switchedShunt.mvar])].sort((a, b) => a - b);
    const settings = reachable.map((mvar) => buses.bs[bus] + (mvar - switchedShunt.mvar) / baseMva);
    return settings.length > 1 ? { bus, settings, continuous: switchedShunt.continuous } : [];
  });
}

/** Puts the free shunts on steps. It frees them again when the case gains limits, for which other steps may be better. */
export function shuntStepLoop(shunts: readonly SwitchableShunt[], solve: MoveSolver): OuterLoop<Move> {
  let steppedFor: OperatingCase['limits'] | undefined;
  return {
    revise(posed, move) {
      const free = freeShunts(posed, shunts).filter(({ continuous }) => !continuous);
      const isStale = steppedFor !== undefined && steppedFor !== posed.limits;
      if (free.length === 0 && !isStale) return undefined;
      steppedFor = posed.limits;
      const relaxed = free.length > 0 ? move : solve(withShuntsFree(posed));
      const stepped = relaxed && onShuntSteps(shunts, relaxed, solve);
      // Free shunts must never be the answer. If no rounding converges, the case goes on with the nearest steps, and fails.
      return stepped?.posed ?? (free.length > 0 ? withNearestSteps(posed, free, move) : undefined);
    },
  };
}

export const withShuntsFree = (posed: OperatingCase): OperatingCase => withShuntsAt(posed, new Map());

function withShuntsAt(posed: OperatingCase, fixed: Map<number, number>): OperatingCase {
  return { ...posed, changes: { ...posed.changes, shunts: [...fixed].map(([bus, bs]) => ({ bus, bs })) } };
}

function withNearestSteps(
  posed: OperatingCase,
  stepped: readonly SwitchableShunt[],
  move: Move,
): OperatingCase {
  return withShuntsAt(posed, new Map(stepped.map((shunt) => [shunt.bus, stepsNear(shunt, move)[0]])));
}

/** From the move with all shunts free to one on real steps, solved again. */
export function onShuntSteps(
  shunts: readonly SwitchableShunt[],
  relaxed: Move,
  solve: MoveSolver,
): Move | undefined {
  const stepped = shunts.filter(({ continuous }) => !continuous);
  if (stepped.length === 0) return relaxed;
  const solveFixing = (fixed: Map<number, number>): Move | undefined =>
    solve(withShuntsAt(relaxed.posed, fixed));
  const rounded = (move: Move): Move | undefined => solve(withNearestSteps(relaxed.posed, stepped, move));
  const losesNothing = (move?: Move): boolean =>
    move !== undefined && move.shortfall <= relaxed.shortfall + NO_SLACK;

  const atOnce = rounded(relaxed);
  if (losesNothing(atOnce) || relaxed.shortfall > 0) return atOnce;
  // The coarsest goes first, and the others make up for it.
  const fixed = new Map<number, number>();
  let move = relaxed;
  while (fixed.size < MOST_SINGLE_ROUNDINGS) {
    const offStep = (shunt: SwitchableShunt): number =>
      Math.abs(stepsNear(shunt, move)[0] - move.network.buses.bs[shunt.bus]);
    const coarsest = stepped.reduce((worst, shunt) => (offStep(shunt) > offStep(worst) ? shunt : worst));
    if (offStep(coarsest) < ON_STEP) break;
    const [near, far] = stepsNear(coarsest, move);
    const first = solveFixing(new Map(fixed).set(coarsest.bus, near));
    const better = losesNothing(first)
      ? first
      : cheaper(first, solveFixing(new Map(fixed).set(coarsest.bus, far)));
    if (!better) break;
    move = better;
    fixed.set(coarsest.bus, better === first ? near : far);
  }
  return cheaper(atOnce, rounded(move));
}

/** The nearest setting, then the nearest on the other side. */
function stepsNear({ bus, settings }: SwitchableShunt, { network }: Move): [number, number] {
  const value = network.buses.bs[bus];
  const below = settings.findLast((setting) => setting <= value) ?? settings[0];
  const above = settings.find((setting) => setting >= value) ?? below;
  return value - below <= above - value ? [below, above] : [above, below];
}

function cheaper(first?: Move, second?: Move): Move | undefined {
  return !first || (second && second.objective < first.objective) ? second : first;
}
