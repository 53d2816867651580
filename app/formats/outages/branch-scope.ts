// The branches of a scope, as .con and .mon files both name them.
import type { CaseFinder, Device } from './case-finder.ts';
import type { Words } from './lines.ts';
import type { Subsystems } from './subsystems.ts';

/** The rest of `BRANCH IN scope [3WLOWVOLTAGE]`: those with every end inside. */
export function devicesIn(words: Words, finder: CaseFinder, subsystems: Subsystems): Device[] {
  words.need('IN');
  const scope = subsystems.scopeIn(words);
  const byLowest = words.take('3WLOWVOLTAGE');
  if (byLowest)
    subsystems.notes.push(
      '3WLOWVOLTAGE is taken to mean that a three-winding transformer goes by its winding of the lowest kV.',
    );
  const kv = (row: number): number => finder.grid.buses[row].baseKv;
  return finder.devices.filter(({ buses }) =>
    byLowest && buses.length > 2
      ? scope.has(buses.toSorted((a, b) => kv(a) - kv(b))[0])
      : buses.every((row) => scope.has(row)),
  );
}

/** The rest of `TIE FROM scope [TO scope]`: those with an end inside, and another outside or in the second scope. */
export function tiesFrom(
  words: Words,
  finder: CaseFinder,
  subsystems: Subsystems,
): (Device & { inside: number })[] {
  words.need('FROM');
  const near = subsystems.scopeIn(words);
  const far = words.take('TO') && subsystems.scopeIn(words);
  return finder.devices.flatMap((device) => {
    const inside = device.buses.find((row) => near.has(row));
    const leaves = device.buses.some((row) => !near.has(row) && (!far || far.has(row)));
    return inside !== undefined && leaves ? { ...device, inside } : [];
  });
}
