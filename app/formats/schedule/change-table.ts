// A MATPOWER change table of loads, in which each label is an hour.
import { InputError } from '../../base/errors.ts';
import { decodeChunks, fileExtension, quote } from '../bytes/text.ts';
import { splitLines } from '../tables/read-csv.ts';
import { inChunks } from '../tables/read-tables.ts';
import type { InputFile } from '../tables/table.ts';
import type { TableContext } from './context.ts';
import type { Moment } from './moments.ts';
import { CompactValues, type Series, type SeriesTable } from './series.ts';

/** From MATPOWER's idx_ct, and PD from idx_bus. */
const CODES: Record<string, number> = {
  ...{ CT_TBUS: 1, CT_TLOAD: 7, CT_TAREALOAD: 8, PD: 3 },
  ...{ CT_LOAD_ALL_PQ: 1, CT_LOAD_FIX_PQ: 2, CT_LOAD_ALL_P: 4, CT_LOAD_FIX_P: 5 },
  ...{ CT_REP: 1, CT_REL: 2, CT_ADD: 3 },
};
const SNIFFED_BYTES = 8192;

export function isChangeTable({ name, bytes }: InputFile): boolean {
  const start = new TextDecoder().decode(bytes.subarray(0, SNIFFED_BYTES));
  return fileExtension(name) === 'm' || /\bchgtab\s*=|\bCT_T(?:AREA)?LOAD\b/.test(start);
}

function* matrixRows({ name, bytes }: InputFile): Generator<{ line: number; cells: string[] }> {
  let isInside = false;
  for (const { number, text } of splitLines(decodeChunks(inChunks(bytes), name), name)) {
    let code = text.replace(/[%#].*/, '');
    if (!isInside) {
      const opening = /^\s*\w+\s*=\s*\[/.exec(code);
      if (!opening) continue;
      code = code.slice(opening[0].length);
    }
    isInside = !code.includes(']');
    for (const row of code.replace(/\].*|\.\.\..*/, '').split(';'))
      if (row.trim())
        yield {
          line: number,
          cells: row
            .trim()
            .split(/[\s,]+/)
            .filter(Boolean),
        };
  }
  if (isInside)
    throw new InputError('the change table is never closed; was the file cut short?', { file: name });
}

/** Each change becomes MW. What a label does not change keeps the case's load. */
export function readChangeTable(context: TableContext, file: InputFile): SeriesTable {
  const buses = context.grid.buses.filter(({ type }) => type !== 'isolated');
  const steps = new Map<number, number>();
  const moments: Moment[] = [];
  const targets = new Map<string, { series: Series; base: number }>();
  let changesOnlyMw = false;
  for (const { line, cells } of matrixRows(file)) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, context.place(line));
    };
    if (cells.length !== 7) refuse(`a row of a change table has 7 values, not ${cells.length}`);
    const [label, , table, row, column, change, amount] = cells.map((cell) => CODES[cell] ?? Number(cell));
    const isLoad =
      table === CODES.CT_TBUS ? column === CODES.PD : [7, 8].includes(table) && [1, 2, 4, 5].includes(column);
    if (!isLoad || ![1, 2, 3].includes(change) || (table === CODES.CT_TBUS && row === 0))
      refuse(`only changes of fixed load are read here, not ${quote(cells.slice(2, 6).join(' '))}`);
    if (![label, row, amount].every(Number.isFinite))
      refuse('the label, row and value must be plain numbers');
    changesOnlyMw ||= column > 2;
    const isArea = table === CODES.CT_TAREALOAD;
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
