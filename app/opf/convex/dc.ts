import { seriesAdmittance } from '../../grid/branch-model.ts';
import { sum } from '../../solvers/conic/affine.ts';
import { angleAcross, angleVariables, type Formulate, type Physics } from './physics.ts';

/** No angle across a branch may exceed this. With some angles wholly free, the Newton matrix would be near singular. */
const FULL_TURN = 2 * Math.PI;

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
