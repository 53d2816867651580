// The figures of a chosen plan: the hours before and after, and what each of its projects is worth.
import { pairOf, SIDES, StrainTally } from '../diff.ts';
import { evenly } from '../evenly.ts';
import type { BuildPlan, Pair, PlannedProject, UncuredHour } from '../results.ts';
import { type Sizes, withSize } from './choices.ts';
import type { Ledger } from './ledger.ts';
import type { Trial } from './trial.ts';

/** The trials that the projects' worth may take: so many for each hour of the study, or this effort if that is more. */
const ALLOWED = { perHour: 1, effort: 400_000 };
const CAUSES_DESCRIBED = 3;

/** Each project alone, and the plan without it. Where that takes too long, a sample of the hours is solved. */
export async function appraise(
  ledger: Ledger,
  plan: Sizes,
  isInFull: boolean,
): Promise<Pick<BuildPlan, 'projects' | 'appraisedHours'>> {
  const { hours: count, effort } = ledger.bench;
  const all = [...Array(count).keys()];
  const chosen = [...plan.keys()].filter((at) => plan[at] > 0);
  const [alone, without] = [
    (at: number) => withSize([], at, plan[at]),
    (at: number) => withSize(plan, at, 0),
  ];
  const unknown = (sizes: Sizes, hours: number[]): number[] =>
    hours.filter((hour) => ledger.inferred(sizes, hour) === undefined);
  const trials = chosen.reduce((sum, at) => sum + unknown(without(at), all).length, 0);
  const allowed = Math.max(ALLOWED.perHour * count, ALLOWED.effort / effort);
  const sample = isInFull ? all : evenly(all, Math.floor((count * allowed) / Math.max(trials, 1)));
  const met = async (sizes: Sizes): Promise<number> => {
    await ledger.tryAll(sizes, unknown(sizes, sample), 'Weighing each project');
    return (sample.filter((hour) => ledger.isMet(sizes, hour)).length * count) / sample.length;
  };
  const [before, after] = [await met([]), await met(plan)];
  const projects: PlannedProject[] = [];
  for (const at of chosen)
    projects.push({
      ...ledger.choices[at].projectAt(plan[at]),
      gainedAlone: 0,
      lostWithout: Math.round(after - (await met(without(at)))),
    });
  for (const [index, at] of chosen.entries())
    projects[index].gainedAlone = Math.round((await met(alone(at))) - before);
  return { projects, appraisedHours: sample.length };
}

type Figures =
  | 'feasibleBefore'
  | 'feasibleAfter'
  | 'secureBefore'
  | 'secureAfter'
  | 'unservedMwh'
  | 'uncured'
  | 'harmed'
  | 'causes'
  | 'byHour';

/** From the trials of every hour, without projects and with the plan. */
export function verifiedFigures(
  trials: Pair<Trial[]>,
  ids: string[],
  nearest: (hour: number) => Trial | undefined,
  { goal, stepHours }: Pick<BuildPlan, 'goal' | 'stepHours'>,
): Pick<BuildPlan, Figures> {
  const counts = (...statuses: string[]) =>
    pairOf((side) => trials[side].filter(({ status }) => statuses.includes(status)).length);
  const [feasible, secure] = [counts('feasible', 'secure'), counts('secure')];
  const tally = new StrainTally();
  for (const side of SIDES)
    for (const { causes } of trials[side])
      for (const cause of causes) tally.add(side, { ...cause, kind: 'violation' });
  const uncured = trials.after.flatMap((trial, hour) =>
    trial.met ? [] : uncuredHour(ids[hour], trial, nearest(hour)),
  );
  return {
    ...{ feasibleBefore: feasible.before, feasibleAfter: feasible.after },
    ...(goal === 'secure' && { secureBefore: secure.before, secureAfter: secure.after }),
    unservedMwh: pairOf(
      (side) => stepHours * trials[side].reduce((sum, { unservedMw }) => sum + unservedMw, 0),
    ),
    uncured,
    harmed: ids.filter((_, hour) => trials.before[hour].met && !trials.after[hour].met),
    causes: tally.all.sort((a, b) => b.hours.before - a.hours.before || b.hours.after - a.hours.after),
    byHour: ids.map((scenario, hour) => ({ scenario, ...pairOf((side) => trials[side][hour].status) })),
  };
}

/** What the plan leaves, and what would still be left with the projects that come nearest, where that is something else. */
function uncuredHour(scenario: string, { causes }: Trial, nearest?: Trial): UncuredHour {
  const described = causes.slice(0, CAUSES_DESCRIBED).map(({ description }) => description);
  if (causes.length > described.length) described.push(`and ${causes.length - described.length} more`);
  const [root = causes[0]] = nearest?.causes ?? [];
  const isHidden = !causes.some(({ title }) => title === root.title);
  const description =
    described.join('; ') + (isHidden ? `. Even with more projects, ${root.description}` : '');
  return { scenario, cause: root.title, description, curable: nearest?.met ?? false };
}
