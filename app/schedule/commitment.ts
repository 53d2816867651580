// Which generators run in each hour of a schedule whose generators have minimum times or ramps. Each hour first says
// on its own which starts it needs. Those are then lengthened by a rule that looks only so far, so that an hour's
// commitment is the same whichever other hours are restored with it.
import type { Case, Generator } from '../grid/case.ts';
import { unitName } from '../grid/names.ts';
import { runsIn } from './generators.ts';
import {
  ADDED,
  holdMinimumTimes,
  type MinimumSteps,
  OFF,
  OUT,
  reachOf,
  SCHEDULED,
  stepsForced,
  stretches,
} from './minimum-times.ts';
import { rampLimits, startingOutput } from './ramps.ts';
import type { HeldHour, Hold, HourLabel, Schedule, ScheduleBreach } from './schedule.ts';

const MS_PER_HOUR = 3_600_000;
/** Of a time in steps, against the rounding of minutes to hours. */
const DUST = 1e-6;

interface Track extends MinimumSteps {
  row: number;
  unit: Generator;
  canStart: boolean;
  /** Its start has a bearing on other hours. */
  isTied: boolean;
  ramp?: { up: number; down: number };
  /** For each hour of the schedule. */
  states: Uint8Array;
}

export const hasOperations = ({ generators }: Case): boolean =>
  generators.some(({ operation }) => operation && Object.keys(operation).some((key) => key !== 'mayStart'));

export class Commitment {
  private readonly schedule: Schedule;
  private readonly tracks: Track[];
  /** For each hour, the first position and the end of the consecutive hours that it is among. */
  private readonly spans: [number, number][];
  private readonly needs = new Map<number, number[]>();
  private readonly breaches = new Map<number, ScheduleBreach[]>();

  /** `canStart` is by generator row. */
  constructor(grid: Case, schedule: Schedule, canStart: boolean[]) {
    const { hours, stepHours } = schedule;
    const steps = (time = 0): number => Math.max(1, Math.ceil(time / stepHours - DUST));
    this.schedule = schedule;
    this.spans = consecutiveSpans(hours, stepHours);
    this.tracks = grid.generators.map((unit, row) => {
      const [up, down] = [steps(unit.operation?.minUpHours), steps(unit.operation?.minDownHours)];
      const ramp = rampLimits(unit, stepHours);
      const isTied = up > 1 || down > 1 || ramp !== undefined;
      return {
        row,
        unit,
        up,
        down,
        ramp,
        isTied,
        canStart: canStart[row],
        states: new Uint8Array(hours.length),
      };
    });
    for (const position of hours.keys()) {
      const hour = schedule.hour(position);
      for (const { row, states } of this.tracks)
        states[position] = runsIn(hour, row) ? SCHEDULED : hour.unitsOut.includes(row) ? OUT : OFF;
    }
    for (const track of this.tracks) this.findBreaches(track, unitName(grid, track.row));
  }

  /** How many hours away a start may still change this one. It is 0 where starts concern their own hour alone. */
  reach(): number {
    return this.tracks.reduce((most, track) => {
      const matters = track.canStart && track.isTied && track.states.includes(OFF);
      return matters ? Math.max(most, reachOf(track) + rampSteps(track)) : most;
    }, 0);
  }

  /** The hour before any start is made. A generator that starts may give what it can reach in one step. */
  alone(position: number): HeldHour {
    const hold = this.emptyHold(position);
    for (const { row, unit, ramp, states, canStart } of this.tracks)
      if (ramp && canStart && states[position] === OFF)
        hold.ranges.set(row, [
          unit.pmin,
          Math.min(unit.pmax, startingOutput(unit, Math.min(ramp.up, ramp.down))),
        ]);
    for (const track of this.tracks) {
      if (!track.canStart || (track.up === 1 && track.down === 1) || track.states[position] !== OFF) continue;
      const [first, end] = this.spans[position];
      hold.startSteps.set(track.row, stepsForced(track.states.subarray(first, end), position - first, track));
    }
    return { ...this.schedule.hour(position), hold };
  }

