// A MATPOWER change table of loads, in which each label is an hour.
import { InputError } from '../../base/errors.ts';
import { decodeText, fileExtension } from '../bytes/text.ts';
import { ADD, CHANGED_TABLES, MULTIPLY, readChanges, REPLACE } from '../matpower/change-table.ts';
import type { InputFile } from '../tables/table.ts';
import type { TableContext } from './context.ts';
import type { Moment } from './moments.ts';
import { CompactValues, type Series, type SeriesTable } from './series.ts';

/** The column PD of a bus, and the codes of idx_ct for all loads or the fixed ones, with their MVAr or without. */
const LOAD_COLUMNS: Record<string, number[] | undefined> = { bus: [3], load: [1, 2, 4, 5] };
const SNIFFED_BYTES = 8192;

export function isChangeTable({ name, bytes }: InputFile): boolean {
  const start = new TextDecoder().decode(bytes.subarray(0, SNIFFED_BYTES));
  return fileExtension(name) === 'm' || /\bchgtab\s*=|\bCT_T(?:AREA)?LOAD\b/.test(start);
}

/** Each change becomes MW. What a label does not change keeps the case's load. */
export function readChangeTable(context: TableContext, file: InputFile): SeriesTable {
  const buses = context.grid.buses.filter(({ type }) => type !== 'isolated');
  const steps = new Map<number, number>();
  const moments: Moment[] = [];
  const targets = new Map<string, { series: Series; base: number }>();
  let changesOnlyMw = false;
  const { changes, warnings } = readChanges(decodeText(file.bytes, file.name), file.name);
  for (const warning of warnings) context.warnings.push(`${file.name}: ${warning}`);
  for (const { label, table: number, which: row, column, kind: change, value: amount, line = 1 } of changes) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, context.place(line));
    };
    const [table, isArea] = CHANGED_TABLES[number - 1] ?? [];
    const isLoad = LOAD_COLUMNS[table]?.includes(column) && !(table === 'bus' && (isArea || row === 0));
    if (!isLoad || ![REPLACE, MULTIPLY, ADD].includes(change))
      refuse(`only changes of fixed load are read here, not of column ${column} in table ${number}`);
    if (![label, row, amount].every(Number.isFinite))
      refuse('the label, row and value must be plain numbers');
    changesOnlyMw ||= column > 2;
    const bus =
      isArea || row === 0
        ? undefined
        : (context.grid.buses[row - 1] ?? refuse(`the case has no bus in row ${row}`));
    const text = bus ? `Bus ${bus.id}` : isArea ? `Area ${row}` : 'Total';
    let target = targets.get(text);
    if (!target) {
      const members = bus ? [bus] : buses.filter(({ area }) => !isArea || area === row);
      const series: Series = {
        element: { text },
        quantity: 'value',
        measure: { scale: 1, basis: 'power' },
        values: new CompactValues(),
        line,
      };
      targets.set(text, (target = { series, base: members.reduce((sum, { pd }) => sum + pd, 0) }));
    }
    const step = steps.get(label) ?? moments.push({ hour: label, line }) - 1;
    steps.set(label, step);
    const before = target.series.values.at(step) ?? target.base;
    target.series.values.set(step, [amount, before * amount, before + amount][change - 1]);
  }
  if (moments.length === 0) throw new InputError('no change table was found in it', context.place());
  if (targets.has('Total') && targets.size > 1)
    throw new InputError(
      'it changes both the whole load and parts of it; give one or the other',
      context.place(),
    );
  for (const { series, base } of targets.values())
    for (const step of moments.keys())
      if (series.values.at(step) === undefined) series.values.set(step, base);
  if (changesOnlyMw)
    context.warn('MVAr follow the MW at constant power factor, where MATPOWER would leave them as they are');
  context.report.layout = 'change table';
  return { series: [...targets.values()].map(({ series }) => series), moments };
}
