import type { OutageSettings } from '../../../app/outages/outage.ts';
import type { Fact } from '../../ui/facts.ts';

export const SLACK_LABELS: Record<OutageSettings['slack'], string> = {
  distributed: 'All units, by headroom',
  single: 'The reference bus',
};

export function flowFacts({ rating, slack, qLimits, repair }: OutageSettings): Fact[] {
  return [
    { label: 'Rating', value: `Rating ${rating.toUpperCase()}` },
    { label: 'Balanced by', value: SLACK_LABELS[slack] },
    { label: 'Reactive limits', value: qLimits ? 'MVAr limits held' : 'MVAr limits ignored' },
    ...(repair ? [{ label: 'Repair', value: 'With repair' }] : []),
  ];
}
