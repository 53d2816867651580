import type { UnitCosts } from './results.ts';

/** Placeholders of the right order in millions of dollars. They are no estimate for any real site. */
export const DEFAULT_UNIT_COSTS: UnitCosts = { svcCost: 0.1, uprateCost: 0.1, siteCost: 0.5 };
export const DEFAULT_COST_UNIT = '$M';

export const arePlaceholders = (costs: UnitCosts): boolean =>
  (Object.keys(DEFAULT_UNIT_COSTS) as (keyof UnitCosts)[]).every(
    (key) => costs[key] === DEFAULT_UNIT_COSTS[key],
  );

export const DEFAULT_SELECTION = { count: 12, near: 0.9 };
