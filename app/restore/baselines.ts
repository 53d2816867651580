import { type BusCapability, busCapability } from '../grid/dispatch.ts';
import type { Network } from '../grid/network.ts';
import { PowerFlow, type PowerFlowProblem } from '../grid/power-flow.ts';
import { type Rows, rowsOf, type State, stateOf } from '../grid/rows.ts';
import { loadParts, type Loads } from '../grid/solution.ts';
import { clamp, isComplete } from '../base/vectors.ts';
import { nameBuses } from '../base/wording.ts';
import type { Estimate } from './estimate.ts';
import { voltageSetpoint } from './measurements.ts';
import { Starter } from './start.ts';

const MAX_SWITCHING_ROUNDS = 40;
/** A bus that has returned to voltage control this often stays at its reactive limit, so that switching ends. */
const MAX_RETURNS = 2;
const SWITCHING_TOLERANCE = 1e-7;
/** p.u. Stands in for an unlimited unit's headroom; the least keeps a full island solvable. */
const SHARE = { least: 1e-9, most: 1e3 };

const SWITCHING_NOTE =
  'The power flow diverges with more units at their limits; this is the last that converged.';

/** The methods that GridMend is compared with. Each takes the sources' mean as `targets`. */
export class Baselines {
  private readonly network: Network;
  private readonly powerFlow: PowerFlow;
  private readonly starter: Starter;
  private readonly capability: BusCapability;

  constructor(network: Network) {
    this.network = network;
    this.powerFlow = new PowerFlow(network);
    this.starter = new Starter(network);
    this.capability = busCapability(network);
  }

  /** The voltages as they stand. */
  initial(targets: Rows): Estimate {
    const state = stateOf(this.network, targets);
    if (!isComplete(state)) {
      return {
        converged: false,
        iterations: 0,
        reason: 'the source lacks the voltage angle or magnitude of some buses',
      };
    }
    return {
      converged: true,
      iterations: 0,
      values: this.powerFlow.equations.evaluate(state).slice(),
      notes: [],
    };
  }

  /** A power flow with the source's generator voltages and its active powers away from the slack. */
  benchmark(targets: Rows, loads: Loads): Estimate {
    return this.withSchedule(targets, loads, (problem, state) => this.solve(problem, state, 0));
  }

  /** The same with the imbalance shared by headroom, and reactive limits enforced by PV/PQ switching. */
  distributed(targets: Rows, loads: Loads): Estimate {
    return this.withSchedule(targets, loads, (problem, state) => {
      const { pmin, pmax } = this.capability;
      problem.participation = this.shares((bus) => pmax[bus] - pmin[bus]);
      let estimate = this.solve(problem, state, 0);
      const returns = new Uint8Array(this.network.buses.count);
      const setpoints = state.slice();
      for (let round = 0; estimate.converged && round < MAX_SWITCHING_ROUNDS; round++) {
        const reshared = this.shareByHeadroom(problem, estimate.values, loads);
        const switched =
          round > 0 && this.switchBuses(problem, estimate.values, loads, { state, setpoints, returns });
        if (round > 0 && !reshared && !switched) break;
        const next = this.solve(problem, state, estimate.iterations);
        if (!next.converged) return { ...estimate, iterations: next.iterations, notes: [SWITCHING_NOTE] };
        estimate = next;
      }
      return estimate;
    });
  }

  private withSchedule(
    targets: Rows,
    loads: Loads,
    run: (problem: PowerFlowProblem, state: State) => Estimate,
  ): Estimate {
    const { buses, references } = this.network;
    const { layout } = this.powerFlow.equations;
    const { pd, qd } = loadParts(this.network, loads);
    const holdsVoltage = Uint8Array.from(buses.units, (units) => Number(units.length > 0));
    const p = rowsOf(layout, 'p', targets).slice();
    for (const bus of references) if (Number.isNaN(p[bus])) p[bus] = -pd[bus];
    const unknown = Array.from(buses.id).filter((_, bus) => Number.isNaN(p[bus]));
    if (unknown.length > 0) {
      return {
        converged: false,
        iterations: 0,
        reason: `the source gives no active power at ${nameBuses(unknown)}`,
      };
    }
    const state = this.starter.startFrom(targets);
    holdsVoltage.forEach((holds, bus) => {
      if (holds) state[bus] = targets[bus] || voltageSetpoint(this.network, bus);
    });
    return run({ p, q: qd.map((load) => -load), holdsVoltage }, state);
  }

  private solve(problem: PowerFlowProblem, state: State, iterationsSoFar: number): Estimate {
    const outcome = this.powerFlow.solve(problem, state);
    const iterations = iterationsSoFar + outcome.iterations;
    if (!outcome.converged) {
      return {
        converged: false,
        iterations,
        reason: `the power flow did not converge in ${iterations} iterations`,
      };
    }
    return { converged: true, iterations, values: this.powerFlow.equations.values.slice(), notes: [] };
  }

  private shares(room: (bus: number) => number): Float64Array {
    return Float64Array.from(this.network.buses.units, (units, bus) =>
      units.length > 0 ? clamp(room(bus), SHARE.least, SHARE.most) : 0,
    );
  }

  /** Shares each island's imbalance by the room that its units have in that direction. Returns whether that is new. */
  private shareByHeadroom(problem: PowerFlowProblem, values: Rows, loads: Loads): boolean {
    const { buses, references } = this.network;
    const { pmin, pmax } = this.capability;
    const injections = rowsOf(this.powerFlow.equations.layout, 'p', values);
    const imbalance = new Float64Array(references.length);
    injections.forEach((injection, bus) => (imbalance[buses.island[bus]] += injection - problem.p[bus]));
    const before = problem.participation;
    problem.participation = this.shares((bus) => {
      const scheduled = problem.p[bus] + loads[bus];
      return imbalance[buses.island[bus]] > 0 ? pmax[bus] - scheduled : scheduled - pmin[bus];
    });
    return problem.participation.some((share, bus) => share !== before?.[bus]);
  }

  /** Returns whether any bus changed between voltage control and a reactive limit. */
  private switchBuses(
    { q, holdsVoltage }: PowerFlowProblem,
    values: Rows,
    loads: Loads,
    { state, setpoints, returns }: { state: State; setpoints: State; returns: Uint8Array },
  ): boolean {
    const { buses, references } = this.network;
    const { qd } = loadParts(this.network, loads);
    const injections = rowsOf(this.powerFlow.equations.layout, 'q', values);
    const controlling = new Int32Array(references.length);
    holdsVoltage.forEach((holds, bus) => (controlling[buses.island[bus]] += holds));
    let switched = false;
    buses.units.forEach((units, bus) => {
      if (units.length === 0) return;
      const [low, high] = [this.capability.qmin[bus] - qd[bus], this.capability.qmax[bus] - qd[bus]];
      if (holdsVoltage[bus]) {
        q[bus] = clamp(injections[bus], low, high);
        // Each island keeps one bus that sets its voltage.
        if (Math.abs(q[bus] - injections[bus]) < SWITCHING_TOLERANCE || controlling[buses.island[bus]] === 1)
          return;
        controlling[buses.island[bus]]--;
      } else {
        const overshoot = (state[bus] - setpoints[bus]) * (q[bus] === high ? 1 : -1);
        if (low === high || overshoot < SWITCHING_TOLERANCE || returns[bus] === MAX_RETURNS) return;
        returns[bus]++;
        state[bus] = setpoints[bus];
      }
      holdsVoltage[bus] ^= 1;
      switched = true;
    });
    return switched;
  }
}
