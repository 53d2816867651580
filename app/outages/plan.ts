import { InputError } from '../base/errors.ts';
import { CONTROL_WORDS, lockedNote, SLACK_MODES } from '../flow/targets.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure } from '../grid/conditions.ts';
import { type Monitored, withMonitored } from '../grid/interfaces.ts';
import { branchName, unitName } from '../grid/names.ts';
import { RATING_SETS } from '../grid/network.ts';
import { Elements } from './elements.ts';
import {
  DEFAULT_OUTAGE_SETTINGS,
  type Outage,
  type OutageList,
  type OutageSettings,
  singleOutages,
} from './outage.ts';
import { describeScope, studiedRows } from './scope.ts';

const WIDEST_VOLTAGE_MARGIN = 0.3;

export interface OutageOptions extends Partial<OutageSettings> {
  /** By default, each branch and generator in the scope alone. A list is run whole. */
  list?: OutageList;
  /** Joins the plan's case. */
  monitored?: Monitored;
}

/** What a study screens and how. Plain data. */
export interface OutagePlan extends OutageList {
  case: Case;
  settings: OutageSettings;
}

export function settingsOf(
  options: Partial<OutageSettings>,
  defaults = DEFAULT_OUTAGE_SETTINGS,
): OutageSettings {
  const {
    rating = defaults.rating,
    slack = defaults.slack,
    qLimits = defaults.qLimits,
    repair = defaults.repair,
    voltageMargin,
    participation,
    areas,
    minKv,
    subsystem,
    monitor,
    voltageDeviation,
    controls,
    lineRatings,
  } = options;
  for (const kind of controls ?? [])
    if (!CONTROL_WORDS.includes(kind))
      throw new InputError(`there is no control "${kind}"; choose from ${CONTROL_WORDS.join(', ')}`);
  if (lineRatings !== undefined && lineRatings !== 'current')
    throw new InputError(`line ratings can be taken as "current", not as "${String(lineRatings)}"`);
  if (!RATING_SETS.includes(rating))
    throw new InputError(`there is no rating "${rating}"; choose from ${RATING_SETS.join(', ')}`);
  if (!SLACK_MODES.includes(slack))
    throw new InputError(`there is no slack "${slack}"; choose from ${SLACK_MODES.join(', ')}`);
  if (voltageMargin !== undefined && !(voltageMargin >= 0 && voltageMargin <= WIDEST_VOLTAGE_MARGIN))
    throw new InputError(
      `the voltage margin is in p.u., from 0 to ${WIDEST_VOLTAGE_MARGIN} (0.05 turns 0.95 into 0.9), not ${voltageMargin}`,
    );
  if (participation && slack === 'single')
    throw new InputError(
      'participation factors share the lost MW, which a single slack takes alone; choose one of the two',
    );
  for (const most of [voltageDeviation?.drop, voltageDeviation?.rise])
    if (most !== undefined && !(most > 0 && most <= WIDEST_VOLTAGE_MARGIN))
      throw new InputError(
        `a voltage deviation is in p.u., above 0 and up to ${WIDEST_VOLTAGE_MARGIN} (0.05 is 5%), not ${most}`,
      );
  if (minKv !== undefined && !(minKv >= 0)) throw new InputError(`the least kV cannot be ${minKv}`);
  const optional = {
    voltageMargin,
    participation,
    areas: areas?.length ? areas : undefined,
    minKv,
    subsystem,
    monitor,
    voltageDeviation,
    controls: controls?.length ? controls : undefined,
    lineRatings,
  };
  return {
    rating,
    slack,
    qLimits,
    repair,
    ...Object.fromEntries(Object.entries(optional).filter(([, value]) => value)),
  };
}

/** Without a `point`, the default list has all that may run in some hour. */
export function planOutages(given: Case, options: OutageOptions, point?: CasePoint): OutagePlan {
  const grid = options.monitored ? withMonitored(given, options.monitored) : given;
  const structure = buildStructure(grid);
  const elements = new Elements(structure);
  const settings = settingsOf(options);
  const scopeNotes = describeScope(grid, settings);
  const list = options.list ?? defaultList(grid, settings, point);
  const plan: OutagePlan = {
    case: grid,
    settings,
    outages: [],
    setAside: [...list.setAside],
    warnings: [...structure.warnings, ...list.warnings, ...scopeNotes, ...lockedNote(grid, settings)],
  };
  for (const outage of list.outages) {
    const reason = obstacleTo(outage, grid, elements);
    if (reason) plan.setAside.push({ id: outage.id, reason });
    else plan.outages.push(outage);
  }
  if (structure.branches.ratings[plan.settings.rating].every((rating) => rating === Infinity))
    plan.warnings.push('No branch has a rating, so no overload can be found.');
  return plan;
}

function obstacleTo(outage: Outage, grid: Case, { branchAt, unitAt }: Elements): string | undefined {
  const { branches, units, buses, closedBranches, startedUnits } = outage;
  const lacks = (table: unknown[], rows?: number[]): boolean | undefined => rows?.some((row) => !table[row]);
  if (
    lacks(grid.branches, branches) ||
    lacks(grid.branches, closedBranches) ||
    lacks(grid.generators, units) ||
    lacks(grid.generators, startedUnits) ||
    lacks(grid.buses, buses)
  )
    return 'it names a row that the case does not have';
  const branch = closedBranches?.find((row) => branchAt[row] < 0);
  const unit = startedUnits?.find((row) => unitAt[row] < 0);
  const unusable =
    branch !== undefined ? branchName(grid, branch) : unit !== undefined && unitName(grid, unit);
  return unusable
    ? `${unusable} cannot be put in service, since its bus is isolated or its data are unusable`
    : undefined;
}

function defaultList(grid: Case, settings: OutageSettings, point?: CasePoint): OutageList {
  const studied = studiedRows(grid, settings);
  const outages = singleOutages(grid, point).filter(
    ({ branches: [branch], units: [unit] }) =>
      !studied || studied.branches[branch] || studied.generators[unit],
  );
  return { outages, setAside: [], warnings: [] };
}
