import type { Assessment, Violation, ViolationKind } from './assessment.ts';
import { RADIANS_PER_DEGREE } from './branch-model.ts';
import type { Network } from './network.ts';
import { rowLayout, type Rows } from './rows.ts';
import {
  type ElementKind,
  generationCost,
  loadParts,
  type Loads,
  type Solution,
  solutionParts,
} from './solution.ts';

/** p.u. or radians. */
export const FEASIBILITY_TOLERANCE = 1e-6;
const VIOLATIONS_KEPT = 50;

const KINDS: Record<ViolationKind, { element: ElementKind; unit: string; subject: string }> = {
  load: { element: 'bus', unit: 'MVA', subject: 'The demand at bus' },
  voltage: { element: 'bus', unit: 'p.u.', subject: 'The voltage at bus' },
  'active-power': { element: 'generator', unit: 'MW', subject: 'The active power of generator' },
  'reactive-power': { element: 'generator', unit: 'MVAr', subject: 'The reactive power of generator' },
  flow: { element: 'branch', unit: 'MVA', subject: 'The flow on branch' },
  angle: { element: 'branch', unit: 'deg', subject: 'The angle across branch' },
};

/** In p.u. or radians; `index` is the element's in the network. */
interface Breach {
  kind: ViolationKind;
  index: number;
  value: number;
  limit: number;
  severity: number;
}

/** Checks an operating point, whose h(x) is `values`, against the loads and every limit. */
export function assess(network: Network, values: Rows, solution: Solution, loads: Loads): Assessment {
  const { buses, generators, branches } = network;
  const layout = rowLayout(network);
  const { vm, va, pg, qg, pf, qf, pt, qt } = solutionParts(network, solution);
  const { pd, qd } = loadParts(network, loads);
  const breaches: Breach[] = [];
  const check = (kind: ViolationKind, index: number, value: number, low: number, high: number): void => {
    const severity = Math.max(low - value, value - high);
    if (severity <= FEASIBILITY_TOLERANCE) return;
    breaches.push({ kind, index, value, limit: value < low ? low : high, severity });
  };

  let loadMismatch = 0;
  for (let bus = 0; bus < buses.count; bus++) {
    check('voltage', bus, vm[bus], buses.vmin[bus], buses.vmax[bus]);
    if (buses.units[bus].length > 0) continue;
    const mismatch = apparent(values[layout.p + bus] + pd[bus], values[layout.q + bus] + qd[bus]);
    loadMismatch = Math.max(loadMismatch, mismatch);
    check('load', bus, mismatch, 0, 0);
  }
  for (let unit = 0; unit < generators.count; unit++) {
    check('active-power', unit, pg[unit], generators.pmin[unit], generators.pmax[unit]);
    check('reactive-power', unit, qg[unit], generators.qmin[unit], generators.qmax[unit]);
  }
  for (let branch = 0; branch < branches.count; branch++) {
    const flow = Math.max(apparent(pf[branch], qf[branch]), apparent(pt[branch], qt[branch]));
    check('flow', branch, flow, 0, branches.rating[branch]);
    const angle = va[branches.from[branch]] - va[branches.to[branch]];
    check('angle', branch, angle, branches.angleMin[branch], branches.angleMax[branch]);
  }

  breaches.sort((a, b) => b.severity - a.severity);
  const worstLimit = breaches.find(({ kind }) => kind !== 'load');
  return {
    feasible: breaches.length === 0,
    loadMismatchMva: loadMismatch * network.baseMva,
    violations: breaches.slice(0, VIOLATIONS_KEPT).map((breach) => describe(network, breach)),
    violationCount: breaches.length,
    worstLimit: worstLimit ? describe(network, worstLimit) : null,
    cost: generationCost(network, solution),
  };
}

/** Math.hypot guards against overflow, at many times the cost. */
export function apparent(active: number, reactive: number): number {
  return Math.sqrt(active * active + reactive * reactive);
}

function describe(network: Network, breach: Breach): Violation {
  const { kind, index, severity } = breach;
  const { element, unit, subject } = KINDS[kind];
  const rows = element === 'generator' ? network.generators.row : network.branches.row;
  const id = element === 'bus' ? network.buses.id[index] : rows[index] + 1;
  const scale = kind === 'voltage' ? 1 : kind === 'angle' ? 1 / RADIANS_PER_DEGREE : network.baseMva;
  const [value, limit, excess] = [breach.value * scale, breach.limit * scale, severity * scale];
  const amount = `${Number(excess.toPrecision(3))} ${unit}`;
  const side = value < limit ? 'below' : 'above';
  const description =
    kind === 'load'
      ? `${subject} ${id} is missed by ${amount}`
      : `${subject} ${id} is ${amount} ${side} its limit of ${Number(limit.toPrecision(6))} ${unit}`;
  return { kind, element, id, value, limit, excess, unit, severity, description };
}
