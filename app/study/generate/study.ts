import { InputError, SolveError } from '../../base/errors.ts';
import type { StoredDataset } from '../../grid/dataset.ts';
import { PROXY_SOURCE } from '../../learn/settings.ts';
import { BELOW_MINIMUM } from '../../run/balance.ts';
import {
  checkSomeSolved,
  type GeneratedScenario,
  type GenerationRequest,
  storedDataset,
  streamScenarios,
} from '../../run/generate/generation.ts';
import { checkGenerationSettings, shardIndices } from '../../run/generate/plan.ts';
import { spreadOver } from '../../run/generate/splits.ts';
import type { Sink } from '../../run/runner.ts';
import { costedNetwork } from '../costs.ts';
import { pick, type Values } from '../options/option.ts';
import { readingOf } from '../options/reading.ts';
import { defineStudy, type Plan } from '../study.ts';
import { GENERATE, LOADS_READING } from './options.ts';
import { type DatasetResult, datasetResult, datasetText, view } from './view.ts';

export interface GenerationBasis extends GenerationRequest {
  out: string;
  warnings: string[];
}

const PROXY_NOTE = `The source ${PROXY_SOURCE} is not stored: train and compare fit it from the training scenarios.`;
const COMMIT_ADVICE =
  'Some loads are too light for all generators to run. With --commit, generators stop in such hours.';

export const study = defineStudy({
  ...GENERATE,
  ...view,
  plan,
  task: ({ basis }, sink: Sink<GeneratedScenario>, context) => streamScenarios(basis, sink, context),
  summarise,
  outputs: {
    out: ({ basis, entries }, name) => ({
      dataset: datasetOf(basis, entries),
      said: `The dataset is in ${name}.`,
    }),
  },
  text: ({ basis, result }) => [
    ...datasetText(result),
    basis.settings.sources.includes(PROXY_SOURCE) ? PROXY_NOTE : '',
  ],
});

async function plan(values: Values<typeof GENERATE.options>): Promise<Plan<GenerationBasis>> {
  const { loads: file, spread, sigma, seed, shard, outages, commit, powerUnit, skipUnmatched, out } = values;
  if (spread && (!file || values.count === undefined))
    throw new InputError('--spread takes --count scenarios from all over the file of --loads; give both');
  const network = await costedNetwork(values.case, values.costs);
  const own =
    file &&
    (await (
      await import('../../formats/load-scenarios.ts')
    ).readLoadScenarios(
      network,
      { ...file, powerUnit, skipUnmatched },
      readingOf(pick(LOADS_READING, values)),
    ));
  const count = values.count ?? own?.scenarios.length;
  if (count === undefined)
    throw new InputError('give the number of scenarios with --count, or your own with --loads');
  const sources = values.sources.map((source) => source.toLowerCase());
  const settings = { count, sources, sigma, seed, shard, outages, commit };
  checkGenerationSettings(settings);
  const loads = own && spread ? spreadOver(own.scenarios, count, seed) : own?.scenarios;
  const warnings = [...network.warnings, ...(own?.warnings ?? [])];
  return {
    basis: { case: network.case, settings, loads, out, warnings },
    total: shardIndices(settings).length,
    item: 'scenario',
  };
}

function datasetOf(basis: GenerationBasis, scenarios: Iterable<GeneratedScenario>): StoredDataset {
  return storedDataset(basis.out, basis, scenarios);
}

function summarise(basis: GenerationBasis, scenarios: Iterable<GeneratedScenario>): DatasetResult {
  const dataset = datasetOf(basis, scenarios);
  const isTooLight =
    !basis.settings.commit && dataset.setAside.some(({ reason }) => reason.includes(BELOW_MINIMUM));
  try {
    checkSomeSolved(dataset, basis);
  } catch (error) {
    throw isTooLight ? new SolveError(`${(error as Error).message} ${COMMIT_ADVICE}`) : error;
  }
  return datasetResult(basis.out, {
    ...dataset,
    warnings: [...basis.warnings, ...(isTooLight ? [COMMIT_ADVICE] : [])],
  });
}
