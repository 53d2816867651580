// What a PowerModels network holds besides its buses, generators and branches.
import { InputError } from '../../base/errors.ts';
import type { Case, Generator } from '../../grid/case.ts';
import {
  dcLineEnd,
  dcLineWarning,
  exceededDcRange,
  fixedUnit,
  leaveUnapplied,
  newBranch,
  noteCapabilityCurves,
  ratingOrNone,
  storageWarning,
  SWITCH_REACTANCE,
  switchWarning,
} from '../stored-case.ts';
import { inKeyOrder, type NetworkData, rowsOf, type Scales } from './network-schema.ts';

export function addBusEquipment(grid: Case, data: NetworkData, { power }: Scales, file: string): void {
  const buses = new Map(grid.buses.map((bus) => [bus.id, bus]));
  const running = <Item extends { status: boolean }>(items: Record<string, Item>): [string, Item][] =>
    inKeyOrder(items).filter(([, item]) => item.status);
  const add = (at: string, id: number, values: Partial<Record<'pd' | 'qd' | 'gs' | 'bs', number>>): void => {
    const bus = buses.get(id);
    if (!bus) throw new InputError(`bus ${id} is not in the case`, { file, at });
    for (const field of ['pd', 'qd', 'gs', 'bs'] as const) bus[field] += (values[field] ?? 0) * power;
  };
  for (const [key, load] of running(data.load)) add(`load.${key}`, load.load_bus, load);
  for (const [key, shunt] of running(data.shunt)) add(`shunt.${key}`, shunt.shunt_bus, shunt);
  const stores = running(data.storage);
  for (const [key, store] of stores) add(`storage.${key}`, store.storage_bus, { pd: store.ps, qd: store.qs });
  if (stores.length > 0) grid.warnings.push(storageWarning(stores.length));
}

/** The powers of a DC line count into it, at both ends. */
export function addLinks(grid: Case, data: NetworkData, { power }: Scales): void {
  const lines = inKeyOrder(data.dcline).filter(([, line]) => line.br_status);
  for (const [key, line] of lines) {
    const end = (side: 'from' | 'to', bus: number, vg: number, drawn: number[]): Generator => {
      const [pg, qg, qmax, qmin] = drawn.map((value) => -value * power);
      const marks = dcLineEnd({ line: key, side, fixedLoss: line.loss0 * power, lossRate: line.loss1 });
      return fixedUnit({ bus, ...marks, pg, qg, qmin, qmax, vg });
    };
    if (line.pf < line.pminf || line.pf > line.pmaxf) leaveUnapplied(grid, exceededDcRange(key));
    grid.generators.push(
      end('from', line.f_bus, line.vf, [line.pf, line.qf, line.qminf, line.qmaxf]),
      end('to', line.t_bus, line.vt, [line.pt, line.qt, line.qmint, line.qmaxt]),
    );
  }
  if (lines.length > 0) grid.warnings.push(dcLineWarning(lines.length));
  const switches = rowsOf(data.switch);
  for (const {
    f_bus: from,
    t_bus: to,
    state,
    status,
    thermal_rating: mva,
    current_rating: current,
  } of switches)
    grid.branches.push(
      newBranch({
        from,
        to,
        x: SWITCH_REACTANCE,
        rating: ratingOrNone((mva || current) * power),
        ...(!mva && current > 0 && { limitsCurrent: true }),
        inService: state && status,
      }),
    );
  if (switches.length > 0) grid.warnings.push(switchWarning(switches.length));
}

export function noteWhatIsUnused(grid: Case, data: NetworkData): void {
  for (const what of data.unapplied) leaveUnapplied(grid, what);
  if (
    rowsOf(data.branch).some((branch) => branch.c_rating_a && branch.rate_a) ||
    rowsOf(data.switch).some((item) => item.current_rating && item.thermal_rating)
  )
    leaveUnapplied(grid, 'current ratings where there is also a power rating');
  noteCapabilityCurves(
    grid,
    rowsOf(data.gen).map((unit) => [unit.pc1, unit.pc2, unit.qc1min, unit.qc1max, unit.qc2min, unit.qc2max]),
  );
  if (rowsOf(data.ne_branch).length > 0) grid.warnings.push('Not applied: candidate branches (ne_branch).');
}
