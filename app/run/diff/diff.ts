// Compares two runs over the hours that they share, and screens some of those hours in both.
import type { WorkContext } from '../../base/crew.ts';
import { InputError } from '../../base/errors.ts';
import { countOf } from '../../base/wording.ts';
import type { Case } from '../../grid/case.ts';
import { singleOutages } from '../../outages/outage.ts';
import type { OutageOptions } from '../../outages/plan.ts';
import type { ScheduleOutageStudy } from '../../outages/results.ts';
import { pairOf, RunComparison, type Side, SIDES } from '../../planning/diff.ts';
import { evenly } from '../../planning/evenly.ts';
import type { StoredHour } from '../../planning/hour-facts.ts';
import type { Pair, RunDiff } from '../../planning/results.ts';
import { screenHours } from '../outages/hours.ts';

export interface StoredRun {
  name: string;
  /** With the run's projects. */
  case: Case;
  ids: string[];
  /** In the run's own order. */
  read(positions: readonly number[]): Iterable<StoredHour>;
  contingencies: OutageOptions;
}

export interface DiffRequest extends Pair<StoredRun> {
  /** The most hours in which to screen the contingencies. */
  screen?: number;
}

/** Hours times contingencies times buses that each run is screened for by default: a few seconds. */
const SCREENING_EFFORT = 8e6;

/** Refuses runs that have none. */
export function sharedHours({ before, after }: Pair<Pick<StoredRun, 'name' | 'ids'>>): string[] {
  const others = new Set(after.ids);
  const shared = before.ids.filter((id) => others.has(id));
  if (shared.length > 0) return shared;
  const span = ({ name, ids }: typeof before): string => `${name} runs from ${ids[0]} to ${ids.at(-1)}`;
  throw new InputError(`the runs have no hour in common: ${span(before)}, and ${span(after)}`);
}

export async function diffRuns(request: DiffRequest, context: WorkContext): Promise<RunDiff> {
  const shared = sharedHours(request);
  const comparison = new RunComparison(pairOf((side) => request[side].case));
  const steps = new Set<number>();
  let done = 0;
  for (const pair of inPairs(request, shared)) {
    comparison.add(pair);
    for (const side of SIDES) if (pair[side].found?.stepHours) steps.add(pair[side].found.stepHours);
    context.report({ stage: 'Comparing hours', done: ++done, total: shared.length });
  }
  if (steps.size > 1)
    throw new InputError(`the runs have steps of different lengths, ${[...steps].join(' and ')} hours`);
  const [stepHours = stepBetween(request.before.ids)] = steps;
  const sample = evenly(comparison.feasibleInBoth, request.screen ?? affordableHours(request.before)).map(
    ({ scenario }) => scenario,
  );
  const screened = async (side: Side): Promise<ScheduleOutageStudy> => {
    const { case: grid, read, contingencies } = request[side];
    const hours = { total: sample.length, read: () => read(positionsOf(request[side], sample)) };
    return screenHours(grid, hours, contingencies, context);
  };
  const screens =
    sample.length > 0 ? { before: await screened('before'), after: await screened('after') } : undefined;
  const result = comparison.result(stepHours, screens);
  const runs = pairOf((side) => {
    const { name, ids, case: grid } = request[side];
    return { name, hours: ids.length, projects: grid.projects ?? [] };
  });
  const leftOut = Object.values(runs)
    .filter(({ hours }) => hours > shared.length)
    .map(
      ({ name, hours }) => `Not compared: ${countOf(hours - shared.length, 'hour')} that only ${name} has.`,
    );
  const ofScreens = Object.values(screens ?? {}).flatMap(({ warnings, setAside }) => [
    ...warnings,
    ...setAside.map(({ id, reason }) => `The contingency ${id} is not screened: ${reason}.`),
  ]);
  return { ...result, runs, warnings: [...new Set([...leftOut, ...result.warnings, ...ofScreens])] };
}

function positionsOf({ ids }: StoredRun, wanted: string[]): number[] {
  const own = new Set(wanted);
  return [...ids.keys()].filter((position) => own.has(ids[position]));
}

/** Runs in the same order are read side by side. Otherwise the second one's hours wait for their turn. */
function* inPairs(runs: Pair<StoredRun>, shared: string[]): Generator<Pair<StoredHour>> {
  const hours = pairOf((side) => runs[side].read(positionsOf(runs[side], shared)));
  const later = hours.after[Symbol.iterator]();
  const waiting = new Map<string, StoredHour>();
  try {
    for (const before of hours.before) {
      for (let next; !waiting.has(before.scenario) && !(next = later.next()).done;)
        waiting.set(next.value.scenario, next.value);
      yield { before, after: waiting.get(before.scenario) as StoredHour };
      waiting.delete(before.scenario);
    }
  } finally {
    later.return?.();
  }
}

/** For a table that does not state its step: the time between its first dates, if that is under an hour. */
function stepBetween(ids: string[]): number {
  const [first, second] = ids.slice(0, 2).map((id) => Date.parse(`${id.replace(' ', 'T')}Z`));
  const hours = (second - first) / 3_600_000;
  return hours > 0 && hours < 1 ? hours : 1;
}

function affordableHours({ case: grid, contingencies }: StoredRun): number {
  const count = (contingencies.list?.outages ?? singleOutages(grid)).length;
  return Math.floor(SCREENING_EFFORT / (Math.max(count, 1) * grid.buses.length));
}
