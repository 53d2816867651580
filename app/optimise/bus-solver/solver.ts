// The AC program on the 4x4 blocks of the bus graph: a primal-dual interior point with Mehrotra's corrector.
// It has no line search, which makes it several times faster than the general solver and a little less sure.
import { AcEquations } from '../../grid/ac-equations.ts';
import type { Network } from '../../grid/network.ts';
import type { Rows, State } from '../../grid/rows.ts';
import { addScaled, maxAbs } from '../../sparse/vector.ts';
import { emptyLocalModel, type LocalModel } from '../local-model.ts';
import { NewtonSystem } from '../newton-system.ts';
import { Border } from './border.ts';
import { Damping } from './damping.ts';
import { Injections } from './injections.ts';
import { Pairs, type StepLengths } from './pairs.ts';
import {
  BUS_SOLVER_SETTINGS,
  type BusOptimum,
  type BusProgram,
  type BusResult,
  type BusSolverSettings,
  type BusStart,
} from './program.ts';
import { VoltageTargets } from './voltage-targets.ts';
import { WatchedLimits } from './watched-limits.ts';

/** The pull of a voltage is its bus's admittance times a price, and a usual admittance is this, in p.u. */
const USUAL_ADMITTANCE = 100;

export function solveOnBuses(
  network: Network,
  program: BusProgram,
  start: BusStart,
  settings: Partial<BusSolverSettings> = {},
): BusResult {
  return new BusSolver(network, program, { ...BUS_SOLVER_SETTINGS, ...settings }).solve(start);
}

class BusSolver {
  private readonly program: BusProgram;
  private readonly settings: BusSolverSettings;
  private readonly fixedShunts: Float64Array;
  private readonly equations: AcEquations;
  private readonly system: NewtonSystem;
  private readonly model: LocalModel;
  private readonly limits: WatchedLimits;
  private readonly injections: Injections;
  private readonly targets: VoltageTargets;
  private readonly pairs: Pairs;
  private readonly state: State;
  private readonly step: State;
  private readonly multipliers: Float64Array;
  /** For each balance: what flows out of the bus, less what is put in. */
  private readonly mismatch: Float64Array;
  private readonly scratch: Float64Array;
  private readonly change: Rows;
  /** The model's weighted residuals without the part that depends on the aims. */
  private readonly baseResiduals: Rows;
  private readonly damping: Damping;
  private readonly border?: Border;

  constructor(original: Network, program: BusProgram, settings: BusSolverSettings) {
    const network = { ...original, buses: { ...original.buses, bs: original.buses.bs.slice() } };
    const balances = 2 * network.buses.count;
    this.program = program;
    this.settings = settings;
    this.fixedShunts = original.buses.bs;
    this.equations = new AcEquations(network);
    this.system = new NewtonSystem(this.equations);
    this.damping = new Damping(this.equations, this.system);
    this.model = emptyLocalModel(network);
    const isBordered = Boolean(program.limits?.length);
    this.injections = new Injections(program.injections, balances, isBordered);
    if (isBordered) this.border = new Border(this.equations, this.system, this.injections, program);
    this.targets = new VoltageTargets(this.equations.values, program.voltageTargets);
    const firstWatched = this.injections.boundCount + this.targets.pairCount + (this.border?.pairCount ?? 0);
    this.limits = new WatchedLimits(network, firstWatched);
    this.pairs = new Pairs(firstWatched + this.limits.count);
    [this.state, this.step, this.multipliers, this.mismatch, this.scratch] = Array.from(
      { length: 5 },
      () => new Float64Array(balances),
    );
    this.change = new Float64Array(this.equations.layout.count);
    this.baseResiduals = this.change.slice();
  }

  solve(start: BusStart): BusResult {
    const { settings, pairs } = this;
    this.begin(start);
    for (let iterations = 0, waited = 0; ; iterations++) {
      const infeasibility =
        iterations === 0
          ? this.evaluate(settings.firstGap, start.limitPrices)
          : this.evaluate(pairs.meanGap());
      const gap = pairs.meanGap();
      const scale = this.priceScale();
      const { patience, centring } = settings;
      if (gap < patience.factor * settings.lastGap * Math.sqrt(scale)) waited++;
      const lastGap =
        settings.lastGap * Math.sqrt(scale) * (waited > patience.iterations ? patience.factor : 1);
      if (
        gap < lastGap &&
        infeasibility < settings.feasibility &&
        this.dualError() < settings.stationarity * scale
      )
        return this.optimum(iterations);
      if (
        iterations === settings.maxIterations ||
        !Number.isFinite(gap + infeasibility) ||
        !this.factor(scale)
      )
        return { converged: false, iterations };

      pairs.aims.fill(0);
      const { primal, dual } = this.findStep(1);
      const share = Math.max(
        this.damping.level > 0 ? Math.max(centring.damped, centring.least) : centring.least,
        Math.min(1, pairs.meanGap(primal, dual) / gap) ** 3,
      );
      const floor = Math.max(lastGap / 3, Math.min(gap, settings.gapPerInfeasibility * infeasibility));
      // The second-order term is of a full step, and misleads when the predictor could take little of it.
      pairs.aimAt(Math.max(share * gap, floor), Math.min(1, 4 * primal * dual));
      this.advance(this.findStep(settings.boundaryShare));
    }
  }

  private begin({ state, values, multipliers, linearPrices }: BusStart): void {
    const { injectionMargin, limitMargin, firstGap } = this.settings;
    this.state.set(state);
    if (multipliers) this.multipliers.set(multipliers);
    const wanted = (index: number): number => values?.[index] ?? 0;
    this.injections.start(wanted, injectionMargin, firstGap, this.pairs, this.multipliers);
    this.targets.start(this.pairs, firstGap);
    if (!this.border) return;
    this.equations.evaluate(state);
    this.border.start(this.pairs, firstGap, limitMargin, linearPrices);
  }

