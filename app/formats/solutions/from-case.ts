// A solved case as a solution for another copy of its network.
import { nameBuses } from '../../base/wording.ts';
import { branchAdmittance } from '../../grid/branch-model.ts';
import type { Case } from '../../grid/case.ts';
import type { Network } from '../../grid/network.ts';
import { SOLUTION_QUANTITIES } from '../../grid/solution.ts';
import { foldEndShunts } from '../matpower/end-shunts.ts';
import type { StoredCase, StoredState } from '../stored-case.ts';
import { LOAD_QUANTITIES } from '../tables/wide.ts';
import { Draft, elementOf, newReading, type Reading, statedUnits } from './draft.ts';
import { anotherCase, busPair, ELEMENT_KINDS, PLURAL } from './element-index.ts';

/** Generous enough for a file that was saved with few digits. */
const IMPEDANCE_TOLERANCE = 0.01;
/** MVAr. */
const SHUNT_TOLERANCE = 0.01;

/** The first way in which `other` is not the network's case, if there is one. */
export function caseMismatch({ case: grid, busIndex }: Network, other: Case): string | undefined {
  for (const kind of ELEMENT_KINDS) {
    const table = PLURAL[kind];
    if (other[table].length !== grid[table].length)
      return `it has ${other[table].length} ${table}, and the case has ${grid[table].length}`;
  }
  const ids = new Set(other.buses.map((bus) => bus.id));
  const missing = grid.buses.find((bus) => !ids.has(bus.id));
  if (missing) return `it has no bus ${missing.id}`;
  const service = (element: { inService: boolean }): string =>
    element.inService ? 'in service' : 'out of service';
  for (const [row, unit] of grid.generators.entries()) {
    const { bus, inService } = other.generators[row];
    if (bus !== unit.bus)
      return `its generator ${row + 1} is at bus ${bus}, and the case's at bus ${unit.bus}`;
    if (inService !== unit.inService && busIndex.has(bus))
      return `its generator ${row + 1} is ${service({ inService })}, and the case's is not`;
  }
  for (const [row, branch] of grid.branches.entries()) {
    const { from, to, inService } = other.branches[row];
    if (busPair(from, to) !== busPair(branch.from, branch.to))
      return `its branch ${row + 1} joins buses ${from} and ${to}, and the case's ${branch.from} and ${branch.to}`;
    if (inService !== branch.inService && busIndex.has(from) && busIndex.has(to))
      return `its branch ${row + 1} is ${service({ inService })}, and the case's is not`;
  }
  return undefined;
}

export function readingFromCase(
  network: Network,
  stored: StoredCase,
  file: string,
  forLoadsOnly = false,
): Reading {
  const { grid: other, format } = stored;
  const mismatch = caseMismatch(network, other);
  if (mismatch) throw anotherCase(network, file, mismatch);
  const state = { ...ownState(other), ...stored.state };
  const rowOfBus = new Map(other.buses.map((bus, row) => [bus.id, row]));
  const rows = {
    bus: Array.from(network.buses.id, (id) => rowOfBus.get(id) ?? -1),
    generator: network.generators.row,
    branch: network.branches.row,
  };
  const draft = new Draft(network);
  for (const field of [...SOLUTION_QUANTITIES, ...LOAD_QUANTITIES]) {
    const values = state[field];
    if (values)
      rows[elementOf(field)].forEach((row, element) => (draft.values(field)[element] = values[row] ?? NaN));
  }
  network.branches.row.forEach((row, branch) => {
    if (other.branches[row].from !== network.case.branches[row].from) draft.reverseBranch(branch);
  });
  const isFlat = !draft.given('pf') && new Set(draft.given('va')).size <= 1;
  if (!forLoadsOnly)
    draft.failure =
      stored.unsolved ??
      (isFlat ? 'the case is not solved: it has no flows, and all its angles are equal' : undefined);
  return newReading(file, format, {
    drafts: [draft],
    units: statedUnits('MW', 'deg'),
    warnings: [...impedanceWarnings(network, other), ...shuntWarnings(network.case, other)],
  });
}

function ownState({ buses, generators }: Case): StoredState {
  const [vm, va, pd, qd] = (['vm', 'va', 'pd', 'qd'] as const).map((field) => buses.map((bus) => bus[field]));
  return { vm, va, pd, qd, pg: generators.map((unit) => unit.pg), qg: generators.map((unit) => unit.qg) };
}

/** MVA at 1 p.u., so that cases on different base powers compare. */
function endAdmittances({ branches, baseMva }: Case, row: number): number[] {
  const { gff, bff, gtt, btt } = branchAdmittance(branches[row]);
  return [baseMva * Math.hypot(gff, bff), baseMva * Math.hypot(gtt, btt)];
}

/** End shunts count with their bus, as a MATPOWER copy of the case has them. */
function shuntWarnings(grid: Case, other: Case): string[] {
  const theirs = new Map(foldEndShunts(other).buses.map((bus) => [bus.id, bus.bs]));
  const differing = foldEndShunts(grid).buses.filter(
    ({ id, bs }) => Math.abs(bs - (theirs.get(id) ?? bs)) > SHUNT_TOLERANCE,
  );
  return differing.length === 0
    ? []
    : [`It was solved with other shunts than the case has, at ${nameBuses(differing.map((bus) => bus.id))}.`];
}

function impedanceWarnings({ case: grid, branches }: Network, other: Case): string[] {
  const row = branches.row.find((row) => {
    const [own, theirs] = [endAdmittances(grid, row), endAdmittances(other, row)];
    if (grid.branches[row].from !== other.branches[row].from) theirs.reverse();
    return own.some((size, end) => Math.abs(size - theirs[end]) > IMPEDANCE_TOLERANCE * size);
  });
  return row === undefined
    ? []
    : [`It was solved with other impedances or taps than the case has, first at branch ${row + 1}.`];
}
