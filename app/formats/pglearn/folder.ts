// A PGLearn dataset: case.json, and for each split input.h5 and a folder for each formulation.
import type { Dataset, Scenario } from '../../grid/dataset.ts';
import { InputError } from '../../base/errors.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import { SOLUTION_QUANTITIES } from '../../grid/solution.ts';
import { parseJson } from '../bytes/json.ts';
import { decodeText, fileStem } from '../bytes/text.ts';
import {
  type DatasetOptions,
  entriesIn,
  findSplit,
  type Folder,
  folderName,
  pathIn,
  readWhole,
  splitScenarios,
  wantedSources,
} from '../folder.ts';
import { LIMITS } from '../limits.ts';
import { Draft, elementOf, failureOf } from '../solutions/draft.ts';
import { deriveFromLiftedVoltages } from '../solutions/voltages.ts';
import { type Hdf5File, withHdf5 } from '../bytes/hdf5.ts';
import { readPglearnNetwork } from './network.ts';

const SOURCE_OF = new Map(
  Object.entries({
    ACOPF: 'ac',
    SOCOPF: 'socp',
    SOCOPFQuad: 'socp',
    SDPOPF: 'sdp',
    SparseSDPOPF: 'sdp',
    DCOPF: 'dc',
    QCOPF: 'qc',
  }),
);
const SPLITS = ['train', 'test', 'infeasible'] as const;

interface Context {
  folder: Folder;
  network: Network;
  loadBuses: number[];
}

interface Sample extends Scenario {
  reason?: string;
}

/** What the meta file of one formulation says of each sample. */
interface Run {
  path: string;
  source: string;
  seeds?: string[];
  statuses: string[];
  seconds: number[];
}

const findFile = (folder: Folder, path: string, name: string): string | undefined =>
  entriesIn(folder, path, 'files', new RegExp(`^${name}(\\.gz|\\.bz2)?$`))[0];

/** The folders that hold samples, by split. */
function splitsOf(folder: Folder): [split: (typeof SPLITS)[number] | 'all', path: string][] {
  if (findFile(folder, '', 'input.h5')) return [['all', '']];
  return SPLITS.flatMap((split) => {
    const path = findSplit(folder, split);
    return path && findFile(folder, path, 'input.h5') ? [[split, path]] : [];
  });
}

export const isPglearnFolder = (folder: Folder): boolean => splitsOf(folder).length > 0;

export async function readPglearnFolder(folder: Folder, options: DatasetOptions): Promise<Dataset> {
  const casePath = needFile(folder, '', 'case.json');
  const file = pathIn(folder, casePath);
  const { grid, loadBuses } = readPglearnNetwork(
    parseJson(decodeText(readWhole(folder, casePath), file), file),
    file,
  );
  const context = { folder, network: buildNetwork(grid), loadBuses };
  const dataset: Dataset = {
    name: folderName(folder),
    case: grid,
    sources: [],
    train: [],
    test: [],
    setAside: [],
    solveSeconds: new Map(),
    warnings: [],
  };
  const splits = [];
  for (const [split, path] of splitsOf(folder))
    splits.push({ split, path, runs: await readRuns(folder, path, dataset.warnings) });
  const solvedRuns = splits.flatMap(({ split, runs }) => (split === 'infeasible' ? [] : runs));
  const available = [...new Set(solvedRuns.map((run) => run.source))];
  dataset.sources = wantedSources(
    available.filter((source) => source !== 'ac'),
    options,
    folder,
  );
  for (const source of available) {
    const seconds = solvedRuns
      .flatMap((run) => (run.source === source ? run.seconds : []))
      .filter(Number.isFinite);
    if (seconds.length > 0)
      dataset.solveSeconds.set(source, seconds.reduce((sum, value) => sum + value) / seconds.length);
  }

  for (const [done, { split, path, runs }] of splits.entries()) {
    if ((split === 'train' || split === 'test') && options.splits?.includes(split) === false) continue;
    const samples = await open(folder, path, 'input.h5', (input, file) =>
      readInput(context, input, file, split),
    );
    const wanted = runs.filter(({ source }) => source === 'ac' || dataset.sources.includes(source));
    for (const run of split === 'infeasible' ? runs : wanted) markFailures(samples, run, folder);
    if (split === 'infeasible')
      for (const sample of samples) sample.reason ??= 'it is in the infeasible split';
    for (const run of split === 'infeasible' ? [] : wanted)
      await open(folder, run.path, 'primal.h5', (primal) =>
        addSolutions(context, primal, samples, run.source),
      );
    const place = split === 'train' || split === 'test' ? { split } : {};
    for (const { id, reason } of samples) if (reason) dataset.setAside.push({ id, reason, ...place });
    const kept = samples.filter((sample) => !sample.reason);
    if (split === 'all') Object.assign(dataset, splitScenarios(kept));
    else if (split !== 'infeasible') dataset[split] = kept;
    options.onProgress?.(done + 1, splits.length);
  }
  return dataset;
}

