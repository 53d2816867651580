import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import { type OuterLoop, runOuterLoops } from '../flow/outer-loops.ts';
import { plannerFlow } from '../flow/planner-flow.ts';
import { assess } from '../grid/assess.ts';
import type { Assessment } from '../grid/assessment.ts';
import { casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import type { State } from '../grid/rows.ts';
import { leastMove } from '../optimise/least-move.ts';
import type { Move, MoveSolver } from '../optimise/move.ts';
import type { SwitchableShunt } from '../optimise/move-program.ts';
import { onShuntSteps, shuntStepLoop, switchableShunts, withShuntsFree } from '../optimise/shunts.ts';
import { type TapChanger, tapChangers, tapLoop } from '../optimise/taps.ts';
import { describeHour, failedHour, type SettledHour } from './hour-result.ts';
import { dcStart, hourPoser, type PosedHour } from './pose-hour.ts';
import type { RestoredHour } from './results.ts';
import type { Allowance, ScheduledHour } from './schedule.ts';
import { guidedStart, type SolvedHour } from './solved-hours.ts';
import { startedIn, StartLoop } from './start-loop.ts';
import { unmet } from './starts.ts';

export interface HourRestorerSetup {
  case: Case;
  listed: Uint8Array;
  allow: readonly Allowance[];
  solved?: readonly SolvedHour[];
}

/** What the outer loops of one hour work with. */
export interface HourSearch extends PosedHour {
  mayStart: boolean;
  /** The least move of a case, for a loop's own trials. The case that a loop then poses is not solved twice. */
  solve: MoveSolver;
  /** The same with the shunts chosen anew and put on steps. */
  solveOnSteps: MoveSolver;
}

/** A further outer loop, made anew for each hour. It is asked last, once taps, shunts and starts have settled. */
export type LaterLoop = (search: HourSearch) => OuterLoop<Move>;

/** Restores one hour after another on one structure. No result depends on an earlier hour. */
export class HourRestorer {
  readonly structure: Network;
  private readonly pose: (hour: ScheduledHour) => PosedHour;
  private readonly mayStart: boolean;
  private readonly shunts: SwitchableShunt[];
  private readonly taps: TapChanger[];
  private readonly solved: readonly SolvedHour[];
  private iterations = 0;

  constructor({ case: grid, listed, allow, solved = [] }: HourRestorerSetup) {
    this.solved = solved;
    this.structure = buildStructure(grid);
    this.pose = hourPoser(this.structure, listed);
    this.mayStart = allow.includes('start');
    this.shunts = allow.includes('shunts') ? switchableShunts(this.structure) : [];
    this.taps = allow.includes('taps') ? tapChangers(this.structure) : [];
  }

  restore(hour: ScheduledHour, later?: LaterLoop): RestoredHour {
    const began = performance.now();
    this.iterations = 0;
    const posedHour = this.pose(hour);
    const start = dcStart(posedHour.posed);
    const search = this.searchOf(posedHour, start);
    const before = plainFlow(search.posed, start);
    const settled = this.settle(search, later);
    const outcome = settled
      ? describeHour(hour, search.posed, settled, this.startsThatWouldDo(search, settled.move))
      : failedHour(hour);
    const point = settled && casePointOf(settled.move.network, settled.move.solution, search.posed.loads);
    const result = {
      ...outcome,
      before: before?.violations ?? null,
      beforeCount: before?.violationCount ?? null,
      iterations: this.iterations,
      seconds: (performance.now() - began) / 1000,
    };
    return { result, point, scheduledMw: hour.dispatch };
  }

  /** The hour's last move alone, without the findings and the advice of `restore`. */
  move(hour: ScheduledHour, later?: LaterLoop): Move | undefined {
    const posedHour = this.pose(hour);
    return this.settle(this.searchOf(posedHour, dcStart(posedHour.posed)), later)?.move;
  }

  /** What costs nothing is moved first: taps and shunts. Generators start only if the hour cannot be met without them. */
  private settle(search: HourSearch, later?: LaterLoop): SettledHour | undefined {
    const starts = new StartLoop(search.standby, search.solveOnSteps);
    const loops = [
      tapLoop(this.taps, search.solve),
      shuntStepLoop(this.shunts, search.solve),
      ...(this.mayStart ? [starts] : []),
      ...(later ? [later(search)] : []),
    ];
    const { solved: move, settled } = runOuterLoops(search.posed, search.solve, loops);
    if (!move || !settled) return undefined;
    const started = startedIn(move.posed, search.posed);
    started.sort((a, b) => starts.started.indexOf(a) - starts.started.indexOf(b));
    return { move, committed: starts.committed ?? move, started };
  }

  /** What allowing starts would start, if that meets the hour. */
  private startsThatWouldDo(search: HourSearch, move: Move): number[] {
    if (this.mayStart || unmet(move.posed, move) === 0) return [];
    const started = new StartLoop(search.standby, search.solveOnSteps).search(move);
    return unmet(move.posed, started.move) === 0 ? started.units : [];
  }

  private searchOf(hour: PosedHour, state: State): HourSearch {
    const moves = new WeakMap<OperatingCase, Move | undefined>();
    const solve: MoveSolver = (posed) => {
      if (moves.has(posed)) return moves.get(posed);
      const start = posed === hour.posed ? guidedStart(this.solved, posed, state) : { state };
      const move = leastMove(posed, { start, shunts: this.shunts });
      this.iterations += move?.iterations ?? 0;
      moves.set(posed, move);
      return move;
    };
    const solveOnSteps: MoveSolver = (posed) => {
      const relaxed = solve(withShuntsFree(posed));
      return relaxed && onShuntSteps(this.shunts, relaxed, solve);
    };
    return { ...hour, mayStart: this.mayStart, solve, solveOnSteps };
  }
}

/** The schedule as a planner would first try it. Undefined if that diverges. */
function plainFlow(posed: OperatingCase, start: State): Assessment | undefined {
  const { loads, dispatch } = posed;
  const network = networkOf(posed);
  const flow = plannerFlow(network, dispatch, loads, { slack: 'distributed', qLimits: true, start });
  return flow.converged ? assess(network, flow.values, flow.solution, loads) : undefined;
}
