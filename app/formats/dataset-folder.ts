// The dataset folder: a case file, and train/ and test/ with loads.csv and one table for each source.
import {
  type Dataset,
  type DatasetFacts,
  type Scenario,
  type Split,
  SPLITS,
  type StoredDataset,
} from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import { buildNetwork } from '../grid/network.ts';
import type { JsonObject } from './bytes/json.ts';
import { fileStem, quote } from './bytes/text.ts';
import { caveatsOf, withCaveats } from './dataset-caveats.ts';
import { CHANGES_FILE, changesWriter } from './dataset-changes.ts';
import { MANIFEST_FILE, manifestText, readManifest } from './dataset-manifest.ts';
import { optimumCsv } from './dataset-prices.ts';
import { countScenarios, readSplit, type SplitFiles } from './dataset-split.ts';
import {
  type DatasetOptions,
  entriesIn,
  findSplit,
  type Folder,
  folderName,
  pathIn,
  readWhole,
  wantedSources,
} from './folder.ts';
import { matpowerText } from './matpower/write.ts';
import { isOpfDataFolder, readOpfDataFolder } from './opfdata/folder.ts';
import { isPglearnFolder, readPglearnFolder } from './pglearn/folder.ts';
import { readCase } from './read-case.ts';
import { loadsCsv, solutionCsv, type WideCsv } from './tables/wide.ts';

export { readManifest };

const TABLE_FILE = /\.(csv|tsv|xlsx|csv\.gz)$/i;
/** Windows does not tell these from their capitals, so neither do we. */
const STANDARD_NAME = /^(loads|ac|socp|qc|sdp|lpac|dc|dcll|ml)$/i;

export interface SplitStream {
  /** The sources that have a table in it. */
  sources: string[];
  count(): Promise<number>;
  scenarios(): Iterable<Scenario> | AsyncIterable<Scenario>;
}

/** `warnings` and `setAside` grow as its scenarios are read. */
export type OpenDataset = DatasetFacts & Record<Split, SplitStream>;

/** Reads a folder in our layout, in PGLearn's, or of OPFData examples. */
export async function readDataset(folder: Folder, options: DatasetOptions = {}): Promise<Dataset> {
  const opened = await openDataset(folder, options);
  const read = { train: [] as Scenario[], test: [] as Scenario[] };
  for (const split of SPLITS)
    for await (const scenario of opened[split].scenarios()) read[split].push(scenario);
  return { ...opened, ...read };
}

/** The same, but the scenarios of our own layout stay on disk until they are asked for. */
export async function openDataset(folder: Folder, options: DatasetOptions = {}): Promise<OpenDataset> {
  if (isPglearnFolder(folder)) return streamed(await readPglearnFolder(folder, options));
  if (isOpfDataFolder(folder)) return streamed(await readOpfDataFolder(folder, options));
  const casePath = findCase(folder);
  const grid = readCase(readWhole(folder, casePath), pathIn(folder, casePath));
  const network = buildNetwork(grid);
  const { sources: listed, setAside, solveSeconds, caveats } = readManifest(folder);
  const tables = { train: tablesIn(folder, 'train'), test: tablesIn(folder, 'test') };
  if (tables.train.size + tables.test.size === 0)
    throw new InputError('there is no folder train or test with tables in it', { file: folder.path });
  const { sources, warnings } = chooseSources(folder, tables, listed, options);
  const wanted = (options.splits ?? SPLITS).filter((split) => tables[split].size > 0);
  const solutionsIn = (split: Split) =>
    ['ac', ...sources].flatMap((name) => {
      const path = tables[split].get(name);
      return path ? [[name, path] as const] : [];
    });
  const total = wanted.reduce((sum, split) => sum + 1 + solutionsIn(split).length, 0);
  let done = 0;

  const open = (split: Split): SplitStream => {
    if (!wanted.includes(split)) return splitStream([]);
    const loads = tables[split].get('loads');
    if (!loads) throw new InputError('loads.csv is missing', { file: pathIn(folder, split) });
    const [changes] = entriesIn(folder, findSplit(folder, split) ?? split, 'files', /^changes\.jsonl$/i);
    const files: SplitFiles = {
      folder,
      network,
      loads,
      changes,
      solutions: new Map(solutionsIn(split)),
      wantsPrices: options.prices,
    };
    return {
      sources: sources.filter((name) => files.solutions.has(name)),
      count: () => countScenarios(files),
      scenarios() {
        const read = readSplit(files, {
          warn: (warning) => void (warnings.includes(warning) || warnings.push(warning)),
          setAside: (scenario) => setAside.push({ ...scenario, split }),
          finished: () => options.onProgress?.(++done, total),
        });
        return caveats ? withCaveats(read, split, caveats) : read;
      },
    };
  };
  const facts = { name: folderName(folder), case: grid, sources, setAside, solveSeconds, warnings };
  return { ...facts, train: open('train'), test: open('test') };
}

