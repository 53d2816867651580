import type { Case } from '../../../app/grid/case.ts';
import type { Dataset } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { countOf, listOf } from '../../../app/report/format.ts';
import type { GenerationSettings } from '../../../app/study/generation-plan.ts';
import {
  assembleDataset,
  type GeneratedScenario,
  type GenerationRequest,
  generateScenarios,
} from '../../../app/study/generation.ts';
import { mergeDatasets } from '../../../app/study/merge.ts';
import { decode, encode, isEncoded } from '../../../native-data/encoding.ts';
import type { Checkpoint } from '../../../native-data/job-log.ts';
import { generationFingerprint } from '../../files/fingerprint.ts';
import { sendDataset } from './new-items.ts';
import { type JobWork, type JobScope, loadCase, loadDataset, readGiven } from './scope.ts';

/** The most work that a crash can cost. Each save waits for the disk, so small cases do not save every scenario. */
const SAVE_EVERY_MS = 200;

export const generate: JobWork<'datasets.generate'> = async ({ caseId, name, loads, ...asked }, scope) => {
  const { grid } = loadCase(scope.store, caseId);
  const own = loads === undefined ? undefined : await readOwnLoads(grid, readGiven(scope, loads));
  const settings = { ...asked, count: own?.scenarios.length ?? asked.count };
  const shard = settings.shard ? `, shard ${settings.shard.index}` : '';
  const title = name ?? `${grid.name}, ${countOf(settings.count, 'scenario')}${shard}`;
  const dataset = await generateResumably(title, { case: grid, settings, loads: own?.scenarios }, scope);
  const origin = describeGeneration(settings, own?.name);
  return { caseId, dataset: await sendDataset(scope, { ...dataset, warnings: own?.warnings ?? [] }, origin) };
};

export const merge: JobWork<'datasets.merge'> = async ({ datasetIds, name }, scope) => {
  const parts = datasetIds.map((id) => loadDataset(scope.store, id));
  const merged = mergeDatasets(
    name,
    parts.map(({ dataset }) => dataset),
  );
  const origin = `Merged from ${listOf(parts.map(({ entry }) => entry.name))}`;
  return { caseId: parts[0].entry.caseId, dataset: await sendDataset(scope, merged, origin) };
};

/** Saves solved scenarios as it goes, and solves none that an earlier attempt of this job has saved. */
export async function generateResumably(
  name: string,
  request: GenerationRequest,
  { store, context, jobId }: JobScope,
): Promise<Dataset> {
  const fingerprint = generationFingerprint(request);
  const generated: GeneratedScenario[] = store.jobs
    .checkpoints(jobId, fingerprint)
    .filter(isEncoded)
    .map(decode<GeneratedScenario>);
  const unsaved: Checkpoint[] = [];
  const save = (): void => {
    if (unsaved.length > 0) context.emit({ type: 'checkpoints', rows: unsaved.splice(0) });
  };
  const saving = setInterval(save, SAVE_EVERY_MS);
  try {
    await generateScenarios(
      { ...request, finished: generated.map(({ index }) => index) },
      context,
      (scenario) => {
        generated.push(scenario);
        unsaved.push({ fingerprint, value: encode(scenario) });
      },
    );
  } finally {
    clearInterval(saving);
    save();
  }
  return assembleDataset(name, request, generated);
}

export function describeGeneration(
  { count, sigma, seed, shard }: GenerationSettings,
  loadsFile?: string,
): string {
  const loads = loadsFile
    ? `the ${count} load scenarios of ${loadsFile}`
    : `${count} draws with sigma ${sigma} and seed ${seed}`;
  return `Generated from ${loads}${shard ? `, shard ${shard.index} of ${shard.of}` : ''}`;
}

async function readOwnLoads(grid: Case, file: { name: string; bytes: Uint8Array }) {
  // The table readers are slow to load, and most generations have no use for them.
  const { readLoads } = await import('../../../app/formats/read-solutions.ts');
  return { name: file.name, ...(await readLoads(buildNetwork(grid), file)) };
}
