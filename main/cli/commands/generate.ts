import { basename, resolve } from 'node:path';
import { readLoadScenarios } from '../../../app/formats/load-scenarios.ts';
import type { SolutionFile } from '../../../app/formats/read-solutions.ts';
import { InputError } from '../../../app/base/errors.ts';
import { PROXY_SOURCE } from '../../../app/learn/settings.ts';
import { countOf } from '../../../app/report/format.ts';
import { BELOW_MINIMUM } from '../../../app/run/balance.ts';
import { checkGenerationSettings, type GenerationSettings } from '../../../app/run/generate/plan.ts';
import {
  checkSomeSolved,
  type GeneratedScenario,
  type GenerationRequest,
  generateScenarios,
  storedDataset,
} from '../../../app/run/generate/generation.ts';
import { spreadOver } from '../../../app/run/generate/splits.ts';
import { isFolder } from '../../files/disk.ts';
import { generationFingerprint } from '../../files/fingerprint.ts';
import { Inputs } from '../../files/inputs.ts';
import { Journal } from '../../files/journal.ts';
import { costedNetwork, type CostOptions } from '../case-input.ts';
import {
  checkDatasetOutput,
  datasetOutcome,
  type DatasetOutputOptions,
  openShard,
  type Origin,
  originOf,
  saveDataset,
} from '../dataset-io.ts';
import type { CommonOptions } from '../options.ts';
import type { Outcome } from '../output.ts';
import { withProgress } from '../progress-bar.ts';
import { readingOf, type ReadingOptions } from '../reading-options.ts';

type GenerateOptions = CommonOptions &
  CostOptions &
  DatasetOutputOptions &
  Pick<SolutionFile, 'powerUnit' | 'skipUnmatched'> &
  ReadingOptions &
  Omit<GenerationSettings, 'count'> & { count?: number; loads?: string; spread?: boolean };

const PROXY_NOTE = `The source ${PROXY_SOURCE} is not stored: train and compare fit it from the training scenarios.`;

export async function generate(caseName: string, options: GenerateOptions): Promise<Outcome> {
  const { out } = options;
  const inputs = new Inputs();
  const { request, warnings } = await readRequest(inputs, caseName, options);
  const origin = { ...request.settings, fingerprint: generationFingerprint(request) };

  // A scheduler may run a finished task again.
  const earlier = isFolder(out) && !options.force ? originOf(inputs.folder(out)) : undefined;
  if (earlier && runName(earlier) === runName(origin)) {
    const dataset = await openShard(inputs.folder(out));
    const [train, test] = [{ length: await dataset.train.count() }, { length: await dataset.test.count() }];
    return datasetOutcome(`${out} already holds this dataset.`, out, { ...dataset, train, test });
  }

  checkDatasetOutput(options);
  const journal = new Journal<GeneratedScenario>(`${resolve(out)}.${runName(origin)}.partial`);
  const finished = Array.from(journal, ({ index }) => index);
  if (finished.length > 0) console.error(`Resuming after ${countOf(finished.length, 'scenario')}.`);
  process.once('SIGINT', explainResuming);
  await withProgress({ ...options, buses: request.case.buses.length }, (context) =>
    generateScenarios({ ...request, finished }, context, (scenario) => journal.append(scenario)),
  );
  process.off('SIGINT', explainResuming);
  const dataset = storedDataset(basename(resolve(out)), request, journal);
  // With nothing solved there is nothing to resume.
  if (dataset.train.length + dataset.test.length === 0) journal.remove();
  if (!options.commit && dataset.setAside.some(({ reason }) => reason.includes(BELOW_MINIMUM)))
    console.error('Some loads are too light for all units to run. With --commit, units stop in such hours.');
  checkSomeSolved(dataset, request);
  saveDataset(out, dataset, origin);
  journal.remove();

  const outcome = datasetOutcome(`The dataset is in ${out}.`, out, { ...dataset, warnings });
  if (options.sources.includes(PROXY_SOURCE)) outcome.text.push(PROXY_NOTE);
  return { ...outcome, json: { ...outcome.json, resumed: finished.length } };
}

async function readRequest(
  inputs: Inputs,
  caseName: string,
  options: GenerateOptions,
): Promise<{ request: GenerationRequest; warnings: string[] }> {
  const { sigma, seed, shard, outages, commit, powerUnit, skipUnmatched } = options;
  if (options.spread && (options.loads === undefined || options.count === undefined))
    throw new InputError('--spread takes --count scenarios from all over the file of --loads; give both');
  const network = await costedNetwork(inputs, caseName, options);
  const own =
    options.loads === undefined
      ? undefined
      : await readLoadScenarios(
          network,
          { ...inputs.file(options.loads), powerUnit, skipUnmatched },
          readingOf(options),
        );
  const count = options.count ?? own?.scenarios.length;
  if (count === undefined)
    throw new InputError('give the number of scenarios with --count, or your own with --loads');
  const settings = {
    count,
    sources: options.sources.map((source) => source.toLowerCase()),
    sigma,
    seed,
    shard,
    outages,
    commit,
  };
  checkGenerationSettings(settings);
  return {
    request: {
      case: network.case,
      settings,
      loads: own && options.spread ? spreadOver(own.scenarios, count, seed) : own?.scenarios,
    },
    warnings: [...network.warnings, ...(own?.warnings ?? [])],
  };
}

/** Its listener is gone by now, so the signal ends the process as it would have. */
function explainResuming(): void {
  console.error('\nStopped. The same command carries on from here.');
  process.kill(process.pid, 'SIGINT');
}

function runName({ fingerprint, shard }: Origin): string {
  return fingerprint.slice(0, 12) + (shard ? `-${shard.index}of${shard.of}` : '');
}
