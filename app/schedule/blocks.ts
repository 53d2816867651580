// Ramps and start costs tie hours together, so such hours are restored in fixed blocks. The hour on the border of two
// blocks is worked out alike by both, and each fits its other hours to it. So no block waits for another.
import type { Case } from '../grid/case.ts';
import { runsIn } from './generators.ts';
import { Ramps, type Settled } from './ramps.ts';
import type { RestoredHour } from './results.ts';
import type { HeldHour } from './schedule.ts';

/** In steps. Blocks count from the schedule's first step, and the last step of each is a border. */
const BLOCK = 24;
/** A border stays within reach of the schedule this far either way, and so within reach of the next border. */
const MARGIN = BLOCK / 2;
/** A border makes room for what the hours this close to it need. */
const NEIGHBOURS = 3;
const MOST_REORDERINGS = 3;
/** MW. */
const WITHIN_RANGE = 1e-5;

export interface Block {
  /** Its own hours, with a margin on either side. The other keys are places in this list. */
  hours: HeldHour[];
  /** The border before it, which is -1 for the first block, and its own, which the last block may lack. */
  borders: [number, number];
  wanted: number[];
}

/** The positions, in runs that share a block, each with the first position and the end of the hours that it reads. */
export function blocksOf(
  positions: readonly number[],
  total: number,
): { first: number; end: number; borders: [number, number]; positions: number[] }[] {
  const blocks: ReturnType<typeof blocksOf> = [];
  for (const position of positions) {
    const border = position - (position % BLOCK) - 1;
    if (blocks.at(-1)?.borders[0] !== border) {
      const [first, end] = [Math.max(0, border - MARGIN), Math.min(total, border + BLOCK + MARGIN + 1)];
      blocks.push({ first, end, borders: [border, border + BLOCK], positions: [] });
    }
    blocks[blocks.length - 1].positions.push(position);
  }
  return blocks;
}

type Restore = (hour: HeldHour) => RestoredHour;

export function restoreBlock(grid: Case, stepHours: number, block: Block, restore: Restore): RestoredHour[] {
  const { hours, borders, wanted } = block;
  const restorer = new BlockRestorer(new Ramps(grid, hours, stepHours), hours, restore);
  const restoredAt = restorer.restoreBetween(borders);
  return wanted.map((at) => {
    const [hour, restored] = [hours[at], restoredAt(at)];
    const result = {
      ...restored.result,
      scheduleBreaches: [...(hour.hold?.breaches ?? []), ...restorer.ramps.breaches[at]],
    };
    if (restored.point && typeof result.addedCost === 'number') {
      const before = hour.hold?.follows
        ? { hour: hours[at - 1], on: restoredAt(at - 1).point?.generators.on }
        : undefined;
      const costs = startCosts(grid, { hour, on: restored.point.generators.on }, before);
      result.scheduledCost = (result.scheduledCost ?? 0) + costs.scheduled;
      result.addedCost += costs.restored - costs.scheduled;
    }
    return { ...restored, result };
  });
}

interface Running {
  hour: HeldHour;
  /** Absent if the hour failed. */
  on?: Uint8Array;
}

/** Before the first hour, generators are taken to have run as that hour schedules them. */
function startCosts(
  { generators }: Case,
  now: Running,
  before: Running = { hour: { ...now.hour, hold: undefined } },
) {
  const isOn = ({ hour, on }: Running, row: number): boolean =>
    on ? on[row] === 1 : runsIn(hour, row) || hour.hold?.started.has(row) === true;
  const costs = { scheduled: 0, restored: 0 };
  generators.forEach(({ operation: { startCost = 0 } = {} }, row) => {
    if (runsIn(now.hour, row) && !runsIn(before.hour, row)) costs.scheduled += startCost;
    if (isOn(now, row) && !isOn(before, row)) costs.restored += startCost;
  });
  return costs;
}

class BlockRestorer {
  readonly ramps: Ramps;
  private readonly hours: HeldHour[];
  private readonly restore: Restore;
  private readonly unramped: RestoredHour[] = [];

  constructor(ramps: Ramps, hours: HeldHour[], restore: Restore) {
    this.ramps = ramps;
    this.hours = hours;
    this.restore = restore;
  }

  /** Gives each hour from one border to the other. */
  restoreBetween([first, last]: Block['borders']): (at: number) => RestoredHour {
    if (this.ramps.isEmpty) return (at) => this.withoutRamps(at);
    const borders = new Map(
      this.present([first, last]).map((border) => [border, this.restoreBorder(border)]),
    );
    const settled: Settled = new Map([...borders].map(([at, hour]) => [at, this.outputsOf(at, hour)]));
    const all = new Map([...borders, ...this.withinRamps(this.span(first + 1, last - 1), settled)]);
    return (at) => all.get(at) as RestoredHour;
  }

  private restoreBorder(border: number): RestoredHour {
    const anchors = this.present([border - MARGIN, border + MARGIN]);
    const settled: Settled = new Map(anchors.map((at) => [at, this.ramps.referenceAt(at)]));
    const near = this.withinRamps(this.span(border - NEIGHBOURS, border + NEIGHBOURS), settled);
    return near.get(border) as RestoredHour;
  }

  /** The hours that redispatch most are settled first. One that only their ramps keep from being met then goes ahead. */
  private withinRamps(places: number[], given: Settled): Map<number, RestoredHour> {
    const need = (at: number): number => {
      const { status, movedMw, lossesMw } = this.withoutRamps(at).result;
      return status === 'feasible' ? Math.round(Math.max(0, (movedMw ?? 0) - (lossesMw ?? 0))) : -1;
    };
    const spoiltIn = (restored: Map<number, RestoredHour>): number[] =>
      places.filter((at) => need(at) >= 0 && restored.get(at)?.result.status !== 'feasible');
    let order = places.toSorted((a, b) => need(b) - need(a));
    let best = this.inOrder(order, given);
    for (let round = 0, last = best; round < MOST_REORDERINGS && spoiltIn(best).length > 0; round++) {
      order = [...new Set([...spoiltIn(last), ...order])];
      last = this.inOrder(order, given);
      if (spoiltIn(last).length < spoiltIn(best).length) best = last;
    }
    return best;
  }

  /** An hour is solved again only if its own answer is out of reach of those that are settled before it. */
  private inOrder(order: number[], given: Settled): Map<number, RestoredHour> {
    const settled = new Map(given);
    const restored = new Map<number, RestoredHour>();
    for (const at of order) {
      const [hour, ranges] = [this.hours[at], this.ramps.rangesAt(at, settled)];
      let own = this.withoutRamps(at);
      const outputs = own.point?.generators.pg;
      const isOutside = ([row, [low, high]]: [number, [number, number]]): boolean =>
        outputs !== undefined && (outputs[row] < low - WITHIN_RANGE || outputs[row] > high + WITHIN_RANGE);
      if (hour.hold && [...ranges].some(isOutside))
        own = this.restore({ ...hour, hold: { ...hour.hold, ranges } });
      restored.set(at, own);
      if (own.point) settled.set(at, own.point.generators.pg);
    }
    return restored;
  }

  private outputsOf(at: number, { point }: RestoredHour): ArrayLike<number> {
    return point?.generators.pg ?? this.ramps.referenceAt(at);
  }

  private withoutRamps(at: number): RestoredHour {
    return (this.unramped[at] ??= this.restore(this.hours[at]));
  }

  private span(first: number, last: number): number[] {
    return this.present(Array.from({ length: last - first + 1 }, (_, step) => first + step));
  }

  private present(places: number[]): number[] {
    return places.filter((at) => at >= 0 && at < this.hours.length);
  }
}
