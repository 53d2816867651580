import { apparent } from '../grid/figures.ts';
import type { Cost } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import { elementIds, type ElementKind } from '../grid/solution.ts';
import { clamp } from '../base/vectors.ts';
import { nameSome } from '../base/wording.ts';

/** Enough of a network to tell, by element, how another differs from it. Each row starts with the element's id. */
export type Signature = Record<'buses' | 'generators' | 'branches', number[][]>;

export const TERM_FACTS = {
  costs: { subject: 'costs', element: 'generator' },
  activeLimits: { subject: 'MW limits', element: 'generator' },
  reactiveLimits: { subject: 'MVAr limits', element: 'generator' },
  voltageLimits: { subject: 'voltage limits', element: 'bus' },
  ratings: { subject: 'ratings', element: 'branch' },
  angleLimits: { subject: 'angle limits', element: 'branch' },
} as const;
export const TERM_KINDS = Object.keys(TERM_FACTS) as (keyof typeof TERM_FACTS)[];

/** The costs and limits, a row for each element. They decide where the optimum lies, but not the layout of a model. */
export type Terms = Record<keyof typeof TERM_FACTS, number[][]>;

/** p.u.; stands for an absent limit, which neither JSON nor a regression can take. */
export const AMPLE_LIMIT = 1e4;
export const PLURALS = { bus: 'buses', generator: 'generators', branch: 'branches' } as const;

/** Passes a case that was saved again with fewer digits. */
const RELATIVE_TOLERANCE = 1e-4;

export function signatureOf(network: Network): Signature {
  const { buses, generators, branches } = network;
  return {
    buses: elementIds(network, 'bus').map((id, bus) => {
      const isReference = network.references[buses.island[bus]] === bus;
      return [id, Number(isReference), buses.gs[bus], buses.bs[bus]];
    }),
    generators: elementIds(network, 'generator').map((id, unit) => [id, buses.id[generators.bus[unit]]]),
    branches: elementIds(network, 'branch').map((id, branch) => [
      id,
      buses.id[branches.from[branch]],
      buses.id[branches.to[branch]],
      apparent(branches.gff[branch], branches.bff[branch]),
      apparent(branches.gtt[branch], branches.btt[branch]),
      Math.atan2(branches.gft[branch], branches.bft[branch]),
    ]),
  };
}

/** How `actual` differs from `expected`, in words; undefined if it does not. */
export function signatureDifference(expected: Signature, actual: Signature): string | undefined {
  for (const element of ['bus', 'generator', 'branch'] as const) {
    const plural = PLURALS[element];
    const [before, after] = [expected, actual].map(
      (side) => new Map(side[plural].map((row) => [row[0], row])),
    );
    const named = (ids: number[]): string => nameElements(element, ids);
    const missing = [...before.keys()].filter((id) => !after.has(id));
    if (missing.length > 0) return `does not have ${named(missing)} in service`;
    const added = [...after.keys()].filter((id) => !before.has(id));
    if (added.length > 0) return `also has ${named(added)} in service`;
    if (expected[plural].some(([id], index) => id !== actual[plural][index][0]))
      return `lists its ${plural} in another order`;
    const changed = actual[plural].filter((row, index) => !isSameRow(row, expected[plural][index]));
    if (changed.length > 0)
      return `differs in the connection or the parameters of ${named(changed.map(([id]) => id))}`;
  }
  return undefined;
}

export function termsOf({ buses, generators, branches }: Network): Terms {
  const limits = (...columns: Float64Array[]): number[][] =>
    Array.from(columns[0], (_, element) =>
      columns.map((column) => clamp(column[element], -AMPLE_LIMIT, AMPLE_LIMIT)),
    );
  return {
    costs: generators.costs.map(costTerms),
    activeLimits: limits(generators.pmin, generators.pmax),
    reactiveLimits: limits(generators.qmin, generators.qmax),
    voltageLimits: limits(buses.vmin, buses.vmax),
    ratings: limits(branches.rating),
    angleLimits: limits(branches.angleMin, branches.angleMax),
  };
}

/** Without the cost at no output, which moves no optimum. */
function costTerms(cost: Cost | undefined): number[] {
  if (cost?.kind === 'piecewise')
    return cost.points.flatMap((point) => [point.power, point.cost - cost.points[0].cost]);
  // Per 100 MW, where the coefficients are of like size.
  return cost?.coefficients.slice(1).map((coefficient, power) => coefficient * 100 ** power) ?? [];
}

/** Each way in which a network of the same signature differs, in words. Costs count only where both sides have them. */
export function termsDifferences(expected: Terms, network: Network): Map<keyof Terms, string> {
  const actual = termsOf(network);
  const isPriced = ({ costs }: Terms): boolean => costs.some((row) => row.some(Boolean));
  const differences = new Map<keyof Terms, string>();
  for (const kind of TERM_KINDS) {
    if (kind === 'costs' && !(isPriced(expected) && isPriced(actual))) continue;
    const { subject, element } = TERM_FACTS[kind];
    const ids = elementIds(network, element).filter(
      (_, at) => !isSameRow(actual[kind][at], expected[kind][at]),
    );
    if (ids.length > 0) differences.set(kind, `the ${subject} of ${nameElements(element, ids)}`);
  }
  return differences;
}

export function nameElements(element: ElementKind, ids: readonly number[]): string {
  return nameSome(element, PLURALS[element], ids);
}

/** The shorter is padded with zeros. */
function isSameRow(left: number[], right: number[]): boolean {
  return (left.length < right.length ? right : left).every((_, field) =>
    isSame(left[field] ?? 0, right[field] ?? 0),
  );
}

function isSame(left: number, right: number): boolean {
  if (Number.isInteger(left) && Number.isInteger(right)) return left === right;
  return Math.abs(left - right) <= RELATIVE_TOLERANCE * Math.max(Math.abs(left), Math.abs(right), 1);
}
