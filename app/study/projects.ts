// The case that a study runs on, when it is given projects or hours that were restored with some.
import { InputError } from '../base/errors.ts';
import type { Case } from '../grid/case.ts';
import { withProjects } from '../planning/with-projects.ts';
import type { HoursInput } from './options/option.ts';

/** `grid` with the projects that these hours were restored with, unless it has them already. */
export function caseOfHours(grid: Case, hours: HoursInput): Case {
  const laid = new Set(grid.projects?.map(({ name }) => name));
  const projects = hours.projects?.().filter(({ name }) => !laid.has(name)) ?? [];
  try {
    return withProjects(grid, projects);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`the projects of these hours do not fit the case ${grid.name}: ${error.message}`, {
      file: hours.name,
    });
  }
}
