import { buildNetwork } from '../../../app/grid/network.ts';
import { formatCount, formatFixed } from '../../../app/report/format.ts';
import { summariseCase } from '../../../app/run/case-summary.ts';
import { Inputs } from '../../files/inputs.ts';
import { withGivenCosts } from '../../../app/study/costs.ts';
import type { Given, Values } from '../../../app/study/options/option.ts';
import { readInputs } from '../../studies/read-inputs.ts';
import { INFO } from '../other-commands.ts';
import { facts } from '../../../app/report/plain-text.ts';
import type { Outcome } from '../output.ts';

export async function info(paths: Given): Promise<Outcome> {
  const { read } = await readInputs(INFO.options, paths, new Inputs());
  const values = read as Values<typeof INFO.options>;
  const grid = await withGivenCosts(values.case, values.costs);
  const summary = summariseCase(buildNetwork(grid));
  const { unapplied = [] } = grid;
  const inService = (count: number, rows: unknown[]): string =>
    formatCount(count) + (count < rows.length ? ` in service, of ${formatCount(rows.length)}` : '');
  const text = facts([
    ['Case', grid.name],
    ['Buses', inService(summary.buses, grid.buses)],
    ['Branches', inService(summary.branches, grid.branches)],
    ['Generators', inService(summary.generators, grid.generators)],
    ['Islands', summary.islands],
    ['Load', `${formatFixed(summary.loadMw, 2)} MW, ${formatFixed(summary.loadMvar, 2)} MVAr`],
    ['Base', `${summary.baseMva} MVA`],
    ['Costs', summary.hasCosts ? 'given' : 'none; to solve an OPF, supply them with --costs'],
    ['Not applied', unapplied.join('; ') || null],
    ['Credit', summary.credit],
  ]);
  return { text: [text], json: { name: grid.name, ...summary, unapplied }, warnings: summary.warnings };
}
