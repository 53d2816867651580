import { projectRows } from '../formats/projects/table.ts';
import { csvLine } from '../formats/tables/write-csv.ts';
import type { Project } from '../grid/project.ts';

/** Projects as the table that a study takes. */
export function projectsFile(
  projects: readonly Project[],
  name = 'projects.csv',
): { name: string; text: string } {
  return { name, text: projectRows(projects).map(csvLine).join('') };
}
