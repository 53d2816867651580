import type { Task } from '../../base/crew.ts';
import { type Block, restoreBlock } from '../../schedule/blocks.ts';
import { HourRestorer, type HourRestorerSetup } from '../../schedule/hour-restorer.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { HeldHour } from '../../schedule/schedule.ts';

/** A worker is sent hours with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 600;

export const hoursPerMessage = ({ case: grid }: HourRestorerSetup): number =>
  Math.ceil(BUSES_PER_MESSAGE / grid.buses.length);

/** Every hour is restored through this, alone or in a block. */
function restoration(setup: HourRestorerSetup): (hour: HeldHour) => RestoredHour {
  const restorer = new HourRestorer(setup);
  return (hour) => restorer.restore(hour);
}

export const scheduleTask: Task<HourRestorerSetup, HeldHour[], RestoredHour[]> = {
  name: 'schedule',
  prepare(setup) {
    const restore = restoration(setup);
    return (hours) => hours.map((hour) => restore(hour));
  },
};

export const scheduleBlocksTask: Task<HourRestorerSetup, Block[], RestoredHour[][]> = {
  name: 'schedule-blocks',
  prepare(setup) {
    const restore = restoration(setup);
    return (blocks) => blocks.map((block) => restoreBlock(setup.case, setup.stepHours ?? 1, block, restore));
  },
};
