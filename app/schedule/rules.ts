// The rules by which the hours of a schedule are restored.
import { InputError } from '../base/errors.ts';
import type { Case } from '../grid/case.ts';
import type { Network } from '../grid/network.ts';
import { type Allowance, ALLOWANCES } from './schedule.ts';

export const VOLTAGE_RULES = ['free', 'schedule'] as const;
export const LOSS_RULES = ['least', 'shared'] as const;
/** Which idle generators may start: those that the dispatch lists or the case has in service, or only the former. */
export const STANDBY_RULES = ['in-service', 'listed'] as const;

export interface ScheduleRules {
  allow?: readonly Allowance[];
  /** Stands for the voltages `schedule` and the losses `shared`, where those are not given. */
  operable?: boolean;
  voltages?: (typeof VOLTAGE_RULES)[number];
  losses?: (typeof LOSS_RULES)[number];
  /** By generator row, the factors by which losses are shared. By default they are shared by headroom. */
  participation?: readonly number[];
  standby?: (typeof STANDBY_RULES)[number];
  /** In p.u. It narrows each bus's own limits. */
  voltageBand?: readonly [low: number, high: number];
  /** In per cent of each branch's rating. */
  maxLoading?: number;
  /** Takes the ratings of lines as currents, whatever the case says. */
  lineRatings?: 'current';
}

export const voltageRule = ({ voltages, operable }: ScheduleRules) =>
  voltages ?? (operable ? 'schedule' : 'free');
export const lossRule = ({ losses, operable }: ScheduleRules) => losses ?? (operable ? 'shared' : 'least');

/** By either of its two rules, an hour begins as a plain power flow. */
export const isOperable = (rules: ScheduleRules): boolean =>
  voltageRule(rules) === 'schedule' || lossRule(rules) === 'shared';

export function checkRules(grid: Case, rules: ScheduleRules): void {
  const { allow = [], voltageBand, maxLoading = 100 } = rules;
  const unknown = allow.find((word) => !ALLOWANCES.includes(word));
  if (unknown !== undefined)
    throw new InputError(`"${unknown}" cannot be allowed; choose from ${ALLOWANCES.join(', ')}`);
  const choices = {
    voltages: VOLTAGE_RULES,
    losses: LOSS_RULES,
    standby: STANDBY_RULES,
    lineRatings: ['current'],
  };
  for (const [key, words] of Object.entries<readonly string[]>(choices)) {
    const word = rules[key as keyof typeof choices];
    if (word !== undefined && !words.includes(word))
      throw new InputError(`"${word}" is not a choice; choose from ${words.join(', ')}`, {
        at: `--${key.replace(/[A-Z]/g, '-$&').toLowerCase()}`,
      });
  }
  if (!(maxLoading > 0 && maxLoading <= 100))
    throw new InputError(`${maxLoading} is not a percentage above 0 and up to 100`, { at: '--max-loading' });
  if (!voltageBand) return;
  const [low, high] = voltageBand;
  const outside = grid.buses.find(
    ({ type, vmin, vmax }) => type !== 'isolated' && !(Math.max(vmin, low) <= Math.min(vmax, high)),
  );
  if (outside)
    throw new InputError(
      `no voltage from ${low} to ${high} p.u. is within the limits of bus ${outside.id}, ${outside.vmin} to ${outside.vmax} p.u.`,
      { at: '--voltage-band' },
    );
}

/** The structure within the planning margins. Its `ratings` and emergency limits stay the case's own. */
export function withMargins(structure: Network, { voltageBand, maxLoading }: ScheduleRules): Network {
  let { buses, branches } = structure;
  if (voltageBand) {
    const [low, high] = voltageBand;
    const [vmin, vmax] = [
      buses.vmin.map((own) => Math.max(own, low)),
      buses.vmax.map((own) => Math.min(own, high)),
    ];
    buses = { ...buses, vmin, vmax };
  }
  if (maxLoading !== undefined)
    branches = { ...branches, rating: branches.rating.map((rating) => (rating * maxLoading) / 100) };
  return { ...structure, buses, branches };
}
