import type { OperatingCase } from '../flow/operating-case.ts';
import { runOuterLoops } from '../flow/outer-loops.ts';
import type { Assessment } from '../grid/assessment.ts';
import { casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure, withCurrentRatings } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { leastMove } from '../optimise/least-move.ts';
import type { Move, MoveSolver } from '../optimise/move.ts';
import type { SwitchableShunt } from '../optimise/move-program.ts';
import type { Nearby } from '../optimise/nearby.ts';
import { type OperableOptions, operableMove } from '../optimise/operable-move.ts';
import { type PlainFlow, plainFlow } from '../optimise/plain-flow.ts';
import { onShuntSteps, shuntStepLoop, switchableShunts, withShuntsFree } from '../optimise/shunts.ts';
import { type TapChanger, tapChangers, tapLoop } from '../optimise/taps.ts';
import { describeHour, failedHour, type SettledHour } from './hour-result.ts';
import { dcStart, hourPoser, type PosedHour } from './pose-hour.ts';
import type { HourResult, RestoredHour } from './results.ts';
import { isOperable, lossRule, type ScheduleRules, voltageRule, withMargins } from './rules.ts';
import type { HeldHour } from './schedule.ts';
import { guidedStart, type SolvedHour } from './solved-hours.ts';
import { startedIn, StartLoop, type StartRules, withStarted } from './start-loop.ts';
import { unmet } from './starts.ts';

export interface HourRestorerSetup extends ScheduleRules {
  case: Case;
  listed: Uint8Array;
  /** By default 1. */
  stepHours?: number;
  solved?: readonly SolvedHour[];
}

/** What the outer loops of one hour work with. */
export interface HourSearch extends PosedHour, Omit<StartRules, 'standby'> {
  mayStart: boolean;
  /** The least move of a case, for a loop's own trials. The case that a loop then poses is not solved twice. */
  solve: MoveSolver;
  flowOf(posed: OperatingCase): PlainFlow | undefined;
  shunts: readonly SwitchableShunt[];
}

/** Takes an hour further once its taps, shunts and starts have settled. `amend` adds what it found to the result. */
export type LaterStage = (
  search: HourSearch,
  move: Move,
) => { move: Move; amend(result: HourResult): HourResult };

/** Restores one hour after another on one structure. No result depends on an earlier hour. */
export class HourRestorer {
  readonly structure: Network;
  private readonly setup: HourRestorerSetup;
  private readonly pose: (hour: HeldHour) => PosedHour;
  private readonly rules: Omit<OperableOptions, 'start'> & { shunts: SwitchableShunt[] };
  private readonly taps: TapChanger[];
  private readonly later?: LaterStage;
  private iterations = 0;

  constructor(setup: HourRestorerSetup, later?: LaterStage) {
    const { case: grid, listed, allow = [], participation } = setup;
    this.setup = setup;
    this.later = later;
    const structure = buildStructure(grid);
    this.structure = withMargins(setup.lineRatings ? withCurrentRatings(structure) : structure, setup);
    this.pose = hourPoser(this.structure, listed, setup);
    this.taps = allow.includes('taps') ? tapChangers(this.structure) : [];
    this.rules = {
      holdsVoltages: voltageRule(setup) === 'schedule',
      sharesLosses: lossRule(setup) === 'shared',
      participation,
      shunts: allow.includes('shunts') ? switchableShunts(this.structure) : [],
    };
  }

  restore(hour: HeldHour): RestoredHour {
    const began = performance.now();
    this.iterations = 0;
    const search = this.searchOf(hour);
    const before = this.assessedBefore(hour, search);
    const settled = this.settle(hour, search);
    const { stepHours = 1 } = this.setup;
    const outcome = settled
      ? describeHour(
          hour,
          search.posed,
          { ...settled, wouldStart: startsThatWouldDo(search, settled.move) },
          { ...this.rules, stepHours, isOperable: isOperable(this.setup) },
        )
      : failedHour(hour);
    const move = outcome.status === 'failed' ? undefined : settled?.move;
    const point = move && casePointOf(move.network, move.solution, search.posed.loads);
    const result = {
      ...outcome,
      before: before?.violations ?? null,
      beforeCount: before?.violationCount ?? null,
      iterations: this.iterations,
      seconds: (performance.now() - began) / 1000,
    };
    return { result: settled?.amend?.(result) ?? result, point, scheduledMw: hour.dispatch };
  }

