// From a move that meets the intact grid to the least one that also survives the contingencies.
import type { OperatingCase } from '../flow/operating-case.ts';
import { runOuterLoops } from '../flow/outer-loops.ts';
import type { Move } from '../optimise/move.ts';
import { shuntStepLoop, withShuntsFree } from '../optimise/shunts.ts';
import { unmet } from '../schedule/starts.ts';
import { ContingencyLoop, type Means } from './contingency-loop.ts';
import { notScreened, securityOf } from './findings.ts';
import { type Contingencies, MoveScreen } from './move-screen.ts';
import type { Security } from './results.ts';
import { SECURING } from './settings.ts';

export interface SecuredMove {
  move: Move;
  security: Security;
}

/** Contingencies that cannot be secured are set aside, and the others are still secured. */
export function secureMove(contingencies: Contingencies, intact: Move, means: Means, settings = SECURING): SecuredMove {
  if (unmet(intact.posed, intact) > 0) return { move: intact, security: notScreened() };
  const loop = new ContingencyLoop(contingencies, intact.posed, means, settings);
  const solve = (posed: OperatingCase, last = intact): Move => (posed === intact.posed ? intact : loop.solve(posed, last));
  const { solved = intact } = runOuterLoops(intact.posed, solve, [loop], settings.maxRounds);
  const move = solved.shortfall > 0 ? intact : solved;
  const screen = loop.screen?.move === move ? loop.screen : MoveScreen.of(contingencies, move, []);
  const security = screen ? securityOf(contingencies, intact, screen, loop) : notScreened();
  return { move: { ...move, posed: { ...move.posed, limits: intact.posed.limits } }, security };
}