export function splitStream(scenarios: readonly Scenario[]): SplitStream {
  return {
    sources: [...new Set(scenarios.flatMap(({ sources }) => [...sources.keys()]))],
    count: async () => scenarios.length,
    scenarios: () => scenarios,
  };
}

export function streamed(dataset: Dataset): OpenDataset {
  return { ...dataset, train: splitStream(dataset.train), test: splitStream(dataset.test) };
}

/**
 * A table that neither the manifest lists nor the user names may be a stray. One that test/ lacks is left out, and any
 * other is taken with a warning, unless it is in both splits of a folder that has no list.
 */
function chooseSources(
  folder: Folder,
  { train, test }: Record<Split, Map<string, string>>,
  listed: string[],
  options: DatasetOptions,
): Pick<Dataset, 'sources' | 'warnings'> {
  const found = [...new Set([...listed, ...train.keys(), ...test.keys()])].filter(
    (name) => (train.has(name) || test.has(name)) && name !== 'loads' && name !== 'ac',
  );
  const warnings: string[] = [];
  const sources = wantedSources(found, options, folder).filter((name) => {
    if (options.sources || listed.includes(name)) return true;
    const isPaired = train.has(name) && test.has(name);
    if (listed.length === 0 && (isPaired || STANDARD_NAME.test(name))) return true;
    const isStray = test.size > 0 && !test.has(name);
    const path = test.get(name) ?? train.get(name);
    warnings.push(
      isStray
        ? `${path}: Left out, since test/ has no such table. If it is a source, name it (--sources).`
        : `${path}: Taken as the source ${quote(name)}. If it is none, move it away or name the sources (--sources).`,
    );
    return !isStray;
  });
  return { sources, warnings };
}

/** The files of a dataset, each in pieces to be written one after another. */
export function* datasetFiles(
  dataset: StoredDataset,
  generation?: JsonObject,
): Generator<[path: string, pieces: Iterable<string>]> {
  const unfit = dataset.sources.find((name) => /[<>:"/\\|?*\p{Cc}]|^[.~]|^(loads|ac)$/iu.test(name));
  if (unfit !== undefined)
    throw new InputError(`the source ${quote(unfit)} cannot be the name of a file; rename it`);
  const network = buildNetwork(dataset.case);
  const [loads, solutions] = [loadsCsv(network), solutionCsv(network)];
  const changes = { header: '', row: changesWriter(network) };
  yield ['case.m', [matpowerText(dataset.case, dataset.case.name)]];
  yield [MANIFEST_FILE, [manifestText({ ...dataset, generation, caveats: caveatsOf(dataset) })]];
  for (const split of SPLITS) {
    const scenarios = dataset[split];
    yield* fileOf(`${split}/loads.csv`, loads, scenarios, (scenario) => scenario.loads);
    yield* fileOf(`${split}/${CHANGES_FILE}`, changes, scenarios, (scenario) => scenario.changes);
    const optima = optimumCsv(
      network,
      some(scenarios, ({ prices }) => prices),
    );
    yield* fileOf(`${split}/ac.csv`, optima, scenarios, ({ truth, prices }) => truth && { truth, prices });
    for (const name of dataset.sources)
      yield* fileOf(`${split}/${name}.csv`, solutions, scenarios, (scenario) => scenario.sources.get(name));
  }
}

/** None if no scenario has the values. */
function fileOf<Values>(
  path: string,
  { header, row }: WideCsv<Values>,
  scenarios: Iterable<Scenario>,
  valuesOf: (scenario: Scenario) => Values | undefined,
): [string, Iterable<string>][] {
  function* lines(): Generator<string> {
    yield header;
    for (const scenario of scenarios) {
      const values = valuesOf(scenario);
      if (values) yield row(scenario.id, values);
    }
  }
  return some(scenarios, valuesOf) ? [[path, lines()]] : [];
}

function some(scenarios: Iterable<Scenario>, has: (scenario: Scenario) => unknown): boolean {
  for (const scenario of scenarios) if (has(scenario)) return true;
  return false;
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
