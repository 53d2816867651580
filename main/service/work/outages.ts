import type { InputHash, RunEntry } from '../../../app/api/items.ts';
import type { Request } from '../../../app/api/requests.ts';
import { InputError } from '../../../app/base/errors.ts';
import { readOutageList } from '../../../app/formats/outages/read-list.ts';
import type { CasePoint } from '../../../app/grid/case-point.ts';
import type { Case } from '../../../app/grid/case.ts';
import { type OutageSettings, singleOutages } from '../../../app/outages/outage.ts';
import { HourPacker, type PackedHour } from '../../../app/outages/packed-hour.ts';
import { type OutageOptions, planOutages } from '../../../app/outages/plan.ts';
import type { OutageResult } from '../../../app/outages/results.ts';
import { HoursSummary } from '../../../app/outages/summary.ts';
import { hoursMatrix, pointMatrix } from '../../../app/report/outage-matrix.ts';
import { notableOutages } from '../../../app/report/outage-tables.ts';
import { type HourPoint, streamHours } from '../../../app/run/outages/hours.ts';
import { screenOutages, solveOutage } from '../../../app/run/outages/outages.ts';
import { encode } from '../../../native-data/encoding.ts';
import type { Contents, NewItem } from '../../../native-data/items.ts';
import type { Store } from '../../../native-data/store.ts';
import { sha256 } from '../../files/disk.ts';
import {
  firstSentence,
  hashOf,
  type JobScope,
  type JobWork,
  loadCase,
  type QueryWork,
  readGiven,
  stopwatch,
  type WorkScope,
} from './scope.ts';
import { fingerprintOf, sendingRows } from './storing.ts';

interface Screening {
  grid: Case;
  name: string;
  inputs: InputHash[];
  settings?: Partial<OutageSettings>;
  list?: Contents['outageList'];
  scenarios: string[] | null;
}

export const previewList: QueryWork<'outages.previewList'> = ({ caseId, file }, scope) => {
  const { grid } = loadCase(scope.store, caseId);
  const { outages, setAside, warnings } = planOutages(grid, { list: readList(grid, file, scope) });
  return { outages: outages.length, setAside, warnings };
};

export const screen: JobWork<'outages.screen'> = async (request, scope) => {
  const { store } = scope;
  const { caseId, sourceRunId, settings } = request;
  const { entry, grid } = loadCase(store, caseId);
  const source =
    sourceRunId === undefined ? undefined : runOfCase(store, caseId, sourceRunId, 'schedule', 'check');
  if (request.scenarios && source?.kind !== 'schedule')
    throw new InputError('Hours can be chosen only from a restored schedule.');
  const list = listOf(grid, request, scope);
  const positions = source?.kind === 'schedule' ? store.hours.positions(source.id, request.scenarios) : [];
  const [only] = positions.length === 1 ? store.hours.read(sourceRunId, positions) : [];
  const hour = only?.result.scenario;
  const screening: Screening = {
    grid,
    name: request.name ?? `Outages of ${(source ?? entry).name}${hour ? `, ${hour}` : ''}`,
    inputs: [...(source?.inputs ?? [hashOf('Case', entry)]), ...(list ? [list.file] : [])],
    settings,
    list,
    scenarios: hour ? [hour] : (request.scenarios ?? null),
  };
  const run =
    source && positions.length > 1
      ? await hoursRun(screening, source.id, positions, scope)
      : await pointRun(screening, pointOf(store, source, hour), scope);
  return { caseId, sourceRunId, run };
};

async function pointRun(
  screening: Screening,
  point: CasePoint | undefined,
  scope: JobScope,
): Promise<NewItem<'run'>> {
  const seconds = stopwatch();
  const { results, ...study } = await screenOutages(
    screening.grid,
    { ...optionsOf(screening), point },
    scope.context,
  );
  const ranks = ranksOf(results);
  await sendingRows(scope, 'outages', async (send) => {
    for (const [position, result] of results.entries())
      await send({ position, rank: ranks[position], result });
  });
  return screenedRun(screening, { kind: 'outages', study }, pointMatrix(results), seconds());
}

