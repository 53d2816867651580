// A power flow on targets by bus: Newton's method, the sharing of each island's imbalance, and reactive limits.
import type { Network } from '../grid/network.ts';
import { type Rows, rowsOf, type State } from '../grid/rows.ts';
import { ControlRows } from './control-rows.ts';
import { PowerFlow, type PowerFlowProblem } from './power-flow.ts';
import type { Response } from './response.ts';
import { Shares } from './shares.ts';
import type { BusTargets } from './targets.ts';
import { SWITCHING_TOLERANCE, VoltageControl } from './voltage-control.ts';

export interface BusFlowOptions extends Pick<PowerFlowProblem, 'patience' | 'swings'> {
  qLimits: boolean;
  /** The buses that start at a reactive limit. */
  control?: VoltageControl;
  /** Switches only the buses furthest beyond their reactive limits in each round. Slower, and surer. */
  gradually?: boolean;
  /** The state is close to the solution, and has about the right losses. */
  isWarm?: boolean;
  response?: Response;
}

/** Of the largest excess, where buses are switched gradually. */
const GRADUAL_SHARE = 0.7;
/** p.u. Shares that move less than this are settled. */
const SHARING_TOLERANCE = 5e-8;
const MAX_SHARINGS = 80;
/** From so many plants on, switching goes on for as long as it leaves fewer unsettled. */
const MANY_PLANTS = 1000;
/** With so many plants, reactive limits are first sought on rough solutions, of this mismatch in p.u. */
const ROUGH = { tolerance: 0.02, margin: 1e-5 };
/** How often a flow that diverges is tried again with more remote plants at their limits. */
const MAX_RESCUES = 4;
/** Below the first voltage, p.u., a solution is tested for being the lower of two. Below the second it is. */
const [SUSPECT_VOLTAGE, COLLAPSED_VOLTAGE] = [0.85, 0.1];

export class BusFlow {
  readonly network: Network;
  readonly targets: BusTargets;
  readonly control: VoltageControl;
  readonly shares: Shares;
  readonly powerFlow: PowerFlow;
  readonly problem: PowerFlowProblem;
  readonly state: State;
  iterations = 0;
  private readonly options: BusFlowOptions;
  private fewestUnsettled = Infinity;
  private rescues = 0;

  /** Solving moves `state`. */
  constructor(
    network: Network,
    targets: BusTargets,
    state: State,
    options: BusFlowOptions,
    powerFlow = new PowerFlow(network),
  ) {
    this.network = network;
    this.targets = targets;
    this.state = state;
    this.options = options;
    this.powerFlow = powerFlow;
    const control = (this.control = new VoltageControl(network, targets));
    if (options.control) control.resume(options.control);
    control.ensureHolders();
    this.shares = new Shares(network, targets, options.response);
    this.problem = {
      ...{ p: this.shares.p, participation: this.shares.slopes, q: control.q },
      ...{ holdsVoltage: control.holdsVoltage, rows: new ControlRows(control) },
      ...{ patience: options.patience, swings: options.swings },
    };
    if (control.buses.length >= MANY_PLANTS && options.qLimits && !options.gradually)
      this.problem.tolerance = ROUGH.tolerance;
    if (!options.isWarm) return;
    powerFlow.equations.evaluate(state);
    control.follow(state);
    this.reshare();
  }

  /** h(x) at the state last tried. */
  get values(): Rows {
    return this.powerFlow.equations.values;
  }

  get reactive(): Float64Array {
    return rowsOf(this.powerFlow.equations.layout, 'q', this.values);
  }

  /** With each plant holding its voltage or its limit as it does now. False if Newton's method finds no solution. */
  solve(): boolean {
    for (let round = 0; round < MAX_SHARINGS; round++) {
      if (!this.solveAtShares()) return false;
      if (this.reshare() <= SHARING_TOLERANCE || this.problem.tolerance) return true;
    }
    return false;
  }

