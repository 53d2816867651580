// Puts the scenarios of several files together.
import type { Changes } from '../../grid/conditions.ts';
import { ASSUMED_LOADS, type Scenario, type SetAside } from '../../grid/dataset.ts';
import { InputError } from '../../base/errors.ts';
import type { Network } from '../../grid/network.ts';
import { type Loads, nominalLoads, type Solution, solutionParts } from '../../grid/solution.ts';
import { nameSome } from '../../base/wording.ts';
import { fileStem } from '../bytes/text.ts';
import { scenarioKey } from '../tables/section.ts';
import type { Draft } from './draft.ts';
import { scenarioInName } from './naming.ts';

export const LOADS = 'loads';
const TRUTH = 'ac';
/** P.u. Loads that differ by less are the same loads, saved with fewer digits. */
const LOAD_TOLERANCE = 1e-4;

/** One scenario of one file. */
export interface Piece {
  file: string;
  source: string;
  /** The file is known to be a DC result. */
  isDc: boolean;
  draft: Draft;
}

export interface Assembled {
  scenarios: Scenario[];
  /** Without `ac`, unless that is all there is. */
  sources: string[];
  setAside: SetAside[];
  warnings: string[];
}

const nameScenarios = (ids: string[]): string => nameSome('scenario', 'scenarios', ids);

export function assemble(network: Network, pieces: Piece[]): Assembled {
  const named = [...new Set(pieces.map((piece) => piece.source))].filter((source) => source !== LOADS);
  if (named.length === 0)
    throw new InputError('there are only loads here, and no solution', { file: pieces[0]?.file });
  const sources = named.length > 1 ? named.filter((source) => source !== TRUTH) : named;
  const result: Assembled = { scenarios: [], sources, setAside: [], warnings: [] };
  const commonLoads = nameUnnamed(pieces);
  const loadsFile = pieces.find((piece) => piece.source === LOADS)?.file;
  const atNominal: string[] = [];
  for (const group of Map.groupBy(
    pieces.filter((piece) => piece !== commonLoads),
    (piece) => scenarioKey(piece.draft.id ?? ''),
  ).values()) {
    const { id = '' } = group[0].draft;
    const solutions = solutionsOf(network, group);
    if (!sources.some((source) => solutions.has(source))) {
      const tried = group.filter((piece) => piece.source !== LOADS);
      if (tried.length > 0)
        result.setAside.push({
          id,
          reason: tried.find((piece) => piece.draft.failure)?.draft.failure ?? 'it has no solution',
        });
      continue;
    }
    const loads = loadsOf(group, commonLoads, result.warnings);
    if (!loads && loadsFile)
      throw new InputError(`there are no loads for scenario ${id}`, { file: loadsFile });
    if (!loads) atNominal.push(id);
    const own = new Map([...solutions].filter(([source]) => sources.includes(source)));
    const changes = changesIn(group);
    const caveats = [
      ...new Set(group.flatMap(({ source, draft }) => (own.has(source) ? draft.caveats : []))),
    ];
    result.scenarios.push({
      id,
      loads: loads ?? nominalLoads(network),
      ...(changes && { changes }),
      ...(caveats.length > 0 && { caveats }),
      truth: named.length > 1 ? solutions.get(TRUTH) : undefined,
      sources: own,
    });
  }
  for (const source of sources) {
    const lacking = result.scenarios.filter((scenario) => !scenario.sources.has(source)).map(({ id }) => id);
    if (lacking.length > 0)
      result.warnings.push(`There is no ${source} solution for ${nameScenarios(lacking)}.`);
  }
  if (atNominal.length > 1) {
    result.warnings.push(`No loads are given, so the case's own are used, for ${nameScenarios(atNominal)}.`);
    const assumed = new Set(atNominal);
    for (const scenario of result.scenarios)
      if (assumed.has(scenario.id)) scenario.caveats = [ASSUMED_LOADS, ...(scenario.caveats ?? [])];
  }
  return result;
}

function overlap(left: Solution | undefined, right: Solution | undefined): boolean {
  return !left || !right || left.some((value, at) => !Number.isNaN(value + right[at]));
}