/** The hours' results are kept only until the job is done, so that it can resume. The run keeps their summary. */
export async function hoursRun(
  screening: Screening,
  scheduleId: number,
  positions: number[],
  scope: JobScope,
): Promise<NewItem<'run'>> {
  const { store, context, jobId } = scope;
  const seconds = stopwatch();
  const plan = planOutages(screening.grid, optionsOf(screening));
  const [summary, packer] = [new HoursSummary(plan), new HourPacker(plan)];
  const fingerprint = fingerprintOf([scheduleId, positions, plan.settings, plan.outages]);
  let held = 0;
  for (const packed of store.jobs.checkpoints<PackedHour>(jobId, fingerprint)) {
    summary.add(packer.unpack(packed));
    held++;
  }
  function* read(first: number): Generator<HourPoint> {
    for (const { result, point } of store.hours.read(scheduleId, positions.slice(first)))
      yield { scenario: result.scenario, status: result.status, point };
  }
  await sendingRows(scope, 'checkpoints', (send) => {
    const write = (packed: PackedHour): Promise<void> => {
      summary.add(packer.unpack(packed));
      const value = encode(packed);
      return send({ fingerprint, value }, value.length);
    };
    return streamHours(plan, { total: positions.length, read }, { held, write }, context);
  });
  const study = summary.study();
  return screenedRun(screening, { kind: 'outage-hours', study }, hoursMatrix(study), seconds());
}

export const solveOne: QueryWork<'outages.solve'> = (
  { id, outage: outageId, scenario, repair },
  { store },
) => {
  const run = store.items.run(id, 'outages', 'outage-hours');
  const { grid } = loadCase(store, run.caseId);
  const listed = store.items.findContent(id, 'outageList')?.outages ?? singleOutages(grid);
  const outage = listed.find((candidate) => candidate.id === outageId);
  if (!outage) throw new InputError(`"${run.name}" has no outage "${outageId}".`);
  const worstHour = (): string | undefined =>
    store.items.outcome(run, 'outage-hours').study.results.find((tally) => tally.outage === outageId)
      ?.worstHour;
  const hour = run.kind === 'outages' ? run.scenarios?.[0] : (scenario ?? worstHour());
  const source = run.sourceRunId === null ? undefined : store.items.get('run', run.sourceRunId);
  if (source?.kind === 'schedule' && hour === undefined)
    throw new InputError(`The outage "${outageId}" takes nothing out in any hour of "${run.name}".`);
  const settings = { ...run.settings, repair: repair ?? run.settings.repair };
  return {
    scenario: hour ?? null,
    outage,
    ...solveOutage(grid, outage, { ...settings, point: pointOf(store, source, hour) }),
  };
};

const optionsOf = ({ settings, list }: Screening): OutageOptions => ({ ...settings, list });

function screenedRun(
  { name, inputs, list, scenarios }: Screening,
  outcome: Contents['outcome'] & { kind: 'outages' | 'outage-hours' },
  matrix: Contents['matrix'],
  seconds: number,
): NewItem<'run'> {
  const { settings, verdict } = outcome.study;
  const facts = {
    settings,
    scenarios,
    list: list?.file.name ?? null,
    headline: firstSentence(verdict),
    seconds,
    inputs,
  };
  return {
    name,
    facts: { kind: outcome.kind, ...facts },
    contents: { outcome, matrix, ...(list && { outageList: list }) },
  };
}

/** Undefined for the point that the case stores. */
function pointOf(store: Store, source?: RunEntry, hour?: string): CasePoint | undefined {
  if (!source) return undefined;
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

function listOf(
  grid: Case,
  { caseId, list, listRunId }: Request<'outages.screen'>,
  scope: WorkScope,
): Screening['list'] {
  if (list !== undefined && listRunId !== undefined)
    throw new InputError('Give one list of outages, not two.');
  if (list !== undefined) return readList(grid, list, scope);
  if (listRunId === undefined) return undefined;
  const earlier = runOfCase(scope.store, caseId, listRunId, 'outages', 'outage-hours');
  return scope.store.items.findContent(earlier.id, 'outageList');
}

function readList(grid: Case, token: string, scope: WorkScope): Contents['outageList'] {
  const { name, bytes } = readGiven(scope, token);
  return { ...readOutageList(name, bytes, grid), file: { name, sha256: sha256(bytes) } };
}

/** Points and lists go by the rows of their case, and mean nothing in another. */
function runOfCase({ items }: Store, caseId: number, id: number, ...kinds: RunEntry['kind'][]): RunEntry {
  const run = items.run(id, ...kinds);
  if (run.caseId !== caseId) throw new InputError(`"${run.name}" is of another case.`);
  return run;
}

/** For each result, its place from 0: those that matter as in a report, and then the rest by their loading. */
function ranksOf(results: OutageResult[]): number[] {
  const byLoading = results.toSorted(
    (first, second) => (second.maxLoadingPct ?? 0) - (first.maxLoadingPct ?? 0),
  );
  const ranks = new Map(
    Array.from(new Set([...notableOutages(results), ...byLoading]), (result, rank) => [result, rank]),
  );
  return results.map((result) => ranks.get(result) as number);
}
