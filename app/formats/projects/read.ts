// Reads project files, and the schedule of a case that has projects.
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import type { Project } from '../../grid/project.ts';
import { scheduleWithProjects } from '../../planning/project-hours.ts';
import { withProjects } from '../../planning/with-projects.ts';
import type { Schedule } from '../../schedule/schedule.ts';
import { decodeText } from '../bytes/text.ts';
import { isZip, startsWith, unpack } from '../bytes/unpack.ts';
import { isRaw } from '../psse/sections.ts';
import type { ScheduleFiles, ScheduleReading } from '../schedule/reading.ts';
import type { InputFile } from '../tables/table.ts';
import { isChangeFile, readChangeFile } from './raw-changes.ts';
import { type ProjectNotes, readProjectTable } from './table.ts';

export interface ProjectList {
  projects: Project[];
  /** As the candidates' tables state it: `$M`. */
  costUnit?: string;
  warnings: string[];
}

/**
 * From CSV, xlsx or RAW change files. The projects must fit the case together, unless they are `candidates`: then each
 * must fit it alone, and have a cost.
 */
export function readProjects(
  grid: Case,
  files: readonly InputFile[],
  { candidates = false } = {},
): ProjectList {
  const notes: ProjectNotes = { places: new Map(), costUnits: new Map(), warnings: [] };
  const placeOf = notes.places.get.bind(notes.places);
  const projects: Project[] = [];
  for (const file of files) {
    const known = candidates ? grid : withProjects(grid, projects, placeOf);
    projects.push(...readFile(known, file, notes));
  }
  if (!candidates) withProjects(grid, projects, placeOf);
  for (const project of candidates ? projects : []) {
    const place = placeOf(project.changes[0]);
    withProjects(grid, [project], placeOf);
    if (project.cost === undefined)
      throw new InputError(`the candidate "${project.name}" has no cost`, place);
    if (projects.find(({ name }) => name === project.name) !== project)
      throw new InputError('another candidate has the same name', place);
  }
  if (!candidates) return { projects, warnings: notes.warnings };
  const [first, second] = notes.costUnits;
  if (second)
    throw new InputError(
      `this cost is in ${second[0]}, and others are in ${first[0]}; give all in one unit`,
      second[1],
    );
  return { projects, costUnit: first?.[0], warnings: notes.warnings };
}

function readFile(grid: Case, { name, bytes: packed }: InputFile, notes: ProjectNotes): Project[] {
  const bytes = unpack(packed, name);
  const text = isZip(bytes) || startsWith(bytes, '\xd0\xcf\x11\xe0') ? '' : decodeText(bytes, name);
  if (isChangeFile(text)) return [readChangeFile(grid, text, name, notes)];
  if (isRaw(text))
    throw new InputError('this is a whole case (IC = 0); a project is a change file (IC = 1)', {
      file: name,
    });
  return readProjectTable(grid, { name, bytes }, notes);
}

/** The case with the projects of these files, and their warnings among its own. */
export function withProjectFiles(grid: Case, files: readonly InputFile[] = []): Case {
  if (files.length === 0) return grid;
  const { projects, warnings } = readProjects(grid, files);
  return withProjects({ ...grid, warnings: [...grid.warnings, ...warnings] }, projects);
}

/**
 * The schedule for `grid`, which is `base` with projects. The tables are those of `base`, so that a project changes
 * neither what their names mean nor how their loads are spread. Only a dispatch that needs them sees the new generators.
 */
export async function readProjectSchedule(
  base: Case,
  grid: Case,
  files: Partial<ScheduleFiles>,
  reading?: ScheduleReading,
): Promise<Schedule> {
  // A check with projects starts sooner without the readers of schedules.
  const { readSchedule } = await import('../schedule/read.ts');
  const readOn = async (read: Case): Promise<Schedule> =>
    scheduleWithProjects(await readSchedule(read, files, reading), read, grid);
  try {
    return await readOn(base);
  } catch (error) {
    if (!(error instanceof InputError) || grid.generators.length === base.generators.length) throw error;
    const newBuses = grid.buses.slice(base.buses.length).map((bus) => ({ ...bus, pd: 0, qd: 0 }));
    return readOn({ ...base, buses: [...base.buses, ...newBuses], generators: grid.generators });
  }
}
