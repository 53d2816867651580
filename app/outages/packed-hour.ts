// A year has millions of results. As numbers in one array, they cross threads and reach the disk many times faster.
import { branchName } from '../grid/names.ts';
import { describeOutage } from './outage.ts';
import type { OutagePlan } from './plan.ts';
import {
  type DeviceMove,
  LIMIT_KINDS,
  type LimitViolation,
  OUTAGE_STATUSES,
  type OutageResult,
  type Repair,
  type ScreenedHour,
} from './results.ts';

export interface PackedHour extends Omit<ScreenedHour, 'results'> {
  numbers: Float64Array;
  repairs: Repair[];
  /** By place among the results, for those in which a device moved. */
  moves?: [number, DeviceMove[]][];
}

export class HourPacker {
  /** Of the plan's outages. */
  readonly names: string[];
  private readonly ids: string[];
  private readonly positions: Map<string, number>;
  private readonly branchNames: string[];
  private readonly interfaceNames: string[];
  private readonly busNames: Map<number, string>;

  constructor({ case: grid, outages }: OutagePlan) {
    this.names = outages.map((outage) => describeOutage(grid, outage));
    this.ids = outages.map(({ id }) => id);
    this.positions = new Map(this.ids.map((id, position) => [id, position]));
    this.branchNames = grid.branches.map((_, row) => branchName(grid, row));
    this.interfaceNames = grid.interfaces?.map(({ name }) => name) ?? [];
    this.busNames = new Map(grid.buses.map(({ id }) => [id, `bus ${id}`]));
  }

  pack({ results, ...hour }: ScreenedHour): PackedHour {
    const numbers: number[] = [];
    const repairs: Repair[] = [];
    const moves: PackedHour['moves'] = [];
    for (const [place, result] of results.entries()) {
      if (result.movedDevices) moves.push([place, result.movedDevices]);
      const { maxLoadingPct, worstBranch, minVm, maxVm, lostBuses, repair } = result;
      numbers.push(
        this.positions.get(result.outage) ?? NaN,
        OUTAGE_STATUSES.indexOf(result.status),
        Number(result.converged),
      );
      numbers.push(maxLoadingPct ?? NaN, worstBranch ?? NaN, minVm ?? NaN, maxVm ?? NaN);
      for (const violations of [result.newViolations, result.worsenedViolations]) {
        numbers.push(violations.length);
        for (const { kind, id, value, limit, before } of violations)
          numbers.push(LIMIT_KINDS.indexOf(kind), id, value, limit, before);
      }
      numbers.push(result.preExistingCount, result.unservedMw, result.lostGenMw, lostBuses.length);
      for (const bus of lostBuses) numbers.push(bus);
      numbers.push(repair ? repairs.push(repair) - 1 : -1);
    }
    return { ...hour, numbers: new Float64Array(numbers), repairs, ...(moves.length > 0 && { moves }) };
  }

  unpack({ numbers, repairs, moves = [], ...hour }: PackedHour): ScreenedHour {
    let at = 0;
    const next = (): number => numbers[at++];
    const figure = (): number | null => (Number.isNaN(next()) ? null : numbers[at - 1]);
    const several = <Item>(read: () => Item): Item[] => {
      const items: Item[] = [];
      for (let count = next(); count > 0; count--) items.push(read());
      return items;
    };
    const violation = (): LimitViolation => {
      const kind = LIMIT_KINDS[next()];
      const id = next();
      const name =
        kind === 'interface'
          ? this.interfaceNames[id - 1]
          : kind === 'overload' || kind === 'angle'
            ? this.branchNames[id - 1]
            : (this.busNames.get(id) ?? '');
      return { kind, id, name, value: next(), limit: next(), before: next() };
    };
    const results: OutageResult[] = [];
    while (at < numbers.length) {
      const position = next();
      const result: OutageResult = {
        outage: this.ids[position],
        name: this.names[position],
        status: OUTAGE_STATUSES[next()],
        converged: next() === 1,
        maxLoadingPct: figure(),
        worstBranch: figure(),
        minVm: figure(),
        maxVm: figure(),
        newViolations: several(violation),
        worsenedViolations: several(violation),
        preExistingCount: next(),
        unservedMw: next(),
        lostGenMw: next(),
        lostBuses: several(next),
      };
      if (next() >= 0) result.repair = repairs[numbers[at - 1]];
      results.push(result);
    }
    for (const [place, moved] of moves) results[place].movedDevices = moved;
    return { ...hour, results };
  }
}
