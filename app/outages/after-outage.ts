// Any outage as new conditions on the structure: the general form, which Newton's method and the repair work on.
import { clamp } from '../base/vectors.ts';
import type { Changes } from '../grid/conditions.ts';
import type { SolvedFlow } from '../flow/planner-flow.ts';
import { solutionParts } from '../grid/solution.ts';
import type { Elements } from './elements.ts';
import { networkOf, type OperatingCase } from '../flow/operating-case.ts';
import type { Adjustment, Outage, OutagePart } from './outage.ts';
import { deadAfter } from './losses.ts';
import { deficitOf, makeUp } from './pickup.ts';

export interface OutageCase extends OperatingCase {
  /** By the structure's numbering. */
  lostBuses: number[];
  lostUnits: number[];
}

export function afterOutage(
  elements: Elements,
  intact: OperatingCase,
  flow: SolvedFlow,
  outage: Outage,
): OutageCase {
  const after = changedBy(elements, intact, flow, outage);
  for (const pickup of outage.pickups ?? []) {
    const changed = pickup.cause ? changedBy(elements, intact, flow, pickup.cause) : after;
    makeUp(after, elements, pickup, deficitOf(changed) - deficitOf({ ...intact, dispatch: flow.solution }));
  }
  return after;
}

function changedBy(
  elements: Elements,
  intact: OperatingCase,
  flow: SolvedFlow,
  outage: OutagePart,
): OutageCase {
  const { structure } = intact;
  const before = networkOf(intact);
  const { buses, generators, branches, baseMva } = before;
  const dispatch = flow.solution.slice();
  const { vm, pg } = solutionParts(structure, dispatch);
  const { regulated, setpoint } = flow.targets;
  for (const bus of flow.control.buses) vm[regulated[bus]] = setpoint[regulated[bus]];

  const closed = branches.closed.slice();
  const running = generators.running.slice();
  for (const row of outage.closedBranches ?? []) closed[elements.branchAt[row]] = 1;
  for (const row of outage.startedUnits ?? []) {
    const unit = elements.unitAt[row];
    if (running[unit]) continue;
    const { pg: stored, pmin, pmax } = structure.case.generators[row];
    [running[unit], pg[unit]] = [1, clamp(stored, pmin, pmax) / baseMva];
    const held = buses.regulated[generators.bus[unit]];
    if (!flow.control.buses.some((bus) => regulated[bus] === held))
      vm[held] = structure.case.generators[row].regulates?.setpoint ?? generators.vg[unit];
  }
  for (const branch of elements.opened(before, outage)) closed[branch] = 0;
  for (const unit of elements.tripped(before, outage)) running[unit] = 0;
  const regulates = (unit: number): boolean => flow.units.regulates[unit] === 1 || !generators.running[unit];
  const split = deadAfter(before, elements, closed, (bus) =>
    structure.buses.units[bus].filter((unit) => running[unit] && regulates(unit)),
  );
  const lostUnits = elements.tripped(before, outage, split);
  for (const unit of lostUnits) running[unit] = 0;
  for (const bus of split) for (const unit of structure.buses.units[bus]) running[unit] = 0;

  const changes: Required<Omit<Changes, 'rating' | 'shifts'>> & Changes = {
    ...intact.changes,
    idleUnits: [...running.keys()].filter((unit) => !running[unit]),
    openBranches: [...closed.keys()].filter((branch) => !closed[branch]),
    unitRanges: [...(intact.changes.unitRanges ?? [])],
    taps: [...(intact.changes.taps ?? [])],
    shunts: [...(intact.changes.shunts ?? [])],
  };
  const loads = intact.loads.slice();
  const [gs, bs] = [structure.buses.gs.slice(), buses.bs.slice()];
  const setOutput = (unit: number, output: number): void => {
    pg[unit] = output;
    changes.unitRanges.push({ unit, pmin: output, pmax: output });
  };
  const adjust = ({ quantity, row, scale, add }: Adjustment): void => {
    const [bus, unit, branch] = [elements.busAt[row], elements.unitAt[row], elements.branchAt[row]];
    const power = (old: number): number => old * scale + add / baseMva;
    if (quantity === 'tap') {
      if (closed[branch]) changes.taps.push({ branch, tap: branches.sections[branch].tap * scale + add });
    } else if (quantity === 'pg') {
      if (running[unit]) setOutput(unit, power(pg[unit]));
    } else if (quantity === 'vg') {
      const held = regulated[generators.bus[unit]];
      if (running[unit]) vm[held] = setpoint[held] * scale + add;
    } else if (bus < 0) return;
    else if (quantity === 'pd') loads[bus] = power(loads[bus]);
    else if (quantity === 'qd') loads[buses.count + bus] = power(loads[buses.count + bus]);
    else if (quantity === 'gs') gs[bus] = power(gs[bus]);
    else if (quantity === 'bs') changes.shunts.push({ bus, bs: (bs[bus] = power(bs[bus])) });
    else if (quantity === 'load') {
      loads[buses.count + bus] *= loads[bus] === 0 ? scale : power(loads[bus]) / loads[bus];
      loads[bus] = power(loads[bus]);
    } else {
      const units = structure.buses.units[bus].filter((own) => running[own]);
      const total = units.reduce((sum, own) => sum + pg[own], 0);
      for (const own of units)
        setOutput(own, power(total) * (total === 0 ? 1 / units.length : pg[own] / total));
    }
  };
  outage.adjustments?.forEach(adjust);

  const after = {
    ...intact,
    structure: { ...structure, buses: { ...structure.buses, gs } },
    changes,
    loads,
    dispatch,
  };
  const network = networkOf(after);
  const isLost = (bus: number): boolean => network.buses.dead[bus] > buses.dead[bus];
  return { ...after, lostUnits, lostBuses: [...buses.dead.keys()].filter(isLost) };
}
