import { connectedParts } from '../../grid/islands.ts';
import type { Network } from '../../grid/network.ts';

/** The branch ends at each bus. Branch k has the ends 2k (from) and 2k + 1 (to). */
export interface Incidence {
  /** Where each bus's ends start in `ends`, and one past the last. */
  start: Int32Array;
  ends: Int32Array;
  /** The bus of each end. That of the far end is at `end ^ 1`. */
  busAt: Int32Array;
}

export function incidenceOf({ buses, branches }: Network): Incidence {
  const busAt = Int32Array.from(
    { length: 2 * branches.count },
    (_, end) => (end & 1 ? branches.to : branches.from)[end >> 1],
  );
  const start = new Int32Array(buses.count + 1);
  for (const bus of busAt) start[bus + 1]++;
  for (let bus = 0; bus < buses.count; bus++) start[bus + 1] += start[bus];
  return { start, busAt, ends: Int32Array.from(busAt.keys()).sort((a, b) => busAt[a] - busAt[b]) };
}

/** Marks the closed branches whose loss alone splits their island: Tarjan's bridges. */
export function findBridges({ start, ends, busAt }: Incidence, closed: Uint8Array): Uint8Array {
  const count = start.length - 1;
  const isBridge = new Uint8Array(closed.length);
  const [visit, earliest, entry] = [
    new Int32Array(count),
    new Int32Array(count),
    new Int32Array(count).fill(-1),
  ];
  const next = start.slice();
  for (let root = 0, visits = 0; root < count; root++) {
    if (visit[root]) continue;
    visit[root] = earliest[root] = ++visits;
    for (let bus = root; bus !== root || next[bus] < start[bus + 1];) {
      if (next[bus] === start[bus + 1]) {
        const parent = busAt[entry[bus] ^ 1];
        if (earliest[bus] > visit[parent]) isBridge[entry[bus] >> 1] = 1;
        earliest[parent] = Math.min(earliest[parent], earliest[bus]);
        bus = parent;
        continue;
      }
      const end = ends[next[bus]++];
      const other = busAt[end ^ 1];
      if (!closed[end >> 1] || end === entry[bus]) continue;
      if (visit[other]) earliest[bus] = Math.min(earliest[bus], visit[other]);
      else {
        visit[other] = earliest[other] = ++visits;
        entry[other] = end ^ 1;
        bus = other;
      }
    }
  }
  return isBridge;
}

/** The buses on the smaller side of a bridge, found from both ends in turn. Undefined where the sides are equal. */
export function smallerSide(
  { start, ends, busAt }: Incidence,
  closed: Uint8Array,
  bridge: number,
): number[] | undefined {
  const sides = [[busAt[2 * bridge]], [busAt[2 * bridge + 1]]];
  const seen = new Set(sides.flat());
  for (let visited = 0; ; visited++) {
    const whole = sides.filter((side) => side.length === visited);
    if (whole.length > 0) return whole.length === 1 ? whole[0] : undefined;
    for (const side of sides) {
      for (let at = start[side[visited]]; at < start[side[visited] + 1]; at++) {
        const other = busAt[ends[at] ^ 1];
        if (!closed[ends[at] >> 1] || seen.has(other)) continue;
        seen.add(other);
        side.push(other);
      }
    }
  }
}

/**
 * The live buses of `network` that are lost when only the `closed` branches remain. Of each island, the largest part
 * that can hold a voltage lives on, or of equal ones that with the reference. The rest is dead, units and all.
 */
export function lostBuses(
  { buses, branches, references }: Network,
  closed: Uint8Array,
  canHoldVoltage: (bus: number) => boolean,
): number[] {
  const edges: [number, number][] = [];
  for (let at = 0; at < branches.count; at++)
    if (closed[at]) edges.push([branches.from[at], branches.to[at]]);
  const part = connectedParts(buses.count, edges);
  const sizes = new Float64Array(buses.count);
  for (const own of part) sizes[own]++;
  for (const bus of references) sizes[part[bus]] += 0.5;
  const survivors = Array.from(references, () => -1);
  part.forEach((own, bus) => {
    const island = buses.island[bus];
    const isLarger = sizes[own] > (sizes[survivors[island]] ?? 0);
    if (isLarger && !buses.dead[bus] && canHoldVoltage(bus)) survivors[island] = own;
  });
  return [...part.keys()].filter((bus) => !buses.dead[bus] && !survivors.includes(part[bus]));
}
