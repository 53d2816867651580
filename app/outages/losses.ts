// What an outage takes from one operating point, in the form that the fast power flow solves.
import type { FlowRules } from '../flow/targets.ts';
import type { Loss } from '../flow/fast/outage-flow.ts';
import { findBridges, type Incidence, lostBuses, smallerSide } from '../flow/fast/topology.ts';
import type { SolvedFlow } from '../flow/planner-flow.ts';
import { connectedParts } from '../grid/islands.ts';
import type { Network } from '../grid/network.ts';
import type { Elements } from './elements.ts';
import type { Lost } from './outage-result.ts';
import type { Outage } from './outage.ts';

/** It only takes out branches and generators. */
export function isPlainLoss({ buses, closedBranches, startedUnits, adjustments }: Outage): boolean {
  return !(buses?.length || closedBranches?.length || startedUnits?.length || adjustments?.length);
}

/**
 * The buses that die when only the `closed` branches and the generators of `unitsAt` remain. Of an island, the largest
 * part with a source of MW lives on, and so does any part whose load an external grid still feeds.
 */
export function deadAfter(
  before: Network,
  { isCondenser }: Elements,
  closed: Uint8Array,
  unitsAt: (bus: number) => number[],
): number[] {
  // An island that has only condensers to begin with is the case's own affair.
  const hasSource = new Set<number>();
  before.generators.bus.forEach((bus, unit) => {
    if (before.generators.running[unit] && !isCondenser[unit]) hasSource.add(before.buses.island[bus]);
  });
  const lost = lostBuses(before, closed, (bus) =>
    unitsAt(bus).some((unit) => !isCondenser[unit] || !hasSource.has(before.buses.island[bus])),
  );
  const isExternalGrid = (unit: number): boolean =>
    before.case.generators[before.generators.row[unit]].swing === true;
  const fed = lost.filter((bus) => unitsAt(bus).some(isExternalGrid));
  if (fed.length === 0) return lost;
  const { from, to } = before.branches;
  const edges = [...closed.keys()]
    .filter((branch) => closed[branch])
    .map((branch) => [from[branch], to[branch]] as const);
  const part = connectedParts(before.buses.count, edges);
  const loaded = new Set(lost.filter((bus) => before.buses.pd[bus] !== 0).map((bus) => part[bus]));
  const living = new Set(fed.map((bus) => part[bus]).filter((own) => loaded.has(own)));
  return lost.filter((bus) => !living.has(part[bus]));
}

export class LossFinder {
  private readonly network: Network;
  private readonly elements: Elements;
  private readonly incidence: Incidence;
  private readonly regulates: Uint8Array;
  private readonly slack: FlowRules['slack'];
  private readonly isBridge: Uint8Array;
  /** By island: the generators that can hold a voltage and give MW. */
  private readonly sources: number[][];

  constructor(
    network: Network,
    elements: Elements,
    incidence: Incidence,
    flow: SolvedFlow,
    { slack }: FlowRules,
  ) {
    const { buses, generators, branches, references } = network;
    this.network = network;
    this.elements = elements;
    this.incidence = incidence;
    this.regulates = flow.units.regulates;
    this.slack = slack;
    this.isBridge = findBridges(incidence, branches.closed);
    this.sources = Array.from(references, (): number[] => []);
    generators.bus.forEach((bus, unit) => {
      if (this.regulates[unit] && !elements.isCondenser[unit]) this.sources[buses.island[bus]].push(unit);
    });
  }

  /** Undefined if the outage needs Newton's method on the changed network. */
  lossOf(outage: Outage): Loss | undefined {
    if (!isPlainLoss(outage)) return undefined;
    const { network, elements } = this;
    const branches = elements.opened(network, outage);
    const buses = this.cutOffBy(branches);
    const units = elements.tripped(network, outage, buses);
    // A part with an external grid may live on by itself, which the fast flow cannot solve.
    if (units.some((unit) => network.case.generators[network.generators.row[unit]].swing)) return undefined;
    if (outage.pickups && units.length + buses.length > 0) return undefined;
    if (units.length > 0 && this.leavesNoSlack(units)) return undefined;
    return { branches, units, buses, areas: this.areasOf(outage, { buses, units }) };
  }

  /** With the slack `area`, those of every bus at which something is lost or changed. */
  areasOf(outage: Outage, lost: Lost): number[] | undefined {
    if (this.slack !== 'area') return undefined;
    const { buses, generators, branches, case: grid } = this.network;
    const { branchAt, unitAt, busAt } = this.elements;
    const touched = [...lost.buses];
    const addBranch = (branch: number): unknown => touched.push(branches.from[branch], branches.to[branch]);
    this.elements.opened(this.network, outage).forEach(addBranch);
    for (const row of outage.closedBranches ?? []) addBranch(branchAt[row]);
    for (const unit of lost.units) touched.push(generators.bus[unit]);
    for (const row of outage.startedUnits ?? []) touched.push(generators.bus[unitAt[row]]);
    for (const { quantity, row } of outage.adjustments ?? []) {
      if (quantity === 'tap') addBranch(branchAt[row]);
      else touched.push(quantity === 'pg' || quantity === 'vg' ? generators.bus[unitAt[row]] : busAt[row]);
    }
    const real = touched.filter((bus) => bus >= 0 && !this.elements.internalBuses.has(bus));
    return [...new Set(real.map((bus) => grid.buses[buses.row[bus]].area))];
  }

  private cutOffBy(branches: number[]): number[] {
    if (branches.length === 0 || (branches.length === 1 && !this.isBridge[branches[0]])) return [];
    const { network, regulates } = this;
    // Should the larger side prove unable to live, the fast flow is not used.
    let buses =
      branches.length === 1 ? smallerSide(this.incidence, network.branches.closed, branches[0]) : undefined;
    if (!buses) {
      const closed = network.branches.closed.slice();
      for (const branch of branches) closed[branch] = 0;
      buses = lostBuses(network, closed, (bus) => network.buses.units[bus].some((unit) => regulates[unit]));
    }
    return buses.sort((a, b) => a - b);
  }

  /** Whether only condensers would be left to balance an island, or with a single slack at its bus. */
  private leavesNoSlack(lost: number[]): boolean {
    const { buses, generators } = this.network;
    return lost.some((unit) => {
      const bus = generators.bus[unit];
      const isLeft = (other: number): boolean => !lost.includes(other) && !this.elements.isCondenser[other];
      if (this.elements.isCondenser[unit]) return false;
      if (!this.sources[buses.island[bus]].some(isLeft)) return true;
      const plant = buses.units[bus];
      return this.slack === 'single' && !plant.some(isLeft) && plant.some((other) => !lost.includes(other));
    });
  }
}
