import { readModel } from '../../../app/formats/model-file.ts';
import { fileExtension } from '../../../app/formats/bytes/text.ts';
import {
  checkSolutionOutput,
  type SolutionRow,
  solutionsCsv,
  writeSolutions,
} from '../../../app/formats/write-solutions.ts';
import type { WorkContext } from '../../../app/base/crew.ts';
import { type Scenario, type SetAside, setAsideIn } from '../../../app/grid/dataset.ts';
import { buildNetwork, type Network } from '../../../app/grid/network.ts';
import type { Model } from '../../../app/learn/model.ts';
import { formatFixed, formatSeconds } from '../../../app/report/format.ts';
import { METHOD_TERMS } from '../../../app/report/glossary.ts';
import { resultLine } from '../../../app/report/restoration-tables.ts';
import { isEstimation, restorationVerdict } from '../../../app/report/restoration-verdict.ts';
import { DEFAULT_HOLD, type Hold } from '../../../app/restore/methods.ts';
import { streamRestoration } from '../../../app/run/restore/restoration.ts';
import type {
  Moves,
  Restoration,
  RestoreSettings,
  ScenarioResult,
} from '../../../app/run/restore/results.ts';
import { Tally } from '../../../app/run/restore/summary.ts';
import { checkWritable, writeAtomically } from '../../files/atomic.ts';
import { Inputs } from '../../files/inputs.ts';
import { keepHeapSmall, Spool } from '../../files/spool.ts';
import { byScenario, facts, list, setAsideText, verdictText } from '../../../app/report/plain-text.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { checkReportOutput, type ReportOptions, saveReport } from '../report-output.ts';
import { readRestoreInput, type RestoreInput, type RestoreInputOptions } from './restore-input.ts';

interface RestoreOptions extends CommonOptions, ReportOptions, RestoreInputOptions {
  model?: string;
  hold?: Hold;
  finish?: boolean;
  out?: string;
}

export async function restore(target: string, options: RestoreOptions): Promise<Outcome> {
  const { out, finish } = options;
  keepHeapSmall();
  checkReportOutput(options);
  if (out !== undefined) checkWritable(out);
  const inputs = new Inputs();
  const model =
    options.model === undefined ? undefined : readModel(inputs.file(options.model).bytes, options.model);
  const method = options.method ?? (model ? 'trained' : 'unit');
  const hold = options.hold ?? (finish ? 'limits' : (model?.record.settings.hold ?? DEFAULT_HOLD));

  const { input, run } = await withProgress(options, async (context) => {
    const input = await readRestoreInput(inputs, target, model, options, context);
    inputs.refuseToOverwrite(out);
    if (out !== undefined) checkSolutionOutput(out, input.count + input.unusable.length);
    const settings = { sources: input.sources, method, hold, finish };
    return { input, run: await runRestoration(input, settings, model, options, context) };
  });

  const { case: grid } = input;
  const { restoration, records, scenarios } = run;
  inputs.refuseToOverwrite(out);
  if (out !== undefined) await saveRows(buildNetwork(grid), records, finish, out);
  const results = options.report === undefined ? [] : Array.from(records, ({ result }) => result);
  const reportNote = await saveReport(options, inputs, {
    case: grid,
    restoration: { ...restoration, results },
    scenarios,
  });
  const { summary, settings } = restoration;
  const { setAside } = input;
  const mustBeFeasible = isEstimation(method) && hold === 'limits';
  const notes = summary.scenarios === 1 ? run.notes.map(([, note]) => note) : byScenario(run.notes);
  return {
    text: [
      ...describe(run),
      setAsideText(setAsideIn(setAside, 'test')),
      [out === undefined ? '' : `The result is in ${out}.`, reportNote].join(' ').trim(),
    ],
    json: { ...summary, ...settings, results: resultsJson(records), setAside },
    warnings: [...new Set([...input.warnings, ...restoration.warnings, ...notes])],
    unsolved:
      summary.failures > 0 ||
      (finish && summary.finished !== summary.scenarios) ||
      Boolean(summary.unservedMw) ||
      (mustBeFeasible && summary.feasibleShare < 1),
  };
}

interface Recorded extends Partial<Pick<Scenario, 'loads' | 'changes'>> {
  result: ScenarioResult;
}

type Remark = readonly [scenario: string, text: string];

interface Run {
  /** Of the results, only the first and the first failure. */
  restoration: Restoration;
  records: Spool<Recorded>;
  /** Only for a report, which needs them all at once. */
  scenarios: Scenario[];
  lapses: Remark[];
  notes: Remark[];
}

