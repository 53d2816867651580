import { ampleRoom, type BusTargets, emptyTargets, LEAST_SHARE } from '../flow/targets.ts';
import { type BusCapability, busCapability } from '../grid/dispatch.ts';
import { type Network, voltageSetpoint } from '../grid/network.ts';
import { BusFlow } from '../flow/bus-flow.ts';
import { runOuterLoops } from '../flow/outer-loops.ts';
import { PowerFlow, type PowerFlowProblem } from '../flow/power-flow.ts';
import { type Rows, rowsOf, type State, stateOf } from '../grid/rows.ts';
import { loadParts, type Loads } from '../grid/solution.ts';
import { clamp, isComplete } from '../base/vectors.ts';
import { nameBuses } from '../base/wording.ts';
import type { Estimate } from './estimate.ts';
import { Starter } from '../flow/start.ts';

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
    return this.withSchedule(targets, loads, (problem, state) => {
      const { converged, iterations } = this.powerFlow.solve(problem, state);
      return estimateOf(iterations, converged ? this.powerFlow.equations.values.slice() : undefined);
    });
  }

  /** The same with the imbalance shared by headroom, and reactive limits enforced by PV/PQ switching. */
  distributed(targets: Rows, loads: Loads): Estimate {
    return this.withSchedule(targets, loads, (problem, state) => {
      const byBus = this.busTargets(problem, state, loads);
      const flow = new BusFlow(this.network, byBus, state, { qLimits: true }, this.powerFlow);
      const { solved, settled } = runOuterLoops(
        flow,
        () => (flow.solve() ? flow.values.slice() : undefined),
        [{ revise: () => (flow.switchLimits() ? flow : undefined) }],
      );
      return estimateOf(flow.iterations, solved, settled ? [] : [SWITCHING_NOTE]);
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

  private busTargets({ p, q, holdsVoltage }: PowerFlowProblem, state: State, loads: Loads): BusTargets {
    const { pmin, pmax, qmin, qmax } = this.capability;
    const { pd, qd } = loadParts(this.network, loads);
    const shares = (room: (bus: number) => number, least = 0): Float64Array =>
      p.map((_, bus) => (holdsVoltage[bus] ? clamp(room(bus), least, ampleRoom(this.network)) : 0));
    return {
      ...emptyTargets(state.slice(0, p.length)),
      p,
      q,
      regulates: holdsVoltage,
      qLow: qmin.map((limit, bus) => limit - qd[bus]),
      qHigh: qmax.map((limit, bus) => limit - qd[bus]),
      up: shares((bus) => pmax[bus] - pd[bus] - p[bus]),
      down: shares((bus) => p[bus] + pd[bus] - pmin[bus]),
      beyond: shares((bus) => pmax[bus] - pmin[bus], LEAST_SHARE),
    };
  }
}

function estimateOf(iterations: number, values: Rows | undefined, notes: string[] = []): Estimate {
  if (values) return { converged: true, iterations, values, notes };
  return {
    converged: false,
    iterations,
    reason: `the power flow did not converge in ${iterations} iterations`,
  };
}
