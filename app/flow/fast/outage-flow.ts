// The fast power flow after an outage. It starts from the intact solution and from the one factor of its Jacobian,
// which it updates for the buses that the outage touches. Only the steps are approximate: the mismatch is the exact one.
import {
  type BusTargets,
  flowTargets,
  type FlowRules,
  noRoom,
  type Room,
  sumTargets,
  shareImbalance,
  shareOf,
  slackBuses,
  type UnitTargets,
} from '../targets.ts';
import { servedLoads } from '../../grid/conditions.ts';
import type { Network } from '../../grid/network.ts';
import { ControlRows } from '../control-rows.ts';
import { networkOf, type OperatingCase } from '../operating-case.ts';
import type { SolvedFlow } from '../planner-flow.ts';
import { MISMATCH_TOLERANCE } from '../power-flow.ts';
import { Response } from '../response.ts';
import type { ControlledShunt } from '../regulation.ts';
import { solutionParts } from '../../grid/solution.ts';
import { type RegulatingGroup, SWITCHING_TOLERANCE, VoltageControl } from '../voltage-control.ts';
import { statcomsOf } from '../voltage-dependence.ts';
import { maxAbs } from '../../sparse/vector.ts';
import type { FlowArrays } from './flow-arrays.ts';
import type { Held } from './jacobian.ts';
import type { PhasorGrid } from './phasor-grid.ts';

/** By the network's numbering: what opens, what trips, and the buses that this cuts off. */
export interface Loss {
  branches: number[];
  units: number[];
  buses: number[];
  /** As in FlowRules. */
  areas?: number[];
}

interface Island {
  plants: number[];
  imbalance: number;
  room: Room<number>;
  used: Room<number>;
}

const MAX_ITERATIONS = 60;
const MAX_FACTORS = 6;
/** The Jacobian is made anew when two steps together leave more than this share of the mismatch. */
const SLOW_PROGRESS = 0.25;
/** Reactive limits are looked at from this mismatch on, p.u., for an excess of several times the mismatch. */
const SWITCHING = { from: 0.05, margin: 2 };
/** Radians or p.u. A longer step has left the region that the intact solution says anything about. */
const LONGEST_STEP = 1.5;

export class OutageFlow {
  readonly grid: PhasorGrid;
  readonly control: VoltageControl;
  /** The net reactive injection of each bus that has units. */
  readonly reactive: Float64Array;
  /** For each island, the p.u. that are needed beyond its units' room. */
  readonly shortfall: number[];
  /** Running totals of the work done. */
  readonly work = { steps: 0, rowUpdates: 0, factors: 0 };
  /** The continuous shunts that act as plants. */
  readonly shunts: ControlledShunt[];
  private readonly units: UnitTargets;
  private readonly network: Network;
  private readonly served: OperatingCase;
  private readonly statcoms: number[];
  private readonly swings: number[];
  /** The buses whose reactive limits apply. */
  private readonly limited: number[];
  private readonly rules: FlowRules;
  private readonly intactControl: VoltageControl;
  private readonly intactUnsettled: number;
  private readonly targets: BusTargets;
  private readonly response?: Response;
  private readonly held: Held;
  private readonly arrays: FlowArrays;
  /** Active, then reactive, for each bus in turn. Where the voltage is held, the latter is its error. */
  private readonly mismatch: Float64Array;
  private readonly tolerance: number;
  /** The buses with running units, whose targets may change. */
  private readonly plants: number[];
  private readonly islands: Island[];
  private retargeted: number[] = [];

  constructor(intact: SolvedFlow, rules: FlowRules, arrays: FlowArrays) {
    const network = networkOf(intact.posed);
    const { buses, references } = network;
    this.network = network;
    this.served = { ...intact.posed, loads: servedLoads(network, intact.posed.loads) };
    this.rules = rules;
    const dispatch = intact.solution.slice();
    solutionParts(network, dispatch).vm.set(intact.targets.setpoint);
    const { units, targets, shunts, swings } = flowTargets({ ...intact.posed, dispatch }, rules);
    [this.units, this.targets, this.shunts] = [units, targets, shunts];
    this.swings = swings?.others ?? [];
    this.statcoms = statcomsOf(network);
    this.response = Response.under(rules, network, this.units, this.targets);
    this.intactControl = intact.control;
    this.intactUnsettled = intact.unsettled;
    this.control = new VoltageControl(network, this.targets);
    this.control.resume(intact.control);
    this.limited = this.control.buses.filter((bus) => rules.qLimits || targets.isShunt[bus]);
    const [angleBuses, holdsAngle] = [slackBuses(network, units), new Uint8Array(buses.count)];
    for (const bus of [...angleBuses, ...this.swings]) holdsAngle[bus] = 1;
    this.held = { angleBuses, holdsAngle, rows: new ControlRows(this.control) };
    this.grid = arrays.grid.load(network, intact.values);
    this.reactive = new Float64Array(buses.count);
    this.mismatch = this.grid.step;
    this.plants = [...buses.units.keys()].filter((bus) => this.isPlant(bus));
    this.islands = Array.from(references, () => ({
      plants: [],
      imbalance: 0,
      room: noRoom(),
      used: noRoom(),
    }));
    for (const bus of this.plants) this.islands[buses.island[bus]]?.plants.push(bus);
    this.shortfall = Array.from(references, () => 0);
    // Rounding in a branch of next to no impedance leaves a mismatch that no step removes.
    this.tolerance = Math.max(MISMATCH_TOLERANCE, 4 * Number.EPSILON * maxAbs(this.grid.self));
    this.arrays = arrays;
    for (let bus = 0; bus < buses.count; bus++) {
      const isPlant = this.isPlant(bus);
      arrays.scheduled[2 * bus] = isPlant ? 0 : this.targets.p[bus];
      arrays.scheduled[2 * bus + 1] = isPlant ? 0 : this.targets.q[bus];
    }
    arrays.jacobian.factor(this.grid, this.held);
    arrays.jacobian.save();
  }

