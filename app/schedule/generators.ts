// What a schedule's hours may ask of each generator. Powers are in MW.
import { type Generator, isCondenser, isWeatherDriven } from '../grid/case.ts';
import type { ScheduleRules } from './rules.ts';
import type { ScheduledHour } from './schedule.ts';

/** Tables round their MW, so a generator this far outside a limit is at it. */
export const ROUNDING_MW = 0.06;
const STORES_ENERGY = /storage|batter|^(ba|es|ess|ps|mwh)$/i;

/** By generator row. `listed` is the schedule's. */
export function startable(
  generators: readonly Generator[],
  listed: Uint8Array,
  { standby }: ScheduleRules,
): boolean[] {
  return generators.map((unit, row) => {
    const { fuel = '', type = '', dcLine, reactiveRatio, inService, operation } = unit;
    if (dcLine || reactiveRatio !== undefined || isWeatherDriven(unit)) return false;
    // A store's charge is not known, so nothing says that it could run.
    const isStore = [fuel, type].some((word) => STORES_ENERGY.test(word));
    return operation?.mayStart ?? (!isStore && (listed[row] === 1 || (inService && standby !== 'listed')));
  });
}

export const runsIn = ({ running, unitsOut }: ScheduledHour, row: number): boolean =>
  running[row] === 1 && !unitsOut.includes(row);

/** A running generator's own range, widened to its schedule. `available` is NaN where no table gives it. */
export function runningRange(
  unit: Generator,
  isRenewable: boolean,
  scheduled: number,
  available: number,
): [number, number] {
  if (unit.dcLine) return [scheduled, scheduled];
  const [pmin, pmax] = [Math.min(unit.pmin, scheduled), Math.max(unit.pmax, scheduled)];
  if (!isRenewable && Number.isNaN(available)) return [pmin, pmax];
  return [pmin, Number.isNaN(available) ? scheduled : Math.max(scheduled, Math.min(available, pmax))];
}

/** Nothing says whether it is wind, sun or water, so it is taken to be able to rise. */
export const lacksFuel = (unit: Generator): boolean =>
  !unit.fuel && !unit.type && !unit.dcLine && !unit.compensator && !isCondenser(unit);
