import * as fc from 'fast-check';
import { AcEquations } from '../../app/grid/ac-equations.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { Random } from '../../app/base/random.ts';
import { branch, bus, generator, makeCase } from './cases.ts';

/** Runs `check` on a seeded generator, for many seeds. Await it. */
export const forSeeds = (check, numRuns = 25) =>
  fc.assert(
    fc.property(fc.nat(), (seed) => void check(new Random(seed))),
    { seed: 1, numRuns },
  );

export const between = (random, low, high) => low + (high - low) * random.uniform();
export const normals = (random, length, spread = 1) =>
  Float64Array.from({ length }, () => spread * random.normal());

/** A connected graph: a random tree and as many edges again, some of them parallel or opposed. */
export function randomEdges(random, nodes) {
  const below = (limit) => Math.floor(limit * random.uniform());
  const edges = Array.from({ length: 2 * (nodes - 1) }, (_, index) => {
    const node = 1 + (index < nodes - 1 ? index : below(nodes - 1));
    return random.shuffled([node, below(node)]);
  });
  return { from: Int32Array.from(edges, ([from]) => from), to: Int32Array.from(edges, ([, to]) => to) };
}

/** With taps, shifts, charging and shunts; every third bus has a generator. */
export function randomCase(random, size = 3 + Math.floor(8 * random.uniform())) {
  const { from, to } = randomEdges(random, size);
  const ids = Array.from({ length: size }, (_, index) => 10 * (index + 1));
  const within = (low, high) => between(random, low, high);
  return makeCase(
    ids.map((id, index) =>
      bus(id, { type: index === 0 ? 'reference' : 'pq', gs: within(0, 3), bs: within(-5, 5) }),
    ),
    ids
      .filter((_, index) => index % 3 === 0)
      .map((id) => generator(id, { pmin: -900, pmax: 900, qmin: -900, qmax: 900 })),
    Array.from(from, (start, edge) =>
      branch(ids[start], ids[to[edge]], {
        r: within(0.002, 0.03),
        x: within(0.05, 0.2),
        gFrom: within(0, 0.01),
        bFrom: within(0, 0.05),
        bTo: within(0, 0.05),
        tap: within(0.97, 1.03),
        shift: within(-3, 3),
      }),
    ),
  );
}

export function randomState(random, { buses, references }) {
  const state = Float64Array.from({ length: 2 * buses.count }, (_, index) =>
    index < buses.count ? between(random, 0.98, 1.04) : between(random, -0.05, 0.05),
  );
  for (const reference of references) state[buses.count + reference] = 0;
  return state;
}

/** The loads and the operating point for which `state` is an exact solution. */
export function exactPoint(network, state) {
  const { count, units } = network.buses;
  const values = new AcEquations(network).evaluate(state);
  const loads = values
    .slice(2 * count, 4 * count)
    .map((injection, index) => (units[index % count].length > 0 ? 0.1 : -injection));
  return { network, state, values, loads, solution: operatingPoint(network, values, loads) };
}

export function randomPoint(random, grid = randomCase(random)) {
  const network = buildNetwork(grid);
  return exactPoint(network, randomState(random, network));
}

export const largestGap = (left, right) =>
  Math.max(...Array.from(right, (value, index) => Math.abs(left[index] - value)));
