// The columns of the tables that we write: the solution, its loads, the conditions that differ from the case, and prices.
import type { Changes } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import {
  type ElementKind,
  elementIds,
  loadParts,
  type Loads,
  nominalLoads,
  QUANTITY_FACTS,
  type Solution,
  SOLUTION_QUANTITIES,
  solutionParts,
  userUnitScale,
} from '../../grid/solution.ts';
import type { Prices } from '../../opf/result.ts';
import { LOAD_QUANTITIES } from '../tables/wide.ts';

/** One scenario of an output. One that failed has no solution. */
export interface SolutionRow {
  scenario: string;
  status: string;
  solution?: Solution;
  /** The case's own, if absent. */
  loads?: Loads;
  /** They apply to the network that the rows are written for. */
  changes?: Changes;
  prices?: Prices;
}

export type SolvedRow = SolutionRow & { solution: Solution };
export const isSolved = (row: SolutionRow): row is SolvedRow => row.solution !== undefined;

/** Which columns a table has beyond solution and loads. It must be known before the first row is written. */
export interface ExtraColumns {
  /** Those of all its scenarios. */
  changes?: Iterable<Changes | undefined>;
  prices?: boolean;
}

/** The columns of one quantity. */
export interface ColumnBlock {
  name: string;
  kind: ElementKind;
  unit?: string;
  /** The elements that have a column, as positions in the network. */
  elements: number[];
  /** For every element. Times `scale` they are in `unit`. */
  values(row: SolvedRow): ArrayLike<number> | undefined;
  scale: number;
}

export const PRICE_COLUMNS: Record<keyof Prices, Pick<ColumnBlock, 'name' | 'kind' | 'unit'>> = {
  lmp: { name: 'lmp', kind: 'bus', unit: '$/MWh' },
  reactiveLmp: { name: 'lmp_q', kind: 'bus', unit: '$/MVArh' },
  voltage: { name: 'mu_vm', kind: 'bus', unit: '$/h per p.u.' },
  activePower: { name: 'mu_pg', kind: 'generator', unit: '$/MWh' },
  reactivePower: { name: 'mu_qg', kind: 'generator', unit: '$/MVArh' },
  flow: { name: 'mu_flow', kind: 'branch', unit: '$/MVAh' },
  angle: { name: 'mu_angle', kind: 'branch', unit: '$/h per deg' },
};
const PRICE_NAMES = Object.values(PRICE_COLUMNS).map(({ name }) => name);
const PRICE_HEADING = new RegExp(`^(${PRICE_NAMES.join('|')})(_\\d+| \\(.*\\))$`);

/** Prices are results, and no part of an operating point. */
export const isPriceHeading = (text: string): boolean => PRICE_HEADING.test(text);

export const extraColumnsOf = (rows: SolutionRow[]): ExtraColumns => ({
  changes: rows.map((row) => row.changes),
  prices: rows.some((row) => row.prices),
});

/** Later blocks come after the solution's, so that its columns never move. */
export function columnBlocks(network: Network, { changes = [], prices }: ExtraColumns): ColumnBlock[] {
  const all = (kind: ElementKind): number[] => [...elementIds(network, kind).keys()];
  const nominal = nominalLoads(network);
  const quantities = [...SOLUTION_QUANTITIES, ...LOAD_QUANTITIES].map((name): ColumnBlock => {
    const { element: kind, unit } = QUANTITY_FACTS[name];
    const values = ({ solution, loads = nominal }: SolvedRow): Float64Array =>
      name === 'pd' || name === 'qd'
        ? loadParts(network, loads)[name]
        : solutionParts(network, solution)[name];
    return { name, kind, unit, elements: all(kind), values, scale: userUnitScale(network, name) };
  });
  const priced = (Object.keys(PRICE_COLUMNS) as (keyof Prices)[]).map((key): ColumnBlock => {
    const column = PRICE_COLUMNS[key];
    return { ...column, elements: all(column.kind), values: (row) => row.prices?.[key], scale: 1 };
  });
  return [...quantities, ...conditionBlocks(network, changes), ...(prices ? priced : [])];
}

function conditionBlocks(network: Network, everyChange: Iterable<Changes | undefined>): ColumnBlock[] {
  const { buses, generators, branches, baseMva } = network;
  type Settings = (changes: Changes) => [element: number, value: number][] | undefined;
  const conditions: [Omit<ColumnBlock, 'elements' | 'values'>, ArrayLike<number>, Settings][] = [
    [
      { name: 'on', kind: 'generator', scale: 1 },
      generators.running,
      ({ idleUnits }) => idleUnits?.map((unit) => [unit, 0]),
    ],
    [
      { name: 'bs', kind: 'bus', unit: 'MVAr', scale: baseMva },
      buses.bs,
      ({ shunts }) => shunts?.map(({ bus, bs }) => [bus, bs]),
    ],
    [
      { name: 'tap', kind: 'branch', scale: 1 },
      branches.sections.map(({ tap }) => tap),
      ({ taps }) => taps?.map(({ branch, tap }) => [branch, tap]),
    ],
    [
      { name: 'closed', kind: 'branch', scale: 1 },
      branches.closed,
      ({ openBranches }) => openBranches?.map((branch) => [branch, 0]),
    ],
  ];
  const touched = conditions.map((): Set<number> | undefined => undefined);
  for (const changes of everyChange)
    conditions.forEach(([, , settings], at) => {
      const own = settings(changes ?? {});
      if (own) touched[at] ??= new Set();
      for (const [element] of own ?? []) touched[at]?.add(element);
    });
  return conditions
    .map(([block, usual, settings], at): ColumnBlock => {
      const values = ({ changes = {} }: SolvedRow): Float64Array => {
        const own = Float64Array.from(usual);
        for (const [element, value] of settings(changes) ?? []) own[element] = value;
        return own;
      };
      // Statuses are given for all, since the case that a table is read with may have others.
      const isStatus = block.name === 'on' || block.name === 'closed';
      const elements =
        touched[at] && isStatus ? Array.from(usual, (_, element) => element) : [...(touched[at] ?? [])];
      return { ...block, elements: elements.sort((left, right) => left - right), values };
    })
    .filter((block) => block.elements.length > 0);
}
