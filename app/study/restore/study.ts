import type { WorkContext } from '../../base/crew.ts';
import { readModel } from '../../formats/model-file.ts';
import { checkSolutionOutput } from '../../formats/write-solutions.ts';
import type { Scenario, SetAside } from '../../grid/dataset.ts';
import { buildNetwork } from '../../grid/network.ts';
import type { Model } from '../../learn/model.ts';
import { restorationReport } from '../../report/documents/restoration.ts';
import { byScenario } from '../../report/plain-text.ts';
import { isEstimation } from '../../report/restoration-verdict.ts';
import { DEFAULT_HOLD } from '../../restore/methods.ts';
import { streamRestoration } from '../../run/restore/restoration.ts';
import type { RestoreSettings, ScenarioResult } from '../../run/restore/results.ts';
import { Tally } from '../../run/restore/summary.ts';
import type { Sink } from '../../run/runner.ts';
import { type Basis, defineStudy, type Plan } from '../study.ts';
import { readRestoreInput, type RestoreInput, type RestoreValues } from './input.ts';
import { monitoredCase } from '../screening-inputs.ts';
import { RESTORE } from './options.ts';
import { type Recorded, restoredPoints, resultsJson } from './records.ts';
import { restoreText } from './text.ts';
import { type Remark, type RestoreResult, view } from './view.ts';

/** A dataset is read as it is restored, so the two lists are whole only once the task has ended. */
interface RestoreBasis extends Basis, Pick<RestoreInput, 'warnings' | 'setAside'> {
  settings: RestoreSettings;
}

interface RestorePlan extends Plan<RestoreBasis> {
  input: RestoreInput;
  model?: Model;
  keepsScenarios: boolean;
}

export const study = defineStudy({
  ...RESTORE,
  ...view,
  plan,
  task,
  summarise,
  isUnsolved: ({ summary, settings: { method, hold, finish } }) =>
    summary.failures > 0 ||
    (finish === true && summary.finished !== summary.scenarios) ||
    Boolean(summary.unservedMw) ||
    (isEstimation(method) && hold === 'limits' && summary.feasibleShare < 1),
  outputs: {
    out: async ({ basis, entries }, name) => ({
      contents: await restoredPoints(buildNetwork(basis.case), entries, basis.settings.finish, name),
      said: `The result is in ${name}.`,
    }),
  },
  document({ entries, result }, provenance) {
    const records = [...entries];
    return restorationReport({
      ...provenance,
      restoration: { ...result, results: records.map((record) => record.result) },
      scenarios: records.flatMap(({ scenario }) => scenario ?? []),
    });
  },
  text: ({ result }) => restoreText(result),
  json: ({ entries, result: { summary, settings, setAside } }) => ({
    ...summary,
    ...settings,
    results: resultsJson(entries),
    setAside,
  }),
});

async function plan(values: RestoreValues, context: WorkContext): Promise<RestorePlan> {
  const { out, finish } = values;
  const model = values.model && readModel(values.model.bytes, values.model.name);
  const method = values.method ?? (model ? 'trained' : 'unit');
  const hold = values.hold ?? (finish ? 'limits' : (model?.record.settings.hold ?? DEFAULT_HOLD));
  const input = await readRestoreInput(values, model, context);
  if (out !== undefined) checkSolutionOutput(out, input.count + input.unusable.length);
  const { sources, setAside } = input;
  const grid = monitoredCase(input.case, values);
  const warnings = [...input.warnings, ...grid.warnings.slice(input.case.warnings.length)];
  if (grid.interfaces?.length)
    warnings.push(
      'Interfaces are judged, but no generator is moved to hold them. `solve` and `schedule` do hold them.',
    );
  const basis = { case: grid, settings: { sources, method, hold, finish }, warnings, setAside };
  return { basis, total: Infinity, input, model, keepsScenarios: values.report !== undefined };
}

async function task(
  { basis, input, model, keepsScenarios }: RestorePlan,
  sink: Sink<Recorded>,
  context: WorkContext,
): Promise<void> {
  const { count: total, training, test } = input;
  const underWay: Scenario[] = [];
  async function* scenarios(): AsyncGenerator<Scenario> {
    for await (const scenario of test.scenarios()) {
      underWay.push(scenario);
      yield scenario;
    }
  }
  let position = 0;
  const write = (result: ScenarioResult): void | Promise<void> => {
    const scenario = underWay.shift();
    const { loads, changes } = scenario ?? {};
    return sink.write({ result, loads, changes, ...(keepsScenarios && { scenario }) }, position++);
  };
  const request = {
    case: basis.case,
    settings: basis.settings,
    model,
    training,
    total,
    available: test.sources,
    scenarios,
  };
  const { warnings } = await streamRestoration(request, { write }, context);
  basis.warnings.push(...warnings);
  for (const unusable of input.unusable) await write(failureOf(unusable));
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

function summarise(
  { case: grid, settings, warnings, setAside }: RestoreBasis,
  records: Iterable<Recorded>,
): RestoreResult {
  const tally = new Tally();
  const [results, lapses, remarks]: [ScenarioResult[], Remark[], Remark[]] = [[], [], []];
  for (const { result } of records) {
    tally.add(result);
    if (results.length === 0 || (results.length === 1 && result.status === 'failed')) results.push(result);
    if (result.status !== 'feasible') lapses.push([result.scenario, result.verdict]);
    for (const note of result.notes) remarks.push([result.scenario, note]);
  }
  const summary = tally.summary();
  const notes = summary.scenarios === 1 ? remarks.map(([, note]) => note) : byScenario(remarks);
  return {
    caseName: grid.name,
    settings,
    summary,
    results,
    lapses,
    setAside,
    warnings: [...new Set([...warnings, ...notes])],
  };
}
