// What a project would do for an hour that falls short, to first order, read from the multipliers of its least move.
import { branchAdmittance } from '../../grid/branch-model.ts';
import type { Branch, Bus, Case, Generator } from '../../grid/case.ts';
import { apparent } from '../../grid/figures.ts';
import { rowLayout } from '../../grid/rows.ts';
import type { Move } from '../../optimise/move.ts';
import { PRICES } from '../../optimise/move-program.ts';

interface Altered<Element> {
  row: number;
  /** Absent for a new element. */
  was?: Element;
  now: Element;
}

/** The elements in which a case with one project differs from the case without. */
export interface Difference {
  buses: Altered<Bus>[];
  generators: Altered<Generator>[];
  branches: Altered<Branch>[];
}

export function differenceOf(base: Case, grid: Case): Difference {
  const altered = <Element>(before: Element[], after: Element[]): Altered<Element>[] =>
    after.flatMap((now, row) => (now === before[row] ? [] : [{ row, was: before[row], now }]));
  return {
    buses: altered(base.buses, grid.buses),
    generators: altered(base.generators, grid.generators),
    branches: altered(base.branches, grid.branches),
  };
}

/** The MVA by which the shortfall would fall. NaN where the project reaches a bus that has no price. */
export function reliefOf({ buses, generators, branches }: Difference, move: Move): number {
  const { network, rows, multipliers, limitPrices } = move;
  const { count, dead } = network.buses;
  const layout = rowLayout(network);
  const at = (id: number): Record<'active' | 'reactive' | 'vm' | 'va', number> => {
    const bus = network.busIndex.get(id);
    if (bus === undefined || dead[bus]) return { active: NaN, reactive: NaN, vm: NaN, va: NaN };
    return {
      active: multipliers[bus],
      reactive: multipliers[count + bus],
      vm: rows[bus],
      va: rows[count + bus],
    };
  };
  const busWorth = ({ id, pd, qd, gs, bs }: Bus): number => {
    const { active, reactive, vm } = at(id);
    return reactive * (bs * vm ** 2 - qd) - active * (gs * vm ** 2 + pd);
  };
  const unitWorth = ({ bus, pmin, pmax, qmin, qmax, retired }: Generator): number => {
    const { active, reactive } = at(bus);
    return retired ? 0 : active * (active > 0 ? pmax : pmin) + reactive * (reactive > 0 ? qmax : qmin);
  };
  /** What it would draw from its two buses at the present voltages. */
  const branchWorth = (line: Branch): number => {
    if (!line.inService) return 0;
    const { gff, bff, gft, bft, gtt, btt, gtf, btf } = branchAdmittance(line);
    const drawn = (own: number, other: number, [g, b, mutualG, mutualB]: number[]): number => {
      const [near, far] = [at(own), at(other)];
      const [cos, sin] = [Math.cos, Math.sin].map((part) => near.vm * far.vm * part(near.va - far.va));
      const [p, q] = [
        g * near.vm ** 2 + mutualG * cos + mutualB * sin,
        mutualG * sin - mutualB * cos - b * near.vm ** 2,
      ];
      return near.active * p + near.reactive * q;
    };
    return (
      -network.baseMva *
      (drawn(line.from, line.to, [gff, bff, gft, bft]) + drawn(line.to, line.from, [gtt, btt, gtf, btf]))
    );
  };
  const ratingWorth = ({ row, was, now }: Altered<Branch>): number => {
    const branch = network.branches.row.indexOf(row);
    if (!was || branch < 0 || was.rating === Infinity) return 0;
    const price = (p: number, q: number): number =>
      apparent(limitPrices[p + branch], limitPrices[q + branch]);
    const room = now.inService ? now.rating - was.rating : was.rating;
    return (price(layout.pf, layout.qf) + price(layout.pt, layout.qt)) * room;
  };
  const gain = <Element>(altered: Altered<Element>[], worth: (element: Element) => number): number =>
    altered.reduce((sum, { was, now }) => sum + worth(now) - (was ? worth(was) : 0), 0);
  const ratings = branches.reduce((sum, branch) => sum + ratingWorth(branch), 0);
  return (
    (gain(buses, busWorth) + gain(generators, unitWorth) + gain(branches, branchWorth) + ratings) /
    PRICES.slack
  );
}

/** It only widens what an hour may do, so an hour that is met without it is met with it. */
export function neverHarms({ buses, generators, branches }: Difference): boolean {
  const isSame = <Element>(was: Element | undefined, now: Element, keys: (keyof Element)[]): boolean =>
    keys.every((key) => was?.[key] === now[key]);
  const ratings = ({ rating, ratingB = rating, ratingC = ratingB }: Branch): number[] => [
    rating,
    ratingB,
    ratingC,
  ];
  return (
    buses.every(({ was, now }) => isSame(was, now, ['pd', 'qd', 'gs', 'bs'])) &&
    generators.every(
      ({ was, now }) => !was && now.pg === 0 && now.pmin <= 0 && now.qmin <= 0 && now.qmax >= 0,
    ) &&
    branches.every(
      ({ was, now }) =>
        isSame(was, now, ['inService', 'r', 'x', 'bFrom', 'tap', 'shift']) &&
        ratings(now).every((rating, set) => rating >= ratings(was ?? now)[set]),
    )
  );
}
