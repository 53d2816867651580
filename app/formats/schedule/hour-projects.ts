// The projects that a table of restored hours was made with.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import type { Project } from '../../grid/project.ts';
import { readCsv } from '../tables/read-csv.ts';
import { cellText, placeIn } from '../tables/table.ts';

export const PROJECTS_COLUMN = 'projects';

/** The fields of a change are checked when it is laid over a case. */
const PROJECTS = z.array(
  z.object({
    name: z.string(),
    cost: z.number().optional(),
    changes: z.array(z.looseObject({ change: z.string() })),
  }),
);

/** Reads only the table's first row. */
export function projectsOfHours(chunks: Iterable<Uint8Array>, file: string): Project[] {
  const table = readCsv(chunks, file);
  const [header, first] = table.rows;
  const text = cellText(first?.cells[header.cells.findIndex((cell) => cellText(cell) === PROJECTS_COLUMN)]);
  try {
    return PROJECTS.parse(JSON.parse(text || '[]')) as Project[];
  } catch {
    throw new InputError(
      'this is not a list of projects as GridMend writes one',
      placeIn(table, first.line, PROJECTS_COLUMN),
    );
  }
}
