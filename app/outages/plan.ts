import { InputError } from '../base/errors.ts';
import { SLACK_MODES } from '../flow/bus-schedule.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { buildStructure } from '../grid/conditions.ts';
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

const WIDEST_VOLTAGE_MARGIN = 0.3;

export interface OutageOptions extends Partial<OutageSettings> {
  /** By default, each branch and unit alone. */
  list?: OutageList;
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
  } = options;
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
  return {
    rating,
    slack,
    qLimits,
    repair,
    ...(voltageMargin && { voltageMargin }),
    ...(participation && { participation }),
  };
}

/** Without a `point`, the default list has all that may run in some hour. */
export function planOutages(grid: Case, options: OutageOptions, point?: CasePoint): OutagePlan {
  const structure = buildStructure(grid);
  const { branchAt, unitAt } = new Elements(structure);
  const list = options.list ?? { outages: singleOutages(grid, point), setAside: [], warnings: [] };
  const obstacleTo = ({
    branches,
    units,
    buses = [],
    closedBranches = [],
    startedUnits = [],
  }: Outage): string | undefined => {
    const lacks = (table: unknown[], ...rows: number[][]): boolean => rows.flat().some((row) => !table[row]);
    if (
      lacks(grid.branches, branches, closedBranches) ||
      lacks(grid.generators, units, startedUnits) ||
      lacks(grid.buses, buses)
    )
      return 'it names a row that the case does not have';
    const [unusable] = [
      ...closedBranches.filter((row) => branchAt[row] < 0).map((row) => branchName(grid, row)),
      ...startedUnits.filter((row) => unitAt[row] < 0).map((row) => unitName(grid, row)),
    ];
    return (
      unusable && `${unusable} cannot be put in service, since its bus is isolated or its data are unusable`
    );
  };
  const plan: OutagePlan = {
    case: grid,
    settings: settingsOf(options),
    outages: [],
    setAside: [...list.setAside],
    warnings: [...structure.warnings, ...list.warnings],
  };
  for (const outage of list.outages) {
    const reason = obstacleTo(outage);
    if (reason) plan.setAside.push({ id: outage.id, reason });
    else plan.outages.push(outage);
  }
  if (structure.branches.ratings[plan.settings.rating].every((rating) => rating === Infinity))
    plan.warnings.push('No branch has a rating, so no overload can be found.');
  return plan;
}
