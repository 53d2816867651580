// A folder of OPFData examples, which are scenarios with their AC optima and no other source.
import type { Case } from '../../grid/case.ts';
import type { Dataset, Scenario, SetAside } from '../../grid/dataset.ts';
import { buildNetwork } from '../../grid/network.ts';
import { nominalLoads } from '../../grid/solution.ts';
import { parseJson } from '../bytes/json.ts';
import { decodeText, fileStem } from '../bytes/text.ts';
import {
  type DatasetOptions,
  entriesIn,
  type Folder,
  folderName,
  pathIn,
  readWhole,
  splitScenarios,
  wantedSources,
} from '../folder.ts';
import { finishReading } from '../solutions/finish.ts';
import { caseMismatch, readingFromCase } from '../solutions/from-case.ts';
import type { StoredCase } from '../stored-case.ts';
import { readOpfData } from './read.ts';

/** Enough examples to meet one without an outage, in a set where half of them have one. */
const CANDIDATE_NETWORKS = 20;

const examplesIn = (folder: Folder): string[] => entriesIn(folder, '', 'files', /example_\d+\.json(\.gz)?$/);

export const isOpfDataFolder = (folder: Folder): boolean => examplesIn(folder).length > 0;

export function readOpfDataFolder(folder: Folder, options: DatasetOptions): Dataset {
  const paths = examplesIn(folder);
  const read = (path: string): StoredCase => {
    const file = pathIn(folder, path);
    return readOpfData(parseJson(decodeText(readWhole(folder, path), file), file), file);
  };
  const size = ({ generators, branches }: Case): number => generators.length + branches.length;
  const fullest = paths
    .slice(0, CANDIDATE_NETWORKS)
    .map((path) => read(path).grid)
    .reduce((best, grid) => (size(grid) > size(best) ? grid : best));
  const name = folderName(folder);
  const network = buildNetwork({ ...fullest, name });
  const scenarios: Scenario[] = [];
  const setAside: SetAside[] = [];
  paths.forEach((path, done) => {
    const [stored, id] = [read(path), fileStem(path).replace(/.*_/, '')];
    const mismatch = caseMismatch(network, stored.grid);
    const reason = mismatch ? `it has an outage, or another network: ${mismatch}` : stored.unsolved;
    if (reason) setAside.push({ id, reason });
    else {
      const reading = readingFromCase(network, stored, pathIn(folder, path));
      finishReading(network, reading, {});
      const [{ loads = nominalLoads(network), solution }] = reading.drafts;
      scenarios.push({ id, loads, truth: solution, sources: new Map() });
    }
    options.onProgress?.(done + 1, paths.length);
  });
  const sources = wantedSources([], options, folder);
  return {
    name,
    case: network.case,
    sources,
    ...splitScenarios(scenarios),
    setAside,
    solveSeconds: new Map(),
    warnings: [],
  };
}