async function runRestoration(
  input: RestoreInput,
  settings: RestoreSettings,
  model: Model | undefined,
  { report }: RestoreOptions,
  context: WorkContext,
): Promise<Run> {
  const run: Omit<Run, 'restoration'> = { records: new Spool(), scenarios: [], lapses: [], notes: [] };
  const examples: ScenarioResult[] = [];
  const underWay: Scenario[] = [];
  async function* scenarios(): AsyncGenerator<Scenario> {
    for await (const scenario of input.test.scenarios()) {
      underWay.push(scenario);
      if (report !== undefined) run.scenarios.push(scenario);
      yield scenario;
    }
  }
  const write = (result: ScenarioResult): void => {
    const { loads, changes } = underWay.shift() ?? {};
    run.records.push({ result, loads, changes });
    if (examples.length === 0 || (examples.length === 1 && result.status === 'failed')) examples.push(result);
    if (result.status !== 'feasible') run.lapses.push([result.scenario, result.verdict]);
    for (const note of result.notes) run.notes.push([result.scenario, note]);
  };
  const tally = new Tally();
  const { case: grid, count: total, training, test } = input;
  const request = { case: grid, settings, model, training, total, available: test.sources, scenarios };
  const restoration = await streamRestoration(request, { write }, context, tally);
  for (const result of input.unusable.map(failureOf)) {
    tally.add(result);
    write(result);
  }
  return { ...run, restoration: { ...restoration, summary: tally.summary(), results: examples } };
}

/** A scenario without a solution still has its row, and counts as failed. */
function failureOf({ id, reason }: SetAside): ScenarioResult {
  return {
    scenario: id,
    status: 'failed',
    verdict: `Failed: ${reason}.`,
    notes: [],
    iterations: 0,
    seconds: 0,
  };
}

/** A CSV is written a row at a time; the other formats are built whole. */
async function saveRows(
  network: Network,
  records: Iterable<Recorded>,
  prices: boolean | undefined,
  out: string,
): Promise<void> {
  const rowOf = ({ result, ...conditions }: Recorded): SolutionRow => ({
    scenario: result.scenario,
    status: result.status,
    ...(result.status !== 'failed' && { solution: result.solution, prices: result.prices }),
    ...conditions,
  });
  if (!['', 'csv'].includes(fileExtension(out)))
    return writeAtomically(out, await writeSolutions(network, Array.from(records, rowOf), out));
  let isAscii = true;
  function* everyChange(): Generator<Scenario['changes']> {
    for (const { result, changes } of records) {
      isAscii &&= !/\P{ASCII}/u.test(result.scenario);
      yield changes;
    }
  }
  const csv = solutionsCsv(network, { changes: everyChange(), prices });
  function* lines(): Generator<string> {
    // Without a byte-order mark, Excel misreads all but ASCII.
    yield (isAscii ? '' : '\ufeff') + csv.header;
    for (const record of records) yield csv.row(rowOf(record));
  }
  writeAtomically(out, lines());
}

function describe({ restoration, lapses }: Run): string[] {
  const { settings, summary, results } = restoration;
  const single =
    summary.scenarios === 1 && results[0].status !== 'failed' ? results[0].assessment : undefined;
  return [
    verdictText(restorationVerdict(restoration)),
    facts([
      ['Sources', settings.sources.join(', ')],
      ['Method', METHOD_TERMS[settings.method].label.toLowerCase()],
      ['Hold', isEstimation(settings.method) ? settings.hold : null],
      ['Cost', typeof single?.cost === 'number' ? `${formatFixed(single.cost, 2)} $/h` : null],
      ['Time', `${formatSeconds(summary.secondsPerScenario)} per scenario`],
    ]),
    list(
      'Violations, worst first:',
      single?.violations.map(({ description }) => description) ?? [],
      single?.violationCount,
    ),
    ...describeFarthest(summary),
    list('Not feasible or failed:', summary.scenarios > 1 ? byScenario(lapses) : []),
  ];
}

function describeFarthest({ farthest, scenarios }: Restoration['summary']): string[] {
  if (!farthest) return [];
  const place = scenarios > 1 ? `, in scenario ${farthest.scenario}, which moved most` : '';
  const line = ({ name, fromMw, toMw }: Moves['largestMoves' | 'largestFlowMoves'][number]): string =>
    `${name}: ${formatFixed(fromMw, 2)} to ${formatFixed(toMw, 2)} MW`;
  return [
    list(`Largest moves of units${place}:`, farthest.largestMoves.map(line)),
    list('Largest moves of flows:', farthest.largestFlowMoves.map(line)),
  ];
}

function* resultsJson(records: Iterable<Recorded>): Generator<object> {
  for (const { result } of records) {
    const restored = result.status === 'failed' ? undefined : result;
    yield {
      ...resultLine(result),
      feasible: result.status === 'feasible',
      violations: restored?.assessment.violations ?? [],
      certifiedGap: restored?.certifiedGap ?? null,
      iterations: result.iterations,
      notes: result.notes,
      caveats: restored?.caveats ?? [],
      unservedMw: restored ? (restored.assessment.unservedMw ?? 0) : null,
      optimum: restored?.optimum ?? null,
      largeMove: restored?.moves?.isLarge ?? false,
      largestMoves: restored?.moves?.largestMoves ?? [],
      largestFlowMoves: restored?.moves?.largestFlowMoves ?? [],
    };
  }
}
