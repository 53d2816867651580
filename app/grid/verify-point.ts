// Whether a stored point solves a case. Its shape cannot tell: a case whose rows were sorted has the same columns.
import { AcEquations } from './ac-equations.ts';
import { type CasePoint, scenarioAt } from './case-point.ts';
import type { Case } from './case.ts';
import { buildStructure, underConditions } from './conditions.ts';
import { branchName } from './names.ts';
import type { Network } from './network.ts';
import { solutionParts } from './solution.ts';

/** p.u. Far above what a solver leaves, and far below what another version of a case does. */
const TOLERANCE = 1e-3;
/** Of a voltage or an angle, after a spreadsheet has saved it with fewer digits. Each branch magnifies it. */
const ROUNDING = 1e-6;

/** Each check gives the worst disagreement in words, or nothing if the point passes. */
export class PointVerifier {
  private readonly structure: Network;
  private readonly branchTolerances: Float64Array;
  private readonly busTolerances: Float64Array;

  constructor(grid: Case) {
    this.structure = buildStructure(grid);
    const { from, to, gft, bft } = this.structure.branches;
    const rounding = gft.map((conductance, branch) => ROUNDING * Math.hypot(conductance, bft[branch]));
    this.branchTolerances = rounding.map((own) => TOLERANCE + own);
    this.busTolerances = new Float64Array(this.structure.buses.count).fill(TOLERANCE);
    rounding.forEach((own, branch) => {
      this.busTolerances[from[branch]] += own;
      this.busTolerances[to[branch]] += own;
    });
  }

  /** Each bus's generation, less its load, must be what the voltages send into its branches and its shunt. */
  imbalance(point: CasePoint): string | undefined {
    const { network, loads, stored, values, layout } = this.evaluate(point);
    const { buses, generators, branches } = network;
    const { count } = buses;
    const gaps = loads.map((load, at) => load + values[layout.p + at]);
    generators.bus.forEach((bus, unit) => {
      if (!point.generators.on[generators.row[unit]]) return;
      gaps[bus] -= stored.pg[unit];
      gaps[count + bus] -= stored.qg[unit];
    });
    // An open branch that tethers a dead bus would seem to carry power, since that bus is stored without a voltage.
    branches.closed.forEach((isClosed, branch) => {
      if (isClosed) return;
      gaps[branches.from[branch]] -= values[layout.pf + branch];
      gaps[count + branches.from[branch]] -= values[layout.qf + branch];
      gaps[branches.to[branch]] -= values[layout.pt + branch];
      gaps[count + branches.to[branch]] -= values[layout.qt + branch];
    });
    const at = worstBeyond(gaps, (own) =>
      stored.vm[own % count] === 0 ? Infinity : this.busTolerances[own % count],
    );
    if (at < 0) return undefined;
    return `bus ${buses.id[at % count]} is out of balance by ${this.amount(gaps[at])} ${at < count ? 'MW' : 'MVAr'}`;
  }

  /** Each branch's stored MW must be what the voltages give. */
  wrongFlow(point: CasePoint): string | undefined {
    const { network, stored, values, layout } = this.evaluate(point);
    const { closed, row } = network.branches;
    const gaps = stored.pf.map((flow, branch) => closed[branch] * (flow - values[layout.pf + branch]));
    const at = worstBeyond(gaps, (branch) => this.branchTolerances[branch]);
    if (at < 0) return undefined;
    return `the flow on ${branchName(network.case, row[at])} is ${this.amount(gaps[at])} MW from what its voltages give`;
  }

  private evaluate(point: CasePoint) {
    const { changes, loads, solution } = scenarioAt(this.structure, point);
    const network = underConditions(this.structure, changes);
    const equations = new AcEquations(network);
    const values = equations.evaluate(solution.subarray(0, 2 * network.buses.count));
    return { network, loads, stored: solutionParts(network, solution), values, layout: equations.layout };
  }

  private amount(gap: number): string {
    return Math.abs(gap * this.structure.baseMva).toFixed(2);
  }
}

/** The position of the largest gap that is beyond its tolerance, or -1. */
function worstBeyond(gaps: Float64Array, toleranceAt: (at: number) => number): number {
  let [worst, largest] = [-1, 0];
  gaps.forEach((gap, at) => {
    if (Math.abs(gap) > Math.max(largest, toleranceAt(at))) [worst, largest] = [at, Math.abs(gap)];
  });
  return worst;
}