/**
 * Files that name no scenario are parts of one, unless they give the same quantities: then each is named after
 * its file. Returns the one table of loads that serves every scenario, if there is such a table.
 */
function nameUnnamed(pieces: Piece[]): Piece | undefined {
  const unnamed = Map.groupBy(
    pieces.filter((piece) => piece.draft.id === undefined),
    (piece) => piece.source,
  );
  const loads = pieces.filter((piece) => piece.source === LOADS);
  const solved = new Set(pieces.filter((piece) => piece.source !== LOADS).map((piece) => piece.draft.id));
  // One row of loads and one solution belong together, whatever each calls its scenario.
  const commonLoads =
    loads.length === 1 && (loads[0].draft.id === undefined || solved.size === 1) ? loads[0] : undefined;
  const singles: Piece[] = [];
  for (const group of unnamed.values()) {
    const clashes = (among: Piece[]): boolean =>
      among.some(({ draft }, at) =>
        among.slice(0, at).some((other) => overlap(draft.solution, other.draft.solution)),
      );
    if (!clashes(group)) singles.push(...group.filter((piece) => piece !== commonLoads));
    else {
      const areNumbered = ![...Map.groupBy(group, ({ file }) => scenarioInName(file)).values()].some(clashes);
      for (const { draft, file } of group) draft.id = areNumbered ? scenarioInName(file) : fileStem(file);
    }
  }
  const ids = new Map(
    pieces.flatMap(({ draft: { id } }) => (id === undefined ? [] : [[scenarioKey(id), id]])),
  );
  for (const { draft, file } of singles) {
    draft.id = ids.size > 1 ? ids.get(scenarioKey(scenarioInName(file))) : ([...ids.values()][0] ?? '1');
    if (draft.id === undefined)
      throw new InputError(
        `this is one solution, and it does not say which of the ${ids.size} scenarios of the other files it is for; put the scenario's number in its name`,
        { file },
      );
  }
  return commonLoads;
}

function solutionsOf(network: Network, group: Piece[]): Map<string, Solution> {
  const solutions = new Map<string, Solution>();
  for (const { source, file, draft } of group) {
    const [earlier, { solution }] = [solutions.get(source), draft];
    if (!solution || source === LOADS) continue;
    if (earlier && overlap(earlier, solution))
      throw new InputError(
        `another file already gives the source "${source}" for scenario ${draft.id}; give each its own name`,
        { file },
      );
    solutions.set(
      source,
      earlier?.map((value, at) => (Number.isNaN(value) ? solution[at] : value)) ?? solution,
    );
  }
  // A table of generators does not show by itself that its reactive outputs are left over.
  for (const [source, solution] of solutions)
    if (group.some((piece) => piece.isDc && piece.source === source))
      solutionParts(network, solution).qg.fill(NaN);
  return solutions;
}

/** Files may each give a part, such as the units and the branches, but must not disagree. */
function changesIn(group: Piece[]): Changes | undefined {
  let merged: Changes | undefined;
  for (const { file, draft } of group) {
    if (!draft.changes) continue;
    const joined = { ...merged, ...draft.changes };
    if (JSON.stringify(joined) !== JSON.stringify({ ...joined, ...merged }))
      throw new InputError(`another file gives scenario ${draft.id} other statuses, taps or shunts`, {
        file,
      });
    merged = joined;
  }
  return merged;
}

/** A table of loads has the last word over those that come with a solution. */
function loadsOf(group: Piece[], commonLoads: Piece | undefined, warnings: string[]): Loads | undefined {
  const candidates = [
    ...group.filter((piece) => piece.source === LOADS),
    ...(commonLoads ? [commonLoads] : []),
    ...group,
  ];
  const [chosen, ...others] = candidates.flatMap(({ file, draft: { loads } }) =>
    loads ? [{ file, loads }] : [],
  );
  const other = others.find(({ loads }) =>
    loads.some((load, at) => Math.abs(load - chosen.loads[at]) > LOAD_TOLERANCE),
  );
  const warning = other && `The loads in ${other.file} differ from those in ${chosen.file}, which are used.`;
  if (warning && !warnings.includes(warning)) warnings.push(warning);
  return chosen?.loads;
}