  /** Returns the largest mismatch or excess. */
  private evaluate(gap: number, limitPrices?: Rows): number {
    const { equations, injections, mismatch, state } = this;
    injections.applyShunts(this.fixedShunts, state, equations.network.buses.bs);
    const values = equations.evaluate(state);
    injections.writeDemand(this.program.loads, mismatch);
    for (let balance = 0; balance < mismatch.length; balance++)
      mismatch[balance] += values[equations.layout.p + balance];
    const excess = this.limits.evaluate(values, this.pairs, gap, this.settings.limitMargin, limitPrices);
    return Math.max(maxAbs(mismatch), excess, this.border?.evaluate(this.pairs) ?? 0);
  }

  /** Errors grow with the multipliers, which reach the price of a slack where one is used. */
  private priceScale(): number {
    return Math.max(1, maxAbs(this.multipliers) / 10);
  }

  /** Sets the model to the squares and to the limits at their present duals. */
  private pose(): void {
    const { model } = this;
    const { squares } = this.program;
    const { values, layout } = this.equations;
    for (const part of Object.values(model)) part.fill(0);
    if (squares) {
      model.weights.set(squares.weights);
      model.weights.fill(0, layout.p, layout.pf);
      for (let row = 0; row < layout.count; row++)
        if (model.weights[row] > 0)
          model.weightedResiduals[row] = model.weights[row] * (squares.targets[row] - values[row]);
    }
    this.targets.addBarrierTerms(model, this.pairs);
    this.limits.addBarrierTerms(model, this.pairs);
  }

  private factor(priceScale: number): boolean {
    const { model, system, injections } = this;
    this.pose();
    this.baseResiduals.set(model.weightedResiduals);
    this.border?.addGradients(model.weightedResiduals, this.pairs);
    system.multipliers.set(this.multipliers);
    injections.updateVariances(this.pairs, model.covariances);
    for (let balance = 0; balance < this.mismatch.length; balance++)
      model.weights[this.equations.layout.p + balance] = 1 / injections.variances[balance];
    return this.damping.factor(model, priceScale, () => this.border?.factor(this.pairs) ?? 0);
  }

  /** The Newton step towards the pairs' aims, and how much of it can be taken. */
  private findStep(share: number): StepLengths {
    const { model, limits, pairs, border, change } = this;
    model.weightedResiduals.set(this.baseResiduals);
    limits.addAims(model, pairs);
    this.targets.addAims(model, pairs);
    border?.addGradients(model.weightedResiduals, pairs);
    this.solveModel();
    if (border) {
      border.correct(change, model.weightedResiduals, pairs);
      this.solveModel();
    }
    limits.findSteps(change, pairs);
    this.targets.findSteps(change, pairs);
    return pairs.stepLengths(share);
  }

  /** The steps of the state and the injections, at the model's weighted residuals. */
  private solveModel(): void {
    const { model, pairs, injections, mismatch, scratch, change, system } = this;
    const { p } = this.equations.layout;
    scratch.fill(0);
    injections.addDrift(pairs, scratch);
    for (let balance = 0; balance < mismatch.length; balance++)
      model.weightedResiduals[p + balance] =
        (scratch[balance] - mismatch[balance]) / (injections.variances[balance] || 1);
    system.solve(model, this.step);

    this.equations.multiply(this.step, change);
    for (let balance = 0; balance < mismatch.length; balance++)
      scratch[balance] = mismatch[balance] + change[p + balance];
    injections.findSteps(system.multipliers, scratch, pairs);
  }

  private advance(lengths: StepLengths): void {
    const { multipliers, system } = this;
    const primal = Math.min(lengths.primal, this.settings.largestStep / maxAbs(this.step));
    const { dual } = lengths;
    addScaled(this.state, primal, this.step);
    this.injections.advance(primal);
    this.pairs.advance({ primal, dual });
    for (let balance = 0; balance < multipliers.length; balance++)
      multipliers[balance] += dual * (system.multipliers[balance] - multipliers[balance]);
  }

  /** The largest derivative of the Lagrangian. */
  private dualError(): number {
    const { model, equations, step, multipliers } = this;
    const { buses, references } = equations.network;
    this.pose();
    this.border?.addGradients(model.weightedResiduals, this.pairs);
    for (let balance = 0; balance < multipliers.length; balance++)
      model.weightedResiduals[equations.layout.p + balance] = -multipliers[balance];
    equations.multiplyTransposed(model.weightedResiduals, step);
    for (const bus of references) step[buses.count + bus] = 0;
    return Math.max(maxAbs(step) / USUAL_ADMITTANCE, this.injections.dualError(multipliers, this.pairs));
  }

  private optimum(iterations: number): BusOptimum {
    const { model, limits, injections, multipliers } = this;
    const { values: rows, layout } = this.equations;
    const { squares } = this.program;
    const { linearPrices = new Float64Array(0), penalty = 0 } = this.border?.prices(this.pairs) ?? {};
    let objective = injections.cost() + penalty + this.targets.cost();
    for (let row = 0; squares && row < layout.count; row++)
      if (squares.weights[row] > 0 && (row < layout.p || row >= layout.pf))
        objective += (squares.weights[row] * (squares.targets[row] - rows[row]) ** 2) / 2;
    const { values } = injections;
    return {
      converged: true,
      iterations,
      objective,
      rows,
      values,
      multipliers,
      linearPrices,
      ...limits.prices(model, this.pairs),
    };
  }
}
