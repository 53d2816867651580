import { InputError } from '../base/errors.ts';
import { NO_RANGES } from '../formats/schedule/hour-findings.ts';
import { projectsOfHours } from '../formats/schedule/hour-projects.ts';
import { readPoints } from '../formats/schedule/points.ts';
import type { HoursInput } from './options/option.ts';

/** The table is never held: it is read once for its hours' ids, and then an hour at a time. */
export function hoursInTable(name: string, chunks: () => Iterable<Uint8Array>): HoursInput {
  return {
    name,
    projects: () => projectsOfHours(chunks(), name),
    open(grid) {
      const ids: string[] = [];
      const noteId = (id: string): boolean => ids.push(id) === 1;
      const warnings: string[] = [];
      const [first] = Array.from(readPoints(grid, chunks(), name, noteId, (text) => warnings.push(text)));
      if (!first.found) warnings.push(`${name}: ${NO_RANGES}`);
      return {
        ids,
        warnings,
        *read(positions = [...ids.keys()]) {
          const wanted = new Set(positions);
          if (wanted.size === 0) return;
          for (const hour of readPoints(
            grid,
            chunks(),
            name,
            (id, at) => id === ids[at] && wanted.delete(at),
          )) {
            yield hour;
            if (wanted.size === 0) return;
          }
          throw new InputError('was changed by another program while in use', { file: name });
        },
      };
    },
  };
}
