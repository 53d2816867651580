import { AcEquations } from '../grid/ac-equations.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows, rowsOf } from '../grid/rows.ts';
import { emptyLocalModel } from '../optimise/local-model.ts';
import { NewtonSystem } from '../optimise/newton-system.ts';

/** The weight of a prior on every state: far below any measured direction, and far above rounding. */
const PRIOR = 1e-11;
const PROJECTIONS = 4;
const UNDETERMINED_ABOVE = 1e-4;

/** Values in [1, 2) with no pattern that a network could cancel. */
const scattered = (index: number): number => 1 + ((Math.sin(index + 1) * 1e4 + 1e4) % 1);

/** Finds the buses that a set of measured rows leaves undetermined, and remembers the last answer. */
export class Observability {
  private readonly network: Network;
  private last?: { weights: Rows; buses: number[] };

  constructor(network: Network) {
    this.network = network;
  }

  /** Bus numbers. Only whether a weight is positive matters. */
  undeterminedBuses(weights: Rows): number[] {
    const layout = rowLayout(this.network);
    const { dead } = this.network.buses;
    const isKnown = (quantity: 'vm' | 'va'): boolean =>
      rowsOf(layout, quantity, weights).every((weight, bus) => weight > 0 || dead[bus]);
    if (isKnown('vm') && (isKnown('va') || !rowsOf(layout, 'pf', weights).includes(0))) return [];
    if (!this.last?.weights.every((weight, row) => weight > 0 === weights[row] > 0)) {
      this.last = { weights: weights.slice(), buses: this.nullSpaceBuses(weights) };
    }
    return this.last.buses;
  }

  /**
   * Projects an arbitrary vector on the null space of H. It does so on a twin of the network whose branches are
   * alike in size and lossless, where P speaks only of angles and Q only of magnitudes, as it nearly does in fact.
   */
  private nullSpaceBuses(weights: Rows): number[] {
    const { buses } = this.network;
    const equations = new AcEquations(idealTwin(this.network));
    equations.evaluate(new Float64Array(2 * buses.count).fill(1, 0, buses.count));
    const model = emptyLocalModel(this.network);
    model.weights.set(weights.map(Math.sign));
    const system = new NewtonSystem(equations);
    system.factor(model, { weightScale: 0, damping: PRIOR });
    let probe = Float64Array.from({ length: 2 * buses.count }, (_, index) => scattered(index));
    for (let round = 0; round < PROJECTIONS; round++) {
      probe = probe.map((value) => PRIOR * value);
      system.applyInverse(probe);
    }
    const moves = (index: number): boolean => !(Math.abs(probe[index]) < UNDETERMINED_ABOVE);
    return Array.from(buses.id).filter((_, bus) => moves(bus) || moves(buses.count + bus));
  }
}

function idealTwin(network: Network): Network {
  const { buses, branches } = network;
  const zeros = new Float64Array(Math.max(buses.count, branches.count));
  const mutual = branches.bft.map((_, branch) =>
    branches.sections[branch].x === Infinity ? 0 : scattered(branch),
  );
  const self = mutual.map((susceptance) => -susceptance);
  const conductances = { gff: zeros, gft: zeros, gtf: zeros, gtt: zeros };
  return {
    ...network,
    buses: { ...buses, gs: zeros, bs: zeros },
    branches: { ...branches, ...conductances, bff: self, btt: self, bft: mutual, btf: mutual },
  };
}
