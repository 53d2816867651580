// The outputs that ramps leave each generator over some consecutive hours, given those of the hours that are settled.
import { type Case, type Generator, isWeatherDriven } from '../grid/case.ts';
import { unitName } from '../grid/names.ts';
import { ROUNDING_MW, runningRange, runsIn } from './generators.ts';
import type { HeldHour, Hold, ScheduleBreach } from './schedule.ts';

/** In MW for a step. Undefined if they could never bind. */
export function rampLimits(
  { operation = {}, pmin, pmax, dcLine }: Generator,
  stepHours: number,
): { up: number; down: number } | undefined {
  const [up, down] = [operation.rampUp, operation.rampDown].map((ramp) => (ramp ?? Infinity) * stepHours);
  return !dcLine && Math.min(up, down) < pmax - Math.min(pmin, 0) ? { up, down } : undefined;
}

/** The most that it gives in the step in which it starts, or in the last before it stops. */
export const startingOutput = ({ pmin }: Generator, ramp: number): number => Math.max(ramp, pmin);

/** One generator's MW by hour. `up` and `down` limit the step into an hour, and always allow that of `reference`. */
interface Ramp extends Record<'reference' | 'low' | 'high' | 'up' | 'down', Float64Array> {
  row: number;
}

/** By hour, the outputs by generator row of those that are settled. */
export type Settled = Map<number, ArrayLike<number>>;

export class Ramps {
  /** For each hour, the ramps that the schedule itself breaks on its way there. */
  readonly breaches: ScheduleBreach[][];
  private readonly ramps: Ramp[] = [];

  constructor(grid: Case, hours: readonly HeldHour[], stepHours: number) {
    this.breaches = hours.map(() => []);
    grid.generators.forEach((unit, row) => {
      const limits = rampLimits(unit, stepHours);
      if (!limits) return;
      const [reference, low, high, up, down] = Array.from(
        { length: 5 },
        () => new Float64Array(hours.length),
      );
      const isRenewable = isWeatherDriven(unit);
      const isOn = (hour: HeldHour): boolean => runsIn(hour, row) || hour.hold?.started.has(row) === true;
      hours.forEach((hour, at) => {
        if (isOn(hour)) {
          reference[at] = hour.hold?.started.get(row) ?? hour.dispatch[row];
          [low[at], high[at]] = runningRange(unit, isRenewable, reference[at], hour.available?.[row] ?? NaN);
        }
        up[at] = down[at] = Infinity;
        if (at === 0 || !hour.hold?.follows || hour.unitsOut.includes(row)) return;
        const before = hours[at - 1];
        const step = reference[at] - reference[at - 1];
        up[at] = Math.max(step, isOn(before) ? limits.up : startingOutput(unit, limits.up));
        down[at] = Math.max(-step, isOn(hour) ? limits.down : startingOutput(unit, limits.down));
        const limit = step > 0 ? limits.up : limits.down;
        if (runsIn(before, row) && runsIn(hour, row) && Math.abs(step) > limit + ROUNDING_MW)
          this.breaches[at].push({
            kind: 'ramp',
            unit: row + 1,
            name: unitName(grid, row),
            value: Math.abs(step),
            limit,
          });
      });
      this.ramps.push({ row, reference, low, high, up, down });
    });
  }

  get isEmpty(): boolean {
    return this.ramps.length === 0;
  }

  /** By generator row: the schedule, and for a generator that was started the least that it can give. */
  referenceAt(hour: number): number[] {
    const outputs: number[] = [];
    for (const { row, reference } of this.ramps) outputs[row] = reference[hour];
    return outputs;
  }

  /** The outputs from which every settled hour can still be reached, where those are fewer than a generator's own. */
  rangesAt(hour: number, settled: Settled): Hold['ranges'] {
    const ranges: Hold['ranges'] = new Map();
    const earlier = Math.max(0, ...[...settled.keys()].filter((at) => at < hour));
    const later = Math.min(this.breaches.length - 1, ...[...settled.keys()].filter((at) => at > hour));
    for (const ramp of this.ramps) {
      const [forward, backward] = [earlier, later].map((from) =>
        reached(ramp, from, settled.get(from)?.[ramp.row], hour),
      );
      const low = Math.max(forward[0], backward[0]);
      const high = Math.max(low, Math.min(forward[1], backward[1]));
      if (low > ramp.low[hour] || high < ramp.high[hour]) ranges.set(ramp.row, [low, high]);
    }
    return ranges;
  }
}

/** The range at hour `to` of a generator that gives `output`, or else anything in its range, at the earlier or later hour `from`. */
function reached(
  { low, high, up, down }: Ramp,
  from: number,
  output: number | undefined,
  to: number,
): [number, number] {
  const way = Math.sign(to - from);
  let [least, most] = [output ?? low[from], output ?? high[from]];
  for (let at = from + way; at !== to + way; at += way) {
    const [rise, fall] = way > 0 ? [up[at], down[at]] : [down[at + 1], up[at + 1]];
    least = Math.min(Math.max(low[at], least - fall), high[at]);
    most = Math.max(Math.min(high[at], most + rise), low[at]);
  }
  return [least, most];
}
