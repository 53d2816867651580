// What a contingency loses, and its status, in the user's units.
import type { CasePoint } from '../grid/case-point.ts';
import { grossLoadMw } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import { type Findings, noFindings } from './comparison.ts';
import type { Elements } from './elements.ts';
import type { LimitViolation, OutageResult } from './results.ts';

/** By the structure's numbering. */
export interface Lost {
  buses: number[];
  units: number[];
}

/** Of the load. Below it, a dispatch counts as balanced. */
export const NOTABLE_IMBALANCE = 0.001;

/** Without the noise of the way to per unit and back. */
const rounded = (mw: number): number => Math.round(mw * 1e9) / 1e9;

export class ResultWriter {
  /** Load that has no supply before any contingency. That of a bus marked isolated does not count. */
  readonly cutOff: LimitViolation[];
  private readonly network: Network;
  private readonly elements: Elements;
  private readonly intact: CasePoint;
  /** What each generator loses: its solved MW, or its stored MW if the case was solved as it stood. */
  private readonly outputs: Float64Array;

  /** `intact` is the solved point. */
  constructor(network: Network, elements: Elements, intact: CasePoint) {
    const { pd, qd } = intact.buses;
    this.network = network;
    this.elements = elements;
    this.intact = intact;
    const solved = Float64Array.from(network.generators.row, (row) => intact.generators.pg[row]);
    const stored = Float64Array.from(network.generators.row, (row) => {
      const { inService, pg } = network.case.generators[row];
      return inService ? pg : 0;
    });
    const moved = solved.reduce((sum, output, unit) => sum + Math.abs(output - stored[unit]), 0);
    this.outputs =
      moved > NOTABLE_IMBALANCE * pd.reduce((sum, load) => sum + Math.abs(load), 0) ? solved : stored;
    this.cutOff = network.case.buses.flatMap(({ id, type }, row) =>
      type !== 'isolated' && network.buses.dead[elements.busAt[row]] !== 0 && (pd[row] !== 0 || qd[row] !== 0)
        ? [{ kind: 'cut-off', id, name: `bus ${id}`, value: pd[row], limit: 0, before: pd[row] }]
        : [],
    );
  }

  /** Without `solved`, no solution was found. */
  resultOf(outage: string, name: string, lost: Lost, solved?: Findings): OutageResult {
    const { buses, generators, case: grid } = this.network;
    const findings = solved ?? noFindings();
    const lostBuses: number[] = [];
    let [unservedMw, lostGenMw] = [0, 0];
    for (const bus of lost.buses) {
      if (this.elements.internalBuses.has(bus)) continue;
      const net = this.intact.buses.pd[buses.row[bus]];
      const gross = grossLoadMw(grid.buses[buses.row[bus]], net);
      lostBuses.push(buses.id[bus]);
      unservedMw += gross;
      lostGenMw += gross - net;
    }
    for (const unit of lost.units)
      if (!grid.generators[generators.row[unit]].dcLine) lostGenMw += this.outputs[unit];
    const preExistingCount = findings.preExistingCount + this.cutOff.length;
    const isViolated = findings.newViolations.length + preExistingCount > 0;
    return {
      outage,
      name,
      status: lostBuses.length > 0 ? 'islanded' : !solved ? 'diverged' : isViolated ? 'violated' : 'secure',
      converged: solved !== undefined,
      maxLoadingPct: findings.maxLoadingPct,
      worstBranch: findings.worstBranch,
      minVm: findings.minVm,
      maxVm: findings.maxVm,
      newViolations: findings.newViolations,
      worsenedViolations: findings.worsenedViolations,
      preExistingCount,
      unservedMw: rounded(unservedMw),
      lostGenMw: rounded(lostGenMw),
      lostBuses,
    };
  }
}
