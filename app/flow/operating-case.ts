import { type CasePoint, scenarioAt, storedPoint } from '../grid/case-point.ts';
import { type Changes, underConditions } from '../grid/conditions.ts';
import { interfaceLimits } from '../grid/interfaces.ts';
import type { LinearLimit } from '../grid/linear-limit.ts';
import type { Network, RatingSet } from '../grid/network.ts';
import { type Loads, type Solution, solutionParts } from '../grid/solution.ts';

/** A problem posed as data, for the power flows and the least move alike. It is revised by copying, never in place. */
export interface OperatingCase {
  structure: Network;
  changes: Changes;
  loads: Loads;
  /**
   * Each generator's `pg`, the `qg` of those that do not regulate, and voltages to start from. The `vm` of a
   * regulated bus is its voltage schedule.
   */
  dispatch: Solution;
  limits: readonly LinearLimit[];
  /** The voltages at which `loads` are drawn. Without them, loads are constant power whatever the case says. */
  loadVoltages?: Float64Array;
  /** Each generator's MVAr from which plants that regulate one bus share a change. Without them, they share the whole. */
  sharedFrom?: Float64Array;
}

/** The case at a solved point, which its power flow then gives back, or without one as it is stored. */
export function operatingCaseAt(structure: Network, point?: CasePoint, rating?: RatingSet): OperatingCase {
  const { changes, loads, solution } = scenarioAt(structure, point ?? storedPoint(structure.case));
  const { vm, qg } = solutionParts(structure, solution);
  const storedVm = (row: number): number => structure.case.buses[row].vm;
  return {
    ...{
      structure,
      changes: { ...changes, rating },
      loads,
      dispatch: solution,
      limits: interfaceLimits(structure),
    },
    loadVoltages: point ? vm.slice() : Float64Array.from(structure.buses.row, storedVm),
    sharedFrom: point && qg.slice(),
  };
}

const networks = new WeakMap<Changes, { structure: Network; network: Network }>();

/** The structure under the case's changes. It is worked out once for each `changes`. */
export function networkOf({ structure, changes }: Pick<OperatingCase, 'structure' | 'changes'>): Network {
  const known = networks.get(changes);
  if (known?.structure === structure) return known.network;
  const network = underConditions(structure, changes);
  networks.set(changes, { structure, network });
  return network;
}
