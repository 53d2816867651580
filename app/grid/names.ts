// What users call the elements of a case. Rows count from 0 here, and from 1 in a name.
import { nameSome } from '../base/wording.ts';
import type { Branch, Case } from './case.ts';

/** `207_CT_1`, `unit 1 at bus 207`, or `generator 12 (bus 207)`. */
export function unitName({ generators }: Case, row: number): string {
  const { name, bus, machineId } = generators[row];
  return name ?? (machineId ? `unit ${machineId} at bus ${bus}` : `generator ${row + 1} (bus ${bus})`);
}

/** `generators 207_CT_1, 207_CT_2`. Names that say what they are stand alone: `unit 1 at bus 207`. */
export function nameUnits(grid: Case, rows: readonly number[]): string {
  const names = rows.map((row) => unitName(grid, row));
  const listed = nameSome('generator', 'generators', names);
  return /^(?:unit|generator)\b/i.test(names[0]) ? listed.slice(listed.indexOf(' ') + 1) : listed;
}

const labelOf = ({ name, from, to }: Branch): string => `${name} (${from}-${to})`;
const sharedLabels = new WeakMap<Branch[], Set<string>>();

/** Parallel transformers often have one name. */
function hasNamesake(branches: Branch[], row: number): boolean {
  const shared =
    sharedLabels.get(branches) ??
    new Set([...Map.groupBy(branches, labelOf)].flatMap(([label, { length }]) => (length > 1 ? label : [])));
  sharedLabels.set(branches, shared);
  return shared.has(labelOf(branches[row]));
}

/** `A11 (107-108)`, `T1 (107-108 circuit 2)`, `107-108 circuit 2`, or `branch 11 (107-108)`. */
export function branchName({ branches }: Case, row: number): string {
  const { name, from, to, circuit } = branches[row];
  if (name === undefined && circuit) return `${from}-${to} circuit ${circuit}`;
  if (circuit && hasNamesake(branches, row)) return `${name} (${from}-${to} circuit ${circuit})`;
  return `${name ?? `branch ${row + 1}`} (${from}-${to})`;
}
