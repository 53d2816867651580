import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { InputError } from '../../grid/errors.ts';
import { nameSome } from '../../grid/wording.ts';
import { fileStem } from '../bytes/text.ts';
import {
  angleLimits,
  BUS_TYPES,
  dcLineEndName,
  dcLineWarning,
  fixedUnit,
  named,
  newBranch,
  ratingOrNone,
  type StoredCase,
  type StoredState,
  SWITCH_REACTANCE,
  storageWarning,
  switchWarning,
} from '../stored-case.ts';
import { costFromRow } from './costs.ts';
import { unfoldEndShunts } from './end-shunts.ts';
import { evaluateScript } from './script.ts';
import { CaseStruct, type TableRow } from './struct.ts';

const [VM, VA, PG, QG] = [7, 8, 1, 2];
/** Fields that change MATPOWER's optimal power flow but not the network. */
const UNUSED_FIELDS = {
  A: 'user constraints',
  N: 'user costs',
  reserves: 'reserves',
  if: 'interface limits',
  softlims: 'soft limits',
  dclinecost: 'DC line costs',
  ne_branch: 'candidate branches',
};
/** Equipment of extensions, without which the network would be another. */
const REFUSED_FIELDS = {
  busdc: 'a DC grid',
  dcbus: 'a DC grid',
  convdc: 'converters',
  bus3p: 'three-phase buses',
};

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

  const isVersion1 =
    (struct.number('version') ?? (struct.isLoose && tables.gen[0].cells.length < 21 ? 1 : 2)) === 1;
  const names = (kind: string, count: number): string[] => {
    const texts = struct.texts(`${kind}_name`);
    return texts.length === count ? texts : [];
  };
  const [busNames, unitNames, branchNames] = Object.entries(tables).map(([kind, rows]) =>
    names(kind, rows.length),
  );
  const [credit] = struct.texts('credit');
  const grid: Case = {
    name: fileStem(file),
    baseMva: baseMva ?? 100,
    buses: tables.bus.map((row, index) => ({ ...readBus(row), ...named(busNames[index]) })),
    generators: tables.gen.map((row, index) => ({ ...readGenerator(row), ...named(unitNames[index]) })),
    branches: tables.branch.map((row, index) => ({
      ...readBranch(row, isVersion1),
      ...named(branchNames[index]),
    })),
    warnings: baseMva === undefined ? ['The file gives no baseMVA; 100 is assumed.'] : [],
    ...(credit ? { credit } : {}),
  };
  addCosts(grid, struct);
  addDcLines(grid, struct);
  addStorageAndSwitches(grid, struct);
  noteWhatIsUnused(grid, struct, isVersion1 ? [] : tables.gen);

  const lines = new Map<string, number>();
  const noteLines = (rows: TableRow[], name: (index: number) => string): void =>
    rows.forEach(({ line }, index) => line && lines.set(name(index), line));
  noteLines(tables.bus, (index) => `bus ${grid.buses[index].id}`);
  noteLines(tables.gen, (index) => `generator ${index + 1}`);
  noteLines(tables.branch, (index) => `branch ${index + 1}`);
  const unsolved =
    struct.number('success') === 0 ? 'the file says that its solve failed (success is 0)' : undefined;
  const point = {
    vm: column(tables.bus, VM),
    va: column(tables.bus, VA),
    pg: column(tables.gen, PG),
    qg: column(tables.gen, QG),
  };
  const state = { ...point, ...readFlows(tables.branch, isVersion1) };
  return { format, grid: unfoldEndShunts(grid, struct), lines, state, unsolved };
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
  return { bus, inService: status > 0, pg: pg || 0, qg: qg || 0, pmin, pmax, qmin, qmax, vg };
}

function readBranch({ cells }: TableRow, isVersion1: boolean): Branch {
  const [from, to, r, x, charging, rating, , , tap, shift, status, low = 0, high = 0] = cells;
  const shunts = { gFrom: 0, bFrom: charging / 2, gTo: 0, bTo: charging / 2 };
  const limits = {
    rating: ratingOrNone(rating),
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

function addDcLines(grid: Case, struct: CaseStruct): void {
  let running = 0;
  struct.table('dcline', 17).forEach(({ cells }, row) => {
    const [
      from,
      to,
      status,
      sent,
      ,
      qFrom,
      qTo,
      vFrom,
      vTo,
      ,
      ,
      qminFrom,
      qmaxFrom,
      qminTo,
      qmaxTo,
      fixedLoss,
      lossRate,
    ] = cells;
    if (!(status > 0)) return;
    running++;
    const received = sent - fixedLoss - lossRate * sent;
    grid.generators.push(
      fixedUnit({
        bus: from,
        name: dcLineEndName(row + 1, 'from'),
        pg: -sent,
        qg: qFrom,
        qmin: qminFrom,
        qmax: qmaxFrom,
        vg: vFrom,
      }),
      fixedUnit({
        bus: to,
        name: dcLineEndName(row + 1, 'to'),
        pg: received,
        qg: qTo,
        qmin: qminTo,
        qmax: qmaxTo,
        vg: vTo,
      }),
    );
  });
  if (running > 0) grid.warnings.push(dcLineWarning(running));
}

/** Two tables that PowerModels adds to the format. */
function addStorageAndSwitches(grid: Case, struct: CaseStruct): void {
  const buses = new Map(grid.buses.map((bus) => [bus.id, bus]));
  const stores = struct.table('storage', 17).filter(({ cells }) => cells[16] > 0);
  for (const { cells, refuse } of stores) {
    const bus = buses.get(cells[0]) ?? refuse(`bus ${cells[0]} is not in the case`);
    bus.pd += cells[1];
    bus.qd += cells[2];
  }
  if (stores.length > 0) grid.warnings.push(storageWarning(stores.length));
  const switches = struct.table('switch', 7);
  for (const { cells } of switches) {
    const [from, to, , , state, rating, status] = cells;
    grid.branches.push(
      newBranch({
        from,
        to,
        x: SWITCH_REACTANCE,
        rating: ratingOrNone(rating),
        inService: state > 0 && status > 0,
      }),
    );
  }
  if (switches.length > 0) grid.warnings.push(switchWarning(switches.length));
}

function noteWhatIsUnused(grid: Case, struct: CaseStruct, units: TableRow[]): void {
  for (const [field, what] of Object.entries(REFUSED_FIELDS))
    if (struct.has(field))
      throw new InputError(`the case has ${what} (${field}), which GridMend does not model`, {
        file: struct.file,
      });
  const unused = Object.entries(UNUSED_FIELDS).filter(([field]) => !struct.isLoose && struct.has(field));
  if (unused.length > 0)
    grid.warnings.push(`Not applied: ${unused.map(([field, what]) => `${what} (${field})`).join(', ')}.`);
  const curved = units.flatMap(({ cells }, row) => {
    const [low, high, qminLow, qmaxLow, qminHigh, qmaxHigh] = cells.subarray(10);
    return cells.length >= 16 && low !== high && (qminLow !== qminHigh || qmaxLow !== qmaxHigh)
      ? [row + 1]
      : [];
  });
  if (curved.length > 0)
    grid.warnings.push(
      `Only the P and Q limits apply, not the capability curve, at ${nameSome('generator', 'generators', curved)}.`,
    );
}
