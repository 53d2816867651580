// Advice as PyPSA's own hourly tables, for the snapshots of the network that it was learned on.
import type { Case } from '../../grid/case.ts';
import { ruleApplies } from '../../tune/must-run.ts';
import type { Advice, DeratedLimit, MustRunRule } from '../../tune/results.ts';
import { readSchedule } from '../schedule/read.ts';
import { ADVICE_SCRIPT, LEAST_OUTPUT } from './advice-script.ts';

/** Each element's name, with its value in each snapshot. */
type Series = Map<string, number[]>;

/** A table is written even where it has no column, so that it replaces that of earlier advice. */
export async function pypsaAdvice(grid: Case, advice: Advice): Promise<[name: string, text: string][]> {
  const forMvar = advice.limits.filter(({ reason }) => reason === 'mvar');
  const components = new Set(grid.branches.flatMap(({ component }) => component ?? []));
  const tables = [
    ['generators-p_min_pu.csv', await leastOutputs(grid, advice.mustRun)] as const,
    ...[...components].flatMap((component) => [
      [`${component}-s_max_pu.csv`, mostFlows(grid, component, forMvar)] as const,
      [`contingencies-${component}-s_max_pu.csv`, mostFlows(grid, component, advice.limits)] as const,
    ]),
  ];
  const snapshots = grid.pypsa?.snapshots.length ?? 0;
  return [
    ...tables.map(([name, series]): [string, string] => [name, seriesText(series, snapshots)]),
    ['apply_advice.py', ADVICE_SCRIPT],
  ];
}

/** A network that was not solved brings no loads, so its must-run rules are left to the script. */
async function leastOutputs(grid: Case, rules: MustRunRule[]): Promise<Series> {
  const series: Series = new Map();
  if (!grid.ownTables || rules.length === 0) return series;
  const schedule = await readSchedule(grid, {});
  const loads = schedule.hours.map((_, hour) => schedule.hour(hour).pd);
  for (const rule of rules) {
    const { name = '', component, pmin, nominalMw = 1 } = grid.generators[rule.unit - 1];
    const own = pmin / nominalMw;
    const shares = loads.map((pd) => (ruleApplies(rule, grid, pd) ? Math.max(own, LEAST_OUTPUT) : own));
    if (component === 'generators') series.set(name, shares);
  }
  return series;
}

/** Of each branch the lowest limit, unless the network's own margin is lower still. */
function mostFlows(grid: Case, component: string, limits: DeratedLimit[]): Series {
  const { snapshots = [], margins = [] } = grid.pypsa ?? {};
  const series: Series = new Map();
  for (const { branch, limitMw, ratingMva } of limits.toSorted((a, b) => b.limitMw - a.limitMw)) {
    const [line, share] = [grid.branches[branch - 1], limitMw / ratingMva];
    if (line.component === component && share < (margins[branch - 1] ?? 1))
      series.set(line.name ?? '', Array<number>(snapshots.length).fill(share));
  }
  return series;
}

/** PyPSA matches names to the letter, so they are quoted and nothing more. Rows are numbered as in `snapshots.csv`. */
function seriesText(series: Series, snapshots: number): string {
  const header = ['snapshot', ...Array.from(series.keys(), (name) => `"${name.replaceAll('"', '""')}"`)];
  const rows = Array.from({ length: snapshots }, (_, row) => [
    row,
    ...Array.from(series.values(), (values) => values[row]),
  ]);
  return [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}
