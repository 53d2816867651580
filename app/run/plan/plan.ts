// What to build: the search of app/planning/plan, and the figures of the plan that it finds.
import type { WorkContext } from '../../base/crew.ts';
import { costOf, type Project } from '../../grid/project.ts';
import { appraise, verifiedFigures } from '../../planning/plan/appraise.ts';
import { candidateChoices, projectsAt } from '../../planning/plan/choices.ts';
import { choose } from '../../planning/plan/choose.ts';
import { Ledger } from '../../planning/plan/ledger.ts';
import { differenceOf } from '../../planning/plan/relief.ts';
import type { BuildPlan, UnitCosts } from '../../planning/results.ts';
import { DEFAULT_UNIT_COSTS } from '../../planning/settings.ts';
import { withProjects } from '../../planning/with-projects.ts';
import { hasOperations } from '../../schedule/commitment.ts';
import { benchOf, tiedTrials, type TrialRequest } from './bench.ts';
import { Tape } from './tape.ts';

export interface PlanRequest extends TrialRequest {
  /** Without them, SVCs and uprates are proposed, at `unitCosts`. */
  candidates?: readonly Project[];
  unitCosts?: UnitCosts;
  /** Weigh each chosen project on every hour, however long that takes. */
  weighAll?: boolean;
}

const UNTIED =
  'The search, and what each project buys, leave out ramps and minimum times. The hours before and after are verified with them.';

export async function planProjects(
  request: PlanRequest,
  context: WorkContext,
  tape = new Tape(),
): Promise<BuildPlan> {
  const { candidates, unitCosts = DEFAULT_UNIT_COSTS, weighAll = false, ...study } = request;
  const { case: grid, schedule, positions = [...schedule.hours.keys()] } = study;
  const choices = candidateChoices(grid, candidates ?? []);
  const differences = choices.map(({ projectAt }) => differenceOf(grid, withProjects(grid, [projectAt(1)])));
  const ledger = new Ledger(benchOf(study, differences, tape, context), choices);
  const { sizes, rounds, searchedHours } = await choose(ledger, candidates ? undefined : unitCosts);
  const { projects, appraisedHours } = await appraise(ledger, sizes, weighAll);
  const ids = positions.map((position) => schedule.hours[position].id);
  const isTied = hasOperations(grid);
  const verified = async (own: typeof sizes) =>
    isTied
      ? tiedTrials(study, projectsAt(choices, own), tape, context)
      : ids.map((_, hour) => ledger.trial(own, hour));
  const trials = { before: await verified([]), after: await verified(sizes) };
  const chosen = projects.map(({ name }) => name);
  const about = {
    goal: study.contingenciesOf ? 'secure' : 'feasible',
    stepHours: schedule.stepHours,
  } as const;
  // An hour that only its ramps keep from being met has no nearer trial.
  const nearest = (hour: number) => (ledger.trial(sizes, hour).met ? undefined : ledger.nearest(hour));
  return {
    ...{ caseName: grid.name, ...about, hours: ids.length, chosen, cost: costOf(projects) },
    ...verifiedFigures(trials, ids, nearest, about),
    ...{ projects, appraisedHours, rejected: candidates?.filter(({ name }) => !chosen.includes(name)) ?? [] },
    ...(!candidates && { unitCosts }),
    search: { rounds, hours: searchedHours, solves: ledger.solves },
    warnings: isTied ? [UNTIED] : [],
  };
}
