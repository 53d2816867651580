// The hours of a schedule whose generators have minimum times, ramps or start costs: first the starts, then the blocks.
import type { WorkContext } from '../../base/crew.ts';
import { type Block, blocksOf } from '../../schedule/blocks.ts';
import { Commitment } from '../../schedule/commitment.ts';
import { startable } from '../../schedule/generators.ts';
import type { HourRestorerSetup } from '../../schedule/hour-restorer.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { HeldHour, Schedule } from '../../schedule/schedule.ts';
import { runStudy, type Sink } from '../runner.ts';
import { hoursPerMessage, scheduleBlocksTask, scheduleTask } from './tasks.ts';

export async function streamTiedHours(
  setup: HourRestorerSetup,
  schedule: Schedule,
  positions: readonly number[],
  sink: Sink<RestoredHour>,
  context: WorkContext,
): Promise<void> {
  let done = sink.held ?? 0;
  const blocks = blocksOf(positions.slice(done), schedule.hours.length);
  const commitment = new Commitment(
    setup.case,
    schedule,
    startable(setup.case.generators, schedule.listed, setup),
  );
  const mayStart = setup.allow?.includes('start');
  const reach = mayStart ? commitment.reach() : 0;
  const secondsSpent = new Map<number, number>();
  if (reach > 0) {
    const isNear = (position: number): boolean =>
      blocks.some(({ first, end }) => position >= first - reach && position < end + reach);
    const near = [...schedule.hours.keys()].filter(isNear);
    const needs: [number, number[]][] = [];
    const write = ({ result, point }: RestoredHour, index: number): void => {
      const { running } = schedule.hour(near[index]);
      const started = [...running.keys()].filter((row) => point?.generators.on[row] && !running[row]);
      if (started.length > 0) needs.push([near[index], started]);
      secondsSpent.set(near[index], result.seconds);
    };
    function* inputs(): Generator<HeldHour> {
      for (const position of near) yield commitment.alone(position);
    }
    const study = { stage: 'Choosing starts', task: scheduleTask, setup, total: near.length, inputs };
    await runStudy({ ...study, chunkSize: hoursPerMessage(setup) }, { write }, context);
    commitment.start(needs);
  }

  /** Without starts, an hour only names those that would do, and chooses them as the first pass would. */
  const hourAt = (position: number): HeldHour =>
    mayStart ? commitment.committed(position) : commitment.alone(position);
  function* inputs(): Generator<Block> {
    for (const { first, end, borders, positions: wanted } of blocks)
      yield {
        hours: Array.from({ length: end - first }, (_, at) => hourAt(first + at)),
        borders: [borders[0] - first, borders[1] - first],
        wanted: wanted.map((position) => position - first),
      };
  }
  const write = async (hours: RestoredHour[]): Promise<void> => {
    for (const hour of hours) {
      hour.result.seconds += secondsSpent.get(positions[done]) ?? 0;
      await sink.write(hour, done++);
    }
  };
  await runStudy(
    { stage: 'Restoring hours', task: scheduleBlocksTask, setup, total: blocks.length, inputs, chunkSize: 1 },
    { write },
    { ...context, report: ({ stage }) => context.report({ stage, done, total: positions.length }) },
  );
}
