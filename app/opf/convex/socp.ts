import type { Network } from '../../grid/network.ts';
import type { Affine, ComplexAffine } from '../../solvers/conic/affine.ts';
import type { ConicModel } from '../../solvers/conic/model.ts';
import type { BusPair, OpfStatement } from '../statement.ts';
import { dropVariables } from './drop.ts';
import { type LiftedVoltages, liftVoltages } from './lifted.ts';

/** Jabr's relaxation (2006), as PowerModels' SOCWR: |Vfrom conj(Vto)|^2 is at most |Vfrom|^2 |Vto|^2. */
export function formulateSocp(model: ConicModel, statement: OpfStatement, notes: string[]): LiftedVoltages {
  return liftVoltages(model, statement, notes, (pair, squares) =>
    productInCone(model, statement.network, pair, squares),
  );
}

export function productInCone(
  model: ConicModel,
  network: Network,
  pair: BusPair,
  squares: Affine[],
): ComplexAffine {
  const { voltageSquare, dropSquare, cross, product } = dropVariables(model, network, pair, squares);
  model.squaresAtMostProduct([cross.real, cross.imaginary], voltageSquare, dropSquare);
  return product;
}
