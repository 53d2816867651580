import { type Link, spanningForest } from '../grid/islands.ts';
import { DropFit, wrapAngle } from '../grid/drop-fit.ts';
import { type Network, TIE_ADMITTANCE, voltageSetpoint } from '../grid/network.ts';
import { type RowLayout, rowLayout, type Rows, rowsOf, type State, stateOf } from '../grid/rows.ts';
import { isComplete } from '../base/vectors.ts';

/** Magnitudes outside this range, p.u., are no place to start Newton's method from. */
const PLAUSIBLE_VOLTAGE = { low: 0.5, high: 1.5 };

/** Finds starting voltages. A flat start would fail behind a large phase shift. */
export class Starter {
  private readonly network: Network;
  private readonly layout: RowLayout;
  private readonly fit: DropFit;
  private readonly ties: Link[];

  constructor(network: Network) {
    this.network = network;
    this.layout = rowLayout(network);
    this.fit = new DropFit(network);
    const { stiffness } = this.fit;
    const ties = [...stiffness.keys()].filter((branch) => stiffness[branch] > TIE_ADMITTANCE);
    this.ties = spanningForest(network.branches, ties);
  }

  /** The measured voltages where there are any; angles are otherwise fitted to the flows or the injections. */
  startFrom(targets: Rows): State {
    const { count } = this.network.buses;
    const state = targets.slice(0, 2 * count);
    for (let bus = 0; bus < count; bus++) {
      const plausible = state[bus] > PLAUSIBLE_VOLTAGE.low && state[bus] < PLAUSIBLE_VOLTAGE.high;
      if (!plausible) state[bus] = voltageSetpoint(this.network, bus);
    }
    if (!isComplete(state)) this.fitAngles(targets, state);
    // Across a bus tie, the slightest disagreement of the voltages would be an absurd flow.
    for (const { branch, known, reached, direction } of this.ties) {
      const { tap } = this.network.branches.sections[branch];
      state[reached] = state[known] / tap ** direction;
      state[count + reached] = state[count + known] - direction * this.fit.idleAngles[branch];
    }
    return stateOf(this.network, state);
  }

  /** Magnitudes at which branches carry little, and the angles that then give the measured flows. */
  quietStart(targets: Rows): State {
    const state = this.fit.quietVoltages();
    this.fitAngles(targets, state);
    return state;
  }

  private fitAngles(targets: Rows, state: State): void {
    // With no flows at all, the injections make the fit a DC power flow.
    const hasFlows = !rowsOf(this.layout, 'pf', targets).every(Number.isNaN);
    const angles = this.fit.angles(
      (branch) => this.angleAcross(branch, targets, state),
      hasFlows ? undefined : rowsOf(this.layout, 'p', targets),
    );
    state.set(angles, this.layout.va);
  }

  /** The argument of Vf conj(Vt) = (Sf - conj(Yff) vf^2) / conj(Yft). */
  private angleAcross(branch: number, targets: Rows, state: State): number {
    const { from, gff, bff, gft, bft } = this.network.branches;
    const idle = this.fit.idleAngles[branch];
    if (Number.isNaN(targets[this.layout.pf + branch])) return idle;
    const squared = state[from[branch]] ** 2;
    const active = targets[this.layout.pf + branch] - gff[branch] * squared;
    const reactive = (targets[this.layout.qf + branch] || 0) + bff[branch] * squared;
    const angle = Math.atan2(
      active * bft[branch] + reactive * gft[branch],
      active * gft[branch] - reactive * bft[branch],
    );
    return idle + wrapAngle(angle - idle);
  }
}
