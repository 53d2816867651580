import type { Case } from '../grid/case.ts';
import { storedChanges } from '../grid/conditions.ts';
import type { Scenario } from '../grid/dataset.ts';
import { InputError } from '../base/errors.ts';
import { buildNetwork, type Network } from '../grid/network.ts';
import { nameSome } from '../base/wording.ts';
import { fileName } from './bytes/text.ts';
import { readPowerModelsResult } from './powermodels/result.ts';
import { recognise } from './recognise.ts';
import { alignWith } from './solutions/align.ts';
import { assemble, type Assembled, LOADS } from './solutions/assemble.ts';
import { switchedIn } from './solutions/changes.ts';
import type { Draft, Field, Reading } from './solutions/draft.ts';
import { type FinishOptions, finishReading, type Recognised } from './solutions/finish.ts';
import { caseMismatch, readingFromCase } from './solutions/from-case.ts';
import { familyOf, sourceInName } from './solutions/naming.ts';
import { readSolutionTables } from './tables/read-solution-tables.ts';
import { readTables } from './tables/read-tables.ts';
import { scenarioKey } from './tables/section.ts';
import type { InputFile } from './tables/table.ts';

export interface SolutionFile extends InputFile, Omit<FinishOptions, 'layoutHasUnits'> {
  /** `ac` marks the true solution, and `loads` a table of loads. Guessed if absent. */
  source?: string;
}

/** What was recognised in one file. Plain data. */
export interface SolutionPreview extends Recognised {
  format: string;
  source: string;
  scenarios: number;
  warnings: string[];
}

type ReadSolutions = Assembled & { previews: SolutionPreview[] };

interface ReadFile {
  file: SolutionFile;
  reading: Reading;
  preview: SolutionPreview;
}

/** Named solutions by scenario, from files in any known format. Scenarios are matched by their ids. */
export async function readSolutions(network: Network, files: SolutionFile[]): Promise<ReadSolutions> {
  return joinFiles(network, await readFiles(network, files));
}

/**
 * Like `readSolutions`, but units and branches that the files switch in, as a restored schedule does, are put in service.
 * The scenarios are for the network of the case that comes back. In those that do not switch them in, they stay out.
 */
export async function readScenarios(
  grid: Case,
  files: SolutionFile[],
): Promise<ReadSolutions & { case: Case }> {
  const own = buildNetwork(grid);
  const read = await readFiles(own, files);
  const drafts = read.flatMap(({ reading }) => reading.drafts);
  const [units, lines] = [switchedIn(drafts, 'on'), switchedIn(drafts, 'closed')].map(
    (rows) => new Set(rows),
  );
  if (units.size + lines.size === 0) return { ...joinFiles(own, read), case: grid };
  const widened = {
    ...grid,
    generators: grid.generators.map((unit, row) => (units.has(row) ? { ...unit, inService: true } : unit)),
    branches: grid.branches.map((line, row) => (lines.has(row) ? { ...line, inService: true } : line)),
  };
  const network = buildNetwork(widened);
  const reread = await readFiles(network, files);
  const joined = joinFiles(network, reread);
  const { idleUnits = [], openBranches = [] } = storedChanges({ ...network, case: grid });
  const byScenario = Map.groupBy(
    reread.flatMap(({ reading }) => reading.drafts),
    (draft) => scenarioKey(draft.id ?? ''),
  );
  for (const scenario of joined.scenarios) {
    const stayOut = (field: Field, elements: number[], stated: number[] = []): number[] => {
      const columns = byScenario.get(scenarioKey(scenario.id))?.map((draft) => draft.given(field)) ?? [];
      return [
        ...new Set([...stated, ...elements.filter((at) => !columns.some((column) => column?.[at] === 1))]),
      ];
    };
    scenario.changes = {
      ...scenario.changes,
      ...(units.size > 0 && { idleUnits: stayOut('on', idleUnits, scenario.changes?.idleUnits) }),
      ...(lines.size > 0 && {
        openBranches: stayOut('closed', openBranches, scenario.changes?.openBranches),
      }),
    };
  }
  return { ...joined, case: widened };
}

async function readFiles(network: Network, files: SolutionFile[]): Promise<ReadFile[]> {
  const read: ReadFile[] = [];
  for (const file of files) read.push(await readFile(network, file));
  return read;
}

