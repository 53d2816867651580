// Restored hours as a wide table, with a row for each. New columns go at the end, since scripts read the others.
import type { CasePoint } from '../../grid/case-point.ts';
import type { Case } from '../../grid/case.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import { LONGEST_NUMBER, putNumber } from '../tables/put-number.ts';
import { csvCell, csvLine, type OutputCell } from '../tables/write-csv.ts';
import { FINDING_KEYS, type FindingKey, FINDINGS, type Findings } from './hour-findings.ts';
import { PROJECTS_COLUMN } from './hour-projects.ts';
import { blocksOf, type MovedElements, movedElements } from './point-columns.ts';

export interface PointsCsv {
  header: string;
  /** A whole line. Without a point, its values are empty. */
  row(scenario: string, status: string, point?: CasePoint): string;
}

/**
 * Twelve decimals of a voltage keep the balance to 1e-6 p.u. across a reactance of 1e-6 p.u.
 * Powers have six, and settings keep every digit, so that one that stayed is read as the case's own.
 */
const DECIMALS: Record<string, number> = {
  vm: 12,
  va: 12,
  tap: Infinity,
  bs: Infinity,
  shift: Infinity,
  pmin: Infinity,
  pmax: Infinity,
};
const COMMA = ','.charCodeAt(0);

/** The operating points alone. */
export function pointsCsv(grid: Case, moved: MovedElements = {}): PointsCsv {
  const blocks = blocksOf(grid, moved);
  const names = blocks.flatMap((block) => block.names);
  const line = new NumberLine(names.length);
  const cells = (point: CasePoint): string => {
    for (const { quantity, rows, values } of blocks) line.add(values(point), rows, DECIMALS[quantity]);
    return line.take();
  };
  return {
    header: csvLine(['scenario', 'status', ...names]),
    row: (scenario, status, point) =>
      `${csvCell(scenario)},${csvCell(status)}${point ? cells(point) : ','.repeat(names.length)}\n`,
  };
}

/** A restored hour, or one that was read back from a table. */
interface WrittenHour extends Partial<Omit<RestoredHour, 'result'>> {
  result: Findings & { scenario: string; status: string };
}

/**
 * The points, then each generator's scheduled MW, what the run found, and the case's projects. Those are in every row,
 * so that any part of the table says which grid it is of. `hours` is read twice.
 */
export function* restoredHoursCsv(
  grid: Case,
  hours: Iterable<WrittenHour>,
  stepHours?: number,
): Generator<string> {
  const findingsOf = ({ result }: WrittenHour): Partial<Record<FindingKey, unknown>> => ({
    ...result,
    stepHours,
  });
  const present = new Set<FindingKey>();
  let isScheduled = true;
  function* points(): Generator<CasePoint | undefined> {
    for (const hour of hours) {
      const findings = findingsOf(hour);
      for (const key of FINDING_KEYS) if (findings[key] !== undefined) present.add(key);
      isScheduled &&= hour.scheduledMw !== undefined;
      yield hour.point;
    }
  }
  const csv = pointsCsv(grid, movedElements(grid, points()));
  const keys = FINDING_KEYS.filter((key) => present.has(key));
  const rows = isScheduled ? [...grid.generators.keys()] : [];
  const line = new NumberLine(rows.length);
  const headings = [...rows.map((row) => `scheduled_${row + 1}`), ...keys.map((key) => FINDINGS[key][0])];
  const projects = grid.projects ? [JSON.stringify(grid.projects)] : [];
  const rest = (cells: OutputCell[]): string => `${cells.map((cell) => `,${csvCell(cell)}`).join('')}\n`;
  yield `${csv.header.trimEnd()}${rest([...headings, ...projects.map(() => PROJECTS_COLUMN)])}`;
  for (const hour of hours) {
    const findings = findingsOf(hour);
    line.add(hour.scheduledMw ?? [], rows);
    const cells = keys.map((key) => findingCell(findings[key]));
    yield `${csv.row(hour.result.scenario, hour.result.status, hour.point).slice(0, -1)}${line.take()}${rest([...cells, ...projects])}`;
  }
}

function findingCell(value: unknown): string | number | null {
  const shortened = (key: string, item: unknown): unknown => {
    if (key === 'violations') return undefined;
    return typeof item === 'number' ? Number(item.toFixed(6)) : item;
  };
  if (Array.isArray(value)) return value.length > 0 ? JSON.stringify(value, shortened) : null;
  return value === undefined || value === null ? null : Number(Number(value).toFixed(6));
}

/** Cells of numbers, each after a comma. */
class NumberLine {
  private readonly bytes: Uint8Array;
  private readonly decoder = new TextDecoder();
  private end = 0;

  constructor(cells: number) {
    this.bytes = new Uint8Array((LONGEST_NUMBER + 1) * cells);
  }

  add(values: ArrayLike<number>, rows: readonly number[], decimals = 6): void {
    const { bytes } = this;
    let { end } = this;
    for (const row of rows) {
      bytes[end++] = COMMA;
      end = putNumber(bytes, end, values[row], decimals);
    }
    this.end = end;
  }

  take(): string {
    const text = this.decoder.decode(this.bytes.subarray(0, this.end));
    this.end = 0;
    return text;
  }
}
