// The two ways to say what `restore` is to restore: a dataset, or a case with the user's own files.
import { existsSync } from 'node:fs';
import { LOADS_SOURCE } from '../../../app/api/items.ts';
import { type OpenDataset, openDataset, splitStream } from '../../../app/formats/dataset-folder.ts';
import { readLoads, readScenarios, type SolutionFile } from '../../../app/formats/read-solutions.ts';
import type { Assembled } from '../../../app/formats/solutions/assemble.ts';
import type { Scenario, SetAside } from '../../../app/grid/dataset.ts';
import { InputError } from '../../../app/base/errors.ts';
import { buildNetwork, type Network } from '../../../app/grid/network.ts';
import type { WorkContext } from '../../../app/base/crew.ts';
import type { Model } from '../../../app/learn/model.ts';
import { PROXY_SOURCE } from '../../../app/learn/settings.ts';
import type { Method } from '../../../app/restore/methods.ts';
import { isFolder } from '../../files/disk.ts';
import type { Inputs } from '../../files/inputs.ts';
import { type CostOptions, withGivenCosts } from '../case-input.ts';

export interface RestoreInputOptions
  extends CostOptions, Pick<SolutionFile, 'powerUnit' | 'angleUnit' | 'skipUnmatched'> {
  sources?: string[];
  method?: Method;
  solution?: string[];
  loads?: string;
}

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
  inputs: Inputs,
  target: string,
  model: Model | undefined,
  options: RestoreInputOptions,
  context: WorkContext,
): Promise<RestoreInput> {
  if (options.solution || options.loads !== undefined) return readOwnFiles(inputs, target, model, options);
  if (!isFolder(target)) {
    const reason = existsSync(target)
      ? 'this is a file, not a dataset folder'
      : 'there is no such dataset folder';
    throw new InputError(`${reason}. With a case, name the solutions to restore by --solution FILE`, {
      file: target,
    });
  }
  if (options.powerUnit ?? options.angleUnit ?? options.skipUnmatched)
    throw new InputError(
      '--power-unit, --angle-unit and --skip-unmatched apply only to the files of --solution and --loads',
    );
  const sources = options.sources ?? model?.record.settings.sources;
  const needsTraining = options.method === 'mean' && !model;
  const folder = inputs.folder(target);
  context.report({ stage: `Reading ${folder.path}`, done: 0, total: 1 });
  const dataset = await openDataset(folder, {
    sources,
    splits: needsTraining ? ['train', 'test'] : ['test'],
  });
  const count = await dataset.test.count();
  if (count === 0) throw new InputError('the dataset has no test scenarios', { file: target });
  const training: Scenario[] = [];
  for await (const scenario of dataset.train.scenarios()) training.push(scenario);
  return {
    ...dataset,
    count,
    training,
    case: await withGivenCosts(inputs, dataset.case, options),
    sources: sources ?? dataset.sources,
    unusable: [],
  };
}

async function readOwnFiles(
  inputs: Inputs,
  caseName: string,
  model: Model | undefined,
  options: RestoreInputOptions,
): Promise<RestoreInput> {
  const { powerUnit, angleUnit, skipUnmatched } = options;
  const grid = await withGivenCosts(inputs, inputs.case(caseName), options);
  const named = (options.solution ?? []).map(splitName);
  if (options.loads !== undefined) named.push({ source: LOADS_SOURCE, path: options.loads });
  const files = named.map(({ source, path }) => ({
    ...inputs.file(path),
    source,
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

/** `NAME=FILE`, or a file alone, whose own name may hold an equals sign. */
function splitName(argument: string): { source?: string; path: string } {
  const [, source, path] = /^([^=/\\]+)=(.+)$/.exec(argument) ?? [];
  return path === undefined || existsSync(argument) ? { path: argument } : { source, path };
}
