import type { Network } from './network.ts';

/**
 * Every kind of limit, in p.u. and radians; a bound that is absent is infinite. The restoration's barrier and
 * the OPF's statement each implement all of it, so that neither can forget a kind. The judge checks what they find.
 */
export interface LimitReader {
  voltage(bus: number, min: number, max: number): void;
  /** An idle unit's ranges are zero. */
  activePower(unit: number, min: number, max: number): void;
  reactivePower(unit: number, min: number, max: number): void;
  /** Q = ratio x P. */
  reactiveRatio(unit: number, ratio: number): void;
  /** On the apparent power at each end. */
  flow(branch: number, rating: number): void;
  /** Each end may carry the rating times its voltage. */
  current(branch: number, rating: number): void;
  /** On the from angle less the to angle. */
  angle(branch: number, min: number, max: number): void;
}

/** The paper's (1c)-(1e) and (1i) under the network's conditions: buses, then units, then branches, each in order. */
export function readLimits({ buses, generators, branches }: Network, reader: LimitReader): void {
  for (let bus = 0; bus < buses.count; bus++) reader.voltage(bus, buses.vmin[bus], buses.vmax[bus]);
  for (let unit = 0; unit < generators.count; unit++) {
    reader.activePower(unit, generators.pmin[unit], generators.pmax[unit]);
    reader.reactivePower(unit, generators.qmin[unit], generators.qmax[unit]);
    const ratio = generators.reactiveRatio[unit];
    if (generators.running[unit] && !Number.isNaN(ratio)) reader.reactiveRatio(unit, ratio);
  }
  for (let branch = 0; branch < branches.count; branch++) {
    if (!branches.closed[branch]) continue;
    const rating = branches.rating[branch];
    if (rating < Infinity) reader[branches.limitsCurrent[branch] ? 'current' : 'flow'](branch, rating);
    reader.angle(branch, branches.angleMin[branch], branches.angleMax[branch]);
  }
}
