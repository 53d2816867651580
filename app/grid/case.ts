// A case as its file describes it: every row kept in file order, in MW, MVAr, degrees and per-unit impedances.
// An absent limit is an infinity, never a zero.

export type BusType = 'pq' | 'pv' | 'reference' | 'isolated';

export interface Bus {
  id: number;
  name?: string;
  type: BusType;
  pd: number;
  qd: number;
  /** Shunt, as MW consumed and MVAr injected at 1 p.u. */
  gs: number;
  bs: number;
  vm: number;
  va: number;
  vmin: number;
  vmax: number;
  /** 0 where the file gives none. */
  baseKv: number;
  area: number;
  zone: number;
  position?: { x: number; y: number };
}

/** $/h as a function of MW (or MVAr). Coefficients run from the constant term upwards. */
export type Cost =
  | { kind: 'polynomial'; coefficients: number[] }
  | { kind: 'piecewise'; points: { power: number; cost: number }[] };

export interface Generator {
  bus: number;
  name?: string;
  inService: boolean;
  pg: number;
  qg: number;
  pmin: number;
  pmax: number;
  qmin: number;
  qmax: number;
  /** Voltage setpoint, p.u. */
  vg: number;
  cost?: Cost;
  /** Kept for export. As in PowerModels, no formulation prices it. */
  reactiveCost?: Cost;
}

/** A pi section behind an ideal transformer at its from end. */
export interface Branch {
  from: number;
  to: number;
  name?: string;
  inService: boolean;
  r: number;
  x: number;
  /** Shunt admittance at each end, p.u. The from one lies behind the tap, so it is divided by tap squared. */
  gFrom: number;
  bFrom: number;
  gTo: number;
  bTo: number;
  /** 1 for a line. */
  tap: number;
  shift: number;
  /** MVA. */
  rating: number;
  /** Limits on the from angle less the to angle. */
  angleMin: number;
  angleMax: number;
}

export interface Case {
  name: string;
  baseMva: number;
  buses: Bus[];
  generators: Generator[];
  branches: Branch[];
  /** What the reader approximated or found odd. */
  warnings: string[];
  /** Authors and licence of public data. */
  credit?: string;
}

/** $/h at `power` MW. A piecewise cost continues its end segments, as in MATPOWER. */
export function costAt(cost: Cost, power: number): number {
  if (cost.kind === 'polynomial') return cost.coefficients.reduceRight((sum, term) => sum * power + term, 0);
  const { points } = cost;
  if (points.length < 2) return points[0]?.cost ?? 0;
  let end = 1;
  while (end < points.length - 1 && power > points[end].power) end++;
  const [left, right] = [points[end - 1], points[end]];
  return left.cost + ((right.cost - left.cost) * (power - left.power)) / (right.power - left.power);
}
