import { mapped } from '../../base/iterables.ts';
import { countOf } from '../../base/wording.ts';
import { solvedCaseFiles } from '../../formats/schedule-cases.ts';
import { pointsCsv } from '../../formats/schedule/points.ts';
import type { Case } from '../../grid/case.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import { movedElements } from '../../schedule/summary.ts';
import type { Output } from '../study.ts';

/** Restored hours as a table, or as a folder of solved cases. `hours` is read twice. */
export function hoursOutput(
  grid: Case,
  hours: Iterable<RestoredHour>,
  { feasible, hours: total }: { feasible: number; hours: number },
  name: string,
  format: 'csv' | 'raw' | 'm' = 'csv',
): Output {
  if (format === 'csv') return { contents: lines(grid, hours), said: `The hours are in ${name}.` };
  const others = feasible < total ? ` Hours that are not feasible have none; hours.csv there says why.` : '';
  return {
    files: solvedCaseFiles(grid, hours, format),
    index: 'hours.csv',
    said: `${countOf(feasible, 'solved case is', 'solved cases are')} in ${name}.${others}`,
  };
}

function* lines(grid: Case, hours: Iterable<RestoredHour>): Generator<string> {
  const csv = pointsCsv(
    grid,
    movedElements(
      grid,
      mapped(hours, ({ point }) => point),
    ),
  );
  yield csv.header;
  for (const { result, point } of hours) yield csv.row(result.scenario, result.status, point);
}
