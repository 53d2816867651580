import {
  formatCount,
  formatQuantity,
  formatScientific,
  formatSeconds,
  formatShare,
  ABSENT,
} from '../../../app/report/format.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import type { RestoredResult, Summary } from '../../../app/study/results.ts';
import { type Fact, termFact } from '../../ui/facts.ts';

const known = (facts: Fact[]): Fact[] => facts.filter(({ value }) => value !== ABSENT);

export function summaryFacts(summary: Summary): Fact[] {
  return known([
    termFact(TERMS.feasible, formatShare(summary.feasibleShare)),
    termFact(TERMS.failures, formatCount(summary.failures)),
    { label: 'Mean loss', value: formatScientific(summary.loss), help: TERMS.loss.text },
    { label: 'Median loss', value: formatScientific(summary.medianLoss) },
    { label: 'Worst loss', value: formatScientific(summary.worstLoss) },
    termFact(TERMS.loadMismatch, formatQuantity(summary.loadMismatchMva, 'MVA')),
    termFact(TERMS.costGap, formatQuantity(summary.costGapPercent, '%')),
    termFact(TERMS.certifiedGap, formatQuantity(summary.certifiedGapPercent, '%')),
    { label: 'Time per scenario', value: formatSeconds(summary.secondsPerScenario) },
  ]);
}

export function resultFacts({
  assessment,
  loss,
  costGapPercent,
  certifiedGap,
  seconds,
}: RestoredResult): Fact[] {
  return known([
    { label: 'Cost', value: formatQuantity(assessment.cost, '$/h', 6) },
    termFact(TERMS.costGap, formatQuantity(costGapPercent, '%')),
    termFact(TERMS.certifiedGap, formatQuantity(certifiedGap?.percent, '%')),
    termFact(TERMS.loss, formatScientific(loss)),
    termFact(TERMS.loadMismatch, formatQuantity(assessment.loadMismatchMva, 'MVA')),
    { label: 'Violations', value: formatCount(assessment.violationCount) },
    { label: 'Time', value: formatSeconds(seconds) },
  ]);
}
