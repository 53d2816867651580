import type { OutageStudy, ScheduleOutageStudy } from '../../outages/results.ts';
import { describeViolation, describeVoltageLimits } from '../../outages/verdict.ts';
import { CONTINGENCY_DEVICE_COLUMNS, contingencyMoves } from '../../report/device-tables.ts';
import { formatSeconds } from '../../report/format.ts';
import * as tables from '../../report/outage-tables.ts';
import { facts, firstRows, list } from '../../report/plain-text.ts';
import { recurrenceTables } from './view.ts';

export function outagesText(study: OutageStudy | ScheduleOutageStudy): string[] {
  const { rating, slack, qLimits, participation, controls, lineRatings } = study.settings;
  return [
    study.verdict,
    ...('intact' in study ? describePoint(study) : describeHours(study)),
    list(
      'Set aside, and not run:',
      study.setAside.map(({ id, line, reason }) => `${id}${line ? ` (line ${line})` : ''}: ${reason}`),
    ),
    facts([
      [
        'Power flow',
        `rating ${rating.toUpperCase()}, ${slack} slack${participation ? ' by participation factors' : ''}, reactive limits ${qLimits ? 'held' : 'ignored'}`,
      ],
      ['Controls', controls?.join(', ') ?? null],
      ['Line ratings', lineRatings ? 'currents' : null],
      ['Voltage limits', describeVoltageLimits(study.settings)],
      ['Time', `${formatSeconds(study.secondsPerOutage)} per outage`],
    ]),
  ];
}

function describePoint(study: OutageStudy): string[] {
  const { intact, results } = study;
  const notable = Map.groupBy(tables.notableOutages(results), ({ converged, status }) =>
    converged ? status : 'diverged',
  );
  const columns = (...keys: string[]) =>
    tables.OUTAGE_COLUMNS.filter(({ key }) => ['outage', 'name', 'movedMw', 'shedMw', ...keys].includes(key));
  const unrepaired = results.flatMap(({ outage, repair }) =>
    repair?.status === 'failed' ? [`${outage}: ${repair.verdict}`] : [],
  );
  return [
    list('Violated before any outage:', intact.violations.map(describeViolation)),
    firstRows(
      'No solution, even on careful retries:',
      columns('unservedMw', 'lostGenMw'),
      notable.get('diverged') ?? [],
    ),
    firstRows(
      'Limits broken, worst first:',
      columns('newViolations', 'worst'),
      notable.get('violated') ?? [],
    ),
    firstRows('Splits:', columns('unservedMw', 'lostGenMw', 'worst'), notable.get('islanded') ?? []),
    firstRows('Control devices moved:', CONTINGENCY_DEVICE_COLUMNS, contingencyMoves(study)),
    list('Not repaired:', unrepaired),
  ];
}

function describeHours(study: ScheduleOutageStudy): string[] {
  return [
    ...recurrenceTables(study).map(({ title, columns, rows }) => firstRows(`${title}:`, columns, rows)),
    list('Not screened:', tables.skippedItems(study.skippedHours)),
  ];
}
