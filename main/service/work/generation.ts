import { createHash } from 'node:crypto';
import { deserialize, serialize } from 'node:v8';
import type { Dataset } from '../../../app/grid/dataset.ts';
import type { GenerationSettings } from '../../../app/study/generation-plan.ts';
import {
  assembleDataset,
  type GeneratedScenario,
  type GenerationRequest,
  generateScenarios,
} from '../../../app/study/generation.ts';
import type { Checkpoint } from '../../../native-data/job-log.ts';
import { VERSION } from '../../version.ts';
import type { JobWorkbench } from './workbench.ts';

/** The most work that a crash can cost. Each save waits for the disk, so small cases do not save every scenario. */
const SAVE_EVERY_MS = 200;

/** Saves solved scenarios as it goes, and solves none that an earlier attempt of this job has saved. */
export async function generateResumably(
  name: string,
  request: GenerationRequest,
  { store, context, jobId }: JobWorkbench,
): Promise<Dataset> {
  const fingerprint = fingerprintOf(request);
  const generated: GeneratedScenario[] = store.jobs
    .checkpoints(jobId, fingerprint)
    .map((value) => deserialize(value));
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
        unsaved.push({ fingerprint, value: serialize(scenario) });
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

/** Saved work is not mixed with that of another release, or of a loads file that has been edited since. */
function fingerprintOf({ settings, loads = [] }: GenerationRequest): string {
  const hash = createHash('sha256').update(JSON.stringify([VERSION, settings]));
  for (const scenario of loads) hash.update(scenario.id).update(scenario.loads);
  return hash.digest('hex');
}
