// A contingency's solution in one form, whichever power flow found it.
import type { OperatingCase } from '../flow/operating-case.ts';
import type { SolvedFlow } from '../flow/planner-flow.ts';
import type { Network } from '../grid/network.ts';
import { rowLayout, type State } from '../grid/rows.ts';
import type { OutageCase } from '../outages/after-outage.ts';
import type { OutageBreach } from '../outages/comparison.ts';
import type { PointScreener } from '../outages/screener.ts';

/** The solved grid after a contingency. */
export interface Aftermath {
  network: Network;
  /** The branches that are open although `network` has them closed. */
  opened: readonly number[];
  dead: Uint8Array;
  state: State;
  /** 1 at each plant that holds a voltage. One that regulates another bus is taken to hold its own. */
  holdsVoltage: Uint8Array;
}

export interface Solved {
  aftermath: Aftermath;
  /** The intact case, unless Newton's method solved one of its own. */
  posed: OperatingCase;
  /** The generators that stopped, and as in FlowRules the areas that respond. */
  lost: readonly number[];
  areas?: readonly number[];
  breaches: readonly OutageBreach[];
}

export function byNewton(
  after: OutageCase,
  { network, values, control }: SolvedFlow,
  areas?: readonly number[],
): Solved {
  const state = values.subarray(0, rowLayout(network).p);
  const aftermath = {
    network,
    opened: [],
    dead: network.buses.dead,
    state,
    holdsVoltage: control.holdsVoltage,
  };
  return { aftermath, posed: after, lost: after.lostUnits, areas, breaches: [] };
}

/** A copy of the solution of the contingency that was screened last, if it has one. */
export function lastSolved({ last, intact, flow, fastFlow, breaches }: PointScreener): Solved | undefined {
  if (!last) return undefined;
  if ('after' in last) return { ...byNewton(last.after, last.flow, last.areas), breaches };
  const { grid, control } = fastFlow;
  const [dead, holdsVoltage] = [grid.dead.slice(), control.holdsVoltage.slice()];
  const aftermath = {
    network: grid.network,
    opened: last.branches,
    dead,
    state: grid.state(flow.values),
    holdsVoltage,
  };
  return { aftermath, posed: intact, lost: last.units, areas: last.areas, breaches };
}
