import { DropFit, middleOf } from '../grid/drop-fit.ts';
import { RATING_SETS } from '../grid/network.ts';
import type { Rows } from '../grid/rows.ts';
import type { Bounds } from '../solvers/nonlinear/problem.ts';
import { sumAbs } from '../sparse/vector.ts';
import type { LimitStatement, Range } from './statement.ts';

export interface LinearTerm {
  row: number;
  variable: number;
  coefficient: number;
}

/** A polynomial in one variable less its `origin`, from the constant term upwards. */
export interface CostTerm {
  variable: number;
  coefficients: number[];
  origin: number;
}

/** Adds to the network's own problem the variables that feed its buses, and what is to be minimised. */
export type AcObjective = (layout: AcLayout) => void;

export const UNBOUNDED: Range = { min: -Infinity, max: Infinity };

/**
 * The variables and constraints of the AC program, and every term of them that is not a branch flow or a fixed shunt.
 * Variables: vm and va, then the objective's. Constraints: the active balances, the reactive balances, the limits of
 * the branches, then the objective's.
 */
export class AcLayout {
  readonly statement: LimitStatement;
  readonly start: number[] = [];
  readonly linearTerms: LinearTerm[] = [];
  /** Variables that feed a balance with their value times the squared voltage of `bus`. */
  readonly shunts: { row: number; variable: number; bus: number }[] = [];
  /** Flows, as rows of h(x), that a constraint weighs. */
  readonly flowTerms: { row: number; flow: number; coefficient: number }[] = [];
  readonly costTerms: CostTerm[] = [];
  /** Adds weight x (flow - target)^2 / 2 for each flow to the objective. */
  flowSquares?: { weights: Rows; targets: Rows };
  /** For each branch, the row that limits its from end, followed by that of its to end; -1 if it never has a rating. */
  readonly ratingRows: Int32Array;
  /** For each pair, the row of the angle from its lower-numbered bus to the other, or -1. */
  readonly angleRows: Int32Array;
  private readonly totalLoad: number;
  private readonly variableRanges: Range[] = [];
  private readonly constraintRanges: Range[] = [];

  /** All conditions of one `structure` have the same layout: a limit that they lift keeps its row, without bounds. */
  constructor(statement: LimitStatement, structure: LimitStatement) {
    const { network, voltages, ratings, pairs } = statement;
    const { buses, branches, references } = network;
    this.statement = statement;
    this.totalLoad = sumAbs(buses.pd);
    const quiet = new DropFit(network).quietVoltages();
    voltages.forEach(({ min, max }, bus) => this.addVariable({ min: Math.max(min, 0), max }, quiet[bus]));
    const zero = { min: 0, max: 0 };
    buses.island.forEach((island, bus) =>
      this.addVariable(references[island] === bus ? zero : UNBOUNDED, quiet[buses.count + bus]),
    );
    for (let balance = 0; balance < 2 * buses.count; balance++) this.addConstraint(zero);

    // Each end has (p^2 + q^2) / (2 rating) <= rating / 2, so that a small excess reads in p.u.
    this.ratingRows = Int32Array.from(ratings, ({ rating }, branch) => {
      if (rating === Infinity && RATING_SETS.every((set) => branches.ratings[set][branch] === Infinity))
        return -1;
      const range = { min: -Infinity, max: rating / 2 };
      this.addConstraint(range);
      return this.addConstraint(range) - 1;
    });
    this.angleRows = Int32Array.from(pairs, ({ from, to, angleMin, angleMax }, index) => {
      const usual = structure.pairs[index];
      if (usual.angleMin === -Infinity && usual.angleMax === Infinity) return -1;
      const range = from < to ? { min: angleMin, max: angleMax } : { min: -angleMax, max: -angleMin };
      return this.addConstraint(
        range,
        [buses.count + Math.min(from, to), 1],
        [buses.count + Math.max(from, to), -1],
      );
    });
  }

  get variables(): Bounds {
    return toBounds(this.variableRanges);
  }

  get constraints(): Bounds {
    return toBounds(this.constraintRanges);
  }

  /** By default it starts as an output does, in the middle of the part of its range that the load makes likely. */
  addVariable(range: Range, start = middleOf(range.min, range.max, 0, this.totalLoad)): number {
    this.variableRanges.push(range);
    return this.start.push(start) - 1;
  }

  addConstraint(range: Range, ...terms: [variable: number, coefficient: number][]): number {
    const row = this.constraintRanges.push(range) - 1;
    for (const [variable, coefficient] of terms) this.linearTerms.push({ row, variable, coefficient });
    return row;
  }

  /** The variable supplies `share` of its value to a balance. Returns the variable. */
  feed(balance: number, variable: number, share = 1): number {
    this.linearTerms.push({ row: balance, variable, coefficient: -share });
    return variable;
  }

  addCost(variable: number, coefficients: number[], origin = 0): void {
    this.costTerms.push({ variable, coefficients, origin });
  }
}

function toBounds(ranges: Range[]): Bounds {
  const bounds = { lower: new Float64Array(ranges.length), upper: new Float64Array(ranges.length) };
  ranges.forEach(({ min, max }, index) => {
    bounds.lower[index] = min;
    bounds.upper[index] = max;
  });
  return bounds;
}
