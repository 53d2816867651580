// Projects in one cell of a table of restored hours, so that the table says which grid its hours are of:
// `project=svc207&cost=8&change=add svc&bus=207&mvar=80`. It holds no comma, quote or line end.
import { InputError, type Place } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import type { ChangeField, ChangeKind, Project } from '../../grid/project.ts';
import { TEXT_FIELDS } from '../../planning/check-change.ts';
import { withProjects } from '../../planning/with-projects.ts';

export const PROJECTS_COLUMN = 'projects';

const escaped = (value: string | number): string =>
  String(value).replace(/[%&=,;|"\t\r\n]/g, encodeURIComponent);

export function projectsCell(projects: readonly Project[]): string {
  return projects
    .flatMap(({ name, cost, changes }) => [{ project: name, cost }, ...changes])
    .flatMap((fields) => Object.entries(fields).filter(([, value]) => value !== undefined))
    .map(([field, value]) => `${field}=${escaped(value)}`)
    .join('&');
}

export function projectsInCell(cell: string, place: Place): Project[] {
  const projects: Project[] = [];
  for (const pair of cell.split('&').filter(Boolean)) {
    const [field, text = ''] = pair.split('=');
    const value = text.replace(/%[0-7][\dA-F]/g, decodeURIComponent);
    const project = projects.at(-1);
    const change = project?.changes.at(-1);
    if (field === 'project') projects.push({ name: value, changes: [] });
    else if (project && field === 'cost') project.cost = Number(value);
    else if (project && field === 'change') project.changes.push({ change: value as ChangeKind });
    else if (change)
      Object.assign(change, { [field]: TEXT_FIELDS.includes(field as ChangeField) ? value : Number(value) });
    else throw new InputError('this is not the list of projects that GridMend wrote', place);
  }
  return projects;
}

/** The case that a run was made on: `grid` with the run's projects, unless it has them already. */
export function withProjectsOfRun(grid: Case, projects: readonly Project[], place: Place): Case {
  const laid = new Set(grid.projects?.map(({ name }) => name));
  try {
    return withProjects(
      grid,
      projects.filter(({ name }) => !laid.has(name)),
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`its projects do not fit this case (${error.message})`, place);
  }
}
