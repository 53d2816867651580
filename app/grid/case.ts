// A case as its file describes it: every row kept in file order, in MW, MVAr, degrees and per-unit impedances.
// An absent limit is an infinity, never a zero.
import type {
  AreaInterchange,
  ControlKind,
  LoadModel,
  RemoteRegulation,
  TransformerControl,
  VoltageBand,
} from './controls.ts';
import type { Interface } from './interfaces.ts';
import type { Project } from './project.ts';

export type BusType = 'pq' | 'pv' | 'reference' | 'isolated';

/** The part of a bus's shunt that can be switched, in MVAr injected at 1 p.u. */
export interface SwitchedShunt {
  /** Its present setting, which the bus's `bs` includes. */
  mvar: number;
  /** Every setting that it can take, ascending. */
  settings: number[];
  /** It can also take any value between them. */
  continuous: boolean;
  control?: VoltageBand;
}

/** One of the loads that make up a bus's `pd` and `qd`. */
export interface LoadPart {
  pd: number;
  qd: number;
  area: number;
  zone: number;
  scalable: boolean;
}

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
  /** After a contingency, where they differ from the normal limits. */
  emergencyVmin?: number;
  emergencyVmax?: number;
  /** Generation that `pd` is net of. */
  embeddedMw?: number;
  /** The reader made it, for the open end of a branch or the source inside an equivalent. */
  internal?: 'open-end' | 'equivalent';
  loadModel?: LoadModel;
  /** Given only where some load is not scalable, or belongs to another area or zone than its bus. */
  loadParts?: LoadPart[];
  /** 0 where the file gives none. */
  baseKv: number;
  area: number;
  zone: number;
  owner?: number;
  switchedShunt?: SwitchedShunt;
  position?: { x: number; y: number };
}

/** $/h as a function of MW (or MVAr). Coefficients run from the constant term upwards. */
export type Cost =
  | { kind: 'polynomial'; coefficients: number[] }
  | { kind: 'piecewise'; points: { power: number; cost: number }[] };

/** Marks a generator row as one end of a DC line. The to end gives what the from end takes, less the losses. */
export interface DcLineEnd {
  /** The same at both ends. */
  line: string;
  side: 'from' | 'to';
  /** MW, and the share of the MW sent. */
  fixedLoss: number;
  lossRate: number;
}

/** What ties a generator's hours together, as a table of generators gives it. */
export interface Operation {
  minUpHours?: number;
  minDownHours?: number;
  /** MW in an hour. */
  rampUp?: number;
  rampDown?: number;
  /** $. */
  startCost?: number;
  /** Whether it may be started beyond its schedule, in place of what the dispatch and the case suggest. */
  mayStart?: boolean;
}

export interface Generator {
  bus: number;
  name?: string;
  /** Tells the units of a bus apart, as in PSS/E. */
  machineId?: string;
  owner?: number;
  /** In the file's own words, such as `wind` and `W2`. */
  fuel?: string;
  type?: string;
  operation?: Operation;
  dcLine?: DcLineEnd;
  /** As pandapower knows it, by table and index: `gen 0`. */
  label?: string;
  /** The PyPSA list that has it under its `name`: `storage_units`. */
  component?: string;
  /** PyPSA's `p_nom`, from which its reactive limits are assumed. */
  nominalMw?: number;
  /** An external grid: it has no schedule, and gives what the stored dispatch lacks. */
  swing?: true;
  /** The name of the project that adds it. */
  project?: string;
  /** A project has taken it out for good, so no schedule runs it. */
  retired?: true;
  inService: boolean;
  pg: number;
  qg: number;
  pmin: number;
  pmax: number;
  qmin: number;
  qmax: number;
  /** Q / P, where it is fixed, as for a dispatchable load. */
  reactiveRatio?: number;
  /** Voltage setpoint, p.u. With `regulates`, it is only the stored voltage of the generator's own bus. */
  vg: number;
  regulates?: RemoteRegulation;
  /** RMPCT: its plant's weight among the plants that regulate one bus. By default 100. */
  reactiveShare?: number;
  /** It regulates even at a load bus. A STATCOM's limits are currents, so its MVAr fall with its voltage. */
  compensator?: 'statcom' | 'svc' | 'vsc';
  cost?: Cost;
  /** Kept for export. As in PowerModels, no formulation prices it. */
  reactiveCost?: Cost;
}

