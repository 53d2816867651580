import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import { fileStem } from '../bytes/text.ts';
import {
  angleLimits,
  BUS_TYPES,
  furtherRatings,
  named,
  ratingOrNone,
  type StoredCase,
  type StoredState,
} from '../stored-case.ts';
import { costFromRow } from './costs.ts';
import { impliedReactiveRatio, readDetails } from './details.ts';
import { unfoldEndShunts } from './end-shunts.ts';
import { addDcLines, addStorageAndSwitches, noteWhatIsUnused, refuseUnmodelled } from './extensions.ts';
import { evaluateScript } from './script.ts';
import { CaseStruct, type TableRow } from './struct.ts';

const [VM, VA, PG, QG] = [7, 8, 1, 2];

export const isMatpowerScript = (start: string): boolean =>
  /^[ \t]*(?:function\b[^\n]*=|(?:\w+\.)?(?:bus|gen|branch|baseMVA)[ \t]*=)/m.test(start);

export function readMatpowerScript(source: string, file: string): StoredCase {
  const { variables, output, functionName, warnings } = evaluateScript(source, file);
  const struct = new CaseStruct(variables, file, output);
  const stored = readMatpowerStruct(struct, 'MATPOWER');
  stored.grid.warnings.push(...warnings);
  // Every dataset calls its file case.m, which says nothing.
  if (stored.grid.name.toLowerCase() === 'case')
    stored.grid.name = struct.texts('case_name')[0] || functionName || 'case';
  return stored;
}

export function readMatpowerStruct(struct: CaseStruct, format: string): StoredCase {
  const { file } = struct;
  refuseUnmodelled(struct);
  const tables = {
    bus: struct.table('bus', 13, [VM, VA]),
    gen: struct.table('gen', 10, [PG, QG]),
    branch: struct.table('branch', 11),
  };
  const baseMva = struct.number('baseMVA');
  const missing = (['bus', 'gen', 'branch'] as const).find(
    (name) => tables[name].length === 0 && (name !== 'branch' || tables.bus.length > 1),
  );
  if (missing) throw new InputError(`the table "${missing}" is missing or empty`, { file });
  if (baseMva === undefined && !struct.isLoose) throw new InputError('baseMVA is missing', { file });

  // Loose variables carry no version; angle limits, or a generator's curve and ramps, show the second.
  const looksOld = struct.isLoose && tables.gen[0].cells.length < 21 && tables.branch[0]?.cells.length !== 13;
  const isVersion1 = (struct.number('version') ?? (looksOld ? 1 : 2)) === 1;
  const [busNames, unitNames, branchNames] = Object.entries(tables).map(([kind, rows]) =>
    struct.textRows(`${kind}_name`, rows.length),
  );
  const [credit] = struct.texts('credit');
  const folded: Case = {
    name: fileStem(file),
    baseMva: baseMva ?? 100,
    buses: tables.bus.map((row, index) => ({ ...readBus(row), ...named(busNames[index]?.[0]) })),
    generators: tables.gen.map((row, index) => ({ ...readGenerator(row), ...unitLabels(unitNames[index]) })),
    branches: tables.branch.map((row, index) => ({
      ...readBranch(row, isVersion1),
      ...named(branchNames[index]?.[0]),
    })),
    warnings: baseMva === undefined ? ['The file gives no baseMVA; 100 is assumed.'] : [],
    ...(credit ? { credit } : {}),
  };
  const grid = unfoldEndShunts(folded, struct);
  readDetails(grid, struct);
  addCosts(grid, struct);
  addDcLines(grid, struct);
  addStorageAndSwitches(grid, struct);
  noteWhatIsUnused(grid, struct, isVersion1 ? [] : tables.gen);

  const unsolved =
    struct.number('success') === 0 ? 'the file says that its solve failed (success is 0)' : undefined;
  const point = {
    vm: column(tables.bus, VM),
    va: column(tables.bus, VA),
    pg: column(tables.gen, PG),
    qg: column(tables.gen, QG),
  };
  const state = { ...point, ...readFlows(tables.branch, isVersion1) };
  return { format, grid, lines: linesOf(tables), state, unsolved };
}

