import { mapped } from '../../base/iterables.ts';
import { writeScheduleModel } from '../../formats/schedule-model-file.ts';
import { scheduleReport } from '../../report/documents/schedule.ts';
import type { Sink } from '../../run/runner.ts';
import { streamSchedule } from '../../run/schedule/schedule.ts';
import type { RestoredHour } from '../../schedule/results.ts';
import { summariseSchedule } from '../../schedule/summary.ts';
import { summariseSecurity } from '../../secure/summary.ts';
import { defineStudy } from '../study.ts';
import { hoursOutput } from './hours-output.ts';
import { SCHEDULE } from './options.ts';
import { planSchedule, type ScheduleBasis } from './plan.ts';
import { scheduleText } from './text.ts';
import { view } from './view.ts';

const resultsOf = (hours: Iterable<RestoredHour>) => mapped(hours, ({ result }) => result);

export const study = defineStudy({
  ...SCHEDULE,
  ...view,
  plan: planSchedule,
  task: ({ request }, sink: Sink<RestoredHour>, context) => streamSchedule(request, sink, context),
  summarise: (basis: ScheduleBasis, hours: Iterable<RestoredHour>) => ({
    ...summariseSchedule(basis, resultsOf(hours)),
    ...(basis.setAside && {
      ...summariseSecurity(resultsOf(hours), basis.stepHours),
      setAside: basis.setAside,
    }),
    warnings: basis.warnings,
  }),
  isUnsolved: ({ feasible, hours, secure = feasible }) => secure < hours,
  outputs: {
    out: ({ basis, entries, result }, name, { format }) =>
      hoursOutput(basis.case, entries, result, name, format),
    saveModel: ({ basis: { trained } }, name) => ({
      contents: trained && writeScheduleModel(trained),
      said: `The model is in ${name}.`,
    }),
  },
  document: ({ entries, result }, provenance) =>
    scheduleReport({ ...provenance, schedule: result, hours: entries, warnings: result.warnings }),
  text: ({ entries, result }) => scheduleText(result, resultsOf(entries)),
  json: ({ entries, result }) => ({ ...result, results: resultsOf(entries) }),
});
