// The last columns of a table of restored hours: what the run found that the operating point does not show.
import type { HourResult } from '../../schedule/results.ts';
import type { Security, Unsecured } from '../../secure/results.ts';

/** A flag is 1 or 0. A list is JSON, and an empty one is an empty cell. */
export type FindingKind = 'flag' | 'number' | 'list';

/** By the keys of a result, each with its heading. A column is there if some hour's result has the field. */
export const FINDINGS = {
  secure: ['secure', 'flag'],
  stepHours: ['step_hours', 'number'],
  movedMw: ['moved_mw', 'number'],
  curtailedMw: ['curtailed_mw', 'number'],
  unservedMw: ['unserved_mw', 'number'],
  addedCost: ['added_cost', 'number'],
  started: ['started', 'list'],
  missingMvar: ['missing_mvar', 'list'],
  causes: ['causes', 'list'],
  binding: ['binding', 'list'],
  unsecured: ['unsecured', 'list'],
} as const satisfies Record<string, [heading: string, kind: FindingKind]>;

export type FindingKey = keyof typeof FINDINGS;

export const FINDING_KEYS = Object.keys(FINDINGS) as FindingKey[];

/** A contingency that is not secured is stored without its violations, which could outgrow a spreadsheet's cell. */
export type Findings = Partial<
  Pick<HourResult & Security, Exclude<FindingKey, 'stepHours' | 'unsecured'>>
> & {
  stepHours?: number;
  unsecured?: Omit<Unsecured, 'violations'>[];
};

/** The warning about hours of version 1. */
export const NO_RANGES =
  "these hours were stored without their generators' ranges, so each has the case's own. Where availability limited a generator, restore them again.";
