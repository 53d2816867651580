// The dataset folder: a case file, and train/ and test/ with loads.csv and one table for each source.
import type { Dataset, Scenario } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import { nameSome } from '../base/wording.ts';
import type { JsonObject } from './bytes/json.ts';
import { fileStem, quote } from './bytes/text.ts';
import { CHANGES_FILE, changesWriter, readChanges } from './dataset-changes.ts';
import { MANIFEST_FILE, manifestText, readManifest } from './dataset-manifest.ts';
import {
  type DatasetOptions,
  entriesIn,
  findSplit,
  type Folder,
  folderName,
  pathIn,
  readWhole,
  type Split,
  wantedSources,
} from './folder.ts';
import { matpowerText } from './matpower/write.ts';
import { isOpfDataFolder, readOpfDataFolder } from './opfdata/folder.ts';
import { isPglearnFolder, readPglearnFolder } from './pglearn/folder.ts';
import { readCase } from './read-case.ts';
import type { Draft } from './solutions/draft.ts';
import { finishReading } from './solutions/finish.ts';
import { readCsv } from './tables/read-csv.ts';
import { readSolutionTables } from './tables/read-solution-tables.ts';
import { readTables } from './tables/read-tables.ts';
import { scenarioKey } from './tables/section.ts';
import { loadsCsv, solutionCsv, type WideCsv } from './tables/wide.ts';

export { readManifest };

const SPLITS: Split[] = ['train', 'test'];
const TABLE_FILE = /\.(csv|tsv|xlsx|csv\.gz)$/i;
/** Windows does not tell these from their capitals, so neither do we. */
const STANDARD_NAME = /^(loads|ac|socp|qc|sdp|lpac|dc|ml)$/i;

/** Reads a folder in our layout, in PGLearn's, or of OPFData examples. */
export async function readDataset(folder: Folder, options: DatasetOptions = {}): Promise<Dataset> {
  if (isPglearnFolder(folder)) return readPglearnFolder(folder, options);
  if (isOpfDataFolder(folder)) return readOpfDataFolder(folder, options);
  const casePath = findCase(folder);
  const grid = readCase(readWhole(folder, casePath), pathIn(folder, casePath));
  const network = buildNetwork(grid);
  const { sources: order, setAside, solveSeconds } = readManifest(folder);
  const tables = { train: tablesIn(folder, 'train'), test: tablesIn(folder, 'test') };
  const found = new Set([...tables.train.keys(), ...tables.test.keys()]);
  if (found.size === 0)
    throw new InputError('there is no folder train or test with tables in it', { file: folder.path });
  const all = [...new Set([...order, ...found])].filter(
    (name) => found.has(name) && name !== 'loads' && name !== 'ac',
  );
  const sources = wantedSources(all, options, folder);
  const dataset: Dataset = {
    name: folderName(folder),
    case: grid,
    sources,
    train: [],
    test: [],
    setAside,
    solveSeconds,
    warnings: [],
  };

  const splits = (options.splits ?? SPLITS).filter((split) => tables[split].size > 0);
  const names = ['loads', 'ac', ...sources];
  let done = 0;
  for (const split of splits) {
    const scenarios = new Map<string, Scenario>();
    for (const name of names) {
      const path = tables[split].get(name);
      if (path) {
        const drafts = await readTable(network, folder, path, name, dataset.warnings);
        if (name === 'loads') addScenarios(dataset, scenarios, drafts);
        else addSolutions(dataset, scenarios, drafts, name, path);
      } else if (name === 'loads')
        throw new InputError('loads.csv is missing', { file: pathIn(folder, split) });
      options.onProgress?.(++done, splits.length * names.length);
    }
    for (const path of entriesIn(folder, findSplit(folder, split) ?? split, 'files', /^changes\.jsonl$/i))
      for (const { id, changes } of readChanges(network, folder.chunks(path), pathIn(folder, path))) {
        const scenario = scenarios.get(scenarioKey(id));
        if (scenario) scenario.changes = changes;
      }
    dataset[split] = [...scenarios.values()];
  }
  return dataset;
}