  /**
   * False if it did not converge or settle, or if the loss takes an island's slack bus or its last hold on the voltage.
   * With a `roughness`, in p.u., plants may pass their reactive limits by as much, and the answer is only an estimate.
   */
  solve(loss: Loss, roughness = 0): boolean {
    const { grid, control, held } = this;
    const { branches, generators, buses } = this.network;
    grid.reset();
    this.arrays.jacobian.restore();
    for (const branch of loss.branches) grid.open(branch);
    for (const bus of loss.buses) grid.cutOff(bus);
    const plants = loss.units.map((unit) => generators.bus[unit]);
    this.retarget([...plants, ...loss.buses.filter((bus) => this.isPlant(bus))], loss.units);
    this.response?.choose(loss.areas, loss.units);
    const holders = control.countHolders();
    const isLost = (bus: number): boolean =>
      !buses.dead[bus] && (grid.dead[bus] === 1 || holders[buses.island[bus]] === 0);
    if (held.angleBuses.some(isLost) || this.changesControls(loss)) return false;
    const members = control.groups.length > 0 ? loss.buses.filter((bus) => control.groupOf.has(bus)) : [];
    const touched = [...members, ...plants].filter(
      (bus) => control.holdsVoltage[bus] !== this.intactControl.holdsVoltage[bus],
    );
    for (const branch of loss.branches) touched.push(branches.from[branch], branches.to[branch]);
    // The rows of what is cut off may stay, unless they hold a live bus: no live row depends on them any more.
    const needsRow = (bus: number): boolean => !grid.dead[bus] || members.includes(bus);
    this.updateRows(touched.filter((bus, at) => needsRow(bus) && touched.indexOf(bus) === at));
    return this.iterate(roughness);
  }

  private isPlant(bus: number): boolean {
    return this.network.buses.units[bus].length > 0 || this.targets.isShunt[bus] === 1;
  }

  /** Whether the loss takes a STATCOM, a remotely regulated bus, or the last MW of a swing bus or an island. */
  private changesControls({ units, buses }: Loss): boolean {
    const { control, targets, grid, plants } = this;
    const { island } = this.network.buses;
    const regulates = (bus: number): boolean => targets.regulates[bus] === 1;
    const balances = (bus: number): boolean => regulates(bus) && targets.beyond[bus] > 0;
    const isStranded = ({ regulated, members }: RegulatingGroup): boolean =>
      grid.dead[regulated] === 1 && members.some(regulates);
    return (
      (buses.length > 0 && control.groups.some(isStranded)) ||
      units.some((unit) => {
        const bus = this.network.generators.bus[unit];
        if (this.statcoms.includes(unit) || this.swings.includes(bus)) return true;
        return !plants.some((plant) => island[plant] === island[bus] && balances(plant));
      })
    );
  }

  private retarget(changed: number[], tripped: number[]): void {
    const { network, targets, control } = this;
    for (const bus of [...this.retargeted, ...changed]) {
      const running = network.buses.units[bus].filter((unit) => !tripped.includes(unit));
      sumTargets(network, this.served, this.units, targets, bus, this.grid.dead[bus] ? [] : running);
      if (this.grid.dead[bus]) targets.regulates[bus] = 0;
      control.q[bus] = targets.q[bus];
    }
    this.retargeted = changed;
    control.resume(this.intactControl);
  }

  private updateRows(buses: number[]): void {
    // From 73 to 9,241 buses, a new factor costs about as much as this many rows.
    if (buses.length > Math.sqrt(this.reactive.length)) return this.refactor();
    for (const bus of buses) this.arrays.jacobian.updateRow(this.grid, this.held, bus);
    this.work.rowUpdates += buses.length;
    this.arrays.broyden.restart();
  }

  private refactor(): void {
    this.arrays.jacobian.factor(this.grid, this.held);
    this.work.factors++;
    this.arrays.broyden.restart();
  }

