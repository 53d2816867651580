// Each generator's share of lost MW, from the R of a PSS/E .inl file or from a table.
import { InputError } from '../../base/errors.ts';
import { nameSome } from '../../base/wording.ts';
import { type Case, isCondenser } from '../../grid/case.ts';
import { unitName } from '../../grid/names.ts';
import { decodeText, fileExtension } from '../bytes/text.ts';
import { isZip } from '../bytes/unpack.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { RawRecord } from '../psse/records.ts';
import { readRecords } from '../tables/records.ts';
import type { InputFile } from '../tables/table.ts';
import { KEY_SPELLINGS } from '../tables/vocabulary.ts';

interface Entry {
  line: number;
  label: string;
  rows: number[];
  factor: number;
}

/** A record is `I, ID, H, PMAX, PMIN, R, D`. */
const INL = { bus: 0, id: 1, factor: 5 };
const INL_RECORD = /^\s*\d+[\s,]+('[^']*'|\w+)([\s,]+[-+.\deE]+){4}/;
/** A droop is about 0.05. */
const DROOP = { low: 0.01, high: 0.1 };

/** By row of the case. A generator that the file does not list has 0, and does not respond. */
export function readParticipation(file: InputFile, grid: Case, warn: (sentence: string) => void): number[] {
  const lookup = new ElementLookup(grid);
  const text = isZip(file.bytes) ? '' : decodeText(file.bytes, file.name);
  const isInl = fileExtension(file.name) === 'inl' || INL_RECORD.test(text);
  const entries = isInl ? inlEntries(text, file.name, lookup) : tableEntries(file, lookup, warn);
  const factors: (number | undefined)[] = grid.generators.map(() => undefined);
  for (const { line, label, rows, factor } of entries) {
    const refuse = (reason: string): never => {
      throw new InputError(reason, { file: file.name, line });
    };
    if (factor < 0) refuse(`the factor of ${label} is negative`);
    if (rows.length > 1) refuse(`${label} fits ${rows.length} generators of the case`);
    if (rows.length === 0) continue;
    if (factors[rows[0]] !== undefined) refuse(`${label} is listed twice`);
    factors[rows[0]] = factor;
  }
  if (!factors.some(Boolean))
    throw new InputError('no generator of the case has a factor above 0', { file: file.name });

  const unknown = entries.filter(({ rows }) => rows.length === 0).map(({ label }) => label);
  if (unknown.length > 0)
    warn(`${file.name}: the case has no ${nameSome('generator', 'generators', unknown)}.`);
  const unlisted = grid.generators.flatMap((unit, row) =>
    unit.inService && !unit.dcLine && !isCondenser(unit) && factors[row] === undefined
      ? unitName(grid, row)
      : [],
  );
  if (unlisted.length > 0)
    warn(`Without a factor in ${file.name}, these do not respond:${nameSome('', '', unlisted)}.`);
  if (isInl && entries.every(({ factor }) => factor === 0 || (factor >= DROOP.low && factor <= DROOP.high)))
    warn(
      `${file.name}: R is taken as a participation factor, although its values look like droops. For droops, give a table of Pmax / R.`,
    );
  return factors.map((factor) => factor ?? 0);
}

function inlEntries(text: string, file: string, lookup: ElementLookup): Entry[] {
  const entries: Entry[] = [];
  for (const [at, content] of text.split('\n').entries()) {
    const record = new RawRecord(content, at + 1, { file });
    if (record.endsSection || record.endsFile) break;
    if (record.length === 0 || content.trimStart().startsWith('@!')) continue;
    const [bus, id] = [record.number(INL.bus), record.text(INL.id) || '1'];
    entries.push({
      line: at + 1,
      label: `${id} at bus ${bus}`,
      rows: lookup.unitsAt(bus, id),
      factor: record.number(INL.factor),
    });
  }
  return entries;
}

function tableEntries(file: InputFile, lookup: ElementLookup, warn: (sentence: string) => void): Entry[] {
  const fields = {
    unit: `${KEY_SPELLINGS.unit} ${KEY_SPELLINGS.name}`,
    bus: `${KEY_SPELLINGS.bus} i`,
    id: KEY_SPELLINGS.id,
    factor: 'participation participationfactor factor share weight apf alpha r',
  };
  const needs: (keyof typeof fields)[][] = [
    ['unit', 'factor'],
    ['bus', 'factor'],
  ];
  const layout = {
    subject: 'participation factors',
    fields,
    needs,
    units: { factor: { '%': 1, mw: 1, pu: 1 } },
  };
  return readRecords(file, layout, warn).map((record) => {
    const [unit, bus, id] = [record.text('unit'), record.text('bus'), record.text('id')];
    // Beside a bus, a generator's column may hold its id there.
    const atBus = bus ? lookup.unitsAt(Number(bus), id || unit) : [];
    const named = lookup.units(unit).filter((row) => !bus || lookup.unitsAt(Number(bus)).includes(row));
    const label = bus ? `${id || unit} at bus ${bus}`.trim() : unit;
    return {
      line: record.line,
      label,
      rows: atBus.length > 0 ? atBus : named,
      factor: record.number('factor') ?? 0,
    };
  });
}
