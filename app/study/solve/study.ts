import { DC_ONLY_WARNING } from '../../formats/dc-only.ts';
import { writeSolutions } from '../../formats/write-solutions.ts';
import { unservedLoads } from '../../grid/assess.ts';
import { InputError } from '../../base/errors.ts';
import { caseAt, type CasePoint, scenarioAt, storedPoint } from '../../grid/case-point.ts';
import type { OutagePlan } from '../../outages/plan.ts';
import type { SecureOptimum } from '../../run/secure/cheapest.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { nominalLoads } from '../../grid/solution.ts';
import { unappliedByOptimisers } from '../../grid/unapplied.ts';
import type { SolvedOpf, UnsolvedOpf } from '../../opf/result.ts';
import { createOpfSolver } from '../../opf/solver.ts';
import { sourceLabel } from '../../report/glossary.ts';
import type { Sink } from '../../run/runner.ts';
import { costedNetwork } from '../costs.ts';
import { plainText } from '../present.ts';
import { type Basis, defineStudy, onlyEntry } from '../study.ts';
import { SOLVE } from './options.ts';
import { securityTables, type SolveResult, view } from './view.ts';

/** With `--secure` it has the point too, since shunts may have switched. */
type Entry = UnsolvedOpf | (SolvedOpf & Partial<SecureOptimum> & { point?: CasePoint });

async function secureEntry(network: Network, plan: OutagePlan, allow?: 'shunts'[]): Promise<Entry> {
  const { solveSecurely } = await import('../../run/secure/cheapest.ts');
  const { result, point } = solveSecurely(plan, { allow });
  if (!point) return result;
  const notes = [
    ...result.notes,
    ...plan.warnings.filter((warning) => !plan.case.warnings.includes(warning)),
  ];
  return { ...result, notes, point, solution: scenarioAt(network, point).solution };
}

export const study = defineStudy({
  ...SOLVE,
  ...view,
  async plan(values) {
    const { case: grid, costs, project, formulation, secure, allow } = values;
    if (secure && formulation !== 'ac')
      throw new InputError('--secure needs the exact formulation; leave out --formulation');
    let network = await costedNetwork(grid, costs, project);
    if (values.monitor && !secure)
      network = buildNetwork((await import('../screening-inputs.ts')).monitoredCase(network.case, values));
    const plan = secure
      ? (await import('../secure-inputs.ts')).planContingencies(
          network.case,
          values,
          storedPoint(network.case),
        )
      : undefined;
    return { basis: { case: network.case }, network, formulation, plan, allow };
  },
  async task({ network, formulation, plan, allow }, sink: Sink<Entry>, { report }) {
    if (plan) return sink.write(await secureEntry(network, plan, allow), 0);
    const stage = `Solving ${sourceLabel(formulation)}`;
    const result = createOpfSolver(network, formulation).solve(nominalLoads(network), ({ iteration }) => {
      report({ stage, done: iteration, total: Infinity });
      return true;
    });
    return sink.write(result, 0);
  },
  summarise,
  isUnsolved: (result) => 'reason' in result || result.unservedBuses.length > 0 || result.secure === false,
  outputs: {
    async out({ basis, entries }, name) {
      const result = onlyEntry(entries);
      if ('reason' in result) return { said: `Nothing was written to ${name}.` };
      const network = buildNetwork(result.point ? caseAt(basis.case, result.point) : basis.case);
      const { status, solution, prices } = result;
      const row = { scenario: '1', status, solution, loads: nominalLoads(network), prices };
      return { contents: await writeSolutions(network, [row], name), said: `The solution is in ${name}.` };
    },
  },
  // The range of the prices is among the figures.
  text: ({ basis, result }) =>
    plainText({ ...view, tables: () => securityTables(result) }, result, basis.case),
});

function summarise({ case: grid }: Basis, entries: Iterable<Entry>): SolveResult {
  const result = onlyEntry(entries);
  const network = buildNetwork(grid);
  const isDc = result.formulation === 'dc' || result.formulation === 'dcll';
  const warnings = [...new Set([...network.warnings, ...result.notes])].filter(
    (warning) => !(isDc && warning === DC_ONLY_WARNING),
  );
  if ('reason' in result) return { ...result, objective: null, warnings };
  const { prices, ...figures } = result;
  const unserved = unservedLoads(network, nominalLoads(network));
  return {
    ...figures,
    ...{ solution: undefined, point: undefined },
    lmp: prices && Object.fromEntries(Array.from(network.buses.id, (id, bus) => [id, prices.lmp[bus]])),
    unservedMw: unserved.reduce((sum, { pd }) => sum + Math.max(pd, 0), 0) * network.baseMva,
    unservedBuses: unserved.map(({ id }) => id),
    unapplied: unappliedByOptimisers(grid),
    warnings,
  };
}
