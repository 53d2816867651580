import { buildNetwork, type Network } from '../../app/grid/network.ts';
import { call } from '../bridge/index.ts';
import { byId, useLibrary } from '../stores/library.ts';
import { nextTurn } from './drawing.ts';
import { type Loaded, useLoaded } from './loaded.ts';

/** Users stay with one case for a while, and a large one is slow to fetch. */
let latest: { sha256: string; network: Network } | undefined;

export function useNetwork(caseId: () => number | null | undefined): Loaded<Network> {
  const library = useLibrary();
  return useLoaded(caseId, async (id) => {
    if (!id) return undefined;
    if (latest && latest.sha256 === byId(library.cases, id)?.sha256) return latest.network;
    const view = await call('cases.get', { id });
    // Reading, building and showing a large case each get a frame of their own.
    await nextTurn();
    const network = buildNetwork(view.case);
    latest = { sha256: view.sha256, network };
    await nextTurn();
    return network;
  });
}
