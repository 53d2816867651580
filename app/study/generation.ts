import type { Case } from '../grid/case.ts';
import type { Dataset, Scenario, SetAside } from '../grid/dataset.ts';
import { InputError, SolveError } from '../base/errors.ts';
import { underConditions } from '../grid/conditions.ts';
import { buildNetwork } from '../grid/network.ts';
import type { Solution } from '../grid/solution.ts';
import type { Task, WorkContext } from '../base/crew.ts';
import type { Formulation, OpfSolver, UnsolvedOpf } from '../opf/result.ts';
import { createOpfSolver } from '../opf/solver.ts';
import {
  checkGenerationSettings,
  drawScenario,
  type GenerationSettings,
  isTestScenario,
  type LoadScenario,
  shardIndices,
  solvedSources,
} from './generation-plan.ts';
import { checkOutageCount, drawOutages } from './random-outages.ts';
import { runStudy } from './runner.ts';

export interface GenerationRequest {
  case: Case;
  settings: GenerationSettings;
  /** The user's own scenarios, of which the first `settings.count` take the place of random draws. */
  loads?: LoadScenario[];
  /** To resume: the indices that an earlier run of the same request has already handed out. */
  finished?: number[];
}

export interface SolvedScenario extends Scenario {
  index: number;
  /** Solve time by formulation. */
  seconds: Map<string, number>;
}

export interface UnsolvedScenario extends SetAside {
  index: number;
}

export type GeneratedScenario = SolvedScenario | UnsolvedScenario;

interface Setup {
  case: Case;
  settings: GenerationSettings;
}

export const generationTask: Task<Setup, { index: number; given?: LoadScenario }[], GeneratedScenario[]> = {
  name: 'generation',
  prepare({ case: grid, settings }) {
    const network = buildNetwork(grid);
    const solvers = solveOrder(settings).map((formulation) => createOpfSolver(network, formulation));
    return (inputs) =>
      inputs.map(({ index, given }) => {
        const scenario = { ...(given ?? drawScenario(network, settings, index)) };
        if (settings.outages)
          scenario.changes = {
            ...scenario.changes,
            openBranches: drawOutages(network, settings.outages, settings.seed, index),
          };
        if (!scenario.changes) return solveScenario(solvers, index, scenario);
        const changed = underConditions(network, scenario.changes);
        return solveScenario(
          solveOrder(settings).map((name) => createOpfSolver(changed, name)),
          index,
          scenario,
        );
      });
  },
};

/** Hands out each scenario in order, as soon as it is solved. `assembleDataset` puts them together. */
export async function generateScenarios(
  { case: grid, settings, loads, finished = [] }: GenerationRequest,
  context: WorkContext,
  receive: (scenario: GeneratedScenario) => void,
): Promise<void> {
  checkGenerationSettings(settings);
  if (loads && loads.length < settings.count)
    throw new InputError(`${settings.count} scenarios were asked for, but the loads give ${loads.length}`);
  const indices = shardIndices(settings);
  const skipped = new Set(finished);
  const inputs = indices
    .filter((index) => !skipped.has(index))
    .map((index) => ({ index, given: loads?.[index] }));
  if (settings.outages) checkOutageCount(buildNetwork(grid), settings.outages);
  const study = {
    stage: 'Solving scenarios',
    task: generationTask,
    setup: { case: grid, settings },
    total: indices.length,
    inputs: () => inputs,
    chunkSize: 1,
  };
  await runStudy(
    study,
    { held: indices.length - inputs.length, write: (scenario) => receive(scenario) },
    context,
  );
}

export function assembleDataset(
  name: string,
  { case: grid, settings }: GenerationRequest,
  generated: readonly GeneratedScenario[],
): Dataset {
  // A run that was started twice at once has saved some scenarios twice.
  const distinct = new Map(generated.map((scenario) => [scenario.index, scenario]));
  const ordered = [...distinct.values()].sort((first, second) => first.index - second.index);
  const solved = ordered.filter((scenario) => 'loads' in scenario);
  const setAside = ordered
    .filter((scenario) => 'reason' in scenario)
    .map(({ id, reason }) => ({ id, reason }));
  // A shard may be unlucky, and the merge still needs it.
  if (solved.length === 0 && !settings.shard)
    throw new SolveError(`No scenario could be solved. ${setAside[0]?.reason ?? ''}`.trim());
  const split = (isTest: boolean): Scenario[] =>
    solved
      .filter(({ index }) => isTestScenario(index, settings.count) === isTest)
      .map(({ id, loads, changes, truth, sources }) => ({
        id,
        loads,
        ...(changes && { changes }),
        truth,
        sources,
      }));
  const meanSeconds = (formulation: string): number =>
    solved.reduce((sum, { seconds }) => sum + (seconds.get(formulation) ?? 0), 0) / solved.length;
  const timed = solved.length > 0 ? solveOrder(settings) : [];
  return {
    name,
    case: grid,
    sources: solvedSources(settings),
    train: split(false),
    test: split(true),
    setAside,
    solveSeconds: new Map(timed.map((formulation) => [formulation, meanSeconds(formulation)])),
    warnings: [],
  };
}

/** Generation in one call, for a caller that has no need to resume. */
export async function generateDataset(
  name: string,
  request: Omit<GenerationRequest, 'finished'>,
  context: WorkContext,
): Promise<Dataset> {
  const generated: GeneratedScenario[] = [];
  await generateScenarios(request, context, (scenario) => generated.push(scenario));
  return assembleDataset(name, request, generated);
}

/** SOCP goes first, as it can prove a scenario infeasible long before AC-OPF would give up. */
function solveOrder(settings: GenerationSettings): Formulation[] {
  const sources = solvedSources(settings);
  return [...sources.filter((name) => name === 'socp'), 'ac', ...sources.filter((name) => name !== 'socp')];
}

function solveScenario(
  solvers: OpfSolver[],
  index: number,
  { id, loads, changes }: LoadScenario,
): GeneratedScenario {
  const sources = new Map<string, Solution>();
  const seconds = new Map<string, number>();
  let truth: Solution | undefined;
  for (const solver of solvers) {
    const result = solver.solve(loads);
    if ('reason' in result) return { index, id, reason: describeUnsolved(result) };
    if (result.formulation === 'ac') truth = result.solution;
    else sources.set(result.formulation, result.solution);
    seconds.set(result.formulation, result.seconds);
  }
  return { index, id, loads, ...(changes && { changes }), truth, sources, seconds };
}

function describeUnsolved({ formulation, status, reason }: UnsolvedOpf): string {
  return `${formulation.toUpperCase()} ${status === 'infeasible' ? 'is infeasible' : 'was not solved'}: ${reason}`;
}
