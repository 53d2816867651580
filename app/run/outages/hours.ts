// The outages of every restored hour.
import type { Task, WorkContext } from '../../base/crew.ts';
import type { CasePoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import { HourPacker, type PackedHour } from '../../outages/packed-hour.ts';
import { type OutageOptions, type OutagePlan, planOutages } from '../../outages/plan.ts';
import type { ScheduleOutageStudy, ScreenedHour } from '../../outages/results.ts';
import { Screener } from '../../outages/screener.ts';
import { HoursSummary } from '../../outages/summary.ts';
import { runStudy, type Sink } from '../runner.ts';

/** Only an hour whose status is `feasible` is screened. */
export interface HourPoint {
  scenario: string;
  status: string;
  point?: CasePoint;
}

export interface HourPoints {
  total: number;
  /** The hours from this position on. */
  read(first: number): Iterable<HourPoint> | AsyncIterable<HourPoint>;
}

export interface HoursOptions extends OutageOptions {
  /** What `onHour` was given by an earlier run of the same study, which goes on from there. */
  earlier?: Iterable<ScreenedHour> | AsyncIterable<ScreenedHour>;
  onHour?(hour: ScreenedHour): void | Promise<void>;
}

/** A worker is sent hours with about this many buses times outages at a time. */
const WORK_PER_MESSAGE = 100_000;

export const outageHoursTask: Task<OutagePlan, HourPoint[], PackedHour[]> = {
  name: 'outage-hours',
  prepare(plan) {
    const shared = new Screener(plan.case, plan.settings);
    const packer = new HourPacker(plan);
    const screen = ({ scenario, status, point }: HourPoint): ScreenedHour => {
      const skipped = (reason: ScreenedHour['skipped']): ScreenedHour => ({
        scenario,
        skipped: reason,
        results: [],
        seconds: 0,
      });
      if (!point || status !== 'feasible') return skipped(point ? 'not-feasible' : 'failed');
      const started = performance.now();
      const screener = shared.at(point);
      if (!screener) return skipped('diverged');
      const positions = [...plan.outages.keys()].filter((at) => !screener.changesNothing(plan.outages[at]));
      const results = positions.map((at) => screener.screen(plan.outages[at], packer.names[at]));
      const seconds = (performance.now() - started) / 1000;
      if (plan.settings.repair)
        positions.forEach((at, index) => screener.addRepair(plan.outages[at], results[index]));
      return { scenario, intact: screener.intactResult, results, seconds };
    };
    return (hours) => hours.map((hour) => packer.pack(screen(hour)));
  },
};

/** Gives the sink each hour, in order, from the first that it does not hold. */
export function streamHours(
  plan: OutagePlan,
  hours: HourPoints,
  sink: Sink<PackedHour>,
  context: WorkContext,
): Promise<void> {
  const work = plan.case.buses.length * Math.max(plan.outages.length, 1);
  const study = {
    stage: 'Screening hours',
    task: outageHoursTask,
    setup: plan,
    total: hours.total,
    inputs: (first: number) => hours.read(first),
    chunkSize: plan.settings.repair ? 1 : Math.ceil(WORK_PER_MESSAGE / work),
  };
  return runStudy(study, sink, context);
}

/** Holds no hour once it is summed up. */
export async function screenHours(
  grid: Case,
  hours: HourPoints,
  options: HoursOptions,
  context: WorkContext,
): Promise<ScheduleOutageStudy> {
  const plan = planOutages(grid, options);
  const [summary, packer] = [new HoursSummary(plan), new HourPacker(plan)];
  let held = 0;
  for await (const hour of options.earlier ?? []) {
    summary.add(hour);
    held++;
  }
  const write = (packed: PackedHour): void | Promise<void> => {
    const hour = packer.unpack(packed);
    summary.add(hour);
    return options.onHour?.(hour);
  };
  await streamHours(plan, hours, { held, write }, context);
  return summary.study();
}
