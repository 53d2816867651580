import { columnOf } from '../base/vectors.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import type { Case, Generator } from './case.ts';
import type { Changes } from './conditions.ts';
import { loadPartsAt } from './load-parts.ts';
import type { Network } from './network.ts';
import { emptySolution, loadParts, type Loads, type Solution, solutionParts } from './solution.ts';
import { withSolvedRegulation } from './solved-regulation.ts';

/**
 * An operating point with its conditions, as files hold it: by row of the case, in MW, MVAr, p.u. and degrees.
 * A bus without supply has a voltage of 0, and keeps the load that it should have had.
 */
export interface CasePoint {
  buses: Record<'vm' | 'va' | 'pd' | 'qd' | 'bs', Float64Array>;
  generators: Record<'pg' | 'qg', Float64Array> & {
    on: Uint8Array;
    /** Given only where some generator's range of MW is not the case's, such as when the wind limits it. */
    pmin?: Float64Array;
    pmax?: Float64Array;
  };
  branches: Record<'pf' | 'qf' | 'pt' | 'qt' | 'tap', Float64Array> & {
    closed: Uint8Array;
    /** Given only where a phase shifter has moved. */
    shift?: Float64Array;
  };
}

/** The point that the case stores, with no flows. A bus that a running generator regulates has its voltage schedule. */
export function storedPoint({ buses, generators, branches }: Case): CasePoint {
  const running = generators.filter((unit) => unit.inService && unit.vg > 0);
  const setpoints = new Map(running.toReversed().map((unit) => [unit.bus, unit.vg]));
  // A bus's own plant has the first say, and then the first of the remote ones.
  const remote = running.flatMap(({ regulates }) => regulates ?? []).reverse();
  for (const { bus, setpoint } of remote) setpoints.set(bus, setpoint);
  const local = remote.length > 0 ? running.filter((unit) => !unit.regulates && !unit.dcLine) : [];
  for (const { bus, vg } of local.reverse()) setpoints.set(bus, vg);
  const noFlows = (): Float64Array => new Float64Array(branches.length);
  return {
    buses: {
      vm: columnOf(buses, (bus) => setpoints.get(bus.id) ?? bus.vm),
      va: columnOf(buses, (bus) => bus.va),
      pd: columnOf(buses, (bus) => bus.pd),
      qd: columnOf(buses, (bus) => bus.qd),
      bs: columnOf(buses, (bus) => bus.bs),
    },
    generators: {
      pg: columnOf(generators, (unit) => (unit.inService ? unit.pg : 0)),
      qg: columnOf(generators, (unit) => (unit.inService ? unit.qg : 0)),
      on: new Uint8Array(columnOf(generators, (unit) => Number(unit.inService))),
    },
    branches: {
      ...{ pf: noFlows(), qf: noFlows(), pt: noFlows(), qt: noFlows() },
      tap: columnOf(branches, (line) => line.tap),
      closed: new Uint8Array(columnOf(branches, (line) => Number(line.inService))),
    },
  };
}

/** A solution of `network`, whose conditions it takes. What the network leaves out is off. */
export function casePointOf(network: Network, solution: Solution, loads: Loads): CasePoint {
  const { buses, generators, branches, baseMva } = network;
  const point = storedPoint(network.case);
  const values = solutionParts(network, solution);
  const { pd, qd } = loadParts(network, loads);
  const { pg, qg, on } = point.generators;
  for (const column of [point.buses.vm, point.buses.va, pg, qg, on]) column.fill(0);
  buses.row.forEach((row, bus) => {
    point.buses.pd[row] = pd[bus] * baseMva;
    point.buses.qd[row] = qd[bus] * baseMva;
    if (buses.dead[bus]) return;
    point.buses.vm[row] = values.vm[bus];
    point.buses.va[row] = values.va[bus] / RADIANS_PER_DEGREE;
    if (!isSame(buses.bs[bus] * baseMva, point.buses.bs[row])) point.buses.bs[row] = buses.bs[bus] * baseMva;
  });
  generators.row.forEach((row, unit) => {
    if (!generators.running[unit]) return;
    [pg[row], qg[row], on[row]] = [values.pg[unit] * baseMva, values.qg[unit] * baseMva, 1];
    const own = network.case.generators[row];
    // A DC line's range is its schedule, which `pg` gives.
    for (const end of own.dcLine ? [] : RANGE_ENDS) {
      const limit = generators[end][unit] * baseMva;
      if (isSame(limit, own[end])) continue;
      (point.generators[end] ??= Float64Array.from(network.case.generators, (other) => other[end]))[row] =
        limit;
    }
  });
  branches.row.forEach((row, branch) => {
    point.branches.closed[row] = branches.closed[branch];
    if (!branches.closed[branch]) return;
    point.branches.tap[row] = branches.sections[branch].tap;
    const { shift } = branches.sections[branch];
    if (shift !== network.case.branches[row].shift)
      (point.branches.shift ??= Float64Array.from(network.case.branches, (line) => line.shift))[row] = shift;
    for (const flow of FLOWS) point.branches[flow][row] = values[flow][branch] * baseMva;
  });
  return point;
}

