// Advice as PyPSA's own hourly tables, for the snapshots of the network that it was learned on.
import type { Case } from '../../grid/case.ts';
import { ruleApplies } from '../../tune/must-run.ts';
import type { Advice } from '../../tune/results.ts';
import { readSchedule } from '../schedule/read.ts';
import { ADVICE_SCRIPT, LEAST_OUTPUT } from './advice-script.ts';

/** Each element's name, with its value in each snapshot. */
type Series = Map<string, number[]>;

/** A network that was not solved brings no loads, so its must-run rules are left to the script. */
export async function pypsaAdvice(
  grid: Case,
  { mustRun, limits }: Advice,
): Promise<[name: string, text: string][]> {
  const { snapshots = [], margins = [] } = grid.pypsa ?? {};
  const tables = new Map<string, Series>();
  const seriesIn = (table: string): Series =>
    tables.get(table) ?? (tables.set(table, new Map()).get(table) as Series);
  for (const { branch, limitMw, ratingMva } of limits.filter(({ reason }) => reason === 'mvar')) {
    const { name = '', component } = grid.branches[branch - 1];
    const share = limitMw / ratingMva;
    if (share < (margins[branch - 1] ?? 1))
      seriesIn(`${component}-s_max_pu.csv`).set(
        name,
        snapshots.map(() => share),
      );
  }
  if (grid.ownTables && mustRun.length > 0) {
    const schedule = await readSchedule(grid, {});
    const loads = schedule.hours.map((_, hour) => schedule.hour(hour).pd);
    for (const rule of mustRun) {
      const { name = '', component, pmin, nominalMw = 1 } = grid.generators[rule.unit - 1];
      const own = pmin / nominalMw;
      const shares = loads.map((pd) => (ruleApplies(rule, grid, pd) ? Math.max(own, LEAST_OUTPUT) : own));
      if (component === 'generators') seriesIn('generators-p_min_pu.csv').set(name, shares);
    }
  }
  return [
    ...Array.from(tables, ([name, series]): [string, string] => [name, seriesText(series, snapshots.length)]),
    ['apply_advice.py', ADVICE_SCRIPT],
  ];
}

/** PyPSA matches names to the letter, so they are quoted and nothing more. Rows are numbered as in `snapshots.csv`. */
function seriesText(series: Series, snapshots: number): string {
  const header = ['', ...Array.from(series.keys(), (name) => `"${name.replaceAll('"', '""')}"`)];
  const rows = Array.from({ length: snapshots }, (_, row) => [
    row,
    ...Array.from(series.values(), (values) => values[row]),
  ]);
  return [header, ...rows].map((cells) => `${cells.join(',')}\n`).join('');
}
