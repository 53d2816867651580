import type { Task } from '../../base/crew.ts';
import { type Block, restoreBlock } from '../../schedule/blocks.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { HeldHour } from '../../schedule/schedule.ts';
import { hourRestoration, type RestorationSetup } from '../../secure/secure-hours.ts';

/** A worker is sent hours with about this many buses in all at a time. */
const BUSES_PER_MESSAGE = 600;

export const hoursPerMessage = ({ case: grid }: RestorationSetup): number =>
  Math.ceil(BUSES_PER_MESSAGE / grid.buses.length);

export const scheduleTask: Task<RestorationSetup, HeldHour[], RestoredHour[]> = {
  name: 'schedule',
  prepare(setup) {
    const restore = hourRestoration(setup);
    return (hours) => hours.map((hour) => restore(hour));
  },
};

export const scheduleBlocksTask: Task<RestorationSetup, Block[], RestoredHour[][]> = {
  name: 'schedule-blocks',
  prepare(setup) {
    const restore = hourRestoration(setup);
    return (blocks) => blocks.map((block) => restoreBlock(setup.case, setup.stepHours ?? 1, block, restore));
  },
};
