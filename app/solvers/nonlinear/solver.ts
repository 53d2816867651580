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

const MAX_RESTORATIONS = 3;

/**
 * An interior-point solver for one problem. It keeps its symbolic work, so the problem's functions may change
 * between solves, but not its sparsity nor its bounds. No result depends on an earlier solve.
 */
export class NonlinearSolver {
  private readonly problem: NonlinearProblem;
  private readonly settings: NonlinearSettings;
  private readonly system: NewtonSystem;
  private elasticSystem: NewtonSystem | undefined;

  constructor(problem: NonlinearProblem, settings: Partial<NonlinearSettings> = {}) {
    this.problem = problem;
    this.settings = { ...DEFAULT_SETTINGS, ...settings };
    this.system = new NewtonSystem(problem);
  }

  solve({
    start = this.problem.start,
    monitor,
  }: { start?: Float64Array; monitor?: NonlinearMonitor } = {}): NonlinearResult {
    const search = new Search(this.problem, start, this.settings, monitor);
    let result = search.optimise(this.system);
    for (let round = 0; round < MAX_RESTORATIONS && result.status === 'stalled'; round++) {
      this.elasticSystem ??= new NewtonSystem(new ElasticProblem(this.problem, this.problem.start, 0));
      result = search.restoreFeasibility(this.elasticSystem) ?? search.optimise(this.system);
    }
    return result;
  }
}
