// An interface is a weighted sum of the MW on some branches, with limits of its own.
import type { Case } from './case.ts';
import type { LinearLimit } from './linear-limit.ts';
import type { Network } from './network.ts';
import { rowLayout } from './rows.ts';

/** An absent limit is an infinity. */
export interface MwRange {
  minMw: number;
  maxMw: number;
}

export interface Interface extends MwRange {
  name: string;
  /** By row of the case. Each counts the MW that enter it at this `end`. */
  branches: { row: number; end: 'from' | 'to'; weight: number }[];
  /** After a contingency, where that differs. */
  emergency?: MwRange;
}

/** The case's interfaces, in its order. A branch that the network leaves out carries nothing. */
export function interfaceLimits(network: Network, state: 'normal' | 'emergency' = 'normal'): LinearLimit[] {
  const { interfaces } = network.case;
  if (!interfaces) return [];
  const { pf, pt } = rowLayout(network);
  const branchAt = new Map(Array.from(network.branches.row, (row, branch) => [row, branch]));
  return interfaces.map((own) => {
    const { minMw, maxMw } = (state === 'emergency' && own.emergency) || own;
    const terms = own.branches.filter(({ row }) => branchAt.has(row));
    return {
      name: own.name,
      rows: Int32Array.from(terms, ({ row, end }) => (end === 'from' ? pf : pt) + (branchAt.get(row) ?? 0)),
      coefficients: Float64Array.from(terms, ({ weight }) => weight),
      min: minMw / network.baseMva,
      max: maxMw / network.baseMva,
    };
  });
}

/** What a monitor file adds to a case. */
export interface Monitored {
  interfaces: Interface[];
  /** Join the case's warnings. */
  notes: string[];
  unapplied: string[];
}

/** An interface replaces one of the same name, and nothing is added twice. */
export function withMonitored(grid: Case, { interfaces, notes, unapplied }: Monitored): Case {
  if (interfaces.length + notes.length + unapplied.length === 0) return grid;
  const names = new Set(interfaces.map(({ name }) => name));
  const kept = grid.interfaces?.filter(({ name }) => !names.has(name)) ?? [];
  return {
    ...grid,
    ...(interfaces.length > 0 && { interfaces: [...kept, ...interfaces] }),
    warnings: [...new Set([...grid.warnings, ...notes])],
    ...(unapplied.length > 0 && { unapplied: [...new Set([...(grid.unapplied ?? []), ...unapplied])] }),
  };
}