/** Ratios evenly spaced from `min` to `max`, on the scale of `Branch.tap`. */
export interface TapRange {
  min: number;
  max: number;
  positions: number;
}

/** A pi section behind an ideal transformer at its from end. */
export interface Branch {
  from: number;
  to: number;
  name?: string;
  /** Tells parallel branches apart, as in PSS/E. */
  circuit?: string;
  /** As pandapower knows it, by table and index: `trafo 1`. */
  label?: string;
  owner?: number;
  /** For a leg of a three-winding transformer: the buses of its windings, in the file's order. */
  windingBuses?: number[];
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
  tapRange?: TapRange;
  /** The PyPSA list that has it under its `name`: `lines` or `transformers`. */
  component?: string;
  control?: TransformerControl;
  /** As a tie between areas, it is metered at its to end. */
  meteredAtTo?: boolean;
  /** MVA. */
  rating: number;
  /** The short-term and emergency ratings, where the file gives them. */
  ratingB?: number;
  ratingC?: number;
  /** The ratings are currents, stated as MVA at 1 p.u., so each end may carry its rating times its voltage. */
  limitsCurrent?: boolean;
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
  /** What the file holds that could change a verdict but is not applied, as noun phrases: `interface limits`. */
  unapplied?: string[];
  /** What the file lacks and a verdict rests on, as sentences. */
  assumed?: string[];
  /** It was read from a PyPSA network with these snapshots, and by branch row this least `s_max_pu`. A step may be several hours. */
  pypsa?: { snapshots: string[]; margins?: number[]; stepHours?: number };
  /** The schedule that came with it, by kind of table, each as `packTable` gives it. */
  ownTables?: Record<string, string | undefined>;
  interfaces?: Interface[];
  interchanges?: AreaInterchange[];
  /** The controls that the file's own solution settings lock. */
  lockedControls?: ControlKind[];
  /** The projects that are laid over the file's case, whose rows come first. */
  projects?: Project[];
  areaNames?: Record<number, string>;
  zoneNames?: Record<number, string>;
  /** The PSS/E file that it was read from, so that a solved case can keep the records that we do not change. */
  original?: { format: 'raw' | 'rawx'; text: string; encoding?: 'windows-1252' };
  /** It is tuned for DC studies, so its data are not the real grid's. */
  dcOnly?: boolean;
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

const WEATHER_DRIVEN =
  /wind|solar|sun|hydro|water|^(rt|d|u)?pv|^(w[1-4tsp]|csp|cp|hy|ha|hb|hk|ror|wnd|wat)$/i;

/** Wind, sun and water, which give no more than the weather allows. The short codes are MATPOWER's, pandapower's and the EIA's. */
export function isWeatherDriven({ fuel = '', type = '' }: Generator): boolean {
  return WEATHER_DRIVEN.test(fuel) || WEATHER_DRIVEN.test(type);
}

/** A unit that gives only MVAr. */
export function isCondenser({ pmin, pmax, dcLine, swing }: Generator): boolean {
  return pmin === 0 && pmax === 0 && !dcLine && !swing;
}

export function hasSwing({ generators }: Case): boolean {
  return generators.some(({ swing, inService }) => swing && inService);
}

/** The MW that go unserved when a bus is cut off. Its `pd` is net of the generation behind it, and a negative load is all generation. */
export function grossLoadMw({ embeddedMw = 0 }: Bus, pd: number): number {
  return Math.max(pd + embeddedMw, 0);
}
