// The two ways to say what `restore` is to restore: a dataset, or a case with the user's own files.
import type { WorkContext } from '../../base/crew.ts';
import { InputError } from '../../base/errors.ts';
import { type OpenDataset, openDataset, splitStream, streamed } from '../../formats/dataset-folder.ts';
import { readLoads, readScenarios, type SolutionFile } from '../../formats/read-solutions.ts';
import type { Assembled } from '../../formats/solutions/assemble.ts';
import type { Case } from '../../grid/case.ts';
import type { Scenario, SetAside } from '../../grid/dataset.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import type { Model } from '../../learn/model.ts';
import { PROXY_SOURCE } from '../../learn/settings.ts';
import { withGivenCosts } from '../costs.ts';
import type { Values } from '../options/option.ts';
import type { RESTORE } from './options.ts';

export type RestoreValues = Values<typeof RESTORE.options>;

/** `test` is what is to be restored, and `sources` what is to be used for it. */
export interface RestoreInput extends Pick<
  OpenDataset,
  'case' | 'sources' | 'test' | 'setAside' | 'warnings'
> {
  /** Of `test`. */
  count: number;
  training: Scenario[];
  /** Scenarios that were to be restored, but for which the files hold no solution. */
  unusable: SetAside[];
}

export async function readRestoreInput(
  values: RestoreValues,
  model: Model | undefined,
  context: WorkContext,
): Promise<RestoreInput> {
  const { dataset: source } = values;
  if ('buses' in source) return readOwnFiles(await withGivenCosts(source, values.costs), values, model);
  if (values.powerUnit ?? values.angleUnit ?? values.skipUnmatched)
    throw new InputError(
      '--power-unit, --angle-unit and --skip-unmatched apply only to the files of --solution and --loads',
    );
  const sources = values.sources ?? model?.record.settings.sources;
  const needsTraining = values.method === 'mean' && !model;
  const name = 'train' in source ? source.name : source.path;
  context.report({ stage: `Reading ${name}`, done: 0, total: 1 });
  const dataset =
    'train' in source
      ? streamed(source)
      : await openDataset(source, { sources, splits: needsTraining ? ['train', 'test'] : ['test'] });
  const count = await dataset.test.count();
  if (count === 0) throw new InputError('the dataset has no test scenarios', { file: name });
  const training: Scenario[] = [];
  for await (const scenario of dataset.train.scenarios()) training.push(scenario);
  return {
    ...dataset,
    count,
    training,
    case: await withGivenCosts(dataset.case, values.costs),
    sources: sources ?? dataset.sources,
    unusable: [],
  };
}

async function readOwnFiles(
  grid: Case,
  options: RestoreValues,
  model: Model | undefined,
): Promise<RestoreInput> {
  const { solution = [], loads, powerUnit, angleUnit, skipUnmatched } = options;
  const labelled = [...solution, ...(loads ? [{ ...loads, label: 'loads' }] : [])];
  const files = labelled.map(({ label, ...file }) => ({
    ...file,
    source: label,
    powerUnit,
    angleUnit,
    skipUnmatched,
  }));
  const {
    case: switched,
    scenarios,
    sources,
    setAside,
    warnings,
  } = !options.solution && model?.proxy
    ? { ...(await readLoadsAlone(buildNetwork(grid), files[0])), case: grid }
    : await readScenarios(grid, files);
  // Every file that was given is used, so that a model for other sources is refused rather than half fed.
  const given = new Set([...sources, ...(model?.proxy ? [PROXY_SOURCE] : [])]);
  return {
    case: switched,
    sources: options.sources ?? [...given],
    training: [],
    test: splitStream(scenarios),
    count: scenarios.length,
    setAside: [],
    unusable: setAside,
    warnings,
  };
}

/** The proxy needs no solution: it predicts one from the loads. */
async function readLoadsAlone(network: Network, file: SolutionFile): Promise<Assembled> {
  const { scenarios, warnings } = await readLoads(network, file);
  const unsolved = scenarios.map((scenario) => ({ ...scenario, sources: new Map() }));
  return { scenarios: unsolved, sources: [], setAside: [], warnings };
}
