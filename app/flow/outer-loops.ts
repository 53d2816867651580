import type { OperatingCase } from './operating-case.ts';

/** Looks at a solution, and poses the case anew if something must change. */
export interface OuterLoop<Solved, Posed = OperatingCase> {
  revise(posed: Posed, solved: Solved): Posed | undefined;
}

export interface OuterLoopOutcome<Solved, Posed = OperatingCase> {
  /** The last case that had a solution, with that solution. There is none if even the first had none. */
  posed: Posed;
  solved?: Solved;
  /** No loop asks for more. Otherwise a revised case had no solution, or the rounds ran out. */
  settled: boolean;
}

/** Solves, lets the first loop that wants a change revise the case, and solves again until none does. */
export function runOuterLoops<Solved, Posed = OperatingCase>(
  first: Posed,
  solve: (posed: Posed, last?: Solved) => Solved | undefined,
  loops: readonly OuterLoop<Solved, Posed>[],
  maxRounds = 80,
): OuterLoopOutcome<Solved, Posed> {
  let outcome: OuterLoopOutcome<Solved, Posed> = { posed: first, settled: false };
  let posed = first;
  for (let round = 0; round < maxRounds; round++) {
    const solved = solve(posed, outcome.solved);
    if (solved === undefined) break;
    let revised: Posed | undefined;
    for (const loop of loops) revised ??= loop.revise(posed, solved);
    outcome = { posed, solved, settled: revised === undefined };
    if (revised === undefined) break;
    posed = revised;
  }
  return outcome;
}
