// One hour on the case with some projects: whether it is met, and if not, what it lacks.
import { assess } from '../../grid/assess.ts';
import type { Project } from '../../grid/project.ts';
import type { Move } from '../../optimise/move.ts';
import { bindingBranches, shortfallCauses } from '../../schedule/causes.ts';
import { HourRestorer, type HourRestorerSetup } from '../../schedule/hour-restorer.ts';
import type { Cause } from '../../schedule/results.ts';
import type { ScheduledHour } from '../../schedule/schedule.ts';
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

/** Its case and its hours are those without the projects. */
export interface TrialSetup {
  rules: HourRestorerSetup;
  projects: Project[];
  /** Of each candidate. */
  differences: Difference[];
}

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
  const grid = withProjects(rules.case, projects);
  const revise = hourWithProjects(rules.listed, rules.case, grid);
  const restorer = new HourRestorer({ ...rules, case: grid });
  return (hour) => intactTrial(restorer.move(revise(hour)), differences);
}

function intactTrial(move: Move | undefined, differences: Difference[]): Trial {
  if (!move) return FAILED;
  const { network, rows, solution, posed } = move;
  const causes = shortfallCauses(move, posed.loads);
  // As in a schedule, the verdict rests on the point and not on the solver's word.
  if (causes.length === 0)
    return assess(network, rows, solution, posed.loads).feasible ? { ...MET, status: 'feasible' } : FAILED;
  const total = (own: typeof causes): number => own.reduce((sum, { amount }) => sum + amount, 0);
  const cutOff = total(causes.filter(({ kind }) => kind === 'cut-off'));
  return {
    ...{ status: 'not-feasible', met: false, shortfall: total(causes), causes },
    unservedMw: cutOff + network.baseMva * move.shed.reduce((sum, shed) => sum + shed, 0),
    buses: [
      ...causes.flatMap(({ bus }) => bus ?? []),
      ...[...network.buses.id].filter((_, bus) => move.shed[bus] > 0),
    ],
    branches: bindingBranches(move),
    reliefs: differences.map((difference) => reliefOf(difference, move)),
  };
}
