import { caseAt } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { lostRegulationWarnings } from '../grid/solved-regulation.ts';
import type { RestoredHour } from '../schedule/results.ts';
import { csvBytes, type OutputCell } from './tables/write-csv.ts';
import { solvedCaseBytes } from './write-solutions.ts';

/** Gives each hour a file name of its own. MATLAB calls a case by that name, which must be an identifier. */
export function hourNamer(): (scenario: string) => string {
  const taken = new Set<string>();
  return (scenario) => {
    let stem = `hour_${scenario.replace(/\W+/g, '_').replace(/_$/, '')}`;
    while (taken.has(stem)) stem += '_again';
    taken.add(stem);
    return stem;
  };
}

/** Of an hour that was screened: why its written case may end a contingency differently. */
export const exportWarnings = (grid: Case, { result, point }: RestoredHour): string[] =>
  point && result.status === 'feasible' && 'secure' in result
    ? lostRegulationWarnings(grid, caseAt(grid, point))
    : [];

/** A solved case for each feasible hour, then `hours.csv`, which lists every hour with its file and its verdict. */
export function* solvedCaseFiles(
  grid: Case,
  hours: Iterable<RestoredHour>,
  format: 'raw' | 'm',
): Generator<[name: string, bytes: Uint8Array]> {
  const index: OutputCell[][] = [['scenario', 'status', 'file', 'verdict']];
  const nameOf = hourNamer();
  for (const hour of hours) {
    const { result, point } = hour;
    const { scenario, status } = result;
    const verdict = [result.verdict, ...exportWarnings(grid, hour)].join(' ');
    const stem = nameOf(scenario);
    const name = point && status === 'feasible' ? `${stem}.${format}` : '';
    if (point && name)
      yield [name, solvedCaseBytes(grid, point, name, { remark: `${scenario}: ${verdict}` })];
    index.push([scenario, status, name, verdict]);
  }
  yield ['hours.csv', csvBytes(index)];
}
