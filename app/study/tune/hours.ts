// Restored hours as tuning reads them.
import { InputError } from '../../base/errors.ts';
import { countOf, listOf } from '../../base/wording.ts';
import { scenarioAt } from '../../grid/case-point.ts';
import { unitName } from '../../grid/names.ts';
import type { Network } from '../../grid/network.ts';
import { solutionLength } from '../../grid/solution.ts';
import { FEWEST_EXAMPLES } from '../../learn/settings.ts';
import type { StudiedHour } from '../../tune/corrections.ts';
import type { HoursInput } from '../options/option.ts';

/** 320 MB. Of a longer study, whole days are taken at even intervals. */
const MOST_VALUES = 4e7;
const DAY = 24;

export function studiedHours(
  structure: Network,
  from: HoursInput,
): { hours: (StudiedHour & { id: string })[]; warnings: string[] } {
  const { ids, read } = from.open(structure.case);
  const stride = Math.ceil((ids.length * solutionLength(structure)) / MOST_VALUES);
  const positions = [...ids.keys()].filter((position) => Math.floor(position / DAY) % stride === 0);
  const names = Array.from(structure.generators.row, (row) => unitName(structure.case, row));
  const hours: (StudiedHour & { id: string })[] = [];
  let tellsStarts = true;
  for (const { scenario: id, status, point, found } of read(positions)) {
    if (status !== 'feasible' || !point) continue;
    tellsStarts &&= found?.started !== undefined;
    const { changes, loads, solution } = scenarioAt(structure, point);
    const started = [...names.keys()].filter(
      (unit) => found?.started?.includes(names[unit]) && !changes.idleUnits?.includes(unit),
    );
    hours.push({ id, loads, changes, truth: solution, started });
  }
  if (hours.length <= FEWEST_EXAMPLES)
    throw new InputError(
      `tuning needs more than ${FEWEST_EXAMPLES} feasible hours, and there ${hours.length === 1 ? 'is' : 'are'} ${hours.length}; restore more hours, or allow starts`,
      { file: from.name },
    );
  const lapses = positions.length - hours.length;
  const warnings = [
    structure.case.projects !== undefined &&
      `The case is tuned with the projects that these hours were restored with: ${listOf(structure.case.projects.map(({ name }) => name))}.`,
    stride > 1 && `To keep within memory, only one day in ${stride} was read.`,
    lapses > 0 &&
      `${countOf(lapses, 'hour is', 'hours are')} not feasible, and taught nothing. Restore them with --allow start to learn which generators they need.`,
    !tellsStarts &&
      'These hours were written by an earlier release, which kept neither the starts nor what wind and sun could give. Restore them again for must-run rules and a sound score.',
  ];
  return { hours, warnings: warnings.filter((warning) => warning !== false) };
}
