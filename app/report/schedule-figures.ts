// The figures that head a restored schedule, in the window and in its reports.
import type { ScheduleSummary } from '../schedule/results.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from './columns.ts';
import { figureFacts, shareFact } from './documents/common.ts';
import type { Fact } from './documents/model.ts';
import { dollars } from './schedule-operation.ts';
import { countingSteps, stepNoun } from './schedule-verdict.ts';

const { amount, count, tenths } = NUMBER_STYLES;

export function scheduleFigures(summary: ScheduleSummary & { secure?: number }): Fact[] {
  const { hours, feasible, secure, stepHours, starts } = summary;
  const noun = `${stepNoun(stepHours)}s`;
  return [
    shareFact(`Feasible ${noun}`, feasible, hours),
    ...(secure === undefined ? [] : [shareFact(`Secure ${noun}`, secure, hours)]),
    ...figureFacts('Generators started', starts.length || null, count),
    ...figureFacts('Mean redispatch', summary.meanMovedMw, tenths, 'MW'),
    ...figureFacts(
      feasible < hours ? `Losses, feasible ${noun}` : 'Losses',
      feasible > 0 ? summary.lossesMwh : null,
      count,
      'MWh',
    ),
    ...figureFacts('Added cost', summary.addedCost, count, '$').map((fact) => ({
      ...fact,
      text: dollars(Number(summary.addedCost)),
    })),
    ...figureFacts('Load not served', summary.unservedMwh || null, amount, 'MWh'),
  ];
}

export interface Tally {
  name: string;
  hours: number;
}

export function tallyColumns(title: string, summary: ScheduleSummary): Column<Tally>[] {
  return countingSteps<Tally>(
    [
      textColumn({ key: 'name', title }, (row) => row.name),
      numberColumn({ key: 'hours', title: 'Hours' }, count, (row) => row.hours),
    ],
    summary,
  );
}
