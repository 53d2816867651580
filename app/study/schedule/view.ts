import { CAUSE_COLUMNS, countingSteps, scheduleVerdict } from '../../report/schedule-verdict.ts';
import type { ScheduleSummary } from '../../schedule/results.ts';
import { studyTable, type View } from '../view.ts';

export const view = {
  verdict: scheduleVerdict,
  tables: (summary) => [
    studyTable({
      key: 'causes',
      title: 'Causes',
      columns: countingSteps(CAUSE_COLUMNS, summary),
      rows: summary.causes,
    }),
  ],
} satisfies View<ScheduleSummary>;