  /** The hour's last move alone, without the findings and the advice of `restore`. */
  move(hour: HeldHour): Move | undefined {
    return this.settle(hour, this.searchOf(hour))?.move;
  }

  /** The ranges that ramps leave an hour come from restoring, so passing them is no violation of the schedule's. */
  private assessedBefore(hour: HeldHour, { flowOf, posed }: HourSearch): Assessment | undefined {
    const assessment = flowOf(posed)?.assessment;
    const passesRange = assessment?.violations.some(({ kind }) => kind === 'active-power');
    if (!passesRange || !hour.hold?.ranges.size) return assessment;
    const unheld = this.searchOf({ ...hour, hold: undefined });
    return unheld.flowOf(unheld.posed)?.assessment;
  }

  /** What costs nothing is moved first: taps and shunts. Generators start only if the hour cannot be met without them. */
  private settle(
    { hold }: HeldHour,
    search: HourSearch,
  ): (Omit<SettledHour, 'wouldStart'> & Partial<ReturnType<LaterStage>>) | undefined {
    const starts = new StartLoop(search);
    const loops = [
      tapLoop(this.taps, search.solve),
      shuntStepLoop(this.rules.shunts, search.solve),
      ...(search.mayStart ? [starts] : []),
    ];
    const { row } = this.structure.generators;
    const held = search.posed.changes.idleUnits?.filter((unit) => hold?.started.has(row[unit])) ?? [];
    const first = held.length > 0 ? withStarted(search.posed, held) : search.posed;
    const { solved: intact, settled } = runOuterLoops(first, (posed) => search.solve(posed), loops);
    if (!intact || !settled) return undefined;
    const { move = intact, amend } = this.later?.(search, intact) ?? {};
    const started = startedIn(move.posed, search.posed);
    started.sort((a, b) => starts.started.indexOf(a) - starts.started.indexOf(b));
    const committed = hold?.needed.length ? search.solveOnSteps(search.posed) : starts.committed;
    return { move, committed: committed ?? intact, started, amend };
  }

  private searchOf(hour: HeldHour): HourSearch {
    const { rules, setup, structure } = this;
    const { posed: scheduled, standby } = this.pose(hour);
    const state = dcStart(scheduled);
    // A power flow does not depend on the limits, so it is kept by what it does depend on.
    const flowOf = remembered(
      ({ changes }) => changes,
      (posed) => plainFlow(posed, state, { ...rules, isTrial: posed.changes !== scheduled.changes }),
    );
    const solveAnew = (posed: OperatingCase, nearby?: Nearby): Move | undefined => {
      const start = posed === scheduled ? guidedStart(setup.solved ?? [], posed, state) : { state };
      const options = { ...rules, start, nearby };
      const move = isOperable(setup)
        ? operableMove(posed, flowOf(posed), options)
        : leastMove(posed, options);
      this.iterations += move?.iterations ?? 0;
      return move;
    };
    const solveOnce = remembered((posed) => posed, solveAnew);
    const solve: MoveSolver = (posed, nearby) => (nearby ? solveAnew(posed, nearby) : solveOnce(posed));
    const solveOnSteps: MoveSolver = (posed) => {
      const relaxed = solve(rules.shunts.length > 0 ? withShuntsFree(posed) : posed);
      return relaxed && onShuntSteps(rules.shunts, relaxed, solve);
    };
    return {
      ...{ posed: scheduled, standby, solve, solveOnSteps, flowOf, shunts: rules.shunts },
      mayStart: setup.allow?.includes('start') ?? false,
      weighsRedispatch: isOperable(setup) || hour.hold !== undefined,
      stepsOf: (unit) => hour.hold?.startSteps.get(structure.generators.row[unit]) ?? 1,
    };
  }
}

/** What allowing starts would start, if that meets the hour. */
function startsThatWouldDo(search: HourSearch, move: Move): number[] {
  if (search.mayStart || unmet(move.posed, move) === 0) return [];
  const started = new StartLoop(search).search(move);
  return unmet(move.posed, started.move) === 0 ? started.units : [];
}

function remembered<Answer>(
  keyOf: (posed: OperatingCase) => object,
  work: (posed: OperatingCase) => Answer,
): (posed: OperatingCase) => Answer {
  const answers = new WeakMap<object, Answer>();
  return (posed) => {
    const key = keyOf(posed);
    if (!answers.has(key)) answers.set(key, work(posed));
    return answers.get(key) as Answer;
  };
}