  private iterate(roughness: number): boolean {
    const { grid, control, arrays, work } = this;
    const lastFactor = work.factors + MAX_FACTORS;
    let previous = Infinity;
    let beforeThat = Infinity;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      grid.findCurrents();
      let size = this.findMismatch();
      if (!Number.isFinite(size)) return false;
      const isSolved = size < this.tolerance + roughness / 10;
      const margin = SWITCHING_TOLERANCE + roughness + (isSolved ? 0 : SWITCHING.margin * size);
      const maySwitch = this.limited.length > 0 && size < SWITCHING.from;
      const switched = maySwitch
        ? control.switchBuses(grid.vm, this.reactive, margin, this.limited)
        : undefined;
      if (switched?.length) {
        this.updateRows(switched);
        this.findMismatch();
        size = previous = Infinity;
      } else if (isSolved) return this.isSettled();
      else if (size > SLOW_PROGRESS * beforeThat) {
        if (work.factors >= lastFactor) return false;
        this.refactor();
        size = this.findMismatch();
        previous = Infinity;
      }
      beforeThat = previous;
      previous = size;
      this.held.rows.addVoltageErrors(grid.vm, this.mismatch);
      arrays.jacobian.solve();
      arrays.broyden.improve();
      if (size > SWITCHING.from && arrays.largest() > LONGEST_STEP) return false;
      grid.move();
      work.steps++;
    }
    return false;
  }

  /** Otherwise the answer depends on the order of switching, and that of Newton's method counts. */
  private isSettled(): boolean {
    const { control, reactive, grid } = this;
    return control.countUnsettled(grid.vm, reactive) <= this.intactUnsettled && !control.hasOverdrawnHolder();
  }

  /** Returns the largest mismatch. */
  private findMismatch(): number {
    const { mismatch, reactive, plants } = this;
    const { vm, deadBuses } = this.grid;
    const { holdsVoltage, q } = this.control;
    const { p, setpoint } = this.targets;
    this.arrays.findMismatches();
    for (let at = 0; at < plants.length; at++) {
      const bus = plants[at];
      reactive[bus] = -mismatch[2 * bus + 1];
      mismatch[2 * bus] += p[bus];
      mismatch[2 * bus + 1] = holdsVoltage[bus] ? setpoint[bus] - vm[bus] : q[bus] - reactive[bus];
    }
    const voltageError = this.held.rows.complete(vm, reactive, mismatch);
    for (const bus of this.swings) mismatch[2 * bus] = 0;
    for (const bus of deadBuses) mismatch[2 * bus] = mismatch[2 * bus + 1] = 0;
    let atSlacks = 0;
    if (this.rules.slack !== 'single') {
      this.balanceIslands();
      for (const bus of this.held.angleBuses) atSlacks = Math.max(atSlacks, Math.abs(mismatch[2 * bus]));
    }
    for (const bus of this.held.angleBuses) mismatch[2 * bus] = 0;
    return Math.max(atSlacks, voltageError, this.arrays.largest());
  }

  /**
   * Moves the units by just so much that a step can remove the whole mismatch, the slack bus's included. This
   * eliminates each island's imbalance from the unknowns, and leaves the Jacobian that of a single slack.
   */
  private balanceIslands(): void {
    const { mismatch, islands } = this;
    const { island } = this.network.buses;
    const weights = this.arrays.jacobian.balanceWeights;
    for (const own of islands) own.imbalance = 0;
    if (islands.length === 1) islands[0].imbalance = -this.arrays.weightedSum();
    else mismatch.forEach((own, at) => (islands[island[at >> 1]].imbalance -= weights[at] * own));
    if (this.response)
      for (let own = 0; own < islands.length; own++)
        this.response.narrow(own, islands[own].imbalance, weights);
    for (let own = 0; own < islands.length; own++) this.shortfall[own] = this.shareOut(islands[own]);
  }

  /** Returns what is needed beyond the plants' room. */
  private shareOut({ plants, imbalance, room, used }: Island): number {
    const { mismatch, targets } = this;
    const weights = this.arrays.jacobian.balanceWeights;
    let up = 0;
    let down = 0;
    let beyond = 0;
    for (let at = 0; at < plants.length; at++) {
      const bus = plants[at];
      up += weights[2 * bus] * targets.up[bus];
      down += weights[2 * bus] * targets.down[bus];
      beyond += weights[2 * bus] * targets.beyond[bus];
    }
    room.up = up;
    room.down = down;
    room.beyond = beyond;
    shareImbalance(imbalance, room, used);
    let shortfall = 0;
    for (let at = 0; at < plants.length; at++) {
      const bus = plants[at];
      mismatch[2 * bus] += shareOf(targets, bus, used);
      if (used.beyond !== 0) shortfall += used.beyond * targets.beyond[bus];
    }
    return shortfall;
  }
}
