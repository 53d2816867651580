// Case files before version 3 kept their RAW text, but not the controls in it.
import { InputError } from '../../base/errors.ts';
import type { Case } from '../../grid/case.ts';
import { readPsse } from './read.ts';
import { hasSameRows } from './write.ts';

/** What those files say of controls that are now applied, or are now described otherwise. */
const OUTDATED_UNAPPLIED =
  /^(remote voltage regulation|emergency voltage limits|the voltage dependence of|the fall of STATCOM)/;
const OUTDATED_WARNING =
  /^(A load that depends on|A switched shunt starts|A transformer under automatic|A generator that regulates a remote|A STATCOM is|Ratings that the file gives as|The normal voltage limits hold|An area's scheduled interchange)/;

/** The case with the controls of its original. One whose rows no longer match that text stays as it is. */
export function regainControls(grid: Case): Case {
  const read = reread(grid);
  if (!read || !hasSameRows(read, grid)) return grid;
  const voltageAt = new Map(grid.buses.map(({ id, vm }) => [id, vm]));
  const buses = grid.buses.map((bus, row) => {
    const { switchedShunt: shunt } = bus;
    const control = read.buses[row].switchedShunt?.control;
    return {
      ...bus,
      ...pick(read.buses[row], ['emergencyVmin', 'emergencyVmax', 'loadModel', 'loadParts']),
      ...(shunt && control && { switchedShunt: { ...shunt, control } }),
    };
  });
  const generators = grid.generators.map((unit, row) => {
    const { regulates, vg } = read.generators[row];
    // A case that was solved since it was read holds its solved voltages.
    const setpoint = unit.vg === vg ? regulates?.setpoint : voltageAt.get(regulates?.bus ?? NaN);
    return {
      ...unit,
      ...pick(read.generators[row], ['reactiveShare', 'compensator']),
      ...(regulates && setpoint && { regulates: { ...regulates, setpoint } }),
    };
  });
  const branches = grid.branches.map((line, row) => ({
    ...line,
    ...pick(read.branches[row], ['control', 'limitsCurrent', 'meteredAtTo']),
  }));
  const { unapplied: before = [], ...rest } = grid;
  const unapplied = before.filter((subject) => !OUTDATED_UNAPPLIED.test(subject));
  const kept = grid.warnings.filter((warning) => !OUTDATED_WARNING.test(warning));
  return {
    ...rest,
    ...{ buses, generators, branches, warnings: [...new Set([...kept, ...read.warnings])] },
    ...pick(read, ['interchanges', 'lockedControls']),
    ...(unapplied.length > 0 && { unapplied }),
  };
}

function reread({ original, name }: Case): Case | undefined {
  try {
    return original && readPsse(original, name).grid;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function pick<Source, Key extends keyof Source>(source: Source, keys: Key[]): Partial<Pick<Source, Key>> {
  const entries = keys.flatMap((key) => (source[key] === undefined ? [] : [[key, source[key]] as const]));
  return Object.fromEntries(entries) as Partial<Pick<Source, Key>>;
}
