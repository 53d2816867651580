// Keeps every line clear of the buses that it does not touch: buses step aside where they can, and lines bend round the rest.
import { between, distance, footOf, type Point, PointIndex } from './geometry.ts';

// Lengths are in gaps, a gap being the least distance between two buses.
/** Just under BEND / √2, which is how near a line comes between two bends round the same bus. */
export const CLEARANCE = 0.35;
/** Half a gap from one bus is at least as far from every other. */
const BEND = 0.5;
const PARALLEL_SPACING = 0.36;
/** Buses aim for more room than they need, so that a few rounds give them enough. */
const MARGIN = 1.2;
const ROUNDS = { least: 8, most: 60, timesBuses: 40_000 };
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
const LONGEST_WORK_MS = 12;

export interface Wire {
  from: Point;
  to: Point;
  /** From `from` to `to`. */
  path: Point[];
}

/** Moves the buses, the earlier ones least, and sets each wire's path. The window is heard in between. */
export async function route(buses: Point[], wires: Wire[], gap: number): Promise<void> {
  const rounds = Math.max(ROUNDS.least, Math.min(ROUNDS.most, ROUNDS.timesBuses / buses.length));
  for (let round = 0; round < rounds; round++) {
    const index = new PointIndex(2 * gap, buses);
    // The last rounds are left to the buses' distances from each other, which no bend can mend.
    if (round < 0.75 * rounds) await inSlices(wires, (wire) => pushAside(wire, index, gap));
    await inSlices(buses, (bus, turn) => pushApart(bus, turn, index, gap));
  }
  const settled = new PointIndex(2 * gap);
  await inSlices(buses, (bus) => settle(bus, settled, gap));
  await inSlices(bundlesOf(buses, wires), (bundle) =>
    bundle.forEach((wire, place) => {
      const side = (place - (bundle.length - 1) / 2) * (wire.from === bundle[0].from ? 1 : -1);
      wire.path = pathOf(wire, side * PARALLEL_SPACING, settled, gap);
    }),
  );
}

let lastPause = 0;

async function inSlices<Item>(items: Item[], work: (item: Item, index: number) => void): Promise<void> {
  for (let index = 0; index < items.length; index++) {
    work(items[index], index);
    if (index % 64 > 0 || performance.now() - lastPause < LONGEST_WORK_MS) continue;
    await new Promise((resume) => setTimeout(resume));
    lastPause = performance.now();
  }
}

const towards = ({ x, y }: Point, angle: number, length: number): Point => ({
  x: x + length * Math.cos(angle),
  y: y + length * Math.sin(angle),
});

const bearing = (from: Point, to: Point): number => Math.atan2(to.y - from.y, to.x - from.x);

/** The direction from a bus to a segment. One that lies on it takes the left. */
function sideOf(bus: Point, from: Point, to: Point): number {
  const foot = footOf(bus, from, to);
  return distance(bus, foot) > 1e-9 ? bearing(bus, foot) : bearing(from, to) + Math.PI / 2;
}

function shift(point: Point, angle: number, length: number): void {
  point.x += length * Math.cos(angle);
  point.y += length * Math.sin(angle);
}

function pushAside({ from, to }: Wire, index: PointIndex, gap: number): void {
  const wanted = MARGIN * BEND * gap;
  for (const bus of index.near(wanted, from, to)) {
    if (bus === from || bus === to) continue;
    shift(bus, sideOf(bus, from, to), (distance(bus, footOf(bus, from, to)) - wanted) / 2);
  }
}

function pushApart(bus: Point, turn: number, index: PointIndex, gap: number): void {
  for (const other of index.near(MARGIN * gap, bus)) {
    if (other === bus) continue;
    const apart = distance(bus, other);
    const angle = apart > 0 ? bearing(bus, other) : turn * GOLDEN_ANGLE;
    shift(other, angle, (MARGIN * gap - apart) / 2);
    shift(bus, angle, (apart - MARGIN * gap) / 2);
  }
}

/** At the first place on a spiral that is a whole gap from the buses before it. */
function settle(bus: Point, settled: PointIndex, gap: number): void {
  let place = bus;
  for (let step = 1; settled.near(gap, place).length > 0; step++)
    place = towards(bus, step * GOLDEN_ANGLE, gap * (0.15 * Math.sqrt(step) + step / 400));
  settled.add(Object.assign(bus, { x: place.x, y: place.y }));
}

/** Wires between the same two buses. */
function bundlesOf(buses: Point[], wires: Wire[]): Wire[][] {
  const numbers = new Map(buses.map((bus, number) => [bus, number]));
  const bundles = new Map<number, Wire[]>();
  for (const wire of wires) {
    const [from = 0, to = 0] = [numbers.get(wire.from), numbers.get(wire.to)];
    const key = Math.min(from, to) * buses.length + Math.max(from, to);
    bundles.set(key, [...(bundles.get(key) ?? []), wire]);
  }
  return [...bundles.values()];
}

function pathOf({ from, to }: Wire, offset: number, index: PointIndex, gap: number): Point[] {
  const obstacles = (reach: number, start: Point, end?: Point): Point[] =>
    index.near(reach * gap, start, end).filter((bus) => bus !== from && bus !== to);
  /** Both ends are a BEND from every obstacle, so each half is shorter than the whole and the bending ends. */
  function onwards(start: Point, end: Point): Point[] {
    const blocking = obstacles(CLEARANCE, start, end);
    if (blocking.length === 0) return [end];
    const middle = between(start, end, 0.5);
    const bus = blocking.reduce((one, other) =>
      distance(one, middle) <= distance(other, middle) ? one : other,
    );
    const bend = towards(bus, sideOf(bus, start, end), BEND * gap);
    return [...onwards(start, bend), ...onwards(bend, end)];
  }
  const lead = Math.min(1 / 3, (0.7 * gap) / distance(from, to));
  const shoulders = (offset === 0 ? [] : [lead, 1 - lead]).map((share) => {
    const shoulder = towards(between(from, to, share), bearing(from, to) + Math.PI / 2, offset * gap);
    const bus = obstacles(BEND, shoulder).at(0);
    return bus ? towards(bus, bearing(bus, shoulder), BEND * gap) : shoulder;
  });
  const stops = [from, ...shoulders, to];
  return [from, ...stops.slice(1).flatMap((stop, before) => onwards(stops[before], stop))];
}
