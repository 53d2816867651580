import type { Bounds } from '../solvers/nonlinear/problem.ts';
import { sumAbs } from '../sparse/vector.ts';
import { middleOf, quietVoltages } from './ac-start.ts';
import type { CostSegment } from './costs.ts';
import type { OpfStatement } from './statement.ts';

export interface LinearTerm {
  row: number;
  variable: number;
  coefficient: number;
}

/** A polynomial in one variable, from the constant term upwards. */
export interface CostTerm {
  variable: number;
  coefficients: number[];
}

/**
 * The variables and constraints of the AC problem, and every term of them that is not a branch flow or a shunt.
 * Variables: vm, va, pg and qg as in a Solution, then one for each piecewise cost.
 * Constraints: the active balances, the reactive balances, then the limits.
 */
export class AcLayout {
  readonly start: number[] = [];
  readonly linearTerms: LinearTerm[] = [];
  readonly costTerms: CostTerm[] = [];
  /** For each branch, the row that limits its from end, followed by that of its to end; -1 if it has no rating. */
  readonly ratingRows: Int32Array;
  private readonly totalLoad: number;
  private readonly variableRanges: [number, number][] = [];
  private readonly constraintRanges: [number, number][] = [];

  constructor({ network, costs, pairs }: OpfStatement) {
    const { buses, generators, branches, references } = network;
    this.totalLoad = sumAbs(buses.pd);
    const voltages = quietVoltages(network);
    buses.vmin.forEach((vmin, bus) => this.addVariable(Math.max(vmin, 0), buses.vmax[bus], voltages[bus]));
    const angles = voltages.subarray(buses.count).map((angle, bus) => {
      const reach = references[buses.island[bus]] === bus ? 0 : Infinity;
      return this.addVariable(-reach, reach, angle);
    });
    for (let balance = 0; balance < 2 * buses.count; balance++) this.addConstraint(0, 0);
    const outputs = generators.bus.map((bus, unit) =>
      this.addOutput(bus, generators.pmin[unit], generators.pmax[unit]),
    );
    generators.bus.forEach((bus, unit) =>
      this.addOutput(buses.count + bus, generators.qmin[unit], generators.qmax[unit]),
    );

    // Each end has (p^2 + q^2) / (2 rating) <= rating / 2, so that a small excess reads in p.u.
    this.ratingRows = Int32Array.from(branches.rating, (rating) => {
      if (rating === Infinity) return -1;
      const fromRow = this.addConstraint(-Infinity, rating / 2);
      this.addConstraint(-Infinity, rating / 2);
      return fromRow;
    });
    for (const { from, to, angleMin, angleMax } of pairs) {
      if (angleMin === -Infinity && angleMax === Infinity) continue;
      this.addConstraint(angleMin, angleMax, [angles[from], 1], [angles[to], -1]);
    }
    for (const { unit, curve } of costs) {
      const variable = outputs[unit];
      if (curve.kind === 'polynomial') this.costTerms.push({ variable, coefficients: curve.coefficients });
      else this.addPiecewiseCost(variable, curve.segments);
    }
  }

  get variables(): Bounds {
    return toBounds(this.variableRanges);
  }

  get constraints(): Bounds {
    return toBounds(this.constraintRanges);
  }

  private addVariable(lower: number, upper: number, start: number): number {
    this.variableRanges.push([lower, upper]);
    return this.start.push(start) - 1;
  }

  private addConstraint(
    lower: number,
    upper: number,
    ...terms: [variable: number, coefficient: number][]
  ): number {
    const row = this.constraintRanges.push([lower, upper]) - 1;
    for (const [variable, coefficient] of terms) this.linearTerms.push({ row, variable, coefficient });
    return row;
  }

  private addOutput(balanceRow: number, lower: number, upper: number): number {
    const variable = this.addVariable(lower, upper, middleOf(lower, upper, 0, this.totalLoad));
    this.linearTerms.push({ row: balanceRow, variable, coefficient: -1 });
    return variable;
  }

  /** A variable that lies above every segment. It counts in units of the steepest slope, to be of a power's size. */
  private addPiecewiseCost(output: number, segments: CostSegment[]): void {
    const unit = Math.max(...segments.map(({ slope }) => Math.abs(slope))) || 1;
    const startCost = Math.max(
      ...segments.map(({ slope, intercept }) => slope * this.start[output] + intercept),
    );
    const variable = this.addVariable(-Infinity, Infinity, startCost / unit + 1);
    this.costTerms.push({ variable, coefficients: [0, unit] });
    for (const { slope, intercept } of segments)
      this.addConstraint(intercept / unit, Infinity, [variable, 1], [output, -slope / unit]);
  }
}

function toBounds(ranges: [number, number][]): Bounds {
  return {
    lower: Float64Array.from(ranges, ([lower]) => lower),
    upper: Float64Array.from(ranges, ([, upper]) => upper),
  };
}
