import {
  ABSENT,
  type Figure,
  formatCount,
  formatQuantity,
  formatResidue,
  formatScientific,
  formatSeconds,
  formatShare,
  withUnit,
} from '../../../app/report/format.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import type { RestoredResult, Summary } from '../../../app/study/results.ts';
import { type Fact, termFact } from '../../ui/facts.ts';

const residue = (value: Figure, unit: string): string => withUnit(formatResidue(value), unit);
const known = (facts: Fact[]): Fact[] => facts.filter(({ value }) => value !== ABSENT);

export function summaryFacts(summary: Summary): Fact[] {
  return known([
    termFact(TERMS.feasible, formatShare(summary.feasibleShare)),
    termFact(TERMS.failures, formatCount(summary.failures)),
    { label: 'Mean loss', value: formatScientific(summary.loss), help: TERMS.loss.text },
    { label: 'Median loss', value: formatScientific(summary.medianLoss) },
    { label: 'Worst loss', value: formatScientific(summary.worstLoss) },
    termFact(TERMS.loadMismatch, residue(summary.loadMismatchMva, 'MVA')),
    termFact(TERMS.costGap, residue(summary.costGapPercent, '%')),
    termFact(TERMS.certifiedGap, residue(summary.certifiedGapPercent, '%')),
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
    termFact(TERMS.costGap, residue(costGapPercent, '%')),
    termFact(TERMS.certifiedGap, residue(certifiedGap?.percent, '%')),
    termFact(TERMS.loss, formatScientific(loss)),
    termFact(TERMS.loadMismatch, residue(assessment.loadMismatchMva, 'MVA')),
    { label: 'Violations', value: formatCount(assessment.violationCount) },
    { label: 'Time', value: formatSeconds(seconds) },
  ]);
}
