import type { Case } from './case.ts';
import { InputError } from '../base/errors.ts';

/** Refuses a case that no computation could use. Readers check first, where they can name the line. */
export function checkCase(grid: Case): void {
  const refuse = (reason: string, at?: string): never => {
    throw new InputError(reason, { file: grid.name, at });
  };
  const checkFinite = (at: string, values: Record<string, number>): void => {
    for (const name in values) {
      if (!Number.isFinite(values[name])) refuse(`${name} is ${values[name]}, not a finite number`, at);
    }
  };
  const checkRange = (at: string, name: string, low: number, high: number): void => {
    if (!(low <= high)) refuse(`the lower ${name} limit (${low}) is above the upper one (${high})`, at);
  };

  if (!(grid.baseMva > 0 && Number.isFinite(grid.baseMva)))
    refuse('the base power must be a positive number');
  const ids = new Set<number>();
  for (const { id, pd, qd, gs, bs, vmin, vmax, type } of grid.buses) {
    if (ids.has(id)) refuse('this bus number occurs twice', `bus ${id}`);
    ids.add(id);
    checkFinite(`bus ${id}`, { id, pd, qd, gs, bs });
    if (type !== 'isolated') checkRange(`bus ${id}`, 'voltage', vmin, vmax);
  }
  grid.generators.forEach((unit, row) => {
    const at = `generator ${row + 1}`;
    if (!ids.has(unit.bus)) refuse(`bus ${unit.bus} is not in the case`, at);
    if (!unit.inService) return;
    checkRange(at, 'active power', unit.pmin, unit.pmax);
    checkRange(at, 'reactive power', unit.qmin, unit.qmax);
  });
  grid.branches.forEach((branch, row) => {
    const at = `branch ${row + 1}`;
    for (const end of [branch.from, branch.to])
      if (!ids.has(end)) refuse(`bus ${end} is not in the case`, at);
    if (!branch.inService) return;
    const { r, x, gFrom, bFrom, gTo, bTo, tap, shift } = branch;
    checkFinite(at, { r, x, gFrom, bFrom, gTo, bTo, tap, shift });
    checkRange(at, 'angle', branch.angleMin, branch.angleMax);
    if (branch.from === branch.to) refuse(`both ends are at bus ${branch.from}`, at);
    if (r === 0 && x === 0) refuse('the impedance is zero; merge its buses or give it a small reactance', at);
    if (tap <= 0) refuse(`the tap ratio is ${tap}; it must be positive`, at);
    if (!(branch.rating > 0)) refuse(`the rating is ${branch.rating} MVA; it must be positive`, at);
  });
}
