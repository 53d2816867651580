import { RADIANS_PER_DEGREE, seriesAdmittance } from '../../grid/branch-model.ts';
import { type Affine, evaluate, sum } from '../../solvers/conic/affine.ts';
import { angleAcross, angleVariables, type EndFlow, type Formulate, type Physics } from './physics.ts';

/** No angle across a branch may exceed this. With some angles wholly free, the Newton matrix would be near singular. */
const FULL_TURN = 2 * Math.PI;
/** p.u. An optimum runs near its upper voltage limits, where losses are least. At 1 p.u. they would be a fifth too high. */
const HIGHEST_VOLTAGE = 1.1;
/** MW. Losses that exceed what the flows explain by less than this are rounding. */
const NOTABLE_EXCESS = 0.01;

/** The DC approximation, as PowerModels' DCP: flow is series susceptance times angle, with no taps and no shifts. */
export const formulateDc: Formulate = (model, { network, pairs, ratings }, notes) => {
  const { buses, branches } = network;
  const lines = branches.sections;
  if (lines.some((line) => line.shift !== 0)) notes.push('The DC approximation leaves out phase shifts.');
  const angles = angleVariables(model, network);
  const flows = new Array<Physics['flows'][number]>(branches.count);
  for (const pair of pairs) {
    const angle = angleAcross(angles, pair);
    let reach = Infinity;
    for (const branch of pair.branches) {
      const { b } = seriesAdmittance(lines[branch]);
      // PowerModels turns an opposed branch round, which refers its impedance to the other side of the tap.
      const slope = branches.from[branch] === pair.from ? -b : b / lines[branch].tap ** 2;
      reach = Math.min(reach, ratings[branch].rating / Math.abs(slope));
      flows[branch] = {
        from: { active: sum([slope, angle]), reactive: sum() },
        to: { active: sum([-slope, angle]), reactive: sum() },
      };
    }
    // The ratings alone keep the angle within `reach`, so a limit beyond it takes no row.
    const [min, max] = [Math.max(pair.angleMin, -FULL_TURN), Math.min(pair.angleMax, FULL_TURN)];
    model.between(angle, min > -reach ? min : -Infinity, max < reach ? max : Infinity);
  }
  return { activeOnly: true, squares: Array.from(buses.id, () => sum(1)), angles, flows };
};

/**
 * DC with taps, phase shifts and line losses, after PowerModels' DCPLL (Coffrin, Van Hentenryck and Bent, 2012), which has
 * only the losses. A branch loses at least its conductance times its angle squared, half at each end.
 */
export const formulateDcWithLosses: Formulate = (model, { network, pairs, ratings, voltages }) => {
  const { buses, branches, baseMva } = network;
  const levels = voltages.map(({ min, max }) => Math.max(min, Math.min(max, HIGHEST_VOLTAGE)));
  const angles = angleVariables(model, network);
  for (const pair of pairs)
    model.between(
      angleAcross(angles, pair),
      Math.max(pair.angleMin, -FULL_TURN),
      Math.min(pair.angleMax, FULL_TURN),
    );
  const losses: { resistance: number; current: Affine; square: Affine }[] = [];
  const flows = branches.sections.map((line, branch) => {
    const { g, b } = seriesAdmittance(line);
    const coupling = (levels[branches.from[branch]] * levels[branches.to[branch]]) / line.tap;
    const admittance = Math.hypot(g, b) * coupling;
    const angle = sum(
      angles[branches.from[branch]],
      [-1, angles[branches.to[branch]]],
      -line.shift * RADIANS_PER_DEGREE,
    );
    // Where power has a negative price, losses are a gain. They cannot exceed those at the rating or at one radian.
    const most = g > 0 ? admittance * Math.min(ratings[branch].rating / Math.abs(b * coupling), 1) : 0;
    const square = most > 0 ? model.variable(-Infinity, most ** 2) : model.variable(0, 0);
    const resistance = Math.max(line.r, 0) / coupling;
    if (most > 0) {
      const current = sum([admittance, angle]);
      model.squaresAtMostProduct([current], square, sum(1));
      losses.push({ resistance, current, square });
    }
    const end = (direction: number, leakage: number): EndFlow => ({
      active: sum([-direction * b * coupling, angle], [resistance / 2, square], leakage),
      reactive: sum(),
    });
    return { from: end(1, line.gFrom / line.tap ** 2), to: end(-1, line.gTo) };
  });
  const remarks = (x: Float64Array): string[] => {
    let excess = 0;
    for (const { resistance, current, square } of losses)
      excess += baseMva * resistance * (evaluate(square, x) - evaluate(current, x) ** 2);
    if (excess < NOTABLE_EXCESS) return [];
    return [
      `The losses are ${Number(excess.toPrecision(3))} MW more than the flows explain, since wasting power pays or is free somewhere.`,
    ];
  };
  return { activeOnly: true, squares: Array.from(buses.id, () => sum(1)), angles, flows, remarks };
};
