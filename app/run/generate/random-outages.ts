import { InputError } from '../../base/errors.ts';
import { Random } from '../../base/random.ts';
import { connectedParts } from '../../grid/islands.ts';
import type { Network } from '../../grid/network.ts';

/** A grid stays whole as long as a spanning forest remains. */
export function checkOutageCount({ buses, branches, references, case: grid }: Network, count: number): void {
  const spare = branches.count - buses.count + references.length;
  if (count > spare)
    throw new InputError(
      spare === 0
        ? 'the grid is radial, so any outage would split it'
        : `${count} branches cannot be out without splitting the grid; at most ${spare} can`,
      { file: grid.name },
    );
}

/** Branches that together split nothing off. Their stream is not that of the loads, which outages leave as they are. */
export function drawOutages(network: Network, count: number, seed: number, index: number): number[] {
  const { from, to, closed } = network.branches;
  const all = [...from.keys()].filter((branch) => closed[branch]);
  const open = new Set<number>();
  for (const branch of new Random(seed, -1 - index).shuffled(all)) {
    if (open.size === count) break;
    open.add(branch);
    const part = connectedParts(
      network.buses.count,
      all.filter((other) => !open.has(other)).map((other) => [from[other], to[other]] as const),
    );
    if (part[from[branch]] !== part[to[branch]]) open.delete(branch);
  }
  return [...open].sort((first, second) => first - second);
}
