import type { Request } from '../../app/api/requests.ts';
import type { Case } from '../../app/grid/case.ts';
import { buildNetwork, type Network } from '../../app/grid/network.ts';
import { call } from '../bridge/index.ts';
import { byId, useLibrary } from '../stores/library.ts';
import { nextTurn } from './drawing.ts';
import { type Loaded, useLoaded } from './loaded.ts';

type CaseId = () => number | null | undefined;

/** Users stay with one case for a while, and a large one is slow to fetch and to build. */
let latest: { sha256: string; grid: Case; network?: Network } | undefined;

/** Reading, building and showing a large case each get a frame of their own. */
async function fetchCase(id: number): Promise<NonNullable<typeof latest>> {
  if (latest && latest.sha256 === byId(useLibrary().cases, id)?.sha256) return latest;
  const view = await call('cases.get', { id });
  await nextTurn();
  return (latest = { sha256: view.sha256, grid: view.case });
}

export function useCase(caseId: CaseId): Loaded<Case> {
  return useLoaded(caseId, async (id) => (id ? (await fetchCase(id)).grid : undefined));
}

/** The case as a run, or the job that makes one, has it: with its projects, if it has any. */
export function useRunCase(caseId: CaseId, source: () => Request<'studies.case'>): Loaded<Case> {
  return useLoaded(
    () => ({ id: caseId(), of: source() }),
    async ({ id, of }) => (id ? ((await call('studies.case', of)) ?? (await fetchCase(id)).grid) : undefined),
  );
}

export function useNetwork(caseId: CaseId): Loaded<Network> {
  return useLoaded(caseId, async (id) => {
    if (!id) return undefined;
    const fetched = await fetchCase(id);
    if (fetched.network) return fetched.network;
    fetched.network = buildNetwork(fetched.grid);
    await nextTurn();
    return fetched.network;
  });
}
