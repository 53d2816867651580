import type { Case } from '../grid/case.ts';
import type { RestoredHour } from '../schedule/results.ts';
import { csvBytes, type OutputCell } from './tables/write-csv.ts';
import { solvedCaseBytes } from './write-solutions.ts';

/** A solved case for each feasible hour, then `hours.csv`, which lists every hour with its file and its verdict. */
export function* solvedCaseFiles(
  grid: Case,
  hours: Iterable<RestoredHour>,
  format: 'raw' | 'm',
): Generator<[name: string, bytes: Uint8Array]> {
  const index: OutputCell[][] = [['scenario', 'status', 'file', 'verdict']];
  const taken = new Set<string>();
  for (const { result, point } of hours) {
    const { scenario, status, verdict } = result;
    // MATLAB calls a case by its file's name, which must be an identifier.
    let stem = `hour_${scenario.replace(/\W+/g, '_').replace(/_$/, '')}`;
    while (taken.has(stem)) stem += '_again';
    taken.add(stem);
    const name = point && status === 'feasible' ? `${stem}.${format}` : '';
    if (point && name)
      yield [name, solvedCaseBytes(grid, point, name, { remark: `${scenario}: ${verdict}` })];
    index.push([scenario, status, name, verdict]);
  }
  yield ['hours.csv', csvBytes(index)];
}
