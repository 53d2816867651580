import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { type ElementKind, elementIds } from '../../grid/solution.ts';

/** In the case, but out of service or cut off. */
export const INACTIVE = -1;
export const ELEMENT_KINDS = ['bus', 'generator', 'branch'] as const;
export const PLURAL = { bus: 'buses', generator: 'generators', branch: 'branches' } as const;

/** From the ids that users know to positions in the network. An id that the case lacks has no entry. */
export type ElementIndex = Record<ElementKind, Map<number, number>>;

export function elementIndex(network: Network): ElementIndex {
  const { buses, generators, branches } = network.case;
  const index = (kind: ElementKind, ids: number[]): Map<number, number> => {
    const positions = new Map(ids.map((id) => [id, INACTIVE]));
    elementIds(network, kind).forEach((id, position) => positions.set(id, position));
    return positions;
  };
  const rows = (table: unknown[]): number[] => table.map((_, row) => row + 1);
  return {
    bus: index(
      'bus',
      buses.map((bus) => bus.id),
    ),
    generator: index('generator', rows(generators)),
    branch: index('branch', rows(branches)),
  };
}

export function anotherCase(network: Network, file: string, mismatch: string): InputError {
  return new InputError(`this is for another case than ${network.case.name}: ${mismatch}`, { file });
}

/** The same key whichever way a branch runs. */
export const busPair = (from: number, to: number): string => `${Math.min(from, to)}-${Math.max(from, to)}`;
