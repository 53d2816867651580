import { nameBuses } from '../../../app/base/wording.ts';
import { checkSolutionOutput, writeSolutions } from '../../../app/formats/write-solutions.ts';
import { unservedLoads } from '../../../app/grid/assess.ts';
import { nominalLoads } from '../../../app/grid/solution.ts';
import { type Formulation, type OpfResult, type Prices, RELAXATIONS } from '../../../app/opf/result.ts';
import { createOpfSolver } from '../../../app/opf/solver.ts';
import { formatFixed, formatScientific, formatSeconds } from '../../../app/report/format.ts';
import { sourceLabel } from '../../../app/report/glossary.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { costedNetwork, type CostOptions } from '../case-input.ts';
import { facts } from '../../../app/report/plain-text.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';

interface SolveOptions extends CommonOptions, CostOptions {
  formulation: Formulation;
  out?: string;
}

/** What the optimum leaves out of the case, as lines of the summary. */
type Omissions = [label: string, text: string | null][];

export async function solve(caseName: string, options: SolveOptions): Promise<Outcome> {
  const { formulation, out } = options;
  if (out !== undefined) {
    checkSolutionOutput(out, 1);
    checkWritable(out);
  }
  const inputs = new Inputs();
  const network = await costedNetwork(inputs, caseName, options);
  inputs.refuseToOverwrite(out);
  const loads = nominalLoads(network);
  const stage = `Solving ${sourceLabel(formulation)}`;
  const result = await withProgress(options, async ({ report }) =>
    createOpfSolver(network, formulation).solve(loads, ({ iteration }) => {
      report({ stage, done: iteration, total: Infinity });
      return true;
    }),
  );

  const unserved = unservedLoads(network, loads);
  const unservedMw = unserved.reduce((sum, { pd }) => sum + Math.max(pd, 0), 0) * network.baseMva;
  const { unapplied = [] } = network.case;
  const omissions: Omissions = [
    [
      'Unserved',
      unserved.length > 0
        ? `${formatFixed(unservedMw, 1)} MW cut off at ${nameBuses(unserved.map(({ id }) => id))}, and not in the cost`
        : null,
    ],
    ['Not applied', unapplied.join(', ') || null],
  ];
  const text = [describe(result, omissions)];
  const warnings = [...network.warnings, ...result.notes];
  if ('reason' in result) {
    if (out !== undefined) text.push(`Nothing was written to ${out}.`);
    return { text, json: { ...result, objective: null }, warnings, unsolved: true };
  }
  const { solution, prices, ...figures } = result;
  if (out !== undefined) {
    writeAtomically(
      out,
      await writeSolutions(network, [{ scenario: '1', status: result.status, solution, loads, prices }], out),
    );
    text.push(`The solution is in ${out}.`);
  }
  const lmp = prices && Object.fromEntries(Array.from(network.buses.id, (id, bus) => [id, prices.lmp[bus]]));
  return { text, json: { ...figures, ...(lmp && { lmp }), unservedMw, unapplied }, warnings };
}

function describe(result: OpfResult, omissions: Omissions): string {
  const solved = 'reason' in result ? undefined : result;
  const meaning = RELAXATIONS.includes(result.formulation) ? ', a lower bound on the AC optimum' : '';
  return facts([
    ['Formulation', sourceLabel(result.formulation)],
    ['Status', result.status],
    ...omissions,
    ['Reason', 'reason' in result ? result.reason : null],
    ['Cost', solved && `${formatFixed(solved.objective, 2)} $/h${meaning}`],
    [
      'Rank measure',
      solved?.rankMeasure === undefined ? null : `${formatScientific(solved.rankMeasure)} (0 is rank one)`,
    ],
    ['Prices', solved?.prices ? priceRange(solved.prices) : null],
    ['Iterations', result.iterations],
    ['Time', formatSeconds(result.seconds)],
  ]);
}

function priceRange({ lmp }: Prices): string {
  const sorted = lmp.filter(Number.isFinite).sort();
  return `${formatFixed(sorted[0], 2)} to ${formatFixed(sorted[sorted.length - 1], 2)} $/MWh`;
}
