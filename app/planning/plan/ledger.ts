// Every trial of a set of projects on an hour, so that none is made twice.
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { costOf, type Project } from '../../grid/project.ts';
import { withProjects } from '../with-projects.ts';
import { type Choice, projectsAt, type Sizes } from './choices.ts';
import type { Trial } from './trial.ts';

/** Solves hours, which go by their position. */
export interface Bench {
  grid: Case;
  hours: number;
  /** The time of one trial, in buses solved, by which the search rations itself. */
  effort: number;
  tryOne(projects: Project[], hour: number): Trial;
  /** On all cores. `stage` is for the progress report. */
  tryMany(projects: Project[], hours: number[], stage: string): Promise<Trial[]>;
}

interface Page {
  sizes: Sizes;
  projects: Project[];
  /** False where the projects exclude each other, as two that add the same circuit do. */
  fits: boolean;
  trials: Map<number, Trial>;
}

export class Ledger {
  readonly bench: Bench;
  readonly choices: Choice[];
  solves = 0;
  private readonly pages = new Map<string, Page>();
  private readonly pagesByHour: Page[][];

  constructor(bench: Bench, choices: Choice[]) {
    this.bench = bench;
    this.choices = choices;
    this.pagesByHour = Array.from({ length: bench.hours }, () => []);
  }

  costOf(sizes: Sizes): number {
    return costOf(projectsAt(this.choices, sizes));
  }

  fits(sizes: Sizes): boolean {
    return this.pageOf(sizes).fits;
  }

  /** Those that have been made with these sizes. */
  trialsOf(sizes: Sizes): ReadonlyMap<number, Trial> {
    return this.pageOf(sizes).trials;
  }

  trial(sizes: Sizes, hour: number): Trial {
    const page = this.pageOf(sizes);
    return page.trials.get(hour) ?? this.note(page, hour, this.bench.tryOne(page.projects, hour));
  }

  async tryAll(sizes: Sizes, hours: readonly number[], stage: string): Promise<void> {
    const page = this.pageOf(sizes);
    const untried = hours.filter((hour) => !page.trials.has(hour));
    if (untried.length === 0) return;
    const trials = await this.bench.tryMany(page.projects, untried, stage);
    untried.forEach((hour, at) => this.note(page, hour, trials[at]));
  }

  isMet(sizes: Sizes, hour: number): boolean {
    return this.fits(sizes) && (this.inferred(sizes, hour) ?? this.trial(sizes, hour).met);
  }

  /** From its own trial, from one that was met with less, or from one that fell short with more. */
  inferred(sizes: Sizes, hour: number): boolean | undefined {
    const own = this.pageOf(sizes).trials.get(hour);
    if (own) return own.met;
    for (const page of this.pagesByHour[hour]) {
      const { met, status } = page.trials.get(hour) as Trial;
      if (met ? this.isWithin(page.sizes, sizes) : status !== 'failed' && this.isWithin(sizes, page.sizes))
        return met;
    }
    return undefined;
  }

  /** The sizes of a trial that met this hour. */
  cureOf(hour: number): Sizes | undefined {
    return this.pagesByHour[hour].findLast(({ trials }) => trials.get(hour)?.met)?.sizes;
  }

  /** Of all trials of this hour, the one that fell least short. */
  nearest(hour: number): Trial {
    const trials = this.pagesByHour[hour].map((page) => page.trials.get(hour) as Trial);
    return trials.reduce((best, trial) => (trial.shortfall < best.shortfall ? trial : best));
  }

  private isWithin(less: Sizes, more: Sizes): boolean {
    return this.choices.every(({ neverHarms }, at) =>
      neverHarms ? (less[at] ?? 0) <= (more[at] ?? 0) : (less[at] ?? 0) === (more[at] ?? 0),
    );
  }

  private note(page: Page, hour: number, trial: Trial): Trial {
    this.solves++;
    page.trials.set(hour, trial);
    this.pagesByHour[hour].push(page);
    return trial;
  }

  private pageOf(sizes: Sizes): Page {
    const key = sizes.slice(0, sizes.findLastIndex(Boolean) + 1).join();
    let page = this.pages.get(key);
    if (!page) {
      const projects = projectsAt(this.choices, sizes);
      page = { sizes, projects, fits: fitTogether(this.bench.grid, projects), trials: new Map() };
      this.pages.set(key, page);
    }
    return page;
  }
}

function fitTogether(grid: Case, projects: Project[]): boolean {
  try {
    withProjects(grid, projects);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
