// Where every solver starts. A flat start would drive huge currents through short branches that have a tap or a phase
// shift, or that join buses with different voltage ranges.
import { clamp } from '../base/vectors.ts';
import { BlockLu } from '../sparse/block-lu.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import { busPattern } from './bus-pattern.ts';
import { spanningForest } from './islands.ts';
import { mutualAdmittances, type Network } from './network.ts';
import type { State } from './rows.ts';

/** How firmly a magnitude is held to the middle of its range, as an admittance in p.u. */
const MAGNITUDE_ANCHOR = 10;
const MAGNITUDE_REACH = 0.2;
/** A bus's block has its angle first, then the logarithm of its magnitude. The two do not interact. */
const [ANGLE, MAGNITUDE] = [0, 1];

export const wrapAngle = (angle: number): number => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

/** The middle of that part of a range which is within `reach` of `usual`. Files often write no limit as a huge one. */
export function middleOf(lower: number, upper: number, usual: number, reach: number): number {
  return (clamp(usual - reach, lower, upper) + clamp(usual + reach, lower, upper)) / 2;
}

/** Finds bus voltages from the drop that is wanted across each branch, by least squares weighted by admittance. */
export class DropFit {
  /** The angle across each branch when no current flows. */
  readonly idleAngles: Float64Array;
  readonly stiffness: Float64Array;
  private readonly network: Network;
  private readonly laplacian: BlockLu;

  constructor(network: Network, stiffness = mutualAdmittances(network)) {
    this.network = network;
    this.idleAngles = idleAngles(network);
    this.stiffness = stiffness;
    this.laplacian = factorLaplacian(network, this.stiffness);
  }

  /** With each reference at 0. An injection that is NaN counts as none. */
  angles(across: (branch: number) => number, injections?: Float64Array): Float64Array {
    return this.solve(ANGLE, across, (bus) => injections?.[bus] || 0);
  }

  /** The voltages at which branches carry as little as possible. They do not depend on the loads. */
  quietVoltages(): State {
    const { buses, branches } = this.network;
    const middle = (bus: number): number => middleOf(buses.vmin[bus], buses.vmax[bus], 1, MAGNITUDE_REACH);
    const logarithms = this.solve(
      MAGNITUDE,
      (branch) => Math.log(branches.sections[branch].tap),
      (bus) => MAGNITUDE_ANCHOR * Math.log(middle(bus)),
    );
    const state = new Float64Array(2 * buses.count);
    state.set(logarithms.map(Math.exp));
    state.set(
      this.angles((branch) => this.idleAngles[branch]),
      buses.count,
    );
    return state;
  }

  private solve(
    part: number,
    across: (branch: number) => number,
    atBus: (bus: number) => number,
  ): Float64Array {
    const { buses, branches, references } = this.network;
    const sums = new Float64Array(2 * buses.count);
    for (let branch = 0; branch < branches.count; branch++) {
      const pull = this.stiffness[branch] * across(branch);
      sums[2 * branches.from[branch] + part] += pull;
      sums[2 * branches.to[branch] + part] -= pull;
    }
    for (let bus = 0; bus < buses.count; bus++) sums[2 * bus + part] += atBus(bus);
    for (const bus of references) sums[2 * bus + ANGLE] = 0;
    this.laplacian.solve(sums);
    return new Float64Array(buses.count).map((_, bus) => sums[2 * bus + part]);
  }
}

/** The phase shifts, each moved by whole turns so that they agree round every loop. */
function idleAngles({ buses, branches }: Network): Float64Array {
  const shifts = Float64Array.from(branches.sections, ({ shift }) => shift * RADIANS_PER_DEGREE);
  if (shifts.reduce((sum, shift) => sum + Math.abs(shift), 0) < Math.PI) return shifts;
  const conducting = [...shifts.keys()].filter((branch) => branches.sections[branch].x !== Infinity);
  const angles = new Float64Array(buses.count);
  for (const { branch, known, reached, direction } of spanningForest(branches, conducting)) {
    angles[reached] = angles[known] - direction * wrapAngle(shifts[branch]);
  }
  return shifts.map((shift, branch) => {
    const alongTree = angles[branches.from[branch]] - angles[branches.to[branch]];
    return alongTree + wrapAngle(shift - alongTree);
  });
}

function factorLaplacian(network: Network, stiffness: Float64Array): BlockLu {
  const { buses, branches, references } = network;
  const laplacian = new BlockLu(busPattern(network));
  const { values } = laplacian;
  const addEnd = (branch: number, own: number, other: number): void => {
    const edge = laplacian.edgeBlock(branch, own, other);
    for (let part = references[buses.island[own]] === own ? MAGNITUDE : ANGLE; part <= MAGNITUDE; part++) {
      values[4 * own + 3 * part] += stiffness[branch];
      values[edge + 3 * part] -= stiffness[branch];
    }
  };
  branches.from.forEach((from, branch) => {
    addEnd(branch, from, branches.to[branch]);
    addEnd(branch, branches.to[branch], from);
  });
  for (let bus = 0; bus < buses.count; bus++) values[4 * bus + 3] += MAGNITUDE_ANCHOR;
  for (const bus of references) values[4 * bus] = 1;
  laplacian.factor();
  return laplacian;
}
