// MATPOWER knows only equal charging at both ends of a branch. Any other end shunt is written into its bus,
// which leaves the network the same; two extra tables then let our reader put it back.
import type { Branch, Case } from '../../grid/case.ts';
import type { CaseStruct } from './struct.ts';

export const hasOwnEndShunts = (branch: Branch): boolean =>
  branch.gFrom !== 0 || branch.gTo !== 0 || branch.bFrom !== branch.bTo;

export function foldEndShunts(grid: Case): Case {
  const buses = new Map(grid.buses.map((bus) => [bus.id, { ...bus }]));
  const addShunt = (id: number, g: number, b: number): void => {
    const bus = buses.get(id);
    if (bus) Object.assign(bus, { gs: bus.gs + g * grid.baseMva, bs: bus.bs + b * grid.baseMva });
  };
  const branches = grid.branches.map((branch) => {
    if (!hasOwnEndShunts(branch)) return branch;
    if (branch.inService) {
      addShunt(branch.from, branch.gFrom / branch.tap ** 2, branch.bFrom / branch.tap ** 2);
      addShunt(branch.to, branch.gTo, branch.bTo);
    }
    return { ...branch, gFrom: 0, bFrom: 0, gTo: 0, bTo: 0 };
  });
  return { ...grid, buses: [...buses.values()], branches };
}

/** Only if the standard tables still agree with the extra ones, for another tool may have edited them. */
export function unfoldEndShunts(folded: Case, struct: CaseStruct): Case {
  const [ends, own] = [struct.table('branch_end_shunt', 4), struct.table('bus_own_shunt', 2)];
  if (ends.length !== folded.branches.length || own.length !== folded.buses.length) return folded;
  const unfolded: Case = {
    ...folded,
    buses: folded.buses.map((bus, row) => ({ ...bus, gs: own[row].cells[0], bs: own[row].cells[1] })),
    branches: folded.branches.map((branch, row) => {
      const [gFrom, bFrom, gTo, bTo] = ends[row].cells;
      return { ...branch, gFrom, bFrom, gTo, bTo };
    }),
  };
  const shunts = ({ buses, branches }: Case): string =>
    [buses.map((bus) => [bus.gs, bus.bs]), branches.map((branch) => branch.bFrom)].join();
  return shunts(foldEndShunts(unfolded)) === shunts(folded) ? unfolded : folded;
}
