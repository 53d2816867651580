import { InputError } from '../base/errors.ts';
import type { CasePoint } from '../grid/case-point.ts';
import type { Case } from '../grid/case.ts';
import { type OutagePlan, planOutages } from '../outages/plan.ts';
import type { Values } from './options/option.ts';
import type { SECURE_OPTIONS } from './options/secure.ts';
import { screeningOptions } from './screening-inputs.ts';

/**
 * What `--secure` screens, and how. Go on with its case, which has the monitored interfaces. Without a `point`, the
 * default list has all that may run in some hour.
 */
export function planContingencies(
  grid: Case,
  values: Values<typeof SECURE_OPTIONS>,
  point?: CasePoint,
): OutagePlan {
  const plan = planOutages(grid, screeningOptions(grid, values), point);
  if (plan.outages.length > 0) return plan;
  const why =
    plan.setAside.length > 0 ? `; ${plan.setAside[0].id} was set aside: ${plan.setAside[0].reason}` : '';
  throw new InputError(`there is no contingency to secure against${why}`, { file: values.list?.name });
}