/** The reverse: what `underConditions` needs, and the point in the structure's layout. */
export function scenarioAt(
  structure: Network,
  point: CasePoint,
): { changes: Changes; loads: Loads; solution: Solution } {
  const { buses, generators, branches, baseMva } = structure;
  const changes: Required<Omit<Changes, 'rating' | 'unitRanges' | 'shifts'>> & Changes = {
    idleUnits: [],
    openBranches: [],
    taps: [],
    shunts: [],
  };
  const [solution, loads] = [emptySolution(structure), new Float64Array(2 * buses.count)];
  const values = solutionParts(structure, solution);
  buses.row.forEach((row, bus) => {
    const { vm, va, pd, qd, bs } = point.buses;
    [values.vm[bus], values.va[bus]] = [vm[row], va[row] * RADIANS_PER_DEGREE];
    [loads[bus], loads[buses.count + bus]] = [pd[row] / baseMva, qd[row] / baseMva];
    if (!isSame(bs[row] / baseMva, buses.bs[bus])) changes.shunts.push({ bus, bs: bs[row] / baseMva });
  });
  generators.row.forEach((row, unit) => {
    const { pg, qg, on } = point.generators;
    [values.pg[unit], values.qg[unit]] = [pg[row] / baseMva, qg[row] / baseMva];
    if (!on[row]) return void changes.idleUnits.push(unit);
    const own = structure.case.generators[row];
    const { pmin, pmax } = rangeAt(point, row, own);
    if (pmin !== own.pmin || pmax !== own.pmax)
      (changes.unitRanges ??= []).push({ unit, pmin: pmin / baseMva, pmax: pmax / baseMva });
  });
  branches.row.forEach((row, branch) => {
    const tap = point.branches.tap[row];
    if (!point.branches.closed[row]) changes.openBranches.push(branch);
    else if (!isSame(tap, branches.sections[branch].tap)) changes.taps.push({ branch, tap });
    const shift = point.branches.shift?.[row];
    if (shift !== undefined && point.branches.closed[row] && !isSame(shift, branches.sections[branch].shift))
      (changes.shifts ??= []).push({ branch, shift });
    for (const flow of FLOWS) values[flow][branch] = point.branches[flow][row] / baseMva;
  });
  return { changes, loads, solution };
}

/** The case with this point as its own, so that a power flow on it gives the point back. */
export function caseAt(grid: Case, point: CasePoint): Case {
  const voltageAt = new Map(grid.buses.map((bus, row) => [bus.id, point.buses.vm[row]]));
  const supplied = new Set(
    grid.generators.filter((_, row) => point.generators.on[row]).map(({ bus }) => bus),
  );
  const parts = loadPartsAt(grid.buses, point.buses);
  const buses = grid.buses.map((bus, row) => {
    const { vm, va, pd, qd, bs } = point.buses;
    const solved = { ...bus, pd: pd[row], qd: qd[row], bs: bs[row] };
    if (vm[row] !== 0) Object.assign(solved, { vm: vm[row], va: va[row] });
    if (bus.type === 'pq' && supplied.has(bus.id)) solved.type = 'pv';
    if (bus.loadParts) solved.loadParts = parts[row];
    const shunt = bus.switchedShunt;
    if (shunt) solved.switchedShunt = { ...shunt, mvar: shunt.mvar + (bs[row] - bus.bs) };
    return solved;
  });
  const generators = grid.generators.map((unit, row) => {
    const { pg, qg, on } = point.generators;
    if (!on[row]) return { ...unit, inService: false };
    // A DC line's range is its schedule.
    const range = unit.dcLine ? { pmin: pg[row], pmax: pg[row] } : rangeAt(point, row, unit);
    return {
      ...unit,
      ...range,
      inService: true,
      pg: pg[row],
      qg: qg[row],
      vg: voltageAt.get(unit.bus) || unit.vg,
    };
  });
  const branches = grid.branches.map((line, row) => ({
    ...line,
    inService: point.branches.closed[row] === 1,
    tap: point.branches.tap[row],
    shift: point.branches.shift?.[row] ?? line.shift,
  }));
  return { ...grid, buses, generators: withSolvedRegulation(generators, voltageAt), branches };
}

function rangeAt(
  { generators: { pmin, pmax } }: CasePoint,
  row: number,
  own: Generator,
): Pick<Generator, 'pmin' | 'pmax'> {
  return { pmin: pmin?.[row] ?? own.pmin, pmax: pmax?.[row] ?? own.pmax };
}

const RANGE_ENDS = ['pmin', 'pmax'] as const;
const FLOWS = ['pf', 'qf', 'pt', 'qt'] as const;

/** But for the rounding of the way to per unit and back. */
const isSame = (first: number, second: number): boolean =>
  first === second || Math.abs(first - second) < 1e-10;
