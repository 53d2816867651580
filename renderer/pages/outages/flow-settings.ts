import type { OutageSettings } from '../../../app/outages/outage.ts';
import type { Fact } from '../../ui/facts.ts';

export const SLACK_LABELS: Record<OutageSettings['slack'], string> = {
  distributed: 'All units, by headroom',
  single: 'The reference bus',
  area: 'The areas that it touches',
};

/** In p.u. Restored voltages sit on their limits, so without a margin nearly every outage would break one by a hair. */
export const RESTORED_VOLTAGE_MARGIN = 0.05;

export function flowFacts({ rating, slack, qLimits, repair, voltageMargin }: OutageSettings): Fact[] {
  return [
    { label: 'Rating', value: `Rating ${rating.toUpperCase()}` },
    { label: 'Balanced by', value: SLACK_LABELS[slack] },
    { label: 'Reactive limits', value: qLimits ? 'MVAr limits held' : 'MVAr limits ignored' },
    ...(voltageMargin ? [{ label: 'After an outage', value: `Voltage margin ${voltageMargin} p.u.` }] : []),
    ...(repair ? [{ label: 'Repair', value: 'With repair' }] : []),
  ];
}
