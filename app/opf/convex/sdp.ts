import {
  type Affine,
  type ComplexAffine,
  conjugate,
  evaluate,
  packHermitian,
  sum,
} from '../../solvers/conic/affine.ts';
import { chordalCliques } from '../../solvers/conic/chordal.ts';
import { semidefiniteEigenvalues } from '../../solvers/conic/cones/hermitian.ts';
import { firstBranch, type OpfStatement } from '../statement.ts';
import { dropGain, dropVariables } from './drop.ts';
import { liftVoltages } from './lifted.ts';
import type { Formulate } from './physics.ts';
import { productInCone } from './socp.ts';

/** From this gain on, a line is written in its drop (drop.ts). That makes a cone's rows denser, so others are not. */
const STIFF_GAIN = 30;

/** Something known of ordered pairs of buses: table[from].get(to). */
type PairTable<Value> = Map<number, Value>[];

/**
 * The relaxation of Bai et al. (2008), as PowerModels' SDPWRM: V V^H is positive semidefinite, clique by clique.
 * Cliques share their variables. For a clique of two buses the condition is the SOCP cone, which is cheaper.
 */
export const formulateSdp: Formulate = (model, statement, notes) => {
  const { network } = statement;
  const gains = stiffGains(statement);
  const cliques = chordalCliques(gains.map((row) => [...row.keys()]));
  const bridges = new Set(
    cliques.filter(({ length }) => length === 2).flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]),
  );
  const freeProduct = (): ComplexAffine => ({ real: model.variable(), imaginary: model.variable() });
  const lifted = liftVoltages(model, statement, notes, (pair, squares) => {
    if (bridges.has(`${pair.from} ${pair.to}`)) return productInCone(model, network, pair, squares);
    return gains[pair.from].get(pair.to)
      ? dropVariables(model, network, pair, squares).product
      : freeProduct();
  });

  const products: PairTable<ComplexAffine> = lifted.squares.map(
    (real, bus) => new Map([[bus, { real, imaginary: sum() }]]),
  );
  const enter = (from: number, to: number, value: ComplexAffine): ComplexAffine => {
    products[from].set(to, value);
    products[to].set(from, conjugate(value));
    return value;
  };
  statement.pairs.forEach(({ from, to }, pair) => enter(from, to, lifted.products[pair]));
  const product = (from: number, to: number): ComplexAffine =>
    products[from].get(to) ?? enter(from, to, freeProduct());

  for (const buses of cliques.filter(({ length }) => length > 2))
    model.positiveSemidefinite(blockInDrops(buses, gains, product));
  const blocks = cliques.map((buses) =>
    packHermitian(buses.length, (row, column) => product(buses[row], buses[column])),
  );
  return {
    ...lifted,
    rankMeasure: (x) => blocks.reduce((most, block) => Math.max(most, eigenvalueRatio(block, x)), 0),
  };
};

/** For every pair, both ways round: the gain of a stiff line, otherwise 0. */
function stiffGains({ network, pairs }: OpfStatement): PairTable<number> {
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

/** A clique's block, in which a bus with a stiff line to an earlier one stands for that line's magnified drop. */
function blockInDrops(
  buses: number[],
  gains: PairTable<number>,
  product: (from: number, to: number) => ComplexAffine,
): Affine[] {
  const basis = buses.map((bus, place) => {
    for (const earlier of buses.slice(0, place)) {
      const gain = gains[bus].get(earlier);
      if (gain)
        return [
          { bus, factor: gain },
          { bus: earlier, factor: -gain },
        ];
    }
    return [{ bus, factor: 1 }];
  });
  return packHermitian(buses.length, (row, column) => {
    const part = (name: keyof ComplexAffine): Affine =>
      sum(
        ...basis[row].flatMap((left) =>
          basis[column].map(
            (right) => [left.factor * right.factor, product(left.bus, right.bus)[name]] as const,
          ),
        ),
      );
    return { real: part('real'), imaginary: part('imaginary') };
  });
}

function eigenvalueRatio(block: Affine[], x: Float64Array): number {
  const [first, second = 0] = semidefiniteEigenvalues(
    Float64Array.from(block, (entry) => evaluate(entry, x)),
  );
  return second / first;
}
