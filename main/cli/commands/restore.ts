import { readModel } from '../../../app/formats/model-file.ts';
import { checkSolutionOutput, restoredRows, writeSolutions } from '../../../app/formats/write-solutions.ts';
import type { SetAside } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { formatFixed, formatSeconds } from '../../../app/report/format.ts';
import { resultLine } from '../../../app/report/restoration-tables.ts';
import { isEstimation, restorationVerdict } from '../../../app/report/restoration-verdict.ts';
import { DEFAULT_HOLD, type Hold } from '../../../app/restore/methods.ts';
import { restoreScenarios } from '../../../app/study/restoration.ts';
import type { Restoration, ScenarioResult } from '../../../app/study/results.ts';
import { summarise } from '../../../app/study/summary.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { byScenario, facts, list, setAsideText, verdictText } from '../layout.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';
import { readRestoreInput, type RestoreInputOptions } from './restore-input.ts';

interface RestoreOptions extends CommonOptions, ReportOptions, RestoreInputOptions {
  model?: string;
  hold?: Hold;
  out?: string;
}

export async function restore(target: string, options: RestoreOptions): Promise<Outcome> {
  const { out } = options;
  checkReportOutput(options);
  if (out !== undefined) checkWritable(out);
  const inputs = new Inputs();
  const model =
    options.model === undefined ? undefined : readModel(inputs.file(options.model).bytes, options.model);
  const method = options.method ?? (model ? 'trained' : 'unit');
  const hold = options.hold ?? model?.record.settings.hold ?? DEFAULT_HOLD;

  const { input, restoration } = await withProgress(options, async (context) => {
    const input = await readRestoreInput(inputs, target, model, options, context);
    inputs.refuseToOverwrite(out);
    if (out !== undefined) checkSolutionOutput(out, input.test.length + input.unusable.length);
    const settings = { sources: input.sources, method, hold };
    const request = { case: input.case, scenarios: input.test, training: input.train, settings, model };
    return { input, restoration: withFailures(await restoreScenarios(request, context), input.unusable) };
  });

  const { case: grid, test: scenarios, setAside } = input;
  if (out !== undefined)
    writeAtomically(out, await writeSolutions(buildNetwork(grid), restoredRows(restoration, scenarios), out));
  const reportNote = await saveReport(options, inputs, { case: grid, restoration, scenarios });
  const { summary, settings, results } = restoration;
  const mustBeFeasible = isEstimation(method) && hold === 'limits';
  return {
    text: [
      ...describe(restoration),
      setAsideText(setAside),
      [out === undefined ? '' : `The result is in ${out}.`, reportNote].join(' ').trim(),
    ],
    json: { ...summary, ...settings, results: results.map(resultJson), setAside },
    warnings: [...new Set([...input.warnings, ...restoration.warnings, ...gatherNotes(results)])],
    unsolved: summary.failures > 0 || (mustBeFeasible && summary.feasibleShare < 1),
  };
}

/** A scenario without a solution still has its row, and counts as failed. */
function withFailures(restoration: Restoration, unusable: SetAside[]): Restoration {
  const failures = unusable.map(({ id, reason }): ScenarioResult => ({
    scenario: id,
    status: 'failed',
    verdict: `Failed: ${reason}.`,
    notes: [],
    iterations: 0,
    seconds: 0,
  }));
  const results = [...restoration.results, ...failures];
  return { ...restoration, results, summary: summarise(results) };
}

function describe(restoration: Restoration): string[] {
  const { settings, summary, results } = restoration;
  const single = results.length === 1 && results[0].status !== 'failed' ? results[0].assessment : undefined;
  const lapses = results.length > 1 ? results.filter(({ status }) => status !== 'feasible') : [];
  return [
    verdictText(restorationVerdict(restoration)),
    facts([
      ['Sources', settings.sources.join(', ')],
      ['Method', settings.method],
      ['Hold', isEstimation(settings.method) ? settings.hold : null],
      ['Cost', typeof single?.cost === 'number' ? `${formatFixed(single.cost, 2)} $/h` : null],
      ['Time', `${formatSeconds(summary.secondsPerScenario)} per scenario`],
    ]),
    list(
      'Violations, worst first:',
      single?.violations.map(({ description }) => description) ?? [],
      single?.violationCount,
    ),
    list('Not feasible or failed:', byScenario(lapses.map(({ scenario, verdict }) => [scenario, verdict]))),
  ];
}

function resultJson(result: ScenarioResult): object {
  const restored = result.status === 'failed' ? undefined : result;
  return {
    ...resultLine(result),
    feasible: result.status === 'feasible',
    violations: restored?.assessment.violations ?? [],
    certifiedGap: restored?.certifiedGap ?? null,
    iterations: result.iterations,
    notes: result.notes,
  };
}

function gatherNotes(results: ScenarioResult[]): string[] {
  if (results.length === 1) return results[0].notes;
  return byScenario(results.flatMap(({ scenario, notes }) => notes.map((note) => [scenario, note] as const)));
}
