// A solved flow as plain data without its structure, so that a worker need not solve it again.
import type { Network } from '../grid/network.ts';
import { networkOf, type OperatingCase } from './operating-case.ts';
import type { SolvedFlow } from './planner-flow.ts';
import { VoltageControl } from './voltage-control.ts';
import { withStatcomsAt } from './voltage-dependence.ts';

export interface PackedFlow extends Omit<SolvedFlow, 'posed' | 'network' | 'control'> {
  posed: Omit<OperatingCase, 'structure'>;
  side: Int8Array;
}

export function packFlow(flow: SolvedFlow): PackedFlow {
  const conditions = { ...flow.posed, structure: undefined };
  const withoutObjects = { ...flow, network: undefined, control: undefined };
  return { ...withoutObjects, posed: conditions, side: flow.control.side };
}

export function unpackFlow(structure: Network, { side, ...flow }: PackedFlow): SolvedFlow {
  const posed = { ...flow.posed, structure };
  const control = new VoltageControl(networkOf(posed), flow.targets);
  control.resume({ side });
  control.follow(flow.values);
  return { ...flow, posed, control, network: withStatcomsAt(networkOf(posed), flow.values) };
}
