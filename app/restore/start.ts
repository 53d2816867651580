import { type Link, spanningForest } from '../grid/islands.ts';
import { busPattern } from '../grid/bus-pattern.ts';
import { mutualAdmittances, type Network, TIE_ADMITTANCE } from '../grid/network.ts';
import { type RowLayout, rowLayout, type Rows, rowsOf, type State, stateOf } from '../grid/rows.ts';
import { isComplete } from '../base/vectors.ts';
import { RADIANS_PER_DEGREE } from '../grid/branch-model.ts';
import { BlockLu } from '../sparse/block-lu.ts';
import { voltageSetpoint } from './measurements.ts';

/** Magnitudes outside this range, p.u., are no place to start Newton's method from. */
const PLAUSIBLE_VOLTAGE = { low: 0.5, high: 1.5 };

const wrap = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/** Finds starting voltages. A flat start would fail behind a large phase shift. */
export class Starter {
  private readonly network: Network;
  private readonly layout: RowLayout;
  /** The angle across each branch when no current flows. */
  private readonly idleAngles: Float64Array;
  private readonly stiffness: Float64Array;
  private readonly laplacian: BlockLu;
  private readonly ties: Link[];

  constructor(network: Network) {
    this.network = network;
    this.layout = rowLayout(network);
    this.idleAngles = idleAngles(network);
    this.stiffness = mutualAdmittances(network);
    this.laplacian = factorLaplacian(network, this.stiffness);
    const ties = [...this.stiffness.keys()].filter((branch) => this.stiffness[branch] > TIE_ADMITTANCE);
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
      state[count + reached] = state[count + known] - direction * this.idleAngles[branch];
    }
    return stateOf(this.network, state);
  }

  /** Least squares on the angle across each branch, weighted by its admittance. */
  private fitAngles(targets: Rows, state: State): void {
    const { buses, branches, references } = this.network;
    const sums = new Float64Array(2 * buses.count);
    const hasFlows = !rowsOf(this.layout, 'pf', targets).every(Number.isNaN);
    for (let branch = 0; branch < branches.count; branch++) {
      const pull = this.stiffness[branch] * this.angleAcross(branch, targets, state);
      sums[2 * branches.from[branch]] += pull;
      sums[2 * branches.to[branch]] -= pull;
    }
    // With no flows at all, this makes the fit a DC power flow.
    if (!hasFlows)
      for (let bus = 0; bus < buses.count; bus++) sums[2 * bus] += targets[this.layout.p + bus] || 0;
    for (const bus of references) sums[2 * bus] = 0;
    this.laplacian.solve(sums);
    for (let bus = 0; bus < buses.count; bus++) state[buses.count + bus] = sums[2 * bus];
  }

  /** The argument of Vf conj(Vt) = (Sf - conj(Yff) vf^2) / conj(Yft). */
  private angleAcross(branch: number, targets: Rows, state: State): number {
    const { from, gff, bff, gft, bft } = this.network.branches;
    const idle = this.idleAngles[branch];
    if (Number.isNaN(targets[this.layout.pf + branch])) return idle;
    const squared = state[from[branch]] ** 2;
    const active = targets[this.layout.pf + branch] - gff[branch] * squared;
    const reactive = (targets[this.layout.qf + branch] || 0) + bff[branch] * squared;
    const angle = Math.atan2(
      active * bft[branch] + reactive * gft[branch],
      active * gft[branch] - reactive * bft[branch],
    );
    return idle + wrap(angle - idle);
  }
}

/** The phase shifts, each moved by whole turns so that they agree round every loop. */
function idleAngles({ buses, branches }: Network): Float64Array {
  const shifts = Float64Array.from(branches.sections, ({ shift }) => shift * RADIANS_PER_DEGREE);
  const conducting = [...shifts.keys()].filter((branch) => branches.sections[branch].x !== Infinity);
  const angles = new Float64Array(buses.count);
  for (const { branch, known, reached, direction } of spanningForest(branches, conducting)) {
    angles[reached] = angles[known] - direction * wrap(shifts[branch]);
  }
  return shifts.map((shift, branch) => {
    const alongTree = angles[branches.from[branch]] - angles[branches.to[branch]];
    return alongTree + wrap(shift - alongTree);
  });
}

/** In the first entry of each block; the second is an identity that only fills the block. */
function factorLaplacian(network: Network, stiffness: Float64Array): BlockLu {
  const { buses, branches, references } = network;
  const laplacian = new BlockLu(busPattern(network));
  const { values } = laplacian;
  const addEnd = (branch: number, own: number, other: number): void => {
    if (references[buses.island[own]] === own) return;
    values[4 * own] += stiffness[branch];
    values[laplacian.edgeBlock(branch, own, other)] -= stiffness[branch];
  };
  branches.from.forEach((from, branch) => {
    addEnd(branch, from, branches.to[branch]);
    addEnd(branch, branches.to[branch], from);
  });
  for (let bus = 0; bus < buses.count; bus++) values[4 * bus + 3] = 1;
  for (const bus of references) values[4 * bus] = 1;
  laplacian.factor();
  return laplacian;
}
