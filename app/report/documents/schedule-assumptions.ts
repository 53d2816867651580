// What a schedule's verdict rests on, for whoever signs it off.
import type { ScheduleSummary } from '../../schedule/results.ts';
import { type Allowance, ALLOWANCES } from '../../schedule/schedule.ts';
import { formatCount } from '../format.ts';
import { TERMS } from '../glossary.ts';
import { stepNoun } from '../schedule-verdict.ts';
import { timeFacts } from './common.ts';
import type { Fact } from './model.ts';

const ALLOWANCE_WORDS: Record<Allowance, [allowed: string, barred: string]> = {
  start: ['Idle units may be started, as few as will do.', 'Idle units stay idle, and give no MVAr.'],
  shunts: ['Shunts may be switched.', 'Shunts stay as in the case.'],
  taps: ['Taps may be moved.', 'Taps stay as in the case.'],
};

export const SCHEDULE_TERMS = [
  TERMS.feasible,
  {
    label: 'Not feasible',
    text: 'No point that meets all loads and limits was found. The figures of such an hour are those of the closest point, and are left out of the means, the losses, the maps and the curves.',
  },
  {
    label: 'Moved',
    text: 'The sum over the units of the change from the schedule, up or down. It includes the MW that supply the losses.',
  },
  {
    label: 'Plain power flow',
    text: 'The schedule solved as it stands: the case’s voltage setpoints, reactive limits held, and the losses shared by headroom.',
  },
];

export function scheduleAssumptions({ allow, stepHours, secondsPerHour }: ScheduleSummary): Fact[] {
  const words = ALLOWANCES.map((word) => ALLOWANCE_WORDS[word][allow.includes(word) ? 0 : 1]);
  const step = `${formatCount(60 * stepHours)} minutes. Counts are of steps; energies take their length into account.`;
  return [
    {
      label: 'Method',
      text: 'Each hour is the AC operating point within all limits that moves the fewest MW from the schedule. Hours are solved one by one: ramp rates and minimum up and down times are not checked.',
    },
    {
      label: 'What may change',
      text: ['The running units’ MW, MVAr and voltage setpoints.', ...words].join(' '),
    },
    {
      label: 'Wind, sun and water',
      text: 'They never rise above what was available or, where no table says, above their schedule.',
    },
    ...(stepHours === 1 ? [] : [{ label: 'Step', text: step }]),
    ...timeFacts(`Time to solve one ${stepNoun(stepHours)}`, secondsPerHour),
  ];
}
