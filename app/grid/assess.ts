// The verdict on one operating point: its loads, and what the judge finds of its limits.
import type { Assessment } from './assessment.ts';
import { apparent, lossesOf, type Losses, worseEnd } from './figures.ts';
import {
  type Extremes,
  FEASIBILITY_TOLERANCE,
  flowPartsOf,
  Judge,
  judgeOutputs,
  limitsOf,
  readingsOf,
} from './judge.ts';
import { interfaceLimits } from './interfaces.ts';
import type { LinearLimit } from './linear-limit.ts';
import type { CutOffLoad, Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import {
  generationCost,
  loadParts,
  type Loads,
  type Solution,
  solutionParts,
  type SolutionParts,
} from './solution.ts';
import { cutOffViolation, type RemarkedBreach, violationOf } from './violation.ts';

/** Of each scenario or hour of a batch, which would otherwise grow with the grid. */
const VIOLATIONS_KEPT = 50;

export interface AssessOptions {
  /** The limits that are not local. By default, the case's interfaces. */
  limits?: readonly LinearLimit[];
  /** How many violations are listed. All are counted. */
  kept?: number;
}

/**
 * Checks an operating point, whose h(x) is `values`, against the loads and every limit. Load that is cut off, by the
 * case or by the network's conditions, is unserved.
 */
export function assess(
  network: Network,
  values: Rows,
  solution: Solution,
  loads: Loads,
  { limits = interfaceLimits(network), kept = VIOLATIONS_KEPT }: AssessOptions = {},
): Assessment {
  const parts = solutionParts(network, solution);
  const breaches = brokenLimits(network, values, parts, limits);
  let loadMismatch = 0;
  busMismatches(network, values, parts, loads).forEach((mismatch, index) => {
    const isMissed = !(mismatch <= FEASIBILITY_TOLERANCE);
    if (isMissed) breaches.push({ kind: 'load', index, value: mismatch, limit: 0 });
    if (isMissed || network.buses.units[index].length === 0) loadMismatch = Math.max(loadMismatch, mismatch);
  });
  breaches.sort(
    (first, second) => Math.abs(second.value - second.limit) - Math.abs(first.value - first.limit),
  );

  const cutOff = unservedLoads(network, loads);
  const unserved = cutOff.map((load) => cutOffViolation(network, load));
  const worst = breaches.slice(0, kept).map((breach) => violationOf(network, breach, limits));
  const worstLimit = breaches.find(({ kind }) => kind !== 'load');
  const unservedMw = cutOff.reduce((sum, { pd }) => sum + Math.max(pd, 0), 0) * network.baseMva;
  return {
    feasible: breaches.length + unserved.length === 0,
    loadMismatchMva: unserved.reduce(
      (most, { value }) => Math.max(most, value),
      loadMismatch * network.baseMva,
    ),
    ...(unserved.length > 0 && { unservedMw }),
    violations: [...unserved, ...worst]
      .sort((first, second) => second.severity - first.severity)
      .slice(0, kept),
    violationCount: breaches.length + unserved.length,
    worstLimit: worstLimit ? violationOf(network, worstLimit, limits) : null,
    cost: generationCost(network, solution),
  };
}

/** The highest loading, the range of voltages and the losses of a solved point. */
export function figuresOf(network: Network, values: Rows): Extremes & Losses {
  const { maxLoadingPct, worstBranch, minVm, maxVm } = new Judge(network).judge(readingsOf(network, values));
  return { maxLoadingPct, worstBranch, minVm, maxVm, ...lossesOf(network, flowPartsOf(network, values)) };
}

/** The demand at buses that the case leaves out for want of a generator, and at those that the conditions leave dead. */
export function unservedLoads(network: Network, loads: Loads): CutOffLoad[] {
  const { id, dead } = network.buses;
  const { pd, qd } = loadParts(network, loads);
  const unserved = [...network.cutOff];
  for (let bus = dead.indexOf(1); bus >= 0; bus = dead.indexOf(1, bus + 1))
    unserved.push({ id: id[bus], pd: pd[bus], qd: qd[bus] });
  return unserved.filter((load) => apparent(load.pd, load.qd) > FEASIBILITY_TOLERANCE);
}

/** The apparent power by which each live bus is out of balance. */
function busMismatches(
  network: Network,
  values: Rows,
  { pg, qg }: SolutionParts,
  loads: Loads,
): Float64Array {
  const { count, units, dead } = network.buses;
  const { p, q } = rowLayout(network);
  const mismatches = new Float64Array(count);
  for (let bus = 0; bus < count; bus++) {
    if (dead[bus]) continue;
    let active = values[p + bus] + loads[bus];
    let reactive = values[q + bus] + loads[count + bus];
    for (const unit of units[bus]) {
      active -= pg[unit];
      reactive -= qg[unit];
    }
    mismatches[bus] = apparent(active, reactive);
  }
  return mismatches;
}

function brokenLimits(
  network: Network,
  values: Rows,
  parts: SolutionParts,
  limits: readonly LinearLimit[],
): RemarkedBreach[] {
  const { generators, branches } = network;
  const { breaches } = new Judge(network, limitsOf(network, limits)).judge(
    readingsOf(network, values, parts),
  );
  const remarked: RemarkedBreach[] = [];
  for (const { kind, index, value, limit } of [...breaches, ...judgeOutputs(network, parts)]) {
    if (kind === 'flow' && branches.limitsCurrent[index]) {
      // A current is given as the MVA that it carries at the voltage found.
      const vm = parts.vm[branches[worseEnd(network, parts, index)][index]];
      remarked.push({
        kind,
        index,
        value: value * vm,
        limit: limit * vm,
        remark: 'its rated current at this voltage',
      });
    } else if (kind === 'power-factor')
      remarked.push({ kind: 'reactive-power', index, value, limit, remark: 'at its fixed power factor' });
    else if ((kind === 'active-power' || kind === 'reactive-power') && !generators.running[index])
      remarked.push({ kind, index, value, limit, remark: 'as it is not running' });
    else if (kind !== 'voltage-deviation') remarked.push({ kind, index, value, limit });
  }
  return remarked;
}
