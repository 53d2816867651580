// What a schedule's verdict rests on, for whoever signs it off.
import type { ScheduleSummary } from '../../schedule/results.ts';
import { type Allowance, ALLOWANCES } from '../../schedule/schedule.ts';
import { formatCount } from '../format.ts';
import { TERMS } from '../glossary.ts';
import { stepNoun } from '../schedule-verdict.ts';
import { isSecured, SECURITY_ASSUMPTION } from '../security.ts';
import { timeFacts } from './common.ts';
import type { Fact } from './model.ts';

const ALLOWANCE_WORDS: Record<Allowance, [allowed: string, barred: string]> = {
  start: [
    'Idle generators may be started where an hour cannot be met without.',
    'Idle generators stay idle, and give no MVAr.',
  ],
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
    text: 'The sum over the generators of the change from the schedule, up or down. It includes the MW that supply the losses.',
  },
  {
    label: 'Plain power flow',
    text: 'The schedule solved as it stands: the case’s voltage setpoints, reactive limits held, and the losses shared by headroom.',
  },
];

function methodOf({ losses, held }: ScheduleSummary): string {
  const move =
    losses === 'shared'
      ? 'The running generators share the losses. An hour whose power flow is then within limits is that power flow, and any other is the nearest AC operating point that is.'
      : 'Each hour is the AC operating point within all limits that moves the fewest MW from the schedule.';
  const state = (isHeld = false): string => (isHeld ? 'held' : 'not checked');
  return `${move} Minimum up and down times are ${state(held?.minimumTimes)}, and ramp rates are ${state(held?.ramps)}.`;
}

export function scheduleAssumptions(summary: ScheduleSummary): Fact[] {
  const { allow, stepHours, secondsPerHour, voltages, losses, held } = summary;
  const running =
    voltages === 'schedule'
      ? 'The running generators’ MW and MVAr. A voltage setpoint moves only where a limit needs it, and 0.01 p.u. then weigh as much as 1 MW.'
      : 'The running generators’ MW, MVAr and voltage setpoints.';
  const weighsStarts =
    voltages === 'schedule' || losses === 'shared' || Object.values(held ?? {}).includes(true);
  const weighing =
    'An hour that needs a start has a further one if that saves more MW than its minimum output forces over its minimum time, and 1% of the load besides.';
  const words = ALLOWANCES.map((word) => ALLOWANCE_WORDS[word][allow.includes(word) ? 0 : 1]);
  const step = `${formatCount(60 * stepHours)} minutes. Counts are of steps; energies take their length into account.`;
  return [
    {
      label: 'Method',
      text: methodOf(summary),
    },
    {
      label: 'What may change',
      text: [running, ...words].join(' '),
    },
    ...(isSecured(summary) ? [SECURITY_ASSUMPTION] : []),
    ...(allow.includes('start') && weighsStarts ? [{ label: 'Starts', text: weighing }] : []),
    {
      label: 'Renewables',
      text: `They never rise above what was available or, where no table says, above their schedule.${summary.raisedWithoutFuelMwh ? ' That does not hold for a generator whose fuel is unknown.' : ''}`,
    },
    ...(stepHours === 1 ? [] : [{ label: 'Step', text: step }]),
    ...timeFacts(`Time to solve one ${stepNoun(stepHours)}`, secondsPerHour),
  ];
}
