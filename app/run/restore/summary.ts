import type { Violation } from '../../grid/assessment.ts';
import { mean, quantile } from '../../base/vectors.ts';
import type { ScenarioResult, Summary } from './results.ts';

const CAVEATS_KEPT = 5;

const largest = (values: number[]): number => values.reduce((worst, value) => Math.max(worst, value));

const rootMeanSquare = (values: number[]): number => Math.sqrt(mean(values.map((value) => value ** 2)));

type Figure =
  | 'loss'
  | 'vmError'
  | 'vaError'
  | 'mismatch'
  | 'costGap'
  | 'certifiedGap'
  | 'seconds'
  | 'moved'
  | 'losses'
  | 'unserved';

/** Sums up results as they stream past. It keeps a few numbers of each, and no solution. */
export class Tally {
  private readonly figures: Partial<Record<Figure, number[]>> = {};
  private readonly counts = {
    feasible: 0,
    'not-feasible': 0,
    failed: 0,
    largeMoves: 0,
    withCaveats: 0,
    warm: 0,
    cold: 0,
  };
  private readonly caveats = new Set<string>();
  private worstViolation: Violation | null = null;
  private farthest: Summary['farthest'] = null;

  add(result: ScenarioResult): void {
    this.counts[result.status]++;
    this.note('seconds', result.seconds);
    if (result.status === 'failed') return;
    const { assessment, moves, caveats = [] } = result;
    this.note('loss', result.loss);
    this.note('vmError', result.typicalError?.vm);
    this.note('vaError', result.typicalError?.va);
    this.note('mismatch', assessment.loadMismatchMva);
    this.note('costGap', result.costGapPercent === null ? null : Math.abs(result.costGapPercent));
    this.note('certifiedGap', result.certifiedGap?.percent);
    this.note('moved', moves?.movedMw);
    this.note('unserved', assessment.unservedMw);
    this.note('losses', result.lossesMw);
    if ((assessment.worstLimit?.severity ?? 0) > (this.worstViolation?.severity ?? 0))
      this.worstViolation = assessment.worstLimit;
    if (result.optimum) this.counts[result.optimum]++;
    if (moves?.isLarge) this.counts.largeMoves++;
    const { farthest } = this;
    const isFarther =
      moves &&
      farthest &&
      (Number(moves.isLarge) - Number(farthest.isLarge) || (moves.movedMw ?? 0) - (farthest.movedMw ?? 0)) >
        0;
    if (moves && (!farthest || isFarther)) this.farthest = { scenario: result.scenario, ...moves };
    if (caveats.length > 0) this.counts.withCaveats++;
    for (const caveat of caveats) if (this.caveats.size < CAVEATS_KEPT) this.caveats.add(caveat);
  }

  summary(): Summary {
    const { feasible, failed, largeMoves, withCaveats, warm, cold } = this.counts;
    const converged = feasible + this.counts['not-feasible'];
    const [vm, va] = [this.over('vmError', rootMeanSquare), this.over('vaError', rootMeanSquare)];
    return {
      scenarios: converged + failed,
      converged,
      failures: failed,
      feasibleShare: feasible / (converged + failed),
      loss: this.over('loss', mean),
      medianLoss: this.over('loss', (values) => quantile(values, 0.5)),
      worstLoss: this.over('loss', largest),
      loadMismatchMva: this.over('mismatch', largest),
      worstViolation: this.worstViolation,
      costGapPercent: this.over('costGap', mean),
      certifiedGapPercent: this.over('certifiedGap', mean),
      secondsPerScenario: mean(this.figures.seconds ?? []),
      scored: this.figures.loss?.length ?? 0,
      typicalError: vm === null || va === null ? null : { vm, va },
      movedMw: this.over('moved', mean),
      lossesMw: this.over('losses', mean),
      unservedMw: this.over('unserved', largest),
      largeMoves,
      farthest: this.farthest,
      finished: warm + cold,
      coldSolves: cold,
      withCaveats,
      caveats: [...this.caveats],
    };
  }

  private note(figure: Figure, value: number | null | undefined): void {
    if (typeof value === 'number') (this.figures[figure] ??= []).push(value);
  }

  /** Null where no scenario has the figure. */
  private over(figure: Figure, combine: (values: number[]) => number): number | null {
    const values = this.figures[figure];
    return values ? combine(values) : null;
  }
}

export function summarise(results: Iterable<ScenarioResult>): Summary {
  const tally = new Tally();
  for (const result of results) tally.add(result);
  return tally.summary();
}
