import type { Assessment, Violation, ViolationKind } from './assessment.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import { readLimits } from './limits.ts';
import { branchName, unitName } from './names.ts';
import type { CutOffLoad, Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import {
  type ElementKind,
  generationCost,
  loadParts,
  type Loads,
  type Solution,
  solutionParts,
  type SolutionParts,
} from './solution.ts';

/** p.u. or radians. */
export const FEASIBILITY_TOLERANCE = 1e-6;
const VIOLATIONS_KEPT = 50;

const KINDS: Record<ViolationKind, { element: ElementKind; unit: string; subject: string }> = {
  load: { element: 'bus', unit: 'MVA', subject: 'The demand at' },
  voltage: { element: 'bus', unit: 'p.u.', subject: 'The voltage at' },
  'active-power': { element: 'generator', unit: 'MW', subject: 'The active power of' },
  'reactive-power': { element: 'generator', unit: 'MVAr', subject: 'The reactive power of' },
  flow: { element: 'branch', unit: 'MVA', subject: 'The flow on' },
  angle: { element: 'branch', unit: 'deg', subject: 'The angle across' },
};

/** In p.u. or radians; `index` is the element's in the network. */
interface Breach {
  kind: ViolationKind;
  index: number;
  value: number;
  limit: number;
  severity: number;
  /** Where the limit comes from, if it is not a number of the case. */
  remark?: string;
}

/**
 * Checks an operating point, whose h(x) is `values`, against the loads and every limit. Load that is cut off, by the
 * case or by the network's conditions, is unserved.
 */
export function assess(network: Network, values: Rows, solution: Solution, loads: Loads): Assessment {
  const parts = solutionParts(network, solution);
  const mismatches = busMismatches(network, values, parts, loads);
  const breaches = brokenLimits(network, parts);
  let loadMismatch = 0;
  mismatches.forEach((mismatch, index) => {
    const isMissed = !(mismatch <= FEASIBILITY_TOLERANCE);
    if (isMissed) breaches.push({ kind: 'load', index, value: mismatch, limit: 0, severity: mismatch });
    if (isMissed || network.buses.units[index].length === 0) loadMismatch = Math.max(loadMismatch, mismatch);
  });
  breaches.sort(bySeverity);

  const cutOff = unservedLoads(network, loads);
  const unserved = cutOff.map((load) => describeCutOff(network, load));
  const worst = breaches.slice(0, VIOLATIONS_KEPT).map((breach) => describe(network, breach));
  const worstLimit = breaches.find(({ kind }) => kind !== 'load');
  const unservedMw = cutOff.reduce((sum, { pd }) => sum + Math.max(pd, 0), 0) * network.baseMva;
  return {
    feasible: breaches.length + unserved.length === 0,
    loadMismatchMva: unserved.reduce(
      (most, { value }) => Math.max(most, value),
      loadMismatch * network.baseMva,
    ),
    ...(unserved.length > 0 && { unservedMw }),
    violations: [...unserved, ...worst].sort(bySeverity).slice(0, VIOLATIONS_KEPT),
    violationCount: breaches.length + unserved.length,
    worstLimit: worstLimit ? describe(network, worstLimit) : null,
    cost: generationCost(network, solution),
  };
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

const bySeverity = (first: { severity: number }, second: { severity: number }): number =>
  second.severity - first.severity;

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

function brokenLimits(network: Network, { vm, va, pg, qg, pf, qf, pt, qt }: SolutionParts): Breach[] {
  const { from, to } = network.branches;
  const breaches: Breach[] = [];
  const check = (
    kind: ViolationKind,
    index: number,
    value: number,
    low: number,
    high: number,
    remark?: string,
  ): void => {
    const severity = Math.max(low - value, value - high);
    if (severity <= FEASIBILITY_TOLERANCE) return;
    breaches.push({ kind, index, value, limit: value < low ? low : high, severity, remark });
  };
  const checkOutput =
    (kind: ViolationKind, outputs: Float64Array) =>
    (unit: number, min: number, max: number): void => {
      if (network.generators.running[unit]) check(kind, unit, outputs[unit], min, max);
      else check(kind, unit, outputs[unit] || 0, min, max, 'as it is not running');
    };
  const checkEnds = (branch: number, atFrom: number, atTo: number, remark?: string): void => {
    const fromFlow = apparent(pf[branch], qf[branch]);
    const toFlow = apparent(pt[branch], qt[branch]);
    if (toFlow - atTo > fromFlow - atFrom) check('flow', branch, toFlow, 0, atTo, remark);
    else check('flow', branch, fromFlow, 0, atFrom, remark);
  };
  readLimits(network, {
    voltage(bus, min, max) {
      if (!network.buses.dead[bus]) check('voltage', bus, vm[bus], min, max);
    },
    activePower: checkOutput('active-power', pg),
    reactivePower: checkOutput('reactive-power', qg),
    reactiveRatio: (unit, ratio) =>
      check(
        'reactive-power',
        unit,
        qg[unit],
        ratio * pg[unit],
        ratio * pg[unit],
        'at its fixed power factor',
      ),
    flow: (branch, rating) => checkEnds(branch, rating, rating),
    current: (branch, rating) =>
      checkEnds(
        branch,
        rating * vm[from[branch]],
        rating * vm[to[branch]],
        'its rated current at this voltage',
      ),
    angle: (branch, min, max) => check('angle', branch, va[from[branch]] - va[to[branch]], min, max),
  });
  return breaches;
}

/** Math.hypot guards against overflow, at many times the cost. */
export function apparent(active: number, reactive: number): number {
  return Math.sqrt(active * active + reactive * reactive);
}

function describe(network: Network, breach: Breach): Violation {
  const { kind, index, severity, remark } = breach;
  const { element, unit, subject } = KINDS[kind];
  const rows = element === 'generator' ? network.generators.row : network.branches.row;
  const id = element === 'bus' ? network.buses.id[index] : rows[index] + 1;
  const scale = kind === 'voltage' ? 1 : kind === 'angle' ? 1 / RADIANS_PER_DEGREE : network.baseMva;
  const [value, limit, excess] = [breach.value * scale, breach.limit * scale, severity * scale];
  const amount = `${Number(excess.toPrecision(3))} ${unit}`;
  const side = value < limit ? 'below' : 'above';
  const name = ownName(network, element, id - 1);
  const fault =
    kind === 'load'
      ? `missed by ${amount}`
      : `${amount} ${side} its limit of ${Number(limit.toPrecision(6))} ${unit}${remark ? `, ${remark}` : ''}`;
  const description = `${subject} ${name ?? `${element} ${id}`} is ${fault}`;
  return { kind, element, id, ...(name && { name }), value, limit, excess, unit, severity, description };
}

function ownName({ case: grid }: Network, element: ElementKind, row: number): string | undefined {
  if (element === 'bus') return undefined;
  if (element === 'generator')
    return grid.generators[row].name || grid.generators[row].machineId ? unitName(grid, row) : undefined;
  return grid.branches[row].name || grid.branches[row].circuit ? branchName(grid, row) : undefined;
}

function describeCutOff({ baseMva }: Network, { id, pd, qd }: CutOffLoad): Violation {
  const severity = apparent(pd, qd);
  const value = severity * baseMva;
  const amount = `${Number(((pd || qd) * baseMva).toPrecision(6))} ${pd ? 'MW' : 'MVAr'}`;
  const description = `The load of ${amount} at bus ${id} is unserved: it has no path to a running generator`;
  return {
    kind: 'load',
    element: 'bus',
    id,
    value,
    limit: 0,
    excess: value,
    unit: 'MVA',
    severity,
    description,
  };
}
