// Which parts of a case are supplied as it stands, and from which bus each measures its angles.
import { InputError } from '../base/errors.ts';
import { nameBuses } from '../base/wording.ts';
import type { Bus, Case, Generator } from './case.ts';
import { connectedParts } from './islands.ts';

export interface Island {
  buses: Bus[];
  /** Those in service. An island without any has no voltage, and no reference. */
  generators: Generator[];
  reference?: Bus;
}

/** Buses that are marked isolated belong to no island. The warnings say what is left out. */
export function supplyOf(grid: Case): { islands: Island[]; warnings: string[] } {
  const live = grid.buses.filter((bus) => bus.type !== 'isolated');
  const position = new Map<number, number>();
  live.forEach((bus, index) => position.set(bus.id, index));
  const edges: [number, number][] = [];
  for (const branch of grid.branches) {
    const from = position.get(branch.from);
    const to = position.get(branch.to);
    if (branch.inService && from !== undefined && to !== undefined) edges.push([from, to]);
  }
  const parts = connectedParts(live.length, edges);
  const islands: Island[] = [];
  parts.forEach((part, index) => (islands[part] ??= { buses: [], generators: [] }).buses.push(live[index]));
  for (const unit of grid.generators) {
    const at = position.get(unit.bus);
    if (unit.inService && at !== undefined) islands[parts[at]].generators.push(unit);
  }
  const energised = islands.filter(({ generators }) => generators.length > 0);
  if (energised.length === 0)
    throw new InputError('the case has no generator in service', { file: grid.name });

  const warnings: string[] = [];
  const isolated = grid.buses.filter((bus) => bus.type === 'isolated');
  const dead = islands.flatMap(({ buses, generators }) => (generators.length > 0 ? [] : buses));
  for (const [buses, why] of [
    [isolated, 'marked isolated'],
    [dead, 'without a path to a running generator'],
  ] as const) {
    if (buses.length === 0) continue;
    const load = Number(buses.reduce((sum, bus) => sum + bus.pd, 0).toPrecision(6));
    warnings.push(`Left out, ${why}: ${nameBuses(buses.map((bus) => bus.id))}, with ${load} MW of load.`);
  }
  for (const island of energised) island.reference = chooseReference(island, warnings);
  return { islands, warnings };
}

/** The island's first marked reference with a running unit; failing that, its largest generator bus. */
function chooseReference({ buses, generators }: Island, warnings: string[]): Bus {
  const plants = Map.groupBy(generators, ({ bus }) => bus);
  const isPlant = (bus: Bus): boolean => plants.has(bus.id);
  const marked = buses.filter((bus) => bus.type === 'reference' && isPlant(bus));
  if (marked.length > 1) {
    const ids = marked.map((bus) => bus.id);
    warnings.push(
      `One island has several references (${nameBuses(ids)}); angles are measured from bus ${ids[0]}.`,
    );
  }
  if (marked.length > 0) return marked[0];
  const capacity = (bus: Bus): number => (plants.get(bus.id) ?? []).reduce((sum, unit) => sum + unit.pmax, 0);
  const largest = buses.filter(isPlant).reduce((best, bus) => (capacity(bus) > capacity(best) ? bus : best));
  warnings.push(
    `The island of bus ${largest.id} has no reference with a running generator; bus ${largest.id} is used.`,
  );
  return largest;
}