  /** Takes the rows that each hour needs started, by position, and keeps them on for their minimum times. */
  start(needs: Iterable<[position: number, rows: number[]]>): void {
    for (const [position, rows] of needs) {
      this.needs.set(position, rows);
      for (const row of rows) this.tracks[row].states[position] = ADDED;
    }
    for (const track of this.tracks.filter(({ states }) => states.includes(ADDED)))
      for (const [first, end] of new Set(this.spans))
        holdMinimumTimes(track.states.subarray(first, end), track);
  }

  /** The hour with its starts made. Only those that have no bearing on other hours may still be added. */
  committed(position: number): HeldHour {
    const hold = { ...this.emptyHold(position), needed: this.needs.get(position) ?? [] };
    for (const track of this.tracks) {
      if (track.states[position] === ADDED) hold.started.set(track.row, this.leastOutput(track, position));
      else if (track.isTied && track.states[position] === OFF) hold.startSteps.set(track.row, Infinity);
    }
    return { ...this.schedule.hour(position), hold };
  }

  private emptyHold(position: number): Hold {
    const follows = position > this.spans[position][0];
    const breaches = this.breaches.get(position) ?? [];
    return { follows, breaches, started: new Map(), needed: [], startSteps: new Map(), ranges: new Map() };
  }

  /** Its minimum, or more where it is on its way to or from the MW of a scheduled run. */
  private leastOutput(track: Track, position: number): number {
    const { row, unit, ramp, states } = track;
    const [first, end] = this.spans[position];
    let least = unit.pmin;
    for (const way of ramp ? [-1, 1] : []) {
      let steps = 1;
      while (steps < rampSteps(track) && states[position + way * steps] === ADDED) steps++;
      const other = position + way * steps;
      if (!ramp || other < first || other >= end || states[other] !== SCHEDULED) continue;
      least = Math.max(
        least,
        this.schedule.hour(other).dispatch[row] - steps * (way > 0 ? ramp.up : ramp.down),
      );
    }
    return Math.min(least, unit.pmax);
  }

  /** A run or a pause at either end of the hours may be longer than it looks, and a run that an outage ends is no breach. */
  private findBreaches({ row, states, up, down, unit }: Track, name: string): void {
    const { stepHours } = this.schedule;
    const kinds = [
      { kind: 'min-up', on: true, steps: up, limit: unit.operation?.minUpHours ?? 0 },
      { kind: 'min-down', on: false, steps: down, limit: unit.operation?.minDownHours ?? 0 },
    ] as const;
    for (const { kind, on, steps, limit } of kinds.filter(({ steps }) => steps > 1))
      for (const [offset, last] of new Set(this.spans))
        for (const [first, end] of stretches(states.subarray(offset, last), on)) {
          if (first === 0 || offset + end === last || end - first >= steps || states[offset + end] === OUT)
            continue;
          const breach = { kind, unit: row + 1, name, value: (end - first) * stepHours, limit };
          this.breaches.set(offset + end, [...(this.breaches.get(offset + end) ?? []), breach]);
        }
  }
}

/** How many steps its ramps take over its whole range. */
function rampSteps({ unit, ramp }: Track): number {
  const steps = ramp ? Math.ceil((unit.pmax - unit.pmin) / Math.min(ramp.up, ramp.down)) : 0;
  return Number.isFinite(steps) ? steps : 0;
}

/** A table may hold separate days or weeks. A clock that is put forward skips an hour, which is no gap. */
function consecutiveSpans(hours: readonly HourLabel[], stepHours: number): [number, number][] {
  const isAfterGap = ({ id, start }: HourLabel, before: HourLabel): boolean =>
    start !== null && before.start !== null
      ? start - before.start > (stepHours + 1) * MS_PER_HOUR
      : Number(id) - Number(before.id) > Math.max(1, stepHours);
  let span: [number, number] = [0, 0];
  return hours.map((hour, position) => {
    if (position > 0 && isAfterGap(hour, hours[position - 1])) span = [position, position];
    span[1]++;
    return span;
  });
}
