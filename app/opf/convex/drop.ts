// Across a small impedance the voltages agree to many digits, and a cone written in them loses the rest to rounding.
// The same cone in one voltage and the magnified drop keeps its accuracy.
import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import { type Affine, type ComplexAffine, sum } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import { type BusPair, firstBranch } from '../statement.ts';
import { turned } from './ranges.ts';

/** A pair's products in terms of U, the voltage behind the tap, and the drop D = gain (U - Vto). */
export interface DropProducts {
  /** |U|^2, |D|^2 and U conj(D). */
  voltageSquare: Affine;
  dropSquare: Affine;
  cross: ComplexAffine;
  /** Vfrom conj(Vto). */
  product: ComplexAffine;
}

/** The root of the admittance: the whole of it would be as accurate, but takes more iterations. */
export function dropGain({ branches }: Network, { branches: [branch] }: BusPair): number {
  return Math.sqrt(Math.max(1, Math.hypot(branches.gft[branch], branches.bft[branch])));
}

export function dropVariables(
  model: ConicModel,
  network: Network,
  pair: BusPair,
  squares: Affine[],
): DropProducts {
  const { tap, shift } = firstBranch(network, pair);
  const gain = dropGain(network, pair);
  const [dropSquare, imaginary] = [model.variable(), model.variable()];
  const voltageSquare = sum([1 / tap ** 2, squares[pair.from]]);
  const real = sum([gain / 2, voltageSquare], [-gain / 2, squares[pair.to]], [0.5 / gain, dropSquare]);
  // U conj(Vto) = |U|^2 - U conj(D) / gain.
  const behindTap = {
    real: sum([tap, voltageSquare], [-tap / gain, real]),
    imaginary: sum([-tap / gain, imaginary]),
  };
  return {
    voltageSquare,
    dropSquare,
    cross: { real, imaginary },
    product: turned(behindTap, shift * RADIANS_PER_DEGREE),
  };
}
