import type { Case } from '../../grid/case.ts';
import type { Dataset, SetAside, Split, StoredDataset } from '../../grid/dataset.ts';
import { InputError, SolveError } from '../../base/errors.ts';
import { buildNetwork } from '../../grid/network.ts';
import type { WorkContext } from '../../base/crew.ts';
import {
  checkGenerationSettings,
  type GenerationSettings,
  type LoadScenario,
  shardIndices,
  solvedSources,
} from './plan.ts';
import { checkOutageCount } from './random-outages.ts';
import { runStudy, type Sink } from '../runner.ts';
import { type GeneratedScenario, generationTask } from './scenario-generator.ts';
import { splitter } from './splits.ts';

export interface GenerationRequest {
  case: Case;
  settings: GenerationSettings;
  /** The user's own scenarios, of which the first `settings.count` take the place of random draws. */
  loads?: LoadScenario[];
}

export type { GeneratedScenario };

/** Gives the sink each scenario, in order, from the first that it does not hold. */
export async function streamScenarios(
  { case: grid, settings, loads }: GenerationRequest,
  sink: Sink<GeneratedScenario>,
  context: WorkContext,
): Promise<void> {
  checkGenerationSettings(settings);
  if (loads && loads.length < settings.count)
    throw new InputError(`${settings.count} scenarios were asked for, but the loads give ${loads.length}`);
  const indices = shardIndices(settings);
  if (settings.outages) checkOutageCount(buildNetwork(grid), settings.outages);
  const study = {
    stage: 'Solving scenarios',
    task: generationTask,
    setup: { case: grid, settings },
    total: indices.length,
    inputs: (first: number) => indices.slice(first).map((index) => ({ index, given: loads?.[index] })),
    chunkSize: 1,
  };
  await runStudy(study, sink, context);
}

/** The dataset of scenarios that are in order. They are read again whenever a split is walked, and none is held. */
export function storedDataset(
  name: string,
  request: GenerationRequest,
  generated: Iterable<GeneratedScenario>,
): StoredDataset {
  const { settings } = request;
  const splitOf = splitter(settings.count, request.loads);
  const counts = { train: 0, test: 0 };
  const setAside: SetAside[] = [];
  const totalSeconds = new Map<string, number>();
  for (const scenario of generated) {
    const split = splitOf(scenario.index);
    if ('reason' in scenario) {
      setAside.push({ id: scenario.id, reason: scenario.reason, split });
      continue;
    }
    counts[split]++;
    for (const [name, seconds] of scenario.seconds)
      totalSeconds.set(name, (totalSeconds.get(name) ?? 0) + seconds);
  }
  const scenariosOf = (split: Split): StoredDataset[Split] => ({
    length: counts[split],
    *[Symbol.iterator]() {
      for (const scenario of generated) {
        if ('reason' in scenario || splitOf(scenario.index) !== split) continue;
        const { id, loads, changes, truth, prices, sources } = scenario;
        yield { id, loads, ...(changes && { changes }), truth, ...(prices && { prices }), sources };
      }
    },
  });
  return {
    name,
    case: request.case,
    sources: solvedSources(settings),
    train: scenariosOf('train'),
    test: scenariosOf('test'),
    setAside,
    solveSeconds: new Map(
      Array.from(totalSeconds, ([name, seconds]) => [name, seconds / (counts.train + counts.test)]),
    ),
    warnings: [],
  };
}

/** A shard may be unlucky, and the merge still needs it. */
export function checkSomeSolved(
  { train, test, setAside }: StoredDataset,
  { settings }: GenerationRequest,
): void {
  if (train.length + test.length === 0 && !settings.shard)
    throw new SolveError(`No scenario could be solved. ${setAside[0]?.reason ?? ''}`.trim());
}

/** Generation in one call, for a caller that has no need to resume. */
export async function generateDataset(
  name: string,
  request: GenerationRequest,
  context: WorkContext,
): Promise<Dataset> {
  const generated: GeneratedScenario[] = [];
  await streamScenarios(request, { write: (scenario) => void generated.push(scenario) }, context);
  return assembleDataset(name, request, generated);
}

/** The dataset of scenarios that are in order, held in memory. */
export function assembleDataset(
  name: string,
  request: GenerationRequest,
  generated: readonly GeneratedScenario[],
): Dataset {
  const dataset = storedDataset(name, request, generated);
  checkSomeSolved(dataset, request);
  return { ...dataset, train: [...dataset.train], test: [...dataset.test] };
}
