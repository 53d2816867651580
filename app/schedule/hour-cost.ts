import { costAt } from '../grid/case.ts';
import { hasCosts, solutionParts } from '../grid/solution.ts';
import type { Move } from '../optimise/move.ts';
import { runsIn } from './generators.ts';
import type { HourResult } from './results.ts';
import type { ScheduledHour } from './schedule.ts';

/** By the case's cost curves, in $ for the step. Start costs depend on the hour before, and are added by the block. */
export function runningCosts(
  hour: ScheduledHour,
  { network, solution }: Move,
  stepHours: number,
): Pick<HourResult, 'scheduledCost' | 'addedCost'> {
  if (!hasCosts(network)) return { scheduledCost: null, addedCost: null };
  const { costs, row: rows, running } = network.generators;
  const { pg } = solutionParts(network, solution);
  let [scheduled, restored] = [0, 0];
  costs.forEach((cost, unit) => {
    if (!cost) return;
    const row = rows[unit];
    // The MW of a generator that is out were paid for in the schedule.
    if (runsIn(hour, row) || hour.dispatch[row] !== 0) scheduled += costAt(cost, hour.dispatch[row]);
    if (running[unit]) restored += costAt(cost, pg[unit] * network.baseMva);
  });
  return { scheduledCost: scheduled * stepHours, addedCost: (restored - scheduled) * stepHours };
}
