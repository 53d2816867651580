// What a plan chooses among: the user's candidates, which are taken or left, and proposals, which also have a size.
import type { Case } from '../../grid/case.ts';
import { branchName } from '../../grid/names.ts';
import type { Project } from '../../grid/project.ts';
import type { UnitCosts } from '../results.ts';
import { withProjects } from '../with-projects.ts';
import { differenceOf, neverHarms } from './relief.ts';
import type { Trial } from './trial.ts';

export interface Choice {
  key: string;
  /** It has the sizes from 1 to this, and 0 is to leave it out. */
  largest: number;
  /** An hour that is met with some size of it is met with any larger one. */
  neverHarms: boolean;
  projectAt(size: number): Project & { cost: number };
}

/** The size of each choice. One that is past the end is 0. */
export type Sizes = readonly number[];

/** MVAr: the step of a proposed SVC, its step in a grid of less than `smallGridMw`, and the most steps. */
const SVC = { step: 1, fineStep: 0.05, smallGridMw: 50, steps: 500 };
/** A proposed uprate goes in whole MVA near this share of the rating, and may treble it. */
const UPRATE = { step: 0.01, steps: 200 };
/** New sites for each failed trial. The next trial shows where more are needed. */
const SITES_AT_A_TIME = 3;

/** The dearer of two that set the same value comes last, and so holds. */
export function candidateChoices(grid: Case, candidates: readonly Project[]): Choice[] {
  return candidates
    .map((project) => ({ ...project, cost: project.cost ?? 0 }))
    .sort((a, b) => a.cost - b.cost)
    .map((project) => ({
      key: project.name,
      largest: 1,
      neverHarms: neverHarms(differenceOf(grid, withProjects(grid, [project]))),
      projectAt: () => project,
    }));
}

export const projectsAt = (choices: readonly Choice[], sizes: Sizes): (Project & { cost: number })[] =>
  choices.flatMap((choice, at) => (sizes[at] ? [choice.projectAt(sizes[at])] : []));

export function withSize(sizes: Sizes, at: number, size: number): Sizes {
  return Array.from({ length: Math.max(sizes.length, at + 1) }, (_, other) =>
    other === at ? size : (sizes[other] ?? 0),
  );
}

/** No SVC or uprate makes up for generation that is not there, or for a connection. */
export const isBeyondProposals = ({ causes }: Trial): boolean =>
  causes.some(({ kind }) => ['short-capacity', 'surplus', 'cut-off'].includes(kind));

/** An SVC where the trial lacks MVAr or voltage, and an uprate of each branch that holds it back. */
export function proposalsFor(
  grid: Case,
  trial: Pick<Trial, 'buses' | 'branches'>,
  costs: UnitCosts,
  known: readonly Choice[],
): Choice[] {
  const isNew = ({ key }: Choice): boolean => !known.some((other) => other.key === key && other.largest > 0);
  const some = (choices: Choice[]): Choice[] => choices.filter(isNew).slice(0, SITES_AT_A_TIME);
  const rated = trial.branches.filter((row) => grid.branches[row]?.rating < Infinity);
  return [
    ...some([...new Set(trial.buses)].map((bus) => svcAt(grid, bus, costs))),
    ...some([...new Set(rated)].map((row) => uprateOf(grid, row, costs))),
  ];
}

const tidy = (value: number): number => Number(value.toPrecision(10));

/** A name that no project of the case has. */
function freeName({ projects = [] }: Case, name: string): string {
  return projects.some((project) => project.name === name) ? `${name} (${projects.length + 1})` : name;
}

function svcAt(grid: Case, bus: number, { svcCost, siteCost }: UnitCosts): Choice {
  const isSmall = grid.buses.reduce((sum, { pd }) => sum + pd, 0) < SVC.smallGridMw;
  const name = freeName(grid, `SVC at bus ${bus}`);
  return {
    ...{ key: name, largest: SVC.steps, neverHarms: true },
    projectAt(size) {
      const mvar = tidy(size * (isSmall ? SVC.fineStep : SVC.step));
      return { name, cost: tidy(siteCost + svcCost * mvar), changes: [{ change: 'add svc', bus, mvar }] };
    },
  };
}

/** Its emergency ratings rise in proportion. */
function uprateOf(grid: Case, row: number, { uprateCost, siteCost }: UnitCosts): Choice {
  const { from, to, circuit, rating, ratingB, ratingC } = grid.branches[row];
  const parallel = grid.branches.filter(
    (line) => [from, to].includes(line.from) && [from, to].includes(line.to),
  );
  const identity = { from, to, circuit: circuit ?? String(parallel.indexOf(grid.branches[row]) + 1) };
  const step = Math.round(UPRATE.step * rating) || UPRATE.step * rating;
  const name = freeName(grid, `Uprate of ${branchName(grid, row)}`);
  return {
    ...{ key: name, largest: UPRATE.steps, neverHarms: true },
    projectAt(size) {
      const rateA = tidy(rating + size * step);
      const raised = (old: number): number => Math.max(Number(((old * rateA) / rating).toFixed(2)), rateA);
      const emergency = {
        ...(ratingB && { rateB: raised(ratingB) }),
        ...(ratingC && { rateC: raised(ratingC) }),
      };
      const cost = tidy(siteCost + uprateCost * size * step);
      return { name, cost, changes: [{ change: 'rate branch', ...identity, rateA, ...emergency }] };
    },
  };
}