function linesOf({ bus, gen, branch }: Record<'bus' | 'gen' | 'branch', TableRow[]>): StoredCase['lines'] {
  return new Map([
    ...bus.map(({ cells, line }) => [`bus ${cells[0]}`, line] as const),
    ...gen.map(({ line }, row) => [`generator ${row + 1}`, line] as const),
    ...branch.map(({ line }, row) => [`branch ${row + 1}`, line] as const),
  ]);
}

const column = (rows: TableRow[], at: number): number[] => rows.map(({ cells }) => cells[at] ?? NaN);

function readBus({ cells, refuse }: TableRow): Bus {
  const [id, code, pd, qd, gs, bs, area, vm, va, baseKv, zone, vmax, vmin] = cells;
  if (!Number.isSafeInteger(id)) refuse(`the bus number ${id} is not a whole number`);
  // PowerModels, whose own cases have it, takes type 0 as a load bus.
  const type = BUS_TYPES[(code || 1) - 1] ?? refuse(`the bus type is ${code}; it must be 1, 2, 3 or 4`);
  return { id, type, pd, qd, gs, bs, vm: vm || 1, va: va || 0, vmin, vmax, baseKv, area, zone };
}

function readGenerator({ cells }: TableRow): Generator {
  const [bus, pg, qg, qmax, qmin, vg, , status, pmax, pmin] = cells;
  const unit = { bus, inService: status > 0, pg: pg || 0, qg: qg || 0, pmin, pmax, qmin, qmax, vg };
  const reactiveRatio = impliedReactiveRatio(unit);
  return reactiveRatio === undefined ? unit : { ...unit, reactiveRatio };
}

/** A row of `gen_name`. RTS-GMLC puts the unit's type and fuel after its name. */
function unitLabels(row: string[] = []): Pick<Generator, 'name' | 'type' | 'fuel'> {
  const [type, fuel] = row.length === 3 ? row.slice(1).map((text) => text.trim()) : [];
  return { ...named(row[0]), ...(type ? { type } : {}), ...(fuel ? { fuel } : {}) };
}

function readBranch({ cells }: TableRow, isVersion1: boolean): Branch {
  const [from, to, r, x, charging, rating, ratingB, ratingC, tap, shift, status, low = 0, high = 0] = cells;
  const shunts = { gFrom: 0, bFrom: charging / 2, gTo: 0, bTo: charging / 2 };
  const limits = {
    rating: ratingOrNone(rating),
    ...furtherRatings(ratingB, ratingC),
    ...(isVersion1 ? angleLimits(0, 0) : angleLimits(low, high)),
  };
  return { from, to, inService: status > 0, r, x, ...shunts, tap: tap || 1, shift, ...limits };
}

/** Result columns that are all zero are only padding. */
function readFlows(rows: TableRow[], isVersion1: boolean): StoredState {
  const first = isVersion1 ? 11 : 13;
  const [pf, qf, pt, qt] = [0, 1, 2, 3].map((offset) => column(rows, first + offset));
  return pf.some(Boolean) && !pt.every(Number.isNaN) ? { pf, qf, pt, qt } : {};
}

/** With twice as many rows as generators, the second half prices reactive power. */
function addCosts({ generators, warnings }: Case, struct: CaseStruct): void {
  const rows = struct.table('gencost', 4);
  const count = generators.length;
  if (rows.length === 0) return;
  if (rows.length < count)
    rows[rows.length - 1].refuse(`there are ${rows.length} cost rows for ${count} generators`);
  const pricesReactive = rows.length === 2 * count;
  if (rows.length > count && !pricesReactive)
    warnings.push(`There are ${rows.length} cost rows for ${count} generators; the first ${count} are used.`);
  const costIn = ({ cells, refuse }: TableRow): Generator['cost'] => costFromRow(cells, refuse);
  generators.forEach((unit, row) => {
    unit.cost = costIn(rows[row]);
    if (pricesReactive) unit.reactiveCost = costIn(rows[count + row]);
  });
}
