import type { OperatingCase } from '../flow/operating-case.ts';
import type { OuterLoop } from '../flow/outer-loops.ts';
import type { Move, MoveSolver } from '../optimise/move.ts';
import { fewestStarts, type Started, type StartSearch, unmet, withFurtherStarts } from './starts.ts';

export interface StartRules extends Pick<StartSearch, 'standby' | 'stepsOf'> {
  /** The least move with the shunts chosen anew and put on steps. */
  solveOnSteps: MoveSolver;
  /** An hour that needs a start may have further ones, where they save a large redispatch. */
  weighsRedispatch: boolean;
}

/** Starts generators where the case cannot be met without. It searches once for each set of limits. */
export class StartLoop implements OuterLoop<Move> {
  /** The first move that fell short, and so shows what the starts were for. */
  committed?: Move;
  /** In the order in which they were picked. */
  readonly started: number[] = [];
  private readonly rules: StartRules;
  private searchedFor?: OperatingCase['limits'];

  constructor(rules: StartRules) {
    this.rules = rules;
  }

  revise(posed: OperatingCase, move: Move): OperatingCase | undefined {
    if (unmet(posed, move) === 0 || this.searchedFor === posed.limits) return undefined;
    this.searchedFor = posed.limits;
    this.committed ??= move;
    const started = this.search(move);
    this.started.push(...started.units);
    return started.units.length > 0 ? started.move.posed : undefined;
  }

  search(move: Move): Started {
    const { posed } = move;
    const { standby, stepsOf, solveOnSteps, weighsRedispatch } = this.rules;
    const solved = new Map<string, Move | undefined>();
    const keyOf = (units: number[]): string => units.toSorted((a, b) => a - b).join();
    const search: StartSearch = {
      ...{ structure: posed.structure, loads: posed.loads, stepsOf },
      standby: standby.filter((unit) => !move.network.generators.running[unit]),
      solveWith(units) {
        if (!solved.has(keyOf(units))) solved.set(keyOf(units), solveOnSteps(withStarted(posed, units)));
        return solved.get(keyOf(units));
      },
    };
    const fewest = fewestStarts(search, move);
    return weighsRedispatch && unmet(posed, fewest.move) === 0 ? withFurtherStarts(search, fewest) : fewest;
  }
}

export function withStarted(posed: OperatingCase, units: readonly number[]): OperatingCase {
  const idleUnits = posed.changes.idleUnits?.filter((unit) => !units.includes(unit));
  return { ...posed, changes: { ...posed.changes, idleUnits } };
}

/** The generators that are idle in `committed` and run in `posed`. */
export function startedIn(posed: OperatingCase, committed: OperatingCase): number[] {
  const idle = new Set(posed.changes.idleUnits);
  return committed.changes.idleUnits?.filter((unit) => !idle.has(unit)) ?? [];
}
