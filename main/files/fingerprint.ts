import { createHash } from 'node:crypto';
import type { GenerationRequest } from '../../app/run/generate/generation.ts';
import { VERSION } from '../version.ts';

/**
 * The same for all shards of one generation and for no other, so that saved work is never mixed with that of
 * another release, case, seed or loads file.
 */
export function generationFingerprint({ case: grid, settings, loads = [] }: GenerationRequest): string {
  const { count, sources, sigma, seed, outages, commit } = settings;
  const network = [grid.baseMva, grid.buses, grid.generators, grid.branches];
  const hash = createHash('sha256').update(
    JSON.stringify([VERSION, network, count, sources.toSorted(), sigma, seed]),
  );
  if (outages || commit) hash.update(JSON.stringify([outages ?? 0, commit ?? false]));
  for (const scenario of loads)
    hash
      .update(scenario.id)
      .update(scenario.loads)
      .update(JSON.stringify(scenario.changes) ?? '');
  return hash.digest('hex');
}
