// What a contingency loses, and its status, in the user's units.
import type { CasePoint } from '../grid/case-point.ts';
import type { Network } from '../grid/network.ts';
import { type Findings, noFindings } from './comparison.ts';
import type { Elements } from './elements.ts';
import type { LimitViolation, OutageResult } from './results.ts';

/** By the structure's numbering. */
export interface Lost {
  buses: number[];
  units: number[];
}

export class ResultWriter {
  /** Load that has no supply before any contingency. That of a bus marked isolated does not count. */
  readonly cutOff: LimitViolation[];
  private readonly network: Network;
  private readonly elements: Elements;
  private readonly intact: CasePoint;

  /** `intact` is the solved point, so a generator loses what it really gave. */
  constructor(network: Network, elements: Elements, intact: CasePoint) {
    const { pd, qd } = intact.buses;
    this.network = network;
    this.elements = elements;
    this.intact = intact;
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
      // A bus's load is net of the generation behind it, and a negative load is all generation.
      const gross = Math.max(net + (grid.buses[buses.row[bus]].embeddedMw ?? 0), 0);
      lostBuses.push(buses.id[bus]);
      unservedMw += gross;
      lostGenMw += gross - net;
    }
    for (const unit of lost.units) {
      const row = generators.row[unit];
      if (!grid.generators[row].dcLine) lostGenMw += this.intact.generators.pg[row];
    }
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
      unservedMw,
      lostGenMw,
      lostBuses,
    };
  }
}
