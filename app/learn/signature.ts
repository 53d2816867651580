import { apparent } from '../grid/assess.ts';
import type { Network } from '../grid/network.ts';
import { elementIds } from '../grid/solution.ts';
import { nameSome } from '../base/wording.ts';

/** Enough of a network to tell, by element, how another differs from it. Each row starts with the element's id. */
export type Signature = Record<'buses' | 'generators' | 'branches', number[][]>;

/** Passes a case that was saved again with fewer digits. */
const RELATIVE_TOLERANCE = 1e-4;

export function signatureOf(network: Network): Signature {
  const { buses, generators, branches } = network;
  return {
    buses: elementIds(network, 'bus').map((id, bus) => {
      const isReference = network.references[buses.island[bus]] === bus;
      return [id, Number(isReference), buses.gs[bus], buses.bs[bus]];
    }),
    generators: elementIds(network, 'generator').map((id, unit) => [id, buses.id[generators.bus[unit]]]),
    branches: elementIds(network, 'branch').map((id, branch) => [
      id,
      buses.id[branches.from[branch]],
      buses.id[branches.to[branch]],
      apparent(branches.gff[branch], branches.bff[branch]),
      apparent(branches.gtt[branch], branches.btt[branch]),
      Math.atan2(branches.gft[branch], branches.bft[branch]),
    ]),
  };
}

/** How `actual` differs from `expected`, in words; undefined if it does not. */
export function signatureDifference(expected: Signature, actual: Signature): string | undefined {
  for (const [plural, singular] of [
    ['buses', 'bus'],
    ['generators', 'generator'],
    ['branches', 'branch'],
  ] as const) {
    const [before, after] = [expected, actual].map(
      (side) => new Map(side[plural].map((row) => [row[0], row])),
    );
    const named = (ids: number[]): string => nameSome(singular, plural, ids);
    const missing = [...before.keys()].filter((id) => !after.has(id));
    if (missing.length > 0) return `does not have ${named(missing)} in service`;
    const added = [...after.keys()].filter((id) => !before.has(id));
    if (added.length > 0) return `also has ${named(added)} in service`;
    if (expected[plural].some(([id], index) => id !== actual[plural][index][0]))
      return `lists its ${plural} in another order`;
    const changed = actual[plural].filter(
      (row, index) => !row.every((value, field) => isSame(value, expected[plural][index][field])),
    );
    if (changed.length > 0)
      return `differs in the connection or the parameters of ${named(changed.map(([id]) => id))}`;
  }
  return undefined;
}

function isSame(left: number, right: number): boolean {
  if (Number.isInteger(left) && Number.isInteger(right)) return left === right;
  return Math.abs(left - right) <= RELATIVE_TOLERANCE * Math.max(Math.abs(left), Math.abs(right), 1);
}
