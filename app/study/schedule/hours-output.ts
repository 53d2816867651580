import { countOf } from '../../base/wording.ts';
import { exportWarnings, solvedCaseFiles } from '../../formats/schedule-cases.ts';
import { restoredHoursCsv } from '../../formats/schedule/write-points.ts';
import type { Case } from '../../grid/case.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { Output } from '../study.ts';

/** Restored hours as a table, or as a folder of solved cases. `hours` is read more than once. */
export function hoursOutput(
  grid: Case,
  hours: Iterable<RestoredHour>,
  { feasible, hours: total, stepHours = 1 }: { feasible: number; hours: number; stepHours?: number },
  name: string,
  format: 'csv' | 'raw' | 'm' = 'csv',
): Output {
  if (format === 'csv')
    return { contents: restoredHoursCsv(grid, hours, stepHours), said: `The hours are in ${name}.` };
  const others = feasible < total ? ` Hours that are not feasible have none; hours.csv there says why.` : '';
  let changed = 0;
  if (grid.generators.some(({ regulates }) => regulates))
    for (const hour of hours) changed += exportWarnings(grid, hour).length;
  const caution =
    changed > 0
      ? ` In ${changed} of them some generators hold their own bus in place of a remote one, so screen those again; hours.csv names them.`
      : '';
  return {
    files: solvedCaseFiles(grid, hours, format),
    index: 'hours.csv',
    said: `${countOf(feasible, 'solved case is', 'solved cases are')} in ${name}.${others}${caution}`,
  };
}
