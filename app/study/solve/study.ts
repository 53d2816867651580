import { writeSolutions } from '../../formats/write-solutions.ts';
import { unservedLoads } from '../../grid/assess.ts';
import { buildNetwork } from '../../grid/network.ts';
import { nominalLoads } from '../../grid/solution.ts';
import type { OpfResult } from '../../opf/result.ts';
import { createOpfSolver } from '../../opf/solver.ts';
import { sourceLabel } from '../../report/glossary.ts';
import type { Sink } from '../../run/runner.ts';
import { costedNetwork } from '../costs.ts';
import { plainText } from '../present.ts';
import { type Basis, defineStudy, onlyEntry } from '../study.ts';
import { SOLVE } from './options.ts';
import { type SolveResult, view } from './view.ts';

export const study = defineStudy({
  ...SOLVE,
  ...view,
  async plan({ case: grid, costs, project, formulation }) {
    const network = await costedNetwork(grid, costs, project);
    return { basis: { case: network.case }, network, formulation };
  },
  task({ network, formulation }, sink: Sink<OpfResult>, { report }) {
    const stage = `Solving ${sourceLabel(formulation)}`;
    const result = createOpfSolver(network, formulation).solve(nominalLoads(network), ({ iteration }) => {
      report({ stage, done: iteration, total: Infinity });
      return true;
    });
    return sink.write(result, 0);
  },
  summarise,
  isUnsolved: (result) => 'reason' in result || result.unservedBuses.length > 0,
  outputs: {
    async out({ basis, entries }, name) {
      const result = onlyEntry(entries);
      if ('reason' in result) return { said: `Nothing was written to ${name}.` };
      const network = buildNetwork(basis.case);
      const { status, solution, prices } = result;
      const row = { scenario: '1', status, solution, loads: nominalLoads(network), prices };
      return { contents: await writeSolutions(network, [row], name), said: `The solution is in ${name}.` };
    },
  },
  // The range of the prices is among the figures.
  text: ({ basis, result }) => plainText({ ...view, tables: () => [] }, result, basis.case),
});

function summarise({ case: grid }: Basis, entries: Iterable<OpfResult>): SolveResult {
  const result = onlyEntry(entries);
  const network = buildNetwork(grid);
  const warnings = [...network.warnings, ...result.notes];
  if ('reason' in result) return { ...result, objective: null, warnings };
  const { prices, ...figures } = result;
  const unserved = unservedLoads(network, nominalLoads(network));
  return {
    ...figures,
    ...{ solution: undefined },
    lmp: prices && Object.fromEntries(Array.from(network.buses.id, (id, bus) => [id, prices.lmp[bus]])),
    unservedMw: unserved.reduce((sum, { pd }) => sum + Math.max(pd, 0), 0) * network.baseMva,
    unservedBuses: unserved.map(({ id }) => id),
    unapplied: grid.unapplied ?? [],
    warnings,
  };
}
