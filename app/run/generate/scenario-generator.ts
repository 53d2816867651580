import type { Task } from '../../base/crew.ts';
import type { Case } from '../../grid/case.ts';
import { servedLoads, underConditions } from '../../grid/conditions.ts';
import type { Scenario, SetAside } from '../../grid/dataset.ts';
import { buildNetwork, type Network } from '../../grid/network.ts';
import type { Solution } from '../../grid/solution.ts';
import type { Formulation, OpfSolver, UnsolvedOpf } from '../../opf/result.ts';
import { createOpfSolver } from '../../opf/solver.ts';
import { findImbalance, type Imbalance } from '../balance.ts';
import { Committer } from './commitment.ts';
import { drawScenario, type GenerationSettings, type LoadScenario, solvedSources } from './plan.ts';
import { drawOutages } from './random-outages.ts';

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

interface Order {
  index: number;
  given?: LoadScenario;
}

export const generationTask: Task<Setup, Order[], GeneratedScenario[]> = {
  name: 'generation',
  prepare(setup) {
    const generator = new ScenarioGenerator(setup);
    return (orders) => orders.map((order) => generator.generate(order));
  },
};

class ScenarioGenerator {
  private readonly structure: Network;
  private readonly settings: GenerationSettings;
  private readonly solvers: OpfSolver[];
  private readonly committer?: Committer;

  constructor({ case: grid, settings }: Setup) {
    this.structure = buildNetwork(grid);
    this.settings = settings;
    if (settings.commit) this.committer = new Committer(this.structure);
    this.solvers = solveOrder(settings).map((formulation) => createOpfSolver(this.structure, formulation));
  }

  generate({ index, given }: Order): GeneratedScenario {
    const { structure, settings } = this;
    const scenario = { ...(given ?? drawScenario(structure, settings, index)) };
    if (settings.outages) {
      const network = underConditions(structure, scenario.changes);
      const drawn = drawOutages(network, settings.outages, settings.seed, index);
      const openBranches = [...(scenario.changes?.openBranches ?? []), ...drawn];
      scenario.changes = { ...scenario.changes, openBranches };
    }
    return this.committer
      ? this.commitAndSolve(this.committer, index, scenario)
      : this.solve(index, scenario);
  }

  /** The first commitment that every formulation solves. */
  private commitAndSolve(committer: Committer, index: number, scenario: LoadScenario): GeneratedScenario {
    const shortfall = findImbalance(
      withoutMinimums(underConditions(this.structure, scenario.changes)),
      scenario.loads,
    );
    if (shortfall?.isDecisive) return infeasible(index, scenario.id, shortfall);
    let outcome: GeneratedScenario | undefined;
    for (const changes of committer.commitments(scenario.loads, scenario.changes)) {
      outcome = this.solve(index, { ...scenario, changes });
      if (!('reason' in outcome)) break;
    }
    return outcome ?? this.solve(index, scenario);
  }

  private solve(index: number, { id, loads, changes }: LoadScenario): GeneratedScenario {
    const network = changes ? underConditions(this.structure, changes) : this.structure;
    const imbalance = findImbalance(network, servedLoads(network, loads));
    if (imbalance?.isDecisive) return infeasible(index, id, imbalance);
    const sources = new Map<string, Solution>();
    const seconds = new Map<string, number>();
    let optimum: Pick<Scenario, 'truth' | 'prices'> = {};
    for (const solver of this.solvers) {
      const result = solver.solve(loads, undefined, changes);
      if ('reason' in result) return { index, id, reason: describeUnsolved(result, imbalance?.reason) };
      if (result.formulation === 'ac')
        optimum = { truth: result.solution, prices: result.prices && { ...result.prices } };
      else sources.set(result.formulation, result.solution);
      seconds.set(result.formulation, result.seconds);
    }
    return { index, id, loads, ...(changes && { changes }), ...optimum, sources, seconds };
  }
}

function infeasible(index: number, id: string, { reason }: Imbalance): UnsolvedScenario {
  return { index, id, reason: `It is infeasible: ${reason}.` };
}

/** Any unit may stop, so only the capacity limits a commitment. */
function withoutMinimums(network: Network): Network {
  return {
    ...network,
    generators: { ...network.generators, pmin: network.generators.pmin.map(() => -Infinity) },
  };
}

/** SOCP goes first, as it can prove a scenario infeasible long before AC-OPF would give up. */
function solveOrder(settings: GenerationSettings): Formulation[] {
  const sources = solvedSources(settings);
  return [...sources.filter((name) => name === 'socp'), 'ac', ...sources.filter((name) => name !== 'socp')];
}

function describeUnsolved({ formulation, status, reason }: UnsolvedOpf, cause = reason): string {
  return `${formulation.toUpperCase()} ${status === 'infeasible' ? 'is infeasible' : 'was not solved'}: ${cause}`;
}
