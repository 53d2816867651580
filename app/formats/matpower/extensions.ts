// What a MATPOWER case may hold besides its buses, generators, branches and costs.
import type { Case, DcLineEnd } from '../../grid/case.ts';
import { InputError } from '../../base/errors.ts';
import {
  dcLineEnd,
  dcLineWarning,
  exceededDcRange,
  fixedUnit,
  leaveUnapplied,
  newBranch,
  noteCapabilityCurves,
  ratingOrNone,
  storageWarning,
  SWITCH_REACTANCE,
  switchWarning,
} from '../stored-case.ts';
import { DETAIL_TABLES } from './details.ts';
import type { CaseStruct, TableRow } from './struct.ts';

/** Fields that change MATPOWER's optimal power flow but not the network. */
const UNUSED_FIELDS = {
  A: 'user constraints',
  user_constraints: 'nonlinear user constraints',
  N: 'user costs',
  reserves: 'reserves',
  if: 'interface limits',
  softlims: 'soft limits',
  dclinecost: 'DC line costs',
  ne_branch: 'candidate branches',
};
/** Those of them that bear on whether a point is feasible. */
const LIMITING_FIELDS = ['A', 'reserves', 'if', 'softlims', 'user_constraints'];
/** What is read, what belongs to the fields above, and what a solve leaves behind. */
const KNOWN_TABLES = `bus gen branch gencost dcline storage switch areas branch_end_shunt bus_own_shunt
  l u H Cw fparm z0 zl zu x g dg df d2f`.split(/\s+/);
/** Of other tables, those whose names speak of limits or equipment, as PowerModels' extensions do. */
const PHYSICAL_TABLE = /limit|current|rating|load|shunt|oltc|pst|svc|statcom|facts|dc/i;
/** Equipment of extensions, without which the network would be another. */
const REFUSED_FIELDS = {
  busdc: 'a DC grid',
  dcbus: 'a DC grid',
  convdc: 'converters',
  bus3p: 'three-phase buses',
};

export function refuseUnmodelled(struct: CaseStruct): void {
  for (const [field, what] of Object.entries(REFUSED_FIELDS))
    if (struct.has(field))
      throw new InputError(`the case has ${what} (${field}), which GridMend does not model`, {
        file: struct.file,
      });
}

export function addDcLines(grid: Case, struct: CaseStruct): void {
  let running = 0;
  struct.table('dcline', 17).forEach(({ cells }, row) => {
    const [from, to, status, sent, , qFrom, qTo, vFrom, vTo, least, most] = cells;
    const [qminFrom, qmaxFrom, qminTo, qmaxTo, fixedLoss, lossRate] = cells.subarray(11);
    if (!(status > 0)) return;
    running++;
    const received = sent - fixedLoss - lossRate * sent;
    const end = (side: DcLineEnd['side']) => dcLineEnd({ line: String(row + 1), side, fixedLoss, lossRate });
    grid.generators.push(
      fixedUnit({
        ...end('from'),
        bus: from,
        pg: -sent,
        qg: qFrom,
        qmin: qminFrom,
        qmax: qmaxFrom,
        vg: vFrom,
      }),
      fixedUnit({ ...end('to'), bus: to, pg: received, qg: qTo, qmin: qminTo, qmax: qmaxTo, vg: vTo }),
    );
    if (sent < least || sent > most) leaveUnapplied(grid, exceededDcRange(row + 1));
  });
  if (running > 0) grid.warnings.push(dcLineWarning(running));
}

/** Two tables that PowerModels adds to the format. */
export function addStorageAndSwitches(grid: Case, struct: CaseStruct): void {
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

export function noteWhatIsUnused(grid: Case, struct: CaseStruct, units: TableRow[]): void {
  for (const [field, what] of Object.entries(UNUSED_FIELDS)) {
    if (struct.isLoose || !struct.has(field)) continue;
    const warning = `Not applied: ${what} (${field}).`;
    if (LIMITING_FIELDS.includes(field)) leaveUnapplied(grid, what, warning);
    else grid.warnings.push(warning);
  }
  const known = [...KNOWN_TABLES, ...DETAIL_TABLES, ...Object.keys(UNUSED_FIELDS)];
  for (const field of struct.tableFields().filter((name) => !known.includes(name))) {
    if (PHYSICAL_TABLE.test(field)) leaveUnapplied(grid, `the table ${field}`);
    else grid.warnings.push(`The table ${field} is not used.`);
  }
  noteCapabilityCurves(
    grid,
    units.map(({ cells }) => [...cells.subarray(10, 16)]),
  );
}