function needFile(folder: Folder, path: string, name: string): string {
  const found = findFile(folder, path, name);
  if (!found)
    throw new InputError(`${name} is missing from this PGLearn folder`, { file: pathIn(folder, path) });
  return found;
}

function open<T>(
  folder: Folder,
  path: string,
  name: string,
  read: (contents: Hdf5File, file: string) => T,
): Promise<T> {
  const found = needFile(folder, path, name);
  const file = pathIn(folder, found);
  return withHdf5(readWhole(folder, found, LIMITS.hdf5Bytes), file, (contents) => read(contents, file));
}

/** A formulation is known by its meta file, for its folder's name is the producer's choice. */
async function readRuns(folder: Folder, split: string, warnings: string[]): Promise<Run[]> {
  const runs: Run[] = [];
  for (const path of entriesIn(folder, split, 'folders').filter((path) =>
    findFile(folder, path, 'primal.h5'),
  )) {
    await open(folder, path, 'meta.h5', (meta) => {
      const formulation = (meta.list('formulation')?.[0] ?? fileStem(path)).replace(/.*\./, '');
      const kind = SOURCE_OF.get(formulation);
      if (!kind)
        return void warnings.push(`${path}: Left out, since the formulation ${formulation} is not read.`);
      const source = runs.some((run) => run.source === kind) ? fileStem(path).toLowerCase() : kind;
      const seconds = meta.list('solve_time')?.map(Number) ?? [];
      return void runs.push({
        path,
        source,
        seconds,
        seeds: meta.list('seed'),
        statuses: meta.list('termination_status') ?? [],
      });
    });
  }
  return runs;
}

function readInput({ network, loadBuses }: Context, input: Hdf5File, file: string, split: string): Sample[] {
  const seeds = input.list('seed');
  const count = seeds?.length ?? 0;
  const [pd, qd] = ['pd', 'qd'].map((name) => input.rows(name, count, loadBuses.length));
  if (!seeds || !pd || !qd)
    throw new InputError('the datasets seed, pd and qd are needed at the root', { file });
  const statuses = {
    branch: input.rows('branch_status', count, network.case.branches.length),
    generator: input.rows('gen_status', count, network.case.generators.length),
  };
  const areDistinct = new Set(seeds).size === count;
  return seeds.map((seed, sample) => {
    const loads = new Float64Array(2 * network.buses.count);
    loadBuses.forEach((id, load) => {
      const bus = network.busIndex.get(id);
      if (bus === undefined) return;
      loads[bus] += pd[sample][load];
      loads[network.buses.count + bus] += qd[sample][load];
    });
    const outages = Object.entries(statuses).flatMap(([kind, rows]) => {
      const out = Array.from(rows?.[sample] ?? []).indexOf(0);
      return out < 0 ? [] : [`${kind} ${out + 1}`];
    });
    const id = areDistinct ? seed : `${split}-${sample + 1}`;
    return {
      id,
      loads,
      sources: new Map(),
      ...(outages.length > 0 && { reason: `it has an outage (${outages.join(', ')})` }),
    };
  });
}

/** A failed solve holds zeros or bounds, which only its status gives away. */
function markFailures(samples: Sample[], { path, source, seeds, statuses }: Run, folder: Folder): void {
  const isShuffled = seeds?.some(
    (seed, at) => /^\d+$/.test(samples[at]?.id ?? '') && seed !== samples[at].id,
  );
  if (statuses.length !== samples.length || isShuffled)
    throw new InputError('its samples are not those of input.h5', { file: pathIn(folder, path) });
  samples.forEach((sample, at) => {
    const failure = failureOf(statuses[at]);
    if (failure) sample.reason ??= `${source}: ${failure}`;
  });
}

function addSolutions({ network }: Context, primal: Hdf5File, samples: Sample[], source: string): void {
  const elements = {
    bus: [network.buses, network.case.buses],
    generator: [network.generators, network.case.generators],
    branch: [network.branches, network.case.branches],
  } as const;
  const drafts = samples.map(() => new Draft(network));
  for (const field of [...SOLUTION_QUANTITIES, 'w'] as const) {
    const [{ row }, table] = elements[elementOf(field)];
    primal.rows(field, samples.length, table.length)?.forEach((values, sample) => {
      const target = drafts[sample].values(field);
      for (let element = 0; element < row.length; element++) target[element] = values[row[element]];
    });
  }
  drafts.forEach((draft, at) => {
    deriveFromLiftedVoltages(draft);
    // A lossless model states each flow once.
    if (source === 'dc' && !draft.given('pt'))
      draft.values('pt').set(draft.values('pf').map((flow) => -flow));
    if (source === 'ac') samples[at].truth = draft.solution;
    else if (draft.solution) samples[at].sources.set(source, draft.solution);
  });
}
