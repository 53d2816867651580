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
import { typicalErrorText } from '../../../app/report/verdict.ts';
import type { RestoredResult, Summary } from '../../../app/run/restore/results.ts';
import { type Fact, knownFacts, termFact } from '../../ui/facts.ts';
import { megawattFact } from '../point/point-tables.ts';

const residue = (value: Figure, unit: string): string => withUnit(formatResidue(value), unit);

export function summaryFacts(summary: Summary): Fact[] {
  return knownFacts([
    termFact(TERMS.feasible, formatShare(summary.feasibleShare)),
    termFact(TERMS.failures, formatCount(summary.failures || null)),
    { label: 'Voltage error', value: formatScientific(summary.loss), help: TERMS.loss.text },
    {
      label: 'Typical error',
      value: summary.typicalError ? typicalErrorText(summary.typicalError) : ABSENT,
      help: 'The root mean square over all buses and scenarios.',
    },
    { label: 'Worst error', value: formatScientific(summary.worstLoss) },
    termFact(TERMS.loadMismatch, residue(summary.feasibleShare < 1 ? summary.loadMismatchMva : null, 'MVA')),
    termFact(TERMS.costGap, residue(summary.costGapPercent, '%')),
    termFact(TERMS.certifiedGap, residue(summary.certifiedGapPercent, '%')),
    { label: 'Time per scenario', value: formatSeconds(summary.secondsPerScenario) },
  ]);
}

export function resultFacts({
  assessment,
  loss,
  moves,
  lossesMw,
  costGapPercent,
  certifiedGap,
  seconds,
}: RestoredResult): Fact[] {
  return knownFacts([
    { label: 'Cost', value: formatQuantity(assessment.cost, '$/h', 6) },
    termFact(TERMS.costGap, residue(costGapPercent, '%')),
    termFact(TERMS.certifiedGap, residue(certifiedGap?.percent, '%')),
    megawattFact('Moved', moves?.movedMw),
    megawattFact('Losses', lossesMw),
    termFact(TERMS.loss, formatScientific(loss)),
    termFact(TERMS.loadMismatch, residue(assessment.feasible ? null : assessment.loadMismatchMva, 'MVA')),
    { label: 'Violations', value: formatCount(assessment.violationCount || null) },
    { label: 'Time', value: formatSeconds(seconds) },
  ]);
}
