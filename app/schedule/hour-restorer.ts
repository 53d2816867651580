import { clamp } from '../base/vectors.ts';
import { assess } from '../grid/assess.ts';
import type { Assessment } from '../grid/assessment.ts';
import { casePointOf } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure, servedLoads, underConditions } from '../grid/conditions.ts';
import type { Network } from '../grid/network.ts';
import { plannerFlow } from '../flow/planner-flow.ts';
import { rowLayout, type State } from '../grid/rows.ts';
import { emptySolution, solutionParts } from '../grid/solution.ts';
import { Starter } from '../flow/start.ts';
import { type HourConditions, hourConditions } from './hour-conditions.ts';
import { describeHour, failedHour, type MetHour } from './hour-result.ts';
import { leastMove, type Move, type MoveProblem } from '../optimise/least-move.ts';
import type { RestoredHour } from './results.ts';
import type { Allowance, ScheduledHour } from './schedule.ts';
import { onShuntSteps, type SwitchableShunt, switchableShunts, withFreeShunts } from '../optimise/shunts.ts';
import { guidedBy, type SolvedHour } from './solved-hours.ts';
import { fewestStarts, type StartSearch, startsThatWouldDo, unmet } from './starts.ts';
import { moveTaps, type TapChanger, tapChangers } from '../optimise/taps.ts';

export interface HourRestorerSetup {
  case: Case;
  listed: Uint8Array;
  allow: readonly Allowance[];
  solved?: readonly SolvedHour[];
}

/** Restores one hour after another on one structure. No result depends on an earlier hour. */
export class HourRestorer {
  private readonly structure: Network;
  private readonly conditionsOf: (hour: ScheduledHour) => HourConditions;
  private readonly mayStart: boolean;
  private readonly shunts: SwitchableShunt[];
  private readonly taps: TapChanger[];
  private readonly solved: readonly SolvedHour[];
  private iterations = 0;

  constructor({ case: grid, listed, allow, solved = [] }: HourRestorerSetup) {
    this.solved = solved;
    this.structure = buildStructure(grid);
    this.conditionsOf = hourConditions(this.structure, listed);
    this.mayStart = allow.includes('start');
    this.shunts = allow.includes('shunts') ? switchableShunts(this.structure) : [];
    this.taps = allow.includes('taps') ? tapChangers(this.structure) : [];
  }

  restore(hour: ScheduledHour): RestoredHour {
    const began = performance.now();
    this.iterations = 0;
    const conditions = this.conditionsOf(hour);
    const network = underConditions({ ...this.structure, cutOff: conditions.cutOff }, conditions.changes);
    const start = dcStart(network, conditions);
    const before = plainFlow(network, conditions, start);
    const met = this.meet(conditions, { ...conditions, network, start });
    const outcome = met ? describeHour(this.structure, hour, conditions, met) : failedHour(hour);
    const point = met && casePointOf(met.move.network, met.move.solution, conditions.loads);
    const result = {
      ...outcome,
      before: before?.violations ?? null,
      beforeCount: before?.violationCount ?? null,
      iterations: this.iterations,
      seconds: (performance.now() - began) / 1000,
    };
    return { result, point, scheduledMw: hour.dispatch };
  }

  /** What costs nothing is moved first: taps and shunts. Units start only if the hour cannot be met without them. */
  private meet(
    { changes, loads, cutOff, standby }: HourConditions,
    problem: MoveProblem,
  ): MetHour | undefined {
    const relax = (posed: MoveProblem): Move | undefined => this.solve(withFreeShunts(posed, this.shunts));
    const settle = (posed: MoveProblem, relaxed?: Move): Move | undefined =>
      relaxed && onShuntSteps(posed, this.shunts, relaxed, (rounded) => this.solve(rounded));
    const first = relax(guidedBy(this.solved, problem));
    const { taps, move: relaxed } =
      first && this.taps.length > 0 ? moveTaps(problem, this.taps, first, relax) : { taps: [], move: first };
    const problemWith = (started: number[]): MoveProblem => {
      const idleUnits = changes.idleUnits.filter((unit) => !started.includes(unit));
      return {
        ...problem,
        network: underConditions({ ...this.structure, cutOff }, { ...changes, idleUnits, taps }),
      };
    };
    const committed = settle(taps.length > 0 ? problemWith([]) : problem, relaxed);
    if (!committed) return undefined;

    const search: StartSearch = {
      structure: this.structure,
      loads,
      standby,
      solveWith: (units) => {
        const posed = problemWith(units);
        return settle(posed, relax(posed));
      },
    };
    const asCommitted = { committed, move: committed, started: [], wouldStart: [] };
    if (unmet(search, committed) === 0) return asCommitted;
    if (!this.mayStart) return { ...asCommitted, wouldStart: startsThatWouldDo(search, committed) };
    const { units, move } = fewestStarts(search, committed);
    return { ...asCommitted, move, started: units };
  }

  private solve(problem: MoveProblem): Move | undefined {
    const move = leastMove(problem);
    this.iterations += move?.iterations ?? 0;
    return move;
  }
}

/** The angles of a DC power flow, and magnitudes a little above the middle of their ranges. */
export function dcStart(network: Network, { loads, dispatch }: HourConditions): State {
  const { buses, generators } = network;
  const { p, count } = rowLayout(network);
  const targets = new Float64Array(count).fill(NaN);
  const served = servedLoads(network, loads);
  for (let bus = 0; bus < buses.count; bus++) {
    targets[bus] = clamp(1.02, buses.vmin[bus], buses.vmax[bus]);
    targets[p + bus] = -served[bus];
  }
  generators.bus.forEach((bus, unit) => (targets[p + bus] += generators.running[unit] * dispatch[unit]));
  return new Starter(network).startFrom(targets);
}

/** The schedule as a planner would first try it. Undefined if that diverges. */
function plainFlow(
  network: Network,
  { loads, dispatch }: HourConditions,
  start: State,
): Assessment | undefined {
  const scheduled = emptySolution(network);
  solutionParts(network, scheduled).pg.set(dispatch);
  const flow = plannerFlow(network, scheduled, loads, { slack: 'distributed', qLimits: true, start });
  return flow.converged ? assess(network, flow.values, flow.solution, loads) : undefined;
}
