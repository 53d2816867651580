// Who holds which voltage: plants at their own or a remote bus, and the continuous shunts that act like them.
import type { VoltageBand } from '../grid/controls.ts';
import { leadingUnit, type Network } from '../grid/network.ts';

/** A switched shunt with a voltage control, in the network's numbering and in p.u. */
export interface ControlledShunt {
  bus: number;
  regulated: number;
  band: VoltageBand;
  continuous: boolean;
  /** The part of the bus's susceptance that is not switched. */
  fixed: number;
  /** The bus's whole susceptance at each step, ascending. */
  steps: number[];
}

/** The bus that a device at `bus` holds in effect: its own, if the other is cut off from it. */
export function reachable({ buses }: Network, bus: number, regulated = bus): number {
  return buses.dead[regulated] || buses.island[regulated] !== buses.island[bus] ? bus : regulated;
}

export function controlledShunts(network: Network): ControlledShunt[] {
  const { buses, busIndex, baseMva, case: grid } = network;
  const shunts: ControlledShunt[] = [];
  buses.row.forEach((row, bus) => {
    const { switchedShunt: shunt, bs } = grid.buses[row];
    if (!shunt?.control || buses.dead[bus]) return;
    const fixed = (bs - shunt.mvar) / baseMva;
    shunts.push({
      ...{ bus, fixed, band: shunt.control, continuous: shunt.continuous },
      regulated: reachable(network, bus, busIndex.get(shunt.control.bus)),
      steps: shunt.settings.map((mvar) => fixed + mvar / baseMva),
    });
  });
  return shunts;
}

/**
 * The continuous shunts that Newton's method can treat as plants: those with a single target, at buses that no plant
 * regulates or regulates from. The others follow their bands in an outer loop, which lets plants go first.
 */
export function shuntsAsPlants(network: Network, regulates: Uint8Array): ControlledShunt[] {
  const taken = new Set<number>();
  network.generators.bus.forEach((bus, unit) => {
    if (regulates[unit]) taken.add(bus).add(reachable(network, bus, network.buses.regulated[bus]));
  });
  const targetAt = new Map<number, number>();
  return controlledShunts(network).filter(({ bus, regulated, band, continuous }) => {
    if (!continuous || band.low !== band.high || taken.has(bus) || taken.has(regulated)) return false;
    return targetAt.set(regulated, targetAt.get(regulated) ?? band.low).get(regulated) === band.low;
  });
}

/** The case's voltage schedule for the running plants, at the buses that they regulate. Other buses have NaN. */
export function voltageSchedule(network: Network): Float64Array {
  const { buses, generators, case: grid } = network;
  const schedule = new Float64Array(buses.count).fill(NaN);
  const isHeld = new Uint8Array(buses.count);
  buses.units.forEach((units, bus) => {
    if (units.length === 0) return;
    const leader = leadingUnit(units.map((unit) => grid.generators[generators.row[unit]]));
    const regulated = reachable(network, bus, buses.regulated[bus]);
    // A bus's own plant has the first say, and then the first of the remote ones.
    const holdsOwn = regulated === bus && !leader?.dcLine;
    if (holdsOwn || !isHeld[bus]) schedule[bus] = generators.vg[units[0]];
    if (holdsOwn) isHeld[bus] = 1;
    if (regulated === bus || isHeld[regulated] || !leader?.regulates) return;
    [schedule[regulated], isHeld[regulated]] = [leader.regulates.setpoint, 1];
  });
  return schedule;
}
