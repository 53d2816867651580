// Where each study's entries go as it runs, and what its finished run holds besides.
import type { LaterStudy, RunSettings } from '../../../../app/api/items.ts';
import { readOutageList } from '../../../../app/formats/outages/read-list.ts';
import type { OutageStudy, ScheduleOutageStudy } from '../../../../app/outages/results.ts';
import { hoursMatrix, pointMatrix } from '../../../../app/report/outage-matrix.ts';
import { rankedOutages } from '../../../../app/report/outage-tables.ts';
import { checkStoredCase } from '../../../../app/run/check/check.ts';
import type { RestoredHour, ScheduleSummary } from '../../../../app/schedule/results.ts';
import type { EntryStore } from '../../../../app/study/perform.ts';
import type { SchedulePlan } from '../../../../app/study/schedule/plan.ts';
import type { StudyName } from '../../../../app/study/studies.ts';
import { onlyEntry, type Plan, type Run } from '../../../../app/study/study.ts';
import { encode } from '../../../../native-data/encoding.ts';
import { hourRow } from '../../../../native-data/hours.ts';
import type { Contents } from '../../../../native-data/items.ts';
import type { JobScope } from '../scope.ts';
import { beginResumableRun, checkpointStore, fingerprintOf, rowSender, sendingRows } from '../storing.ts';
import type { StudyInputs } from './inputs.ts';

interface Kept {
  facts: RunSettings;
  contents: Partial<Contents>;
}

/** What a keeper may need to know of the run. */
export interface Keeping {
  study: StudyName;
  inputs: StudyInputs;
  /** The chosen hours of a screening, or null for all. */
  scenarios: string[] | null;
  scope: JobScope;
}

/** `contents` are stored at once, so that the job's page can show a schedule's hours as they come. */
export async function openEntries(
  { study, scope }: Keeping,
  plan: Plan,
  identity: unknown,
  contents: Partial<Contents>,
): Promise<Required<EntryStore>> {
  const { store } = scope;
  if (study === 'schedule') {
    const { schedule, positions } = (plan as SchedulePlan).request;
    const timeline = {
      hours: positions.map((position) => schedule.hours[position]),
      stepHours: schedule.stepHours,
    };
    const runId = await beginResumableRun(scope, identity, { ...contents, timeline });
    const { send, close } = rowSender(scope, 'hours');
    return {
      held: store.hours.count(runId),
      write(hour, position) {
        const row = hourRow({ ...(hour as RestoredHour), position });
        return send(row, row.result.length + (row.point?.length ?? 0));
      },
      flush: close,
      [Symbol.iterator]: () => store.hours.read(runId, store.hours.positions(runId)),
    };
  }
  const runId = await beginResumableRun(scope, identity, contents);
  // Their results say all that is shown.
  if (['outages', 'check', 'plan'].includes(study)) return checkpointStore(scope, fingerprintOf(identity));
  const { send, close } = rowSender(scope, 'entries');
  return {
    held: store.entries.count(runId),
    write(entry, position) {
      const value = encode(entry);
      return send({ position, value }, value.length);
    },
    flush: close,
    [Symbol.iterator]: () => store.entries.read(runId),
  };
}

/** The studies of the first releases keep the shapes that programs know them by. */
export async function keep(
  keeping: Keeping,
  { basis, entries, result }: Run,
  headline: string,
): Promise<Kept> {
  const {
    study: kind,
    inputs: { named },
  } = keeping;
  if (kind === 'outages') return keepScreening(keeping, result as OutageStudy | ScheduleOutageStudy);
  if (kind === 'check') {
    const { result: check, point } = onlyEntry(entries) as ReturnType<typeof checkStoredCase>;
    const settings = { ...check.settings, repair: named.repair === true };
    return { facts: { kind, settings }, contents: { outcome: { kind, check }, ...(point && { point }) } };
  }
  if (kind === 'schedule') {
    const { warnings, ...summary } = result as ScheduleSummary & { warnings: string[] };
    const list = keeping.inputs.files.list?.at(0);
    const { hours, solve } = named as { hours?: string; solve?: number };
    return {
      facts: { kind, settings: { allow: summary.allow, hours, solve } },
      contents: {
        outcome: { kind, summary, verdict: headline, warnings },
        ...(list && { outageList: readOutageList(list.name, list.bytes, basis.case) }),
      },
    };
  }
  return { facts: { kind: kind as LaterStudy }, contents: { outcome: { kind: kind as LaterStudy, result } } };
}

async function keepScreening(
  { inputs, scenarios, scope }: Keeping,
  result: OutageStudy | ScheduleOutageStudy,
): Promise<Kept> {
  const facts = {
    settings: result.settings,
    scenarios,
    list: (inputs.named.list as string | undefined) ?? null,
  };
  if (!('intact' in result))
    return {
      facts: { kind: 'outage-hours', ...facts },
      contents: { outcome: { kind: 'outage-hours', study: result }, matrix: hoursMatrix(result) },
    };
  const { results, ...study } = result;
  const ranks = new Map(rankedOutages(results).map((own, rank) => [own, rank]));
  await sendingRows(scope, 'outages', async (send) => {
    for (const [position, own] of results.entries())
      await send({ position, rank: ranks.get(own) as number, result: own });
  });
  return {
    facts: { kind: 'outages', ...facts },
    contents: { outcome: { kind: 'outages', study }, matrix: pointMatrix(results) },
  };
}
