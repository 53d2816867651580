// What users call the elements of a case. Rows count from 0 here, and from 1 in a name.
import type { Case } from './case.ts';

/** `207_CT_1`, `unit 1 at bus 207`, or `generator 12 (bus 207)`. */
export function unitName({ generators }: Case, row: number): string {
  const { name, bus, machineId } = generators[row];
  return name ?? (machineId ? `unit ${machineId} at bus ${bus}` : `generator ${row + 1} (bus ${bus})`);
}

/** `A11 (107-108)`, `107-108 circuit 2`, or `branch 11 (107-108)`. */
export function branchName({ branches }: Case, row: number): string {
  const { name, from, to, circuit } = branches[row];
  if (name === undefined && circuit) return `${from}-${to} circuit ${circuit}`;
  return `${name ?? `branch ${row + 1}`} (${from}-${to})`;
}
