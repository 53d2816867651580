// A stored run, as its study's declaration takes it.
import type { RunEntry } from '../../../../app/api/items.ts';
import { resultOfRun, studyOf } from '../../../../app/api/run-options.ts';
import { InputError } from '../../../../app/base/errors.ts';
import type { CasePoint } from '../../../../app/grid/case-point.ts';
import type { Case } from '../../../../app/grid/case.ts';
import { loadStudy } from '../../../../app/study/studies.ts';
import type { Output, Run, Study } from '../../../../app/study/study.ts';
import { Store } from '../../../../native-data/store.ts';
import { loadCase } from '../scope.ts';
import { unpacked } from './inputs.ts';

/** The case that the run was made on, with its projects. It goes by the name that the user knows it by. */
export function loadRunCase(store: Store, run: RunEntry): Case {
  const { entry, grid } = loadCase(store, run.caseId);
  const own = store.items.findContent(run.id, 'case');
  return own ? { ...own, name: entry.name } : grid;
}

export async function loadRun(store: Store, entry: RunEntry): Promise<{ study: Study; run: Run }> {
  const name = studyOf(entry);
  if (!name) throw new InputError(`"${entry.name}" is not a run of a planning study.`);
  const { id, kind } = entry;
  const result = resultOfRun(
    store.items.content(entry, 'outcome'),
    kind === 'outages' ? store.outages.all(id) : [],
  );
  const basis = store.items.findContent(id, 'basis');
  function* entries(): Generator<unknown> {
    if (kind === 'schedule') yield* store.hours.read(id, store.hours.positions(id));
    else if (kind === 'check') yield { result, point: store.items.findContent(id, 'point') };
    else yield* store.entries.read(id);
  }
  return {
    study: await loadStudy(name),
    run: {
      basis: { ...(basis && unpacked<object>(basis)), case: loadRunCase(store, entry) },
      entries: { [Symbol.iterator]: entries },
      result,
    },
  };
}

/** One of the outputs that the run's study declares, by its option's key. */
export async function outputOf(
  store: Store,
  entry: RunEntry,
  key: string,
  name: string,
  format?: string,
): Promise<Output> {
  const { study, run } = await loadRun(store, entry);
  const write = study.outputs && Object.hasOwn(study.outputs, key) ? study.outputs[key] : undefined;
  if (!write) throw new InputError(`"${entry.name}" has no output "${key}".`);
  return write(run, name, { format } as never);
}

/** Where a screening starts, for its report. */
export function startOf(store: Store, run: RunEntry): string | undefined {
  const source = store.items.find('run', run.sourceRunId ?? 0);
  if (source?.kind !== 'check') return undefined;
  const { repair, status } = store.items.outcome(source, 'check').check;
  const isRepaired =
    repair && repair.status !== 'failed' && (status !== 'feasible' || repair.moves.length > 0);
  return `The ${isRepaired ? 'repaired' : 'solved'} point of the check “${source.name}”.`;
}

/** Of a check, or of one hour of a schedule. */
export function pointOf(store: Store, source: RunEntry, hour?: string): CasePoint | undefined {
  if (hour === undefined) {
    const point = store.items.findContent(source.id, 'point');
    if (!point) throw new InputError(`"${source.name}" found no solution, so there is none to screen.`);
    return point;
  }
  const { result, point } = store.hours.named(source.id, hour);
  if (result.status !== 'feasible')
    throw new InputError(`Only a feasible hour can be screened. ${hour}: ${result.verdict}`);
  return point;
}
