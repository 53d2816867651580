import { NewtonSystem } from './newton-system.ts';
import { ElasticProblem } from './elastic.ts';
import {
  DEFAULT_SETTINGS,
  type NonlinearMonitor,
  type NonlinearProblem,
  type NonlinearResult,
  type NonlinearSettings,
} from './problem.ts';
import { Search } from './search.ts';

/**
 * An interior-point solver that keeps its symbolic work, for every problem of the same sparsity as its first.
 * No result depends on an earlier solve.
 */
export class NonlinearSolver {
  private readonly problem: NonlinearProblem;
  private readonly settings: NonlinearSettings;
  private readonly system: NewtonSystem;
  private elasticSystem: NewtonSystem | undefined;

  constructor(problem: NonlinearProblem, settings: Partial<NonlinearSettings> = {}) {
    this.problem = problem;
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
    this.system = new NewtonSystem(problem, this.settings);
  }

  solve({
    problem = this.problem,
    start = problem.start,
    monitor,
  }: { problem?: NonlinearProblem; start?: Float64Array; monitor?: NonlinearMonitor } = {}): NonlinearResult {
    const search = new Search(problem, start, this.settings, monitor);
    let result = search.optimise(this.system);
    for (let round = 0; round < this.settings.maxRestorations && result.status === 'stalled'; round++) {
      this.elasticSystem ??= new NewtonSystem(
        new ElasticProblem(this.problem, this.problem.start, 0),
        this.settings,
      );
      result = search.restoreFeasibility(this.elasticSystem) ?? search.optimise(this.system);
    }
    if ('point' in result || result.status === 'cancelled') return result;
    const allowed = result.status === 'iteration-limit' ? this.settings.exhaustedTolerance : Infinity;
    return search.bestWithin(allowed) ?? result;
  }
}
