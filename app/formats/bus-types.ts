import type { Bus, Case, Generator } from '../grid/case.ts';
import { connectedParts } from '../grid/islands.ts';

/** As other power flows need them: a running machine at each generator bus, a swing bus in each island, and the rest isolated. */
export function withBusTypes(solved: Case, machines: Generator[]): Case {
  const live = solved.buses.filter((bus) => bus.type !== 'isolated');
  const places = new Map(live.map((bus, place) => [bus.id, place]));
  const parts = connectedParts(
    live.length,
    solved.branches.flatMap(({ from, to, inService }) => {
      const [start, end] = [places.get(from), places.get(to)];
      return inService && start !== undefined && end !== undefined ? [[start, end] as const] : [];
    }),
  );
  const running = Map.groupBy(
    machines.filter((unit) => unit.inService),
    (unit) => unit.bus,
  );
  const supplied = new Set(solved.generators.filter((unit) => unit.inService).map((unit) => unit.bus));
  const capacity = ({ id }: Bus): number =>
    (running.get(id) ?? []).reduce((sum, unit) => sum + (unit.dcLine ? 0 : unit.pmax), 0);
  const types = new Map<number, Bus['type']>();
  for (const island of Map.groupBy(live, (_, place) => parts[place]).values()) {
    if (!island.some(({ id }) => supplied.has(id))) continue;
    const plants = island.filter(({ id }) => running.has(id));
    const marked = plants.filter(({ type }) => type === 'reference');
    const swings =
      marked.length > 0
        ? marked
        : plants.toSorted((first, second) => capacity(second) - capacity(first)).slice(0, 1);
    for (const { id } of island) types.set(id, running.has(id) ? 'pv' : 'pq');
    for (const { id } of swings) types.set(id, 'reference');
  }
  return {
    ...solved,
    buses: solved.buses.map((bus) => ({ ...bus, type: types.get(bus.id) ?? 'isolated' })),
    branches: solved.branches.map((line) =>
      types.has(line.from) && types.has(line.to) ? line : { ...line, inService: false },
    ),
  };
}

/** Only what MATPOWER cannot solve without: buses that are cut off are isolated, and each island has a reference. */
export function withIslandTypes(solved: Case): Case {
  const typed = withBusTypes(solved, solved.generators).buses;
  const buses = solved.buses.map((bus, row) =>
    typed[row].type === 'isolated' || typed[row].type === 'reference' ? typed[row] : bus,
  );
  return { ...solved, buses };
}
