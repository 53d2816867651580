import { isCondenser } from '../grid/case.ts';
import { branchName } from '../grid/names.ts';
import type { Network } from '../grid/network.ts';
import type { OutagePart } from './outage.ts';

/** Leads from the rows of a case, which outages name, to the elements of its structure. A row left out gives -1. */
export class Elements {
  readonly busAt: Int32Array;
  readonly unitAt: Int32Array;
  readonly branchAt: Int32Array;
  /** By the structure's numbering, as are the rest. */
  readonly branchNames: string[];
  readonly busNames: string[];
  /** The middle of a three-winding transformer and other buses of a reader's making, whose loss is no split. */
  readonly internalBuses = new Set<number>();
  /** 1 for a generator that cannot give MW. */
  readonly isCondenser: Uint8Array;
  private readonly otherEnds = new Map<number, number>();

  constructor({ case: grid, buses, generators, branches, busIndex }: Network) {
    const indices = (rows: Int32Array, { length }: unknown[]): Int32Array => {
      const index = new Int32Array(length).fill(-1);
      rows.forEach((row, element) => (index[row] = element));
      return index;
    };
    this.busAt = indices(buses.row, grid.buses);
    this.unitAt = indices(generators.row, grid.generators);
    this.branchAt = indices(branches.row, grid.branches);
    this.branchNames = Array.from(branches.row, (row) => branchName(grid, row));
    this.busNames = Array.from(buses.id, (id) => `bus ${id}`);
    for (const { from, to, windingBuses } of grid.branches)
      if (windingBuses) this.internalBuses.add(busIndex.get(windingBuses.includes(from) ? to : from) ?? -1);
    buses.row.forEach((row, bus) => grid.buses[row].internal && this.internalBuses.add(bus));
    this.isCondenser = Uint8Array.from(generators.row, (row) =>
      Number(isCondenser(grid.generators[row]) && grid.generators[row].pg === 0),
    );
    const lineOf = (unit: number): string | undefined => grid.generators[generators.row[unit]].dcLine?.line;
    for (const [line, ends] of Map.groupBy(generators.row.keys(), lineOf))
      if (line !== undefined && ends.length === 2) this.otherEnds.set(ends[0], ends[1]).set(ends[1], ends[0]);
  }

  /** The branches that the outage opens, of those that are closed in `network`. */
  opened({ branches }: Network, outage: OutagePart): number[] {
    const opened = outage.branches.map((row) => this.branchAt[row]);
    for (const row of outage.buses ?? []) {
      const bus = this.busAt[row];
      for (let branch = 0; branch < branches.count; branch++)
        if (branches.from[branch] === bus || branches.to[branch] === bus) opened.push(branch);
    }
    return distinct(opened.filter((branch) => branches.closed[branch]));
  }

  /** The running units that stop: the outage's, those at `lostBuses`, and the other ends of their DC lines. */
  tripped({ buses, generators }: Network, outage: OutagePart, lostBuses: number[] = []): number[] {
    const units = outage.units.map((row) => this.unitAt[row]);
    for (const row of outage.buses ?? []) units.push(...(buses.units[this.busAt[row]] ?? []));
    for (const bus of lostBuses) units.push(...buses.units[bus]);
    if (this.otherEnds.size > 0) units.push(...units.map((unit) => this.otherEnds.get(unit) ?? -1));
    return distinct(units.filter((unit) => generators.running[unit]));
  }
}

const distinct = (items: number[]): number[] => (items.length < 2 ? items : [...new Set(items)]);
