import type { AcEquations } from '../../grid/ac-equations.ts';
import type { Rows, State } from '../../grid/rows.ts';
import { type InjectionProgram, injectionSums } from '../../opf/injection.ts';
import type { NewtonSystem } from '../newton-system.ts';
import type { Injections } from './injections.ts';

/** The quantities that any of the linear limits weighs: first voltages and flows, then sums of injections. */
export class LimitTerms {
  readonly count: number;
  /** The term of each row that is weighed. */
  readonly termOf = new Map<number, number>();
  private readonly equations: AcEquations;
  private readonly injections: Injections;
  private readonly rows: Int32Array;
  private readonly hasFlows: boolean;
  private readonly constants: Float64Array;
  /** Each part of a sum: its term, its injection and its share. */
  private readonly parts: { terms: Int32Array; injections: Int32Array; shares: Float64Array };
  /** The injections that are in any sum. */
  private readonly members: Int32Array;
  private readonly scratch: { rows: Rows; state: State; balances: Float64Array; injections: Float64Array };

  constructor(equations: AcEquations, injections: Injections, program: InjectionProgram) {
    const { network, layout } = equations;
    const sumOf = injectionSums(network, program);
    const weighed = new Set<number>();
    for (const limit of program.limits ?? []) for (const row of limit.rows) weighed.add(row);
    const sums = [...weighed].map((row) => ({ row, sum: sumOf(row) }));
    sums.sort((a, b) => Number(a.sum !== undefined) - Number(b.sum !== undefined));
    sums.forEach(({ row }, term) => this.termOf.set(row, term));
    const parts = sums.flatMap(({ sum }, term) => sum?.parts.map((part) => ({ term, ...part })) ?? []);
    this.count = sums.length;
    this.equations = equations;
    this.injections = injections;
    this.rows = new Int32Array(sums.filter(({ sum }) => !sum).map(({ row }) => row));
    this.hasFlows = this.rows.some((row) => row >= layout.pf);
    this.constants = new Float64Array(sums.map(({ sum }) => sum?.constant ?? 0));
    this.parts = {
      terms: new Int32Array(parts.map(({ term }) => term)),
      injections: new Int32Array(parts.map(({ index }) => index)),
      shares: new Float64Array(parts.map(({ share }) => share)),
    };
    this.members = new Int32Array(new Set(this.parts.injections));
    this.scratch = {
      rows: new Float64Array(layout.count),
      state: new Float64Array(layout.p),
      balances: new Float64Array(layout.p),
      injections: new Float64Array(program.injections.length),
    };
  }

  /** At the state last evaluated. */
  writeValues(values: Float64Array): void {
    this.gather(this.equations.values, this.injections.values, values);
    for (let term = this.rows.length; term < this.count; term++) values[term] += this.constants[term];
  }

  /** The terms, or their changes, from those of h(x) and of the injections. */
  gather(ofRows: Float64Array, ofInjections: Float64Array, values: Float64Array): void {
    const { rows } = this;
    const { terms, injections, shares } = this.parts;
    for (let term = 0; term < rows.length; term++) values[term] = ofRows[rows[term]];
    values.fill(0, rows.length);
    for (let part = 0; part < terms.length; part++)
      values[terms[part]] += shares[part] * ofInjections[injections[part]];
  }

  /** Adds a price on each term to the weighted residuals on h(x) and to the prices of the injections. */
  spread(prices: Float64Array, weightedResiduals: Float64Array, surcharges: Float64Array): void {
    const { rows } = this;
    const { terms, injections, shares } = this.parts;
    for (let term = 0; term < rows.length; term++) weightedResiduals[rows[term]] -= prices[term];
    for (let part = 0; part < terms.length; part++)
      surcharges[injections[part]] += shares[part] * prices[terms[part]];
  }

  /** How far the Newton step moves each term for these prices on the terms. */
  respond(system: NewtonSystem, prices: Float64Array, changes: Float64Array): void {
    const { equations, injections, members, hasFlows } = this;
    const { rows, state, balances, injections: own } = this.scratch;
    const onRows = hasFlows ? rows : state;
    onRows.fill(0);
    own.fill(0);
    this.spread(prices, onRows, own);
    if (hasFlows) equations.multiplyTransposed(rows, state);
    injections.writeDriftOf(members, own, balances);
    system.respond(state, balances);
    if (hasFlows) equations.multiply(state, rows);
    injections.turnIntoSteps(members, own, balances);
    this.gather(onRows, own, changes);
  }
}
