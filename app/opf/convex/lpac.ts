import { sum } from '../../solvers/conic/affine.ts';
import { capCosine } from './envelopes.ts';
import { angleAcross, angleVariables, type Formulate, liftedFlows } from './physics.ts';
import { angleWindows, cosineRange, turned } from './ranges.ts';

/**
 * The cold-start approximation of Coffrin and Van Hentenryck (2014), as PowerModels' LPACC: the flows to first
 * order around 1 p.u., with a variable for each cosine, held below a parabola.
 */
export const formulateLpac: Formulate = (model, statement, notes) => {
  const deviations = statement.voltages.map(({ min, max }) => model.variable(min - 1, max - 1));
  const angles = angleVariables(model, statement.network);
  const products = angleWindows(statement, notes).map(({ centre, min, max }, index) => {
    const pair = statement.pairs[index];
    const angle = { value: angleAcross(angles, pair, centre), min, max };
    const range = cosineRange(angle);
    // A range that reaches 1 needs no upper bound, and a symmetric one no angle limits: the parabola gives both.
    const cosine = model.variable(range.min, range.min < 1 && range.max === 1 ? Infinity : range.max);
    if (min !== -max || max === 0) model.between(angle.value, min, max);
    capCosine(model, cosine, angle);
    return turned(
      { real: sum(cosine, deviations[pair.from], deviations[pair.to]), imaginary: angle.value },
      centre,
    );
  });
  const squares = deviations.map((deviation) => sum(1, [2, deviation]));
  const magnitudes = deviations.map((deviation) => sum(1, deviation));
  return { squares, magnitudes, angles, flows: liftedFlows(statement, squares, products) };
};
