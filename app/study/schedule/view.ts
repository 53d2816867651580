import { CAUSE_COLUMNS, countingSteps, scheduleVerdict } from '../../report/schedule-verdict.ts';
import { scheduleFigures, tallyColumns } from '../../report/schedule-figures.ts';
import { BREACH_COLUMNS, RANKED_SETPOINT_COLUMNS } from '../../report/schedule-operation.ts';
import { isSecured, withHoursSecurity } from '../../report/security.ts';
import type { ScheduleSummary } from '../../schedule/results.ts';
import type { SecuritySummary } from '../../secure/results.ts';
import { hoursSecurityTables } from '../security-tables.ts';
import { studyTable, type View } from '../view.ts';

export const view = {
  verdict: (summary) =>
    isSecured(summary) ? withHoursSecurity(scheduleVerdict(summary), summary) : scheduleVerdict(summary),
  figures: scheduleFigures,
  tables: (summary) => [
    ...hoursSecurityTables(summary),
    studyTable({
      key: 'causes',
      title: 'Causes',
      columns: countingSteps(CAUSE_COLUMNS, summary),
      rows: summary.causes,
    }),
    studyTable({
      key: 'starts',
      title: 'Generators started',
      sheet: 'Units started',
      columns: tallyColumns('Generator', summary),
      rows: summary.starts,
    }),
    studyTable({
      key: 'before',
      title: 'Violated before',
      sheet: 'Before',
      help: 'What a plain power flow of the schedule breaks, at the case’s voltage schedule: the commonest places, among the 50 worst violations of each hour.',
      columns: tallyColumns('Violation', summary),
      rows: summary.violatedBefore.map(({ title, hours }) => ({ name: title, hours })),
    }),
    studyTable({
      key: 'setpointMoves',
      title: 'Voltage setpoints moved',
      help: 'Over the feasible hours. A plant that stands at a reactive limit has not moved its setpoint.',
      columns: countingSteps(RANKED_SETPOINT_COLUMNS, summary),
      rows: summary.setpointMoves ?? [],
    }),
    studyTable({
      key: 'scheduleBreaches',
      title: "The schedule's own breaches",
      help: 'Minimum times and ramps that the dispatch broke before it was restored. Restoring adds none.',
      columns: BREACH_COLUMNS,
      rows: summary.scheduleBreaches ?? [],
    }),
  ],
} satisfies View<ScheduleSummary & Partial<SecuritySummary>>;
