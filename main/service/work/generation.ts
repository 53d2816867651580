import type { ScheduleReading } from '../../../app/formats/schedule/reading.ts';
import type { Case } from '../../../app/grid/case.ts';
import type { StoredDataset } from '../../../app/grid/dataset.ts';
import { buildNetwork } from '../../../app/grid/network.ts';
import { countOf, listOf } from '../../../app/report/format.ts';
import type { GenerationSettings } from '../../../app/run/generate/plan.ts';
import {
  checkSomeSolved,
  type GeneratedScenario,
  type GenerationRequest,
  storedDataset,
  streamScenarios,
} from '../../../app/run/generate/generation.ts';
import { spreadOver } from '../../../app/run/generate/splits.ts';
import { mergeDatasets } from '../../../app/run/generate/merge.ts';
import { generationFingerprint } from '../../files/fingerprint.ts';
import { sendDataset } from './new-items.ts';
import { type JobWork, type JobScope, loadCase, loadDataset, readGiven } from './scope.ts';
import { checkpointStore } from './storing.ts';

export const generate: JobWork<'datasets.generate'> = async (
  { caseId, name, loads, reading, sample, ...asked },
  scope,
) => {
  const { grid } = loadCase(scope.store, caseId);
  const own = loads === undefined ? undefined : await readOwnLoads(grid, readGiven(scope, loads), reading);
  const given = own && (sample ? spreadOver(own.scenarios, sample, asked.seed) : own.scenarios);
  const settings = { ...asked, count: given?.length ?? asked.count };
  const shard = settings.shard ? `, shard ${settings.shard.index}` : '';
  const title = name ?? `${grid.name}, ${countOf(settings.count, 'scenario')}${shard}`;
  const dataset = await generateResumably(title, { case: grid, settings, loads: given }, scope);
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
  scope: JobScope,
): Promise<StoredDataset> {
  const saved = checkpointStore<GeneratedScenario>(scope, generationFingerprint(request));
  await streamScenarios(request, saved, scope.context).finally(saved.flush);
  const dataset = storedDataset(name, request, saved);
  checkSomeSolved(dataset, request);
  return dataset;
}

export function describeGeneration(
  { count, sigma, seed, shard, commit, outages }: GenerationSettings,
  loadsFile?: string,
): string {
  const loads = loadsFile
    ? `the ${count} load scenarios of ${loadsFile}`
    : `${count} draws with sigma ${sigma} and seed ${seed}`;
  const details = [
    commit && 'units committed for each',
    outages && `${countOf(outages, 'random outage')} in each`,
    shard && `shard ${shard.index} of ${shard.of}`,
  ];
  return [`Generated from ${loads}`, ...details.filter(Boolean)].join(', ');
}

async function readOwnLoads(
  grid: Case,
  file: { name: string; bytes: Uint8Array },
  reading?: ScheduleReading,
) {
  // The table readers are slow to load, and most generations have no use for them.
  const { readLoadScenarios } = await import('../../../app/formats/load-scenarios.ts');
  return { name: file.name, ...(await readLoadScenarios(buildNetwork(grid), file, reading)) };
}
