// The matrix of voltage products on a clique of buses, in coordinates that keep it accurate across stiff lines.
import { type Affine, type ComplexAffine, packHermitian, sum } from '../../solvers/conic/affine.ts';
import { firstBranch, type OpfStatement } from '../statement.ts';
import { dropGain } from './drop.ts';

/** From this gain on, a line is written in its drop (drop.ts). That makes rows denser, so the others are not. */
const STIFF_GAIN = 30;

/** By bus, then by neighbour: the gain of a stiff line between them, otherwise 0. */
export type StiffGains = Map<number, number>[];

/** Vfrom conj(Vto), for any two buses of a clique. */
export type ProductLookup = (from: number, to: number) => ComplexAffine;

/** A weighted sum of bus voltages. */
type Coordinate = { bus: number; factor: number }[];

export function stiffGains({ network, pairs }: OpfStatement): StiffGains {
  const gains = Array.from(network.buses.id, () => new Map<number, number>());
  for (const pair of pairs) {
    const { tap, shift } = firstBranch(network, pair);
    const gain = dropGain(network, pair);
    const stiffGain = tap === 1 && shift === 0 && gain >= STIFF_GAIN ? gain : 0;
    gains[pair.from].set(pair.to, stiffGain);
    gains[pair.to].set(pair.from, stiffGain);
  }
  return gains;
}

/** The change of coordinates is triangular, so this block is semidefinite exactly when the plain one is. */
export function blockInDrops(buses: number[], gains: StiffGains, product: ProductLookup): Affine[] {
  const coordinates = buses.map((bus, place) => coordinateOf(bus, buses.slice(0, place), gains));
  return packHermitian(buses.length, (row, column) =>
    multiply(coordinates[row], coordinates[column], product),
  );
}

/** The magnified drop along a stiff line to an earlier bus, if there is one; otherwise the bus's own voltage. */
function coordinateOf(bus: number, earlier: number[], gains: StiffGains): Coordinate {
  for (const other of earlier) {
    const gain = gains[bus].get(other);
    if (!gain) continue;
    return [
      { bus, factor: gain },
      { bus: other, factor: -gain },
    ];
  }
  return [{ bus, factor: 1 }];
}

/** left conj(right). */
function multiply(left: Coordinate, right: Coordinate, product: ProductLookup): ComplexAffine {
  let [real, imaginary] = [sum(), sum()];
  for (const from of left) {
    for (const to of right) {
      const term = product(from.bus, to.bus);
      real = sum(real, [from.factor * to.factor, term.real]);
      imaginary = sum(imaginary, [from.factor * to.factor, term.imaginary]);
    }
  }
  return { real, imaginary };
}
