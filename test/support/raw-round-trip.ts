// Operating points to write as RAW, and how far a power flow on the written file goes from them.
import { readCase } from '../../app/formats/read-case.ts';
import { caseAt, casePointOf } from '../../app/grid/case-point.ts';
import { operatingPoint } from '../../app/grid/dispatch.ts';
import { buildNetwork } from '../../app/grid/network.ts';
import { PowerFlow } from '../../app/flow/power-flow.ts';
import { nominalLoads } from '../../app/grid/solution.ts';

const RADIANS = Math.PI / 180;

/** The case at the solution of a plain power flow, in which only generator and swing buses hold their voltage. */
export function afterPowerFlow(grid) {
  const network = buildNetwork(grid);
  const { buses, generators, baseMva } = network;
  const unitsAt = (bus) => buses.units[bus].map((unit) => grid.generators[generators.row[unit]]);
  const supply = (bus, power) => unitsAt(bus).reduce((sum, unit) => sum + unit[power], 0) / baseMva;
  const regulator = (bus) => unitsAt(bus).find((unit) => !unit.dcLine || unit.qmin < unit.qmax);
  const stored = Array.from(buses.row, (row) => grid.buses[row]);
  const state = Float64Array.from([
    ...stored.map(({ vm }, bus) => regulator(bus)?.vg ?? vm),
    ...stored.map(({ va }) => va * RADIANS),
  ]);
  const problem = {
    p: buses.pd.map((load, bus) => supply(bus, 'pg') - load),
    q: buses.qd.map((load, bus) => supply(bus, 'qg') - load),
    holdsVoltage: Uint8Array.from(stored, (_, bus) => Number(regulator(bus) !== undefined)),
  };
  const flow = new PowerFlow(network);
  if (!flow.solve(problem, state).converged) throw new Error('The power flow diverged.');
  const loads = nominalLoads(network);
  return caseAt(grid, casePointOf(network, operatingPoint(network, flow.equations.values, loads), loads));
}

/** Another hour: less load, and every third switched shunt and every tap changer a step away. */
export function anotherHour(grid) {
  let count = 0;
  const buses = grid.buses.map((bus, row) => {
    const share = 0.95 + 0.01 * (row % 4);
    const loaded = { ...bus, pd: share * bus.pd, qd: share * bus.qd };
    if (!bus.switchedShunt || count++ % 3 > 0) return loaded;
    const { settings, mvar: present } = bus.switchedShunt;
    const mvar = settings.findLast((setting) => setting < present) ?? settings[1];
    return { ...loaded, bs: bus.bs + mvar - present, switchedShunt: { ...bus.switchedShunt, mvar } };
  });
  const branches = grid.branches.map((line) => {
    if (!line.tapRange) return line;
    const { min, max, positions } = line.tapRange;
    return {
      ...line,
      tap: line.tap + (line.tap < max ? 1 : -1) * Math.min((max - min) / (positions - 1), 0.01),
    };
  });
  return { ...grid, buses, branches };
}

export const readRawText = (text, name = 'case.raw') => readCase(new TextEncoder().encode(text), name);

/** The largest move of a voltage phasor, p.u., when we read `text` and run a power flow. Buses go by row. */
export function driftOnReading(solved, text) {
  const grid = afterPowerFlow(readRawText(text));
  const { buses, references } = buildNetwork(grid);
  const turn = (row) => (grid.buses[row].va - solved.buses[row].va) * RADIANS;
  return Array.from(buses.row).reduce((largest, row, bus) => {
    const [{ vm }, angle] = [grid.buses[row], turn(row) - turn(buses.row[references[buses.island[bus]]])];
    return Math.max(largest, Math.hypot(vm * Math.cos(angle) - solved.buses[row].vm, vm * Math.sin(angle)));
  }, 0);
}
