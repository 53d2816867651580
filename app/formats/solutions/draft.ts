import type { Changes } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import {
  type ElementKind,
  emptySolution,
  loadParts,
  type Loads,
  QUANTITY_FACTS,
  type Solution,
  SOLUTION_QUANTITIES,
  solutionParts,
} from '../../grid/solution.ts';
import { LOAD_QUANTITIES } from '../tables/wide.ts';
import { PLURAL } from './element-index.ts';

/** Other ways to state voltages: squared, less 1, rectangular, and as the product Vf conj(Vt) of a branch. */
const LIFTED = { w: 'bus', phi: 'bus', vr: 'bus', vi: 'bus', wr: 'branch', wi: 'branch' } as const;

/** How a scenario differs from its case: which units run, a bus's whole shunt, ratios, and which branches are in. */
const CONDITIONS = { on: 'generator', bs: 'bus', tap: 'branch', closed: 'branch' } as const;
const FURTHER = { ...LIFTED, ...CONDITIONS };
type Further = keyof typeof FURTHER;

export const FIELDS = [...SOLUTION_QUANTITIES, ...LOAD_QUANTITIES, ...(Object.keys(FURTHER) as Further[])];
export type Field = (typeof FIELDS)[number];
export const POWER_FIELDS: readonly Field[] = ['pg', 'qg', 'pf', 'qf', 'pt', 'qt', 'pd', 'qd', 'bs'];

const isFurther = (field: Field): field is Further => field in FURTHER;
export const isCondition = (field: Field): boolean => field in CONDITIONS;

export const elementOf = (field: Field): ElementKind =>
  isFurther(field) ? FURTHER[field] : QUANTITY_FACTS[field].element;

export const fieldsOf = (element: ElementKind): Field[] =>
  FIELDS.filter((field) => elementOf(field) === element);

/** The same flow, as a branch that runs the other way calls it. `wi` changes its sign instead. */
export const AT_OTHER_END: Partial<Record<Field, Field>> = { pf: 'pt', qf: 'qt', pt: 'pf', qt: 'qf' };

export const hasValues = (values: Float64Array | undefined): values is Float64Array =>
  values !== undefined && !values.every(Number.isNaN);

/** One scenario of one file while it is being read, in the network's order but still in the file's units. */
export class Draft {
  readonly network: Network;
  /** Absent where the file holds a single scenario and does not name it. */
  id: string | undefined;
  /** Why its values are not to be used. */
  failure: string | undefined;
  solution: Solution | undefined;
  loads: Loads | undefined;
  changes: Changes | undefined;
  /** What a verdict on it must say. */
  caveats: string[] = [];
  /** What the file gives to units and branches that the network leaves out, by their ids. */
  readonly outside: { field: Field; id: number; value: number }[] = [];
  private readonly views: Partial<Record<Field, Float64Array>> = {};

  constructor(network: Network, id?: string) {
    this.network = network;
    this.id = id;
  }

  /** The field's values, if it has any. */
  given(field: Field): Float64Array | undefined {
    const values = this.views[field];
    return hasValues(values) ? values : undefined;
  }

  /** The field's values, to write to. They start as NaN. */
  values(field: Field): Float64Array {
    return (this.views[field] ??= this.allocate(field));
  }

  /** Keeps what would otherwise be lost without a word: output of an idle unit, or an order to put something in service. */
  noteOutside(field: Field, id: number, value: number): void {
    if (value && (field === 'pg' || field === 'on' || field === 'closed'))
      this.outside.push({ field, id, value });
  }

  /** Turns what is stored for a branch into what holds with its ends swapped. */
  reverseBranch(branch: number): void {
    const flows = Object.entries(AT_OTHER_END).map(
      ([field, other]) => [other, this.values(field as Field)[branch]] as const,
    );
    for (const [field, value] of flows) this.values(field)[branch] = value;
    if (this.views.wi) this.views.wi[branch] *= -1;
  }

  private allocate(field: Field): Float64Array {
    const { network } = this;
    const { buses } = network;
    if (isFurther(field)) return new Float64Array(network[PLURAL[FURTHER[field]]].count).fill(NaN);
    if (field === 'pd' || field === 'qd')
      return loadParts(network, (this.loads ??= new Float64Array(2 * buses.count).fill(NaN)))[field];
    return solutionParts(network, (this.solution ??= emptySolution(network)))[field];
  }
}

/** What a reader of solutions gives back. */
export interface Reading {
  file: string;
  format: string;
  drafts: Draft[];
  /** The units that the file states. */
  units: Partial<Record<Field, Unit>>;
  /** GridMend wrote it, so it is in MW and degrees. */
  isOurs?: boolean;
  /** What the content says of the source. */
  source?: string;
  isDc?: boolean;
  /** What the format needs done to each draft once it is in p.u. and radians. */
  mend?: (draft: Draft) => void;
  /** Columns that mean nothing to us. */
  ignored: string[];
  /** Elements that the case does not have. */
  unmatched: string[];
  warnings: string[];
}

export type Unit = 'p.u.' | 'MW' | 'kW' | 'deg' | 'rad' | 'kV' | '%';

export function newReading(file: string, format: string, fields: Partial<Reading> = {}): Reading {
  return { file, format, drafts: [], units: {}, ignored: [], unmatched: [], warnings: [], ...fields };
}

/** For a format that fixes its units. */
export function statedUnits(power: Unit, angle: Unit): Reading['units'] {
  return { ...Object.fromEntries(POWER_FIELDS.map((field) => [field, power])), va: angle, vm: 'p.u.' };
}

/** The reason, if a solver's status says that its numbers are no solution. */
export function failureOf(status: string): string | undefined {
  const failed =
    /infeasible|unbounded|fail|error|limit$|invalid|interrupt|diverge|slow.progress|not.?(converged|solved|called)|^false$/i;
  return failed.test(status) ? `the solve failed (status ${status})` : undefined;
}
