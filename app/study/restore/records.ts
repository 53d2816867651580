// What a restoration keeps of each scenario, and the file and the JSON that are made from it.
import { fileExtension } from '../../formats/bytes/text.ts';
import { type SolutionRow, solutionsCsv, writeSolutions } from '../../formats/write-solutions.ts';
import type { Scenario } from '../../grid/dataset.ts';
import type { Network } from '../../grid/network.ts';
import { resultLine } from '../../report/restoration-tables.ts';
import type { ScenarioResult } from '../../run/restore/results.ts';
import type { Contents } from '../study.ts';

export interface Recorded extends Partial<Pick<Scenario, 'loads' | 'changes'>> {
  result: ScenarioResult;
  /** Only for a report, which shows the values before and the true ones. */
  scenario?: Scenario;
}

/** A CSV is written a row at a time; the other formats are built whole. */
export async function restoredPoints(
  network: Network,
  records: Iterable<Recorded>,
  prices: boolean | undefined,
  out: string,
): Promise<Contents> {
  const rowOf = ({ result, loads, changes }: Recorded): SolutionRow => ({
    scenario: result.scenario,
    status: result.status,
    ...(result.status !== 'failed' && { solution: result.solution, prices: result.prices }),
    loads,
    changes,
  });
  if (!['', 'csv'].includes(fileExtension(out)))
    return writeSolutions(network, Array.from(records, rowOf), out);
  let isAscii = true;
  function* everyChange(): Generator<Scenario['changes']> {
    for (const { result, changes } of records) {
      isAscii &&= !/\P{ASCII}/u.test(result.scenario);
      yield changes;
    }
  }
  const csv = solutionsCsv(network, { changes: everyChange(), prices });
  function* lines(): Generator<string> {
    // Without a byte-order mark, Excel misreads all but ASCII.
    yield (isAscii ? '' : '\ufeff') + csv.header;
    for (const record of records) yield csv.row(rowOf(record));
  }
  return lines();
}

export function* resultsJson(records: Iterable<Recorded>): Generator<object> {
  for (const { result } of records) {
    const restored = result.status === 'failed' ? undefined : result;
    yield {
      ...resultLine(result),
      feasible: result.status === 'feasible',
      violations: restored?.assessment.violations ?? [],
      certifiedGap: restored?.certifiedGap ?? null,
      iterations: result.iterations,
      notes: result.notes,
      caveats: restored?.caveats ?? [],
      unservedMw: restored ? (restored.assessment.unservedMw ?? 0) : null,
      optimum: restored?.optimum ?? null,
      largeMove: restored?.moves?.isLarge ?? false,
      largestMoves: restored?.moves?.largestMoves ?? [],
      largestFlowMoves: restored?.moves?.largestFlowMoves ?? [],
    };
  }
}
