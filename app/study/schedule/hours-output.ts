import { countOf } from '../../base/wording.ts';
import { solvedCaseFiles } from '../../formats/schedule-cases.ts';
import { restoredHoursCsv } from '../../formats/schedule/write-points.ts';
import type { Case } from '../../grid/case.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import type { Output } from '../study.ts';

/** Restored hours as a table, or as a folder of solved cases. `hours` is read twice. */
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
  return {
    files: solvedCaseFiles(grid, hours, format),
    index: 'hours.csv',
    said: `${countOf(feasible, 'solved case is', 'solved cases are')} in ${name}.${others}`,
  };
}
