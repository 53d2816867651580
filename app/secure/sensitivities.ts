// How a quantity after a contingency follows what is injected and held. One solve with the transposed Jacobian of the
// flow after the contingency gives its slopes by all buses at once.
import { AcEquations, SLOPES_PER_BRANCH } from '../grid/ac-equations.ts';
import { ADMITTANCE_TERMS } from '../grid/branch-model.ts';
import { busPattern } from '../grid/bus-pattern.ts';
import type { Network } from '../grid/network.ts';
import type { Rows, State } from '../grid/rows.ts';
import { BlockLu } from '../sparse/block-lu.ts';
import type { Aftermath } from './aftermath.ts';

/** By bus: the slopes by its MW, which its island's reference takes back, by its MVAr, and by the voltage that it holds. */
export type BusSlopes = Record<'active' | 'reactive' | 'setpoint', Float64Array>;

export function noSlopes(busCount: number): BusSlopes {
  const all = new Float64Array(3 * busCount);
  const part = (at: number): Float64Array => all.subarray(at * busCount, (at + 1) * busCount);
  return { active: part(0), reactive: part(1), setpoint: part(2) };
}

/** Made once for a structure, and used for one contingency at a time. */
export class Sensitivities {
  private readonly equations: AcEquations;
  /** Of the transpose, so that its rows are angle and magnitude, and its columns P and Q. */
  private readonly lu: BlockLu;
  private readonly weights: Rows;
  private readonly gradient: State;
  private readonly adjoint: Float64Array;
  /** 1 for each bus's P, then its Q, that the flow balances. */
  private readonly isBalanced: Uint8Array;
  private dead: Uint8Array;
  private isFactored = false;

  constructor(structure: Network) {
    const { buses, branches } = structure;
    const admittances = Object.fromEntries(ADMITTANCE_TERMS.map((term) => [term, branches[term].slice()]));
    this.equations = new AcEquations({
      ...structure,
      buses: { ...buses, gs: buses.gs.slice(), bs: buses.bs.slice() },
      branches: { ...branches, ...admittances },
    });
    this.lu = new BlockLu(busPattern(structure));
    this.weights = new Float64Array(this.equations.layout.count);
    this.gradient = new Float64Array(2 * buses.count);
    this.adjoint = new Float64Array(2 * buses.count);
    this.isBalanced = new Uint8Array(2 * buses.count);
    this.dead = buses.dead;
  }

  /** Gives h(x) after the contingency, until the next call. */
  load({ network, opened, dead, state, holdsVoltage }: Aftermath, references: Int32Array): Rows {
    const { buses, branches } = this.equations.network;
    buses.gs.set(network.buses.gs);
    buses.bs.set(network.buses.bs);
    // An open branch may tether a dead bus, whose voltage is held here.
    const open = [...opened];
    for (let branch = 0; branch < branches.count; branch++)
      if (!network.branches.closed[branch]) open.push(branch);
    for (const term of ADMITTANCE_TERMS) {
      branches[term].set(network.branches[term]);
      for (const branch of open) branches[term][branch] = 0;
    }
    for (let bus = 0; bus < buses.count; bus++) {
      this.isBalanced[2 * bus] = 1 - dead[bus];
      this.isBalanced[2 * bus + 1] = dead[bus] || holdsVoltage[bus] ? 0 : 1;
    }
    for (const bus of references) this.isBalanced[2 * bus] = 0;
    this.dead = dead;
    this.isFactored = false;
    return this.equations.evaluate(state);
  }

  /** Of the sum of these rows of h(x), each times its weight. */
  slopesOf(terms: Iterable<readonly [row: number, weight: number]>): BusSlopes {
    const { weights, gradient, adjoint, isBalanced, dead } = this;
    const count = dead.length;
    if (!this.isFactored) this.factor();
    weights.fill(0);
    for (const [row, weight] of terms) weights[row] += weight;
    this.equations.multiplyTransposed(weights, gradient);
    for (let bus = 0; bus < count; bus++) {
      adjoint[2 * bus] = gradient[count + bus];
      adjoint[2 * bus + 1] = gradient[bus];
    }
    this.lu.solve(adjoint);
    const slopes = noSlopes(count);
    for (let bus = 0; bus < count; bus++) {
      if (dead[bus]) continue;
      slopes.active[bus] = isBalanced[2 * bus] * adjoint[2 * bus];
      (isBalanced[2 * bus + 1] ? slopes.reactive : slopes.setpoint)[bus] = adjoint[2 * bus + 1];
    }
    return slopes;
  }

  /** In place of a balance that the flow does not keep, it holds that bus's angle or magnitude. */
  private factor(): void {
    const { lu, isBalanced } = this;
    const { network, values, slopes } = this.equations;
    const { buses, branches } = network;
    const matrix = lu.values.fill(0);
    for (let bus = 0; bus < buses.count; bus++) {
      matrix[4 * bus] = 1 - isBalanced[2 * bus];
      matrix[4 * bus + 2] = isBalanced[2 * bus] * 2 * buses.gs[bus] * values[bus];
      matrix[4 * bus + 3] = isBalanced[2 * bus + 1] ? -2 * buses.bs[bus] * values[bus] : 1;
    }
    for (let branch = 0; branch < branches.count; branch++) {
      for (let end = 0; end < 2; end++) {
        const near = end === 0 ? branches.from[branch] : branches.to[branch];
        const far = end === 0 ? branches.to[branch] : branches.from[branch];
        const edge = lu.edgeBlock(branch, far, near);
        for (let power = 0; power < 2; power++) {
          if (!isBalanced[2 * near + power]) continue;
          const at = SLOPES_PER_BRANCH * branch + 6 * end + 3 * power;
          const byAngle = (1 - 2 * end) * slopes[at];
          matrix[4 * near + power] += byAngle;
          matrix[4 * near + 2 + power] += slopes[at + 1 + end];
          matrix[edge + power] -= byAngle;
          matrix[edge + 2 + power] += slopes[at + 2 - end];
        }
      }
    }
    lu.factor();
    this.isFactored = true;
  }
}
