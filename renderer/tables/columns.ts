import type { Column } from '../../app/report/columns.ts';
import type { ScenarioResult } from '../../app/run/restore/results.ts';
import type { Tone } from '../ui/tones.ts';

export interface GridColumn<Row> extends Column<Row> {
  tone?(row: Row): Tone;
  /** What the cell's text means. */
  explain?(row: Row): string;
}

export const STATUS_TONES: Record<ScenarioResult['status'], Tone> = {
  feasible: 'good',
  'not-feasible': 'warning',
  failed: 'bad',
};

export function withStatusTone<Row extends Pick<ScenarioResult, 'status'>>(
  columns: Column<Row>[],
): GridColumn<Row>[] {
  const tone = ({ status }: Row): Tone => STATUS_TONES[status];
  return columns.map((column) => (column.key === 'status' ? { ...column, tone } : column));
}
