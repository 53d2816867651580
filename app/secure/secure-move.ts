// From a move that meets the intact grid to the least one that also survives the contingencies.
import type { OperatingCase } from '../flow/operating-case.ts';
import { type OuterLoop, runOuterLoops } from '../flow/outer-loops.ts';
import { caseAt, casePointOf } from '../grid/case-point.ts';
import type { GridLimits } from '../grid/judge.ts';
import type { LinearLimit } from '../grid/linear-limit.ts';
import { lostRegulationWarnings } from '../grid/solved-regulation.ts';
import type { Move } from '../optimise/move.ts';
import { freeShunts, PRICES } from '../optimise/move-program.ts';
import { onShuntSteps, withShuntsFree } from '../optimise/shunts.ts';
import { regulatedBuses, sharingLimits } from '../optimise/voltage-schedule.ts';
import { unmet } from '../schedule/starts.ts';
import { ContingencyLoop, type Means } from './contingency-loop.ts';
import { binds } from './cuts.ts';
import { notScreened, securityOf } from './findings.ts';
import { type Contingencies, fails, MoveScreen } from './move-screen.ts';
import type { Security } from './results.ts';
import { SECURING } from './settings.ts';

export interface SecuredMove {
  move: Move;
  security: Security;
}

/** Contingencies that cannot be secured are set aside, and the others are still secured. */
export function secureMove(
  contingencies: Contingencies,
  intact: Move,
  means: Means,
  settings = SECURING,
): SecuredMove {
  if (unmet(intact.posed, intact) > 0) return { move: intact, security: notScreened() };
  const first = withSharedMvar(withinMonitored(intact, contingencies.screener.limits.intact, means), means);
  const binding = new ContingencyLoop(contingencies, first.posed, means, settings);
  const moves = new WeakMap<OperatingCase, Move>([[first.posed, first]]);
  const solve = (posed: OperatingCase, last = first): Move =>
    moves.get(posed) ?? binding.solve(posed, last) ?? last;
  const isOffSteps = ({ posed }: Move): boolean =>
    freeShunts(posed, means.shunts).some(({ continuous }) => !continuous);

  const loops: OuterLoop<Move>[] = [
    {
      // Shunts were put on steps for the intact grid alone, so they are chosen again.
      revise(posed, move) {
        const revised = binding.revise(posed, move);
        return revised && posed === first.posed && means.shunts.length > 0
          ? withShuntsFree(revised)
          : revised;
      },
    },
    {
      revise(_, move) {
        const stepped = isOffSteps(move)
          ? onShuntSteps(means.shunts, move, (own) => binding.solve(own, move))
          : undefined;
        if (stepped) moves.set(stepped.posed, stepped);
        return stepped?.posed;
      },
    },
  ];
  const isLarge = intact.network.buses.count >= settings.largeGrid;
  const maxRounds = isLarge ? settings.maxRoundsIfLarge : settings.maxRounds;
  const { solved = first, settled } = runOuterLoops(first.posed, solve, loops, maxRounds);
  const { cuts, rounds, remedies } = binding;
  let screen = binding.screen?.move === solved ? binding.screen : MoveScreen.of(contingencies, solved, []);
  const paidFor = [...cuts.filter(binds).map(({ outage }) => outage), ...remedies.attempts.keys()];
  const isInVain = !settled && screen?.screen(paidFor).every(fails) !== false;
  const isKept = solved.shortfall === 0 && !isOffSteps(solved) && !isInVain;
  if (!isKept) screen = MoveScreen.of(contingencies, first, []);
  const move = isKept ? solved : first;
  const search = {
    rounds,
    objective: settings.objective,
    setAside: remedies.setAside,
    cuts: isKept ? cuts : [],
    attempts: isKept ? [...remedies.attempts.values()].flat() : [],
  };
  const security = screen ? securityOf(contingencies, intact, screen, search) : notScreened();
  return { move: { ...move, posed: { ...move.posed, limits: intact.posed.limits } }, security };
}

/**
 * Plants that regulate one bus share its MVAr by their weights. A case written from any other point could not keep that
 * regulation, and would respond differently to a contingency.
 */
function withSharedMvar(move: Move, { solve }: Means): Move {
  const { posed, network } = move;
  const regulated = regulatedBuses(posed);
  const limitsFor = (solved?: Move): LinearLimit[] =>
    regulated.flatMap((own) => sharingLimits(network, own, solved, posed.loads));
  const withLimits = (more: LinearLimit[]): OperatingCase => ({
    ...posed,
    limits: [...posed.limits, ...more],
  });
  if (regulated.every(({ plants }) => plants.length < 2)) return move;
  const written = caseAt(network.case, casePointOf(network, move.solution, posed.loads));
  const isShared = lostRegulationWarnings(network.case, written).length === 0;
  const shared = isShared ? move : solve(withLimits(limitsFor()));
  if (shared?.shortfall !== 0) return move;
  // No contingency may buy its way out of the shares of the plants that are not at a limit.
  const firm = limitsFor(shared).map((limit) => ({ ...limit, price: PRICES.slack }));
  return { ...shared, posed: withLimits([...limitsFor(), ...firm]) };
}

/** A study may monitor narrower voltage ranges than the case has. They hold in the intact grid too, where they can. */
function withinMonitored(move: Move, { vmin, vmax }: GridLimits, { solve }: Means): Move {
  const { structure } = move.posed;
  const { buses } = structure;
  if (vmin.every((limit, bus) => limit <= buses.vmin[bus] && vmax[bus] >= buses.vmax[bus])) return move;
  const narrowed = {
    vmin: vmin.map((limit, bus) => Math.min(Math.max(limit, buses.vmin[bus]), buses.vmax[bus])),
    vmax: vmax.map((limit, bus) => Math.max(Math.min(limit, buses.vmax[bus]), buses.vmin[bus])),
  };
  const changes = { ...move.posed.changes };
  const within = solve({
    ...move.posed,
    changes,
    structure: { ...structure, buses: { ...buses, ...narrowed } },
  });
  return within?.shortfall === 0 ? within : move;
}