/** The files of a dataset, each in pieces to be written one after another. */
export function* datasetFiles(
  dataset: Dataset,
  generation?: JsonObject,
): Generator<[path: string, pieces: Iterable<string>]> {
  const unfit = dataset.sources.find((name) => /[<>:"/\\|?*\p{Cc}]|^[.~]|^(loads|ac)$/iu.test(name));
  if (unfit !== undefined)
    throw new InputError(`the source ${quote(unfit)} cannot be the name of a file; rename it`);
  const network = buildNetwork(dataset.case);
  const [loads, solutions] = [loadsCsv(network), solutionCsv(network)];
  yield ['case.m', [matpowerText(dataset.case, dataset.case.name)]];
  yield [MANIFEST_FILE, [manifestText({ ...dataset, generation })]];
  for (const split of SPLITS) {
    const scenarios = dataset[split];
    if (scenarios.length > 0)
      yield [`${split}/loads.csv`, csvRows(loads, scenarios, (scenario) => scenario.loads)];
    const line = changesWriter(network);
    if (scenarios.some(({ changes }) => changes))
      yield [
        `${split}/${CHANGES_FILE}`,
        scenarios.flatMap(({ id, changes }) => (changes ? line(id, changes) : [])),
      ];
    for (const name of ['ac', ...dataset.sources]) {
      const solutionOf = (scenario: Scenario) =>
        name === 'ac' ? scenario.truth : scenario.sources.get(name);
      if (scenarios.some(solutionOf))
        yield [`${split}/${name}.csv`, csvRows(solutions, scenarios, solutionOf)];
    }
  }
}

function* csvRows(
  csv: WideCsv<Float64Array>,
  scenarios: Scenario[],
  valuesOf: (scenario: Scenario) => Float64Array | undefined,
): Generator<string> {
  yield csv.header;
  for (const scenario of scenarios) {
    const values = valuesOf(scenario);
    if (values) yield csv.row(scenario.id, values);
  }
}

function findCase(folder: Folder): string {
  const named = entriesIn(folder, '', 'files', /^case\.(m|mat|raw|json)(\.gz)?$/i);
  const others = entriesIn(folder, '', 'files', /\.(m|mat|raw)$/i);
  const path =
    named.find((name) => /\.m$/i.test(name)) ?? named[0] ?? (others.length === 1 ? others[0] : undefined);
  if (path) return path;
  throw new InputError(
    'this is not a dataset: it needs a case.m, and a folder train or test with loads.csv',
    { file: folder.path },
  );
}

/** Paths by the name of the table. */
function tablesIn(folder: Folder, split: Split): Map<string, string> {
  const subfolder = findSplit(folder, split);
  const paths = new Map<string, string>();
  for (const path of subfolder ? entriesIn(folder, subfolder, 'files', TABLE_FILE) : []) {
    const name = fileStem(path).replace(STANDARD_NAME, (standard) => standard.toLowerCase());
    if (paths.has(name))
      throw new InputError(`${paths.get(name)} is there too; keep only one`, { file: pathIn(folder, path) });
    paths.set(name, path);
  }
  return paths;
}

async function readTable(
  network: Network,
  folder: Folder,
  path: string,
  name: string,
  warnings: string[],
): Promise<Draft[]> {
  const file = pathIn(folder, path);
  const tables = /sv$/i.test(path)
    ? [readCsv(folder.chunks(path), file)]
    : await readTables(readWhole(folder, path), file);
  const reading = readSolutionTables(network, tables, file, name === 'loads');
  const { quantities } = finishReading(network, reading, { source: name, layoutHasUnits: true });
  if (
    name === 'loads' &&
    reading.drafts.length > 0 &&
    !quantities.includes('pd') &&
    !quantities.includes('qd')
  )
    throw new InputError('there are no loads in it: columns such as pd_1 and qd_1 are needed', { file });
  warnings.push(...reading.warnings.map((warning) => `${path}: ${warning}`));
  return reading.drafts;
}

function addScenarios({ setAside }: Dataset, scenarios: Map<string, Scenario>, drafts: Draft[]): void {
  for (const { id = '1', loads, failure } of drafts) {
    if (loads) scenarios.set(scenarioKey(id), { id, loads, sources: new Map() });
    else setAside.push({ id, reason: failure ?? 'its loads are not given' });
  }
}

function addSolutions(
  { warnings }: Dataset,
  scenarios: Map<string, Scenario>,
  drafts: Draft[],
  name: string,
  path: string,
): void {
  const strays: string[] = [];
  for (const { id = '1', solution } of drafts) {
    const scenario = scenarios.get(scenarioKey(id));
    if (!scenario) strays.push(id);
    else if (solution && name === 'ac') scenario.truth = solution;
    else if (solution) scenario.sources.set(name, solution);
  }
  const lacking = [...scenarios.values()].filter((scenario) =>
    name === 'ac' ? !scenario.truth : !scenario.sources.has(name),
  );
  if (strays.length > 0)
    warnings.push(`${path}: Left out, for want of loads: ${nameSome('scenario', 'scenarios', strays)}.`);
  if (lacking.length > 0)
    warnings.push(
      `${path}: No solution for ${nameSome(
        'scenario',
        'scenarios',
        lacking.map(({ id }) => id),
      )}.`,
    );
}