function joinFiles(network: Network, read: ReadFile[]): ReadSolutions {
  // Of a bus, a generator and a branch table, perhaps only one shows what the source is.
  const shown = new Map(
    read.flatMap(({ file, reading }) => (reading.source ? [[familyOf(file.name), reading.source]] : [])),
  );
  for (const { file, reading, preview } of read)
    if (!file.source && !reading.source && preview.source === familyOf(file.name))
      preview.source = shown.get(preview.source) ?? preview.source;

  const pieces = read.flatMap(({ file, reading, preview }) =>
    reading.drafts.map((draft) => ({
      file: file.name,
      source: preview.source,
      isDc: reading.isDc ?? false,
      draft,
    })),
  );
  const assembled = assemble(network, pieces);
  const warnings = read.flatMap(({ file, preview }) =>
    preview.warnings.map((warning) => `${fileName(file.name)}: ${warning}`),
  );
  return {
    ...assembled,
    warnings: [...warnings, ...assembled.warnings],
    previews: read.map(({ preview }) => preview),
  };
}

export async function previewSolutionFile(network: Network, file: SolutionFile): Promise<SolutionPreview> {
  return (await readFile(network, file)).preview;
}

/** A user's own load scenarios. */
export async function readLoads(
  network: Network,
  file: SolutionFile,
): Promise<{ scenarios: Pick<Scenario, 'id' | 'loads'>[]; warnings: string[] }> {
  const { reading } = await readFile(network, { ...file, source: LOADS });
  if (reading.drafts.some((draft) => draft.changes))
    reading.warnings.push('Only the loads are used, not the statuses, taps and shunts that come with them.');
  const scenarios = reading.drafts.flatMap(({ id = '1', loads }) => (loads ? [{ id, loads }] : []));
  return { scenarios, warnings: reading.warnings };
}

async function readFile(network: Network, file: SolutionFile): Promise<ReadFile> {
  const saidToBeLoads =
    file.source === undefined ? /^loads?$/i.test(familyOf(file.name)) : file.source === LOADS;
  const reading = await readContent(network, file, saidToBeLoads);
  const { drafts, format, warnings } = reading;
  const hasOnlyLoads =
    drafts.some((draft) => draft.given('pd') ?? draft.given('qd')) &&
    !drafts.some((draft) => draft.solution ?? draft.failure);
  const isLoads = file.source === LOADS || (file.source === undefined && hasOnlyLoads);
  const named = isLoads ? LOADS : (file.source ?? sourceInName(file.name));
  const recognised = finishReading(network, reading, { ...file, source: named, layoutHasUnits: isLoads });

  const lacking = drafts.filter((draft) => !(isLoads ? draft.loads : draft.solution));
  if (lacking.length === drafts.length) throw new InputError(whyEmpty(drafts, isLoads), { file: file.name });
  if (lacking.length > 0)
    warnings.push(
      `No ${isLoads ? 'loads' : 'solution'} for ${nameSome(
        'scenario',
        'scenarios',
        lacking.map(({ id = '' }) => id),
      )}.`,
    );
  const source = named ?? reading.source ?? familyOf(file.name);
  return {
    file,
    reading,
    preview: { format, source, scenarios: drafts.length - lacking.length, ...recognised, warnings },
  };
}

async function readContent(
  network: Network,
  { name, bytes }: InputFile,
  holdsLoads: boolean,
): Promise<Reading> {
  const content = recognise(bytes, name);
  if (content.kind === 'result') return readPowerModelsResult(network, content.document, name);
  if (content.kind === 'case') {
    const { format, grid } = content.stored;
    const isReordered =
      format === 'pandapower' || (format.startsWith('PSS/E') && caseMismatch(network, grid));
    const stored = isReordered ? alignWith(network.case, content.stored) : content.stored;
    return readingFromCase(network, stored, name, holdsLoads);
  }
  return readSolutionTables(network, readTables(content.bytes, name), name, holdsLoads);
}

function whyEmpty(drafts: Draft[], isLoads: boolean): string {
  if (drafts.length === 0) return 'there are no rows below the header';
  if (isLoads) return 'there are no loads in it: columns such as pd_1 and qd_1 are needed';
  return drafts.find((draft) => draft.failure)?.failure ?? 'it gives no voltages, outputs or flows';
}
