import { countOf, formatFixed, formatSeconds } from '../../report/format.ts';
import { facts, firstRows, list, verdictText } from '../../report/plain-text.ts';
import { operationPoints, SETPOINT_COLUMNS } from '../../report/schedule-operation.ts';
import { stepNoun } from '../../report/schedule-verdict.ts';
import type { HourResult, ScheduleSummary } from '../../schedule/results.ts';
import type { SecuredHour, SecuritySummary } from '../../secure/results.ts';
import { pointSecurityText } from '../security-tables.ts';
import { view } from './view.ts';

const ROWS_SHOWN = 10;

export function scheduleText(
  summary: ScheduleSummary & Partial<SecuritySummary>,
  results: Iterable<HourResult>,
): string[] {
  const { hours, feasible } = summary;
  const lapses: string[] = [];
  let only: HourResult | undefined;
  for (const result of results) {
    if (hours === 1) only = result;
    else if (result.status !== 'feasible') lapses.push(`${result.scenario}  ${result.verdict}`);
    if (lapses.length === Math.min(ROWS_SHOWN, hours - feasible)) break;
  }
  const steps = (count: number): string => countOf(count, stepNoun(summary.stepHours));
  const cost = facts([['Time', `${formatSeconds(summary.secondsPerHour)} per hour`]]);
  if (only) {
    const moves = only.largestMoves.map(
      ({ name, fromMw, toMw }) => `${name}: ${formatFixed(fromMw, 1)} MW to ${formatFixed(toMw, 1)} MW`,
    );
    const before = only.before?.map(({ description }) => description) ?? ['The power flow diverges'];
    return [
      `${only.scenario}  ${only.verdict}`,
      list('Before, in a plain power flow:', before),
      list('Largest moves:', moves),
      ...pointSecurityText({ ...(only as SecuredHour), setAside: summary.setAside }),
      firstRows('Voltage setpoints moved:', SETPOINT_COLUMNS, only.setpointMoves ?? []),
      ...operationPoints(summary, steps),
      cost,
    ];
  }
  return [
    verdictText(view.verdict(summary)),
    ...view.tables(summary).map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows)),
    list('Not feasible or failed:', lapses, hours - feasible),
    cost,
  ];
}
