import {
  type Affine,
  type ComplexAffine,
  conjugate,
  evaluate,
  packHermitian,
} from '../../solvers/conic/affine.ts';
import { chordalCliques } from '../../solvers/conic/chordal.ts';
import { semidefiniteEigenvalues } from '../../solvers/conic/cones/hermitian.ts';
import type { OpfStatement } from '../statement.ts';
import { liftVoltages } from './lifted.ts';
import type { Formulate } from './physics.ts';
import { productInCone } from './socp.ts';

/**
 * The relaxation of Bai et al. (2008), as PowerModels' SDPWRM: V V^H is positive semidefinite, clique by clique.
 * Cliques share their variables. For a clique of two buses the condition is the SOCP cone, which is cheaper.
 */
export const formulateSdp: Formulate = (model, statement, notes) => {
  const cliques = chordalCliques(busNeighbours(statement));
  const key = (from: number, to: number): number => from * statement.network.buses.count + to;
  const bridges = new Set(
    cliques.filter(({ length }) => length === 2).flatMap(([a, b]) => [key(a, b), key(b, a)]),
  );
  const entries = new Map<number, ComplexAffine>();
  const enter = (
    from: number,
    to: number,
    product = { real: model.variable(), imaginary: model.variable() },
  ): ComplexAffine => {
    entries.set(key(from, to), product).set(key(to, from), conjugate(product));
    return product;
  };

  const lifted = liftVoltages(model, statement, notes, (pair, squares) =>
    bridges.has(key(pair.from, pair.to))
      ? enter(pair.from, pair.to, productInCone(model, statement.network, pair, squares))
      : enter(pair.from, pair.to),
  );
  const blocks = cliques.map((buses) => {
    const block = packHermitian(
      buses.map((bus) => lifted.squares[bus]),
      (row, column) => entries.get(key(buses[row], buses[column])) ?? enter(buses[row], buses[column]),
    );
    if (buses.length > 2) model.positiveSemidefinite(block);
    return block;
  });
  return {
    ...lifted,
    rankMeasure: (x) => blocks.reduce((most, block) => Math.max(most, eigenvalueRatio(block, x)), 0),
  };
};

function busNeighbours({ network, pairs }: OpfStatement): number[][] {
  const neighbours = Array.from(network.buses.id, (): number[] => []);
  for (const { from, to } of pairs) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  return neighbours;
}

function eigenvalueRatio(block: Affine[], x: Float64Array): number {
  const [first, second = 0] = semidefiniteEigenvalues(
    Float64Array.from(block, (entry) => evaluate(entry, x)),
  );
  return second / first;
}
