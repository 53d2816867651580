// The part of a network that the diagram shows.
import type { Bus, Case } from '../../app/grid/case.ts';
import { regionName } from '../../app/report/element-columns.ts';
import { voltageLevels } from './levels.ts';

export type Scope =
  | { kind: 'all' }
  | { kind: 'area' | 'zone'; id: number }
  | { kind: 'backbone'; kv: number }
  | { kind: 'neighbours'; buses: number[]; steps: number };

export interface ScopeOption {
  label: string;
  value: Scope;
  disabled?: boolean;
}

export const WHOLE_NETWORK: Scope = { kind: 'all' };
const NEIGHBOUR_STEPS = [1, 2, 4];

/** Bus numbers. An area or zone has a `fringe`: the far ends of its tie lines. */
export function busesIn(grid: Case, scope: Scope): { core: Set<number>; fringe: Set<number> } {
  const where = (test: (bus: Bus) => boolean) => new Set(grid.buses.filter(test).map(({ id }) => id));
  const fringe = new Set<number>();
  if (scope.kind === 'all') return { core: where(() => true), fringe };
  if (scope.kind === 'backbone') return { core: where((bus) => bus.baseKv >= scope.kv), fringe };
  if (scope.kind === 'neighbours') {
    const core = new Set(scope.buses);
    for (let step = 0; step < scope.steps; step++) for (const bus of beyond(grid, core)) core.add(bus);
    return { core, fringe };
  }
  const core = where((bus) => bus[scope.kind] === scope.id);
  return { core, fringe: beyond(grid, core) };
}

function beyond({ branches }: Case, buses: Set<number>): Set<number> {
  const crossing = branches.filter(({ from, to }) => buses.has(from) !== buses.has(to));
  return new Set(crossing.map(({ from, to }) => (buses.has(from) ? to : from)));
}

/** Around one bus, or both ends of a branch. */
export function neighbourOptions(buses: number[]): ScopeOption[] {
  if (buses.length === 0)
    return [
      {
        label: 'Neighbours (select a bus first)',
        value: { kind: 'neighbours', buses, steps: 1 },
        disabled: true,
      },
    ];
  const centre = buses.length > 1 ? buses.join('-') : `bus ${buses[0]}`;
  return NEIGHBOUR_STEPS.map((steps) => ({
    label: steps === 1 ? `Neighbours of ${centre}` : `Within ${steps} branches of ${centre}`,
    value: { kind: 'neighbours', buses, steps },
  }));
}

/** Only those that leave something out. */
export function partOptions(grid: Case): ScopeOption[] {
  const backbones = voltageLevels(grid)
    .filter((kv) => grid.buses.some((bus) => bus.baseKv < kv))
    .map((kv): ScopeOption => ({ label: `${kv} kV and above`, value: { kind: 'backbone', kv } }));
  const regions = (['area', 'zone'] as const).flatMap((kind) => {
    const ids = [...new Set(grid.buses.map((bus) => bus[kind]))].sort((one, other) => one - other);
    const word = kind === 'area' ? 'Area' : 'Zone';
    return (ids.length > 1 ? ids : []).map((id) => ({
      label: `${word} ${regionName(grid, kind, id)}`,
      value: { kind, id },
    }));
  });
  return [...backbones, ...regions];
}
