import type { Network } from '../../grid/network.ts';
import { type Affine, type ComplexAffine, conjugate, sum, timesComplex } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { BusPair, OpfStatement } from '../statement.ts';

/** Power into a branch at one end. */
export interface EndFlow {
  active: Affine;
  reactive: Affine;
}

/** What a formulation says of voltages and flows. Generation, cost, balance and flow limits are common to all. */
export interface Physics {
  /** By bus: what stands for the squared voltage magnitude. */
  squares: Affine[];
  /** By branch. */
  flows: { from: EndFlow; to: EndFlow }[];
  /** Set where there are no voltage magnitudes and no reactive powers. */
  activeOnly?: boolean;
  /** Where absent, a magnitude is the root of its square. */
  magnitudes?: Affine[];
  angles?: Affine[];
  rankMeasure?: (x: Float64Array) => number;
  /** Notes on a solution. */
  remarks?: (x: Float64Array) => string[];
}

/** Adds a formulation's variables and constraints to the model, and its assumptions to the notes. */
export type Formulate = (model: ConicModel, statement: OpfStatement, notes: string[]) => Physics;

/** One angle for each bus, with each island's reference at 0. */
export function angleVariables(model: ConicModel, { buses, references }: Network): Affine[] {
  return Array.from(buses.island, (island, bus) =>
    references[island] === bus ? model.variable(0, 0) : model.variable(),
  );
}

/** Measured from `centre`. An open pair ties no angles together, so its own counts as 0. */
export function angleAcross(angles: Affine[], { from, to, isOpen }: BusPair, centre = 0): Affine {
  return isOpen ? sum() : sum(angles[from], [-1, angles[to]], -centre);
}

/** The AC flows, which are linear in the squared magnitudes and in each pair's product Vfrom conj(Vto). */
export function liftedFlows(
  { network, pairs }: OpfStatement,
  squares: Affine[],
  products: ComplexAffine[],
): Physics['flows'] {
  const { count, from, to, gff, bff, gft, bft, gtf, btf, gtt, btt } = network.branches;
  const flows = new Array<Physics['flows'][number]>(count);
  pairs.forEach((pair, index) => {
    for (const branch of pair.branches) {
      const product = from[branch] === pair.from ? products[index] : conjugate(products[index]);
      flows[branch] = {
        from: endFlow(
          squares[from[branch]],
          gff[branch],
          bff[branch],
          timesComplex(product, gft[branch], -bft[branch]),
        ),
        to: endFlow(
          squares[to[branch]],
          gtt[branch],
          btt[branch],
          timesComplex(conjugate(product), gtf[branch], -btf[branch]),
        ),
      };
    }
  });
  return flows;
}

function endFlow(square: Affine, conductance: number, susceptance: number, transfer: ComplexAffine): EndFlow {
  return {
    active: sum([conductance, square], transfer.real),
    reactive: sum([-susceptance, square], transfer.imaginary),
  };
}
