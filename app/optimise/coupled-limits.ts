// The limits that tie rows of h(x) together in ways that few networks need.
import { couplingLayout } from '../grid/branch-hessian.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type Rows } from '../grid/rows.ts';
import type { Loads } from '../grid/solution.ts';
import type { LocalModel } from './local-model.ts';

/** An excess that depends on an active and a reactive power. Its slopes are those at the values last evaluated. */
export abstract class CoupledLimit {
  readonly activeRow: number;
  readonly reactiveRow: number;
  protected byActive = 0;
  protected byReactive = 0;
  private readonly coupling: number;

  constructor(activeRow: number, reactiveRow: number, coupling: number) {
    this.activeRow = activeRow;
    this.reactiveRow = reactiveRow;
    this.coupling = coupling;
  }

  abstract evaluate(values: Rows): number;

  changeOf(change: Rows): number {
    return this.byActive * change[this.activeRow] + this.byReactive * change[this.reactiveRow];
  }

  addGradient({ weightedResiduals }: LocalModel, multiplier: number): void {
    weightedResiduals[this.activeRow] -= this.byActive * multiplier;
    weightedResiduals[this.reactiveRow] -= this.byReactive * multiplier;
  }

  addQuadratic(model: LocalModel, multiplier: number, stiffness: number): void {
    this.addGradient(model, multiplier);
    model.weights[this.activeRow] += stiffness * this.byActive ** 2;
    model.weights[this.reactiveRow] += stiffness * this.byReactive ** 2;
    model.couplings[this.coupling] += stiffness * this.byActive * this.byReactive;
  }
}

/** sign x (Q - ratio x P - bound) of a bus's generation: a slanted side of what its units can give. */
export class RatioLimit extends CoupledLimit {
  private readonly bus: number;
  private readonly offset: number;
  private loadOffset = 0;

  constructor(network: Network, bus: number, ratio: number, sign: number, bound: number) {
    const { p, q } = rowLayout(network);
    super(p + bus, q + bus, couplingLayout(network).injections + bus);
    this.bus = bus;
    this.byActive = -sign * ratio;
    this.byReactive = sign;
    this.offset = -sign * bound;
  }

  setLoads(loads: Loads): void {
    this.loadOffset = this.byActive * loads[this.bus] + this.byReactive * loads[loads.length / 2 + this.bus];
  }

  evaluate(values: Rows): number {
    return this.changeOf(values) + this.offset + this.loadOffset;
  }
}

/** (p^2 + q^2 - (rating x voltage)^2) / (2 rating) at one end. The model leaves out its concave part. */
export class CurrentLimit extends CoupledLimit {
  private readonly bus: number;
  private readonly rating: number;
  private readonly activeVoltage: number;
  private readonly reactiveVoltage: number;
  private byVoltage = 0;

  constructor(network: Network, branch: number, end: 'from' | 'to', rating: number) {
    const { count } = network.branches;
    const { flows, activeVoltage, reactiveVoltage } = couplingLayout(network);
    const row = rowLayout(network)[end === 'from' ? 'pf' : 'pt'] + branch;
    const place = (end === 'from' ? 0 : count) + branch;
    super(row, row + count, flows + place);
    this.bus = network.branches[end][branch];
    this.rating = rating;
    this.activeVoltage = activeVoltage + place;
    this.reactiveVoltage = reactiveVoltage + place;
  }

  evaluate(values: Rows): number {
    const { rating } = this;
    this.byActive = values[this.activeRow] / rating;
    this.byReactive = values[this.reactiveRow] / rating;
    this.byVoltage = -rating * values[this.bus];
    return 0.5 * rating * (this.byActive ** 2 + this.byReactive ** 2 - values[this.bus] ** 2);
  }

  override changeOf(change: Rows): number {
    return super.changeOf(change) + this.byVoltage * change[this.bus];
  }

  override addGradient(model: LocalModel, multiplier: number): void {
    super.addGradient(model, multiplier);
    model.weightedResiduals[this.bus] -= this.byVoltage * multiplier;
  }

  override addQuadratic(model: LocalModel, multiplier: number, stiffness: number): void {
    const { weights, couplings } = model;
    super.addQuadratic(model, multiplier, stiffness);
    weights[this.activeRow] += multiplier / this.rating;
    weights[this.reactiveRow] += multiplier / this.rating;
    weights[this.bus] += stiffness * this.byVoltage ** 2;
    couplings[this.activeVoltage] += stiffness * this.byActive * this.byVoltage;
    couplings[this.reactiveVoltage] += stiffness * this.byReactive * this.byVoltage;
  }
}