  /** Moves plants to and from their reactive limits. False if none has to move, and the solution is exact. */
  switchLimits(): boolean {
    const { control, state, reactive } = this;
    const { qLimits, gradually } = this.options;
    // A shunt cannot pass its last step, even where generators may pass their limits.
    const candidates = qLimits ? control.buses : control.buses.filter((bus) => this.targets.isShunt[bus]);
    const switches = (margin: number): boolean =>
      control.switchBuses(state, reactive, margin + SWITCHING_TOLERANCE, candidates).length > 0;
    if (this.problem.tolerance) {
      if (switches(ROUGH.margin)) return true;
      this.problem.tolerance = undefined;
      control.forgetReturns();
      return true;
    }
    if ((gradually && switches(GRADUAL_SHARE * this.largestExcess())) || switches(0)) return true;
    // Among thousands of plants, a few use up their returns while the rest are still far from settled.
    const unsettled = control.countUnsettled(state, reactive);
    if (unsettled === 0 || unsettled >= this.fewestUnsettled || control.buses.length < MANY_PLANTS)
      return false;
    this.fewestUnsettled = unsettled;
    control.forgetReturns();
    return switches(0);
  }

  /** Whether this is the lower of two solutions, at which more MVAr would lower the voltage further. */
  isLowRoot(): boolean {
    const { state, control } = this;
    const { count, dead } = this.network.buses;
    let lowest = dead.indexOf(0);
    for (let bus = 0; bus < count; bus++) if (!dead[bus] && state[bus] < state[lowest]) lowest = bus;
    if (!(state[lowest] < SUSPECT_VOLTAGE)) return false;
    if (state[lowest] < COLLAPSED_VOLTAGE) return true;
    const injection = new Float64Array(2 * count);
    for (let bus = 0; bus < count; bus++)
      if (state[bus] < SUSPECT_VOLTAGE && !control.holdsVoltage[bus]) injection[2 * bus + 1] = 1;
    return this.powerFlow.linearise(this.problem)(injection)[lowest] < 0;
  }

  private solveAtShares(): boolean {
    const { control, state, problem, targets } = this;
    for (;;) {
      for (const bus of control.buses)
        if (problem.rows?.fixesVoltage(bus)) state[bus] = targets.setpoint[bus];
      const start = this.options.qLimits && control.groups.length > 0 ? state.slice() : undefined;
      if (this.iterate(problem)) return true;
      if (!start) return false;
      // A remote bus may be out of a plant's reach at any MVAr. The first step shows which limit it then meets.
      state.set(start);
      this.iterate({ ...problem, maxIterations: 1 });
      const holders = [...control.groupOf.keys()].filter((bus) => control.holdsVoltage[bus]);
      const limited = control.switchBuses(
        state,
        this.reactive,
        GRADUAL_SHARE * this.largestExcess(holders),
        holders,
      );
      state.set(start);
      if (limited.length === 0 || ++this.rescues > MAX_RESCUES) return false;
    }
  }

  private iterate(problem: PowerFlowProblem): boolean {
    const { converged, iterations } = this.powerFlow.solve(problem, this.state);
    this.iterations += iterations;
    return converged;
  }

  private reshare(): number {
    const { targets, control } = this;
    const injections = rowsOf(this.powerFlow.equations.layout, 'p', this.values).slice();
    for (const { bus } of targets.dependence) injections[bus] -= control.added.p[bus];
    for (const bus of this.options.swings?.others ?? []) injections[bus] = targets.p[bus];
    return this.shares.reshare(injections);
  }

  private largestExcess(buses = this.control.buses): number {
    const { control, reactive, targets } = this;
    let most = SWITCHING_TOLERANCE;
    for (const bus of buses)
      if (!targets.isSwing[bus]) most = Math.max(most, Math.abs(control.excess(bus, reactive[bus])));
    return most;
  }
}
