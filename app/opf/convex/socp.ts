import { RADIANS_PER_DEGREE } from '../../grid/branch-model.ts';
import type { Network } from '../../grid/network.ts';
import { type Affine, type ComplexAffine, sum } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { BusPair, OpfStatement } from '../statement.ts';
import { type LiftedVoltages, liftVoltages } from './lifted.ts';
import { turned } from './ranges.ts';

/** Jabr's relaxation (2006), as PowerModels' SOCWR: |Vfrom conj(Vto)|^2 is at most |Vfrom|^2 |Vto|^2. */
export function formulateSocp(model: ConicModel, statement: OpfStatement, notes: string[]): LiftedVoltages {
  return liftVoltages(model, statement, notes, (pair, squares) =>
    productInCone(model, statement.network, pair, squares),
  );
}

/**
 * Across a small impedance the two sides of that inequality agree to many digits, and rounding takes the rest.
 * So the same cone is written in the voltage U behind the tap and the drop D = U - Vto, magnified:
 * |U conj(D)|^2 <= |U|^2 |D|^2. The variables are |D|^2 and the imaginary part of U conj(Vto).
 */
export function productInCone(
  model: ConicModel,
  network: Network,
  pair: BusPair,
  squares: Affine[],
): ComplexAffine {
  const { row, gft, bft } = network.branches;
  const [branch] = pair.branches;
  const { tap, shift } = network.case.branches[row[branch]];
  const gain = Math.sqrt(Math.max(1, Math.hypot(gft[branch], bft[branch])));
  const [magnifiedDrop, magnifiedSine] = [model.variable(), model.variable()];
  const [behindTap, to] = [sum([1 / tap ** 2, squares[pair.from]]), squares[pair.to]];
  const real = sum([0.5, behindTap], [0.5, to], [-0.5 / gain ** 2, magnifiedDrop]);
  model.squaresAtMostProduct(
    [sum([gain, behindTap], [-gain, real]), magnifiedSine],
    behindTap,
    magnifiedDrop,
  );
  return turned(
    { real: sum([tap, real]), imaginary: sum([tap / gain, magnifiedSine]) },
    shift * RADIANS_PER_DEGREE,
  );
}
