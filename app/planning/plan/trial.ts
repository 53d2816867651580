// One hour on the case with some projects: whether it is met, and if not, what it lacks.
import { assess } from '../../grid/assess.ts';
import type { Project } from '../../grid/project.ts';
import type { Move } from '../../optimise/move.ts';
import { bindingBranches, shortfallCauses } from '../../schedule/causes.ts';
import { HourRestorer } from '../../schedule/hour-restorer.ts';
import type { Cause, HourResult } from '../../schedule/results.ts';
import type { ScheduledHour } from '../../schedule/schedule.ts';
import type { Security } from '../../secure/results.ts';
import { hourRestoration, type RestorationSetup } from '../../secure/secure-hours.ts';
import { hourWithProjects } from '../project-hours.ts';
import type { PlanStatus } from '../results.ts';
import { withProjects } from '../with-projects.ts';
import { type Difference, reliefOf } from './relief.ts';

export interface Trial {
  status: PlanStatus;
  /** It meets the plan's goal. */
  met: boolean;
  /** MW and MVAr, all causes together. */
  shortfall: number;
  unservedMw: number;
  /** Largest first. Empty if it is met. */
  causes: (Pick<Cause, 'title' | 'description' | 'amount' | 'unit'> & {
    kind: Cause['kind'] | 'contingency';
  })[];
  /** Where support might help, best first: bus numbers, and rows of branches. */
  buses: number[];
  branches: number[];
  /** For each candidate, what the multipliers promise. */
  reliefs?: number[];
}

/** Its case and its hours are those without the projects, and its contingencies those with them. */
export interface TrialSetup {
  rules: RestorationSetup;
  projects: Project[];
  /** Of each candidate. */
  differences: Difference[];
}

/** An hour that is not feasible falls shorter than any that only a contingency breaks. */
const INTACT_FIRST = 1e6;
const MET = { met: true, shortfall: 0, unservedMw: 0, causes: [], buses: [], branches: [] };
const UNSOLVED = {
  kind: 'unsolved',
  title: 'Not solved',
  description: 'no solver converged',
  amount: 0,
  unit: 'MW',
} as const;
const FAILED: Trial = {
  ...MET,
  status: 'failed',
  met: false,
  shortfall: Number.MAX_VALUE,
  causes: [UNSOLVED],
};

export function trialsOf({ rules, projects, differences }: TrialSetup): (hour: ScheduledHour) => Trial {
  const setup = { ...rules, case: withProjects(rules.case, projects) };
  const revise = hourWithProjects(rules.listed, rules.case, setup.case);
  const restorer = new HourRestorer({
    ...setup,
    lineRatings: setup.contingencies?.settings.lineRatings ?? setup.lineRatings,
  });
  if (!setup.contingencies) return (hour) => intactTrial(restorer.move(revise(hour)), differences);
  const secure = hourRestoration(setup);
  return (given) => {
    const hour = revise(given);
    // The multipliers of the intact grid say nothing of what a candidate does after a contingency.
    const intact = intactTrial(restorer.move(hour), []);
    return intact.met
      ? trialOf(secure(hour).result)
      : { ...intact, shortfall: INTACT_FIRST + intact.shortfall };
  };
}

/** From an hour as `schedule` restores it. One that was secured is met only if it is secure. */
export function trialOf({
  status,
  causes,
  unservedMw,
  secure,
  unsecured = [],
}: HourResult & Partial<Security>): Trial {
  if (status === 'failed') return FAILED;
  if (status === 'not-feasible') {
    const open = causes.filter(({ resolved }) => !resolved);
    return {
      ...MET,
      status,
      met: false,
      shortfall: totalOf(open),
      unservedMw: unservedMw ?? 0,
      causes: open,
    };
  }
  if (secure !== false) return { ...MET, status: secure ? 'secure' : 'feasible' };
  if (unsecured.length === 0) return FAILED;
  const lapses = unsecured
    .map(({ name, cause, missingMvar }): Trial['causes'][number] => ({
      ...{
        kind: 'contingency',
        title: `Loss of ${name}`,
        description: `after the loss of ${name}, ${cause}`,
      },
      ...{ amount: missingMvar.reduce((sum, { mvar }) => sum + Math.abs(mvar), 0), unit: 'MVAr' },
    }))
    .sort((a, b) => b.amount - a.amount);
  const violations = unsecured.flatMap((own) => own.violations);
  const overloads = violations.filter(({ kind }) => kind === 'overload');
  return {
    ...{ status, met: false, unservedMw: 0, causes: lapses },
    shortfall:
      lapses.length + totalOf(lapses) + overloads.reduce((sum, { value, limit }) => sum + value - limit, 0),
    buses: [
      ...unsecured.flatMap(({ missingMvar }) => missingMvar.map(({ bus }) => bus)),
      ...violations.filter(({ kind }) => kind.includes('voltage')).map(({ id }) => id),
    ],
    branches: overloads.map(({ id }) => id - 1),
  };
}

const totalOf = (causes: Trial['causes']): number => causes.reduce((sum, { amount }) => sum + amount, 0);

function intactTrial(move: Move | undefined, differences: Difference[]): Trial {
  if (!move) return FAILED;
  const { network, rows, solution, posed } = move;
  const causes = shortfallCauses(move, posed.loads);
  // As in a schedule, the verdict rests on the point and not on the solver's word.
  if (causes.length === 0)
    return assess(network, rows, solution, posed.loads).feasible ? { ...MET, status: 'feasible' } : FAILED;
  const cutOff = totalOf(causes.filter(({ kind }) => kind === 'cut-off'));
  return {
    ...{ status: 'not-feasible', met: false, shortfall: totalOf(causes), causes },
    unservedMw: cutOff + network.baseMva * move.shed.reduce((sum, shed) => sum + shed, 0),
    buses: [
      ...causes.flatMap(({ bus }) => bus ?? []),
      ...[...network.buses.id].filter((_, bus) => move.shed[bus] > 0),
    ],
    branches: bindingBranches(move),
    reliefs: differences.map((difference) => reliefOf(difference, move)),
  };
}
