// What is taken out, by row of the case, from 0. All of it is plain JSON.
import type { FlowRules } from '../flow/targets.ts';
import type { CasePoint } from '../grid/case-point.ts';
import { type Case, hasSwing } from '../grid/case.ts';
import type { Scope } from './scope.ts';
import { branchName, unitName } from '../grid/names.ts';
import { buildStructure, withCurrentRatings } from '../grid/conditions.ts';
import type { Network, RatingSet } from '../grid/network.ts';

/** A new value for a load, shunt, unit or tap, in MW, MVAr or p.u.: the old one times `scale`, plus `add`. */
export interface Adjustment {
  /** `generation` is the MW of all units running at a bus. */
  quantity: 'pd' | 'qd' | 'gs' | 'bs' | 'generation' | 'load' | 'pg' | 'vg' | 'tap';
  row: number;
  scale: number;
  add: number;
}

export interface OutagePart {
  branches: number[];
  units: number[];
  /** Lost with all that is on them. */
  buses?: number[];
  /** Put in service. */
  closedBranches?: number[];
  startedUnits?: number[];
  adjustments?: Adjustment[];
}

/** Who makes up the MW that an outage changes, before the slack does. */
export interface Pickup {
  /** The part of the outage whose MW are made up. Without it, all that earlier pickups have left. */
  cause?: OutagePart;
  shares: { buses: number[]; share: number }[];
  /** It applies only where generation must go this way. */
  only?: 'up' | 'down';
}

/** All its parts happen at once. */
export interface Outage extends OutagePart {
  /** Unique in its list: `branch_11`, `gen_3`, or the list's own name. */
  id: string;
  pickups?: Pickup[];
}

/** An outage of a list that is not run at all, since a part of it could not be applied. */
export interface SetAside {
  id: string;
  line?: number;
  reason: string;
}

export interface OutageList {
  outages: Outage[];
  setAside: SetAside[];
  warnings: string[];
}

export interface OutageSettings
  extends Pick<FlowRules, 'slack' | 'qLimits' | 'participation' | 'controls'>, Scope {
  /** The ratings of lines are currents, whatever the case says. */
  lineRatings?: 'current';
  /** After an outage. A branch that lacks this set has the one before. The intact grid is judged by set A. */
  rating: RatingSet;
  /** p.u. by which a voltage may pass its normal limits after an outage; by default none. Wider emergency limits of the case still hold. */
  voltageMargin?: number;
  /** Find the least redispatch that clears each outage that breaks a limit or diverges. */
  repair: boolean;
}

export { SLACK_MODES } from '../flow/targets.ts';

export const DEFAULT_OUTAGE_SETTINGS: OutageSettings = {
  rating: 'c',
  slack: 'distributed',
  qLimits: true,
  repair: false,
};

export function flowRulesOf({
  slack,
  qLimits,
  participation,
  controls,
}: Omit<OutageSettings, 'repair'>): FlowRules {
  return { slack, qLimits, participation, controls };
}

/** The structure that a study with these settings works on. */
export function structureFor(grid: Case, { lineRatings }: Pick<OutageSettings, 'lineRatings'>): Network {
  return lineRatings ? withCurrentRatings(buildStructure(grid)) : buildStructure(grid);
}

/** An external grid has no schedule of its own, so it alone balances the dispatch that a case stores. */
export function storedCaseRules(grid: Case, settings: Omit<OutageSettings, 'repair'>): FlowRules {
  return { ...flowRulesOf(settings), ...(hasSwing(grid) && { slack: 'single' }), keepBusTypes: true };
}

/** Each branch and unit alone: those in service at `point`, or without one, all that the case has. DC lines are neither, nor is the inside of an equivalent. */
export function singleOutages(grid: Case, point?: CasePoint): Outage[] {
  const leftOut = new Set(grid.buses.filter(({ type }) => type === 'isolated').map(({ id }) => id));
  for (const { id, internal } of grid.buses) if (internal === 'equivalent') leftOut.add(id);
  const branches = grid.branches.flatMap(({ from, to }, row) =>
    point?.branches.closed[row] === 0 || leftOut.has(from) || leftOut.has(to)
      ? []
      : [{ id: `branch_${row + 1}`, branches: [row], units: [] }],
  );
  const units = grid.generators.flatMap(({ bus, dcLine }, row) =>
    point?.generators.on[row] === 0 || dcLine || leftOut.has(bus)
      ? []
      : [{ id: `gen_${row + 1}`, branches: [], units: [row] }],
  );
  return [...branches, ...units];
}

const NAMED_AT_MOST = 4;

/** `A11 (107-108) + 207_CT_1`. */
export function describeOutage(grid: Case, outage: Outage): string {
  const { branches, units, buses = [], closedBranches = [], startedUnits = [], adjustments = [] } = outage;
  const parts = [
    ...buses.map((row) => `bus ${grid.buses[row].id}`),
    ...branches.map((row) => branchName(grid, row)),
    ...units.map((row) => unitName(grid, row)),
    ...closedBranches.map((row) => `closing of ${branchName(grid, row)}`),
    ...startedUnits.map((row) => `start of ${unitName(grid, row)}`),
    ...new Set(adjustments.map((adjustment) => describeAdjustment(grid, adjustment))),
  ];
  const rest = parts.length - NAMED_AT_MOST;
  return parts.slice(0, NAMED_AT_MOST).join(' + ') + (rest > 0 ? ` + ${rest} more` : '');
}

function describeAdjustment(grid: Case, { quantity, row }: Adjustment): string {
  if (quantity === 'tap') return `tap of ${branchName(grid, row)}`;
  if (quantity === 'pg') return `output of ${unitName(grid, row)}`;
  if (quantity === 'vg') return `setpoint of ${unitName(grid, row)}`;
  const subject = {
    pd: 'load',
    qd: 'load',
    load: 'load',
    gs: 'shunt',
    bs: 'shunt',
    generation: 'generation',
  };
  return `${subject[quantity]} at bus ${grid.buses[row].id}`;
}
