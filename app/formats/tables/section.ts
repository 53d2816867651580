// What the readers of wide tables and of element tables share. A section is a header and the rows below it.
import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import type { ElementKind } from '../../grid/solution.ts';
import { quote } from '../bytes/text.ts';
import { ElementLookup } from '../../grid/element-lookup.ts';
import { isPriceHeading } from '../solutions/columns.ts';
import { Draft, type Field, FIELDS, POWER_FIELDS, type Reading, type Unit } from '../solutions/draft.ts';
import { type ElementIndex, elementIndex } from '../solutions/element-index.ts';
import type { Heading } from './headings.ts';
import { cellNumber } from './numbers.ts';
import { detached, isBlank, placeIn, type Row, type Table } from './table.ts';

export interface Section {
  /** Takes the units of a second header row. */
  columns: ValueColumn[];
  add(row: Row): void;
  /** Whether a row with a single text in it belongs to the table, rather than being a note. */
  claims?(row: Row): boolean;
  close?(): void;
}

export interface ValueColumn {
  position: number;
  field: Field;
  heading: Heading;
}

export const isField = (meaning: string | undefined): meaning is Field => FIELDS.includes(meaning as Field);

/** Spreadsheets turn 007 into 7 and data frames 7 into 7.0, so scenarios are matched by this. */
export function scenarioKey(id: string): string {
  return /^0*(\d{1,30})(?:[.,]0+)?$/.exec(id)?.[1] ?? id;
}

/** Gathers the tables of one file into its scenarios. */
export class Collector {
  readonly network: Network;
  readonly index: ElementIndex;
  readonly reading: Reading;
  /** The user says that the file holds loads, so its `p` and `q` are loads. */
  readonly holdsLoads: boolean;
  private readonly drafts = new Map<string | undefined, Draft>();
  private builtLookup?: ElementLookup;

  constructor(network: Network, reading: Reading, holdsLoads: boolean) {
    this.network = network;
    this.index = elementIndex(network);
    this.reading = reading;
    this.holdsLoads = holdsLoads;
  }

  get lookup(): ElementLookup {
    return (this.builtLookup ??= new ElementLookup(this.network.case));
  }

  /** The ids of the elements that a text names, as `index` has them. */
  named(kind: ElementKind, text: string): { id: number; reversed?: boolean }[] {
    const { lookup, network } = this;
    if (kind === 'bus') return lookup.buses(text).map((row) => ({ id: network.case.buses[row].id }));
    if (kind === 'generator') return lookup.units(text).map((row) => ({ id: row + 1 }));
    return lookup.branches(text).map(({ row, reversed }) => ({ id: row + 1, reversed }));
  }

  /** Tells the user of a column that means nothing to us. */
  ignore(heading: string): void {
    if (heading && !isPriceHeading(heading)) this.reading.ignored.push(heading);
  }

  draft(id: string | undefined): Draft {
    const key = id && scenarioKey(id);
    let draft = this.drafts.get(key);
    if (!draft) {
      draft = new Draft(this.network, detached(id));
      this.drafts.set(draft.id && scenarioKey(draft.id), draft);
      this.reading.drafts.push(draft);
    }
    return draft;
  }

  /** A unit holds for a quantity throughout the file. */
  stateUnit(table: Table, line: number, { field, heading }: ValueColumn, unit: Unit | undefined): void {
    if (unit === undefined) return;
    const refuse = (reason: string): never => {
      throw new InputError(reason, placeIn(table, line, heading.text));
    };
    if (!unitsOf(field).includes(unit)) refuse(`${field} cannot be given in ${unit}`);
    const earlier = (this.reading.units[field] ??= unit);
    if (earlier !== unit) refuse(`${field} is given both in ${earlier} and in ${unit}; use one unit`);
  }
}

function unitsOf(field: Field): Unit[] {
  if (field === 'va') return ['deg', 'rad'];
  if (field === 'vm') return ['p.u.', 'kV', '%'];
  return POWER_FIELDS.includes(field) ? ['p.u.', 'MW', 'kW'] : ['p.u.'];
}

/** NaN for an absent value. */
export function numberAt(table: Table, { line, cells }: Row, position: number, heading: string): number {
  const cell = cells[position] ?? '';
  const value = cellNumber(cell, table.decimalMark);
  if (typeof value === 'string')
    throw new InputError(`${quote(String(cell))} ${value}`, placeIn(table, line, heading));
  return value;
}

/**
 * A cell too many or too few shifts all that follow. Some programs do leave out the empty cells that end a row,
 * so a row may stop where only whole quantities are missing.
 */
export function checkWidth(table: Table, { line, cells }: Row, width: number, columns: ValueColumn[]): void {
  if (cells.length === width || table.sheet !== undefined) return;
  const begun = new Set(
    columns.filter((column) => column.position < cells.length).map((column) => column.field),
  );
  const isCut = columns.some((column) => column.position >= cells.length && begun.has(column.field));
  if (isCut || !cells.slice(width).every(isBlank))
    throw new InputError(
      `this row has ${cells.length} cells, but the header has ${width}`,
      placeIn(table, line),
    );
}
