import { mean, quantile } from '../base/vectors.ts';
import type { ScenarioResult, Summary } from './results.ts';

const largest = (values: number[]): number => values.reduce((worst, value) => Math.max(worst, value));

/** Null where no scenario has the figure. */
function over(figures: (number | null | undefined)[], combine: (values: number[]) => number): number | null {
  const values = figures.filter((figure) => typeof figure === 'number');
  return values.length > 0 ? combine(values) : null;
}

export function summarise(results: readonly ScenarioResult[]): Summary {
  const restored = results.filter((result) => result.status !== 'failed');
  const losses = restored.map((result) => result.loss);
  const violations = restored.flatMap(({ assessment }) => assessment.worstLimit ?? []);
  return {
    scenarios: results.length,
    converged: restored.length,
    failures: results.length - restored.length,
    feasibleShare: restored.filter(({ status }) => status === 'feasible').length / results.length,
    loss: over(losses, mean),
    medianLoss: over(losses, (values) => quantile(values, 0.5)),
    worstLoss: over(losses, largest),
    loadMismatchMva: over(
      restored.map(({ assessment }) => assessment.loadMismatchMva),
      largest,
    ),
    worstViolation: violations.sort((a, b) => b.severity - a.severity)[0] ?? null,
    costGapPercent: over(
      restored.map((result) => result.costGapPercent),
      (gaps) => mean(gaps.map(Math.abs)),
    ),
    certifiedGapPercent: over(
      restored.map((result) => result.certifiedGap?.percent),
      mean,
    ),
    secondsPerScenario: mean(results.map((result) => result.seconds)),
  };
}
