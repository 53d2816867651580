import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import {
  type Affine,
  type ComplexAffine,
  conjugate,
  evaluate,
  packHermitian,
  sum,
} from '../../solvers/conic/affine.ts';
import { chordalCliques, cliqueCost } from '../../solvers/conic/chordal.ts';
import { semidefiniteEigenvalues } from '../../solvers/conic/cones/hermitian.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { BusPair } from '../statement.ts';
import { blockInDrops, type ProductLookup, stiffGains } from './clique-block.ts';
import { dropVariables } from './drop.ts';
import { type LiftedVoltages, liftVoltages } from './lifted.ts';
import type { Formulate } from './physics.ts';
import { productInCone } from './socp.ts';

/** Of all cliques together. Beyond it the Newton matrix takes gigabytes. PEGASE's 2,869 buses need about a fifth. */
const MAX_CLIQUE_COST = 8e6;

/** By structure, whose conditions all share `from`. */
const knownCliques = new WeakMap<Int32Array, number[][]>();

/**
 * The relaxation of Bai et al. (2008), as PowerModels' SDPWRM: V V^H is positive semidefinite, clique by clique.
 * Cliques share their variables. For a clique of two buses the condition is the SOCP cone, which is cheaper.
 */
export const formulateSdp: Formulate = (model, statement, notes) => {
  const { network } = statement;
  const gains = stiffGains(statement);
  const cliques =
    knownCliques.get(network.branches.from) ??
    chordalCliques(gains.map((neighbours) => [...neighbours.keys()]));
  knownCliques.set(network.branches.from, cliques);
  checkSize(network, cliques);
  const bridges = new Set(
    cliques.filter(({ length }) => length === 2).flatMap(([a, b]) => [`${a} ${b}`, `${b} ${a}`]),
  );
  const lifted = liftVoltages(model, statement, notes, (pair, squares) => {
    if (bridges.has(`${pair.from} ${pair.to}`)) return productInCone(model, network, pair, squares);
    if (gains[pair.from].get(pair.to)) return dropVariables(model, network, pair, squares).product;
    return freeProduct(model);
  });

  const product = productLookup(model, statement.pairs, lifted);
  for (const buses of cliques)
    if (buses.length > 2) model.positiveSemidefinite(blockInDrops(buses, gains, product));
  const blocks = cliques.map((buses) =>
    packHermitian(buses.length, (row, column) => product(buses[row], buses[column])),
  );
  return {
    ...lifted,
    rankMeasure: (x) => blocks.reduce((most, block) => Math.max(most, eigenvalueRatio(block, x)), 0),
  };
};

function checkSize(network: Network, cliques: number[][]): void {
  if (cliques.reduce((cost, { length }) => cost + cliqueCost(length), 0) <= MAX_CLIQUE_COST) return;
  const largest = cliques.reduce((most, { length }) => Math.max(most, length), 0);
  const reason = `the network is too large or too meshed for SDP (cliques of up to ${largest} buses); use SOCP or QC`;
  throw new InputError(reason, { file: network.case.name });
}

function freeProduct(model: ConicModel): ComplexAffine {
  return { real: model.variable(), imaginary: model.variable() };
}

/** Two buses that no branch joins get their variables when they are first asked for. */
function productLookup(
  model: ConicModel,
  pairs: BusPair[],
  { squares, products }: LiftedVoltages,
): ProductLookup {
  const known = squares.map((real, bus) => new Map([[bus, { real, imaginary: sum() }]]));
  const enter = (from: number, to: number, product: ComplexAffine): ComplexAffine => {
    known[from].set(to, product);
    known[to].set(from, conjugate(product));
    return product;
  };
  pairs.forEach(({ from, to }, pair) => enter(from, to, products[pair]));
  return (from, to) => known[from].get(to) ?? enter(from, to, freeProduct(model));
}

function eigenvalueRatio(block: Affine[], x: Float64Array): number {
  const [first, second = 0] = semidefiniteEigenvalues(
    Float64Array.from(block, (entry) => evaluate(entry, x)),
  );
  return second / first;
}
