import { CASE, FROM, REPORT, WORKERS } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';
import { CONTINGENCY_OPTIONS, FLOW_OPTIONS } from '../options/power-flow.ts';

const RUN = { ...FROM, positional: true, required: true } as const;

export const DIFF = defineCommand({
  name: 'diff',
  title: 'With and without',
  group: 'Planning',
  summary: 'set two restored runs side by side, as with and without a project',
  description:
    'Compare two tables that `schedule --out` wrote, over the hours that both have, and screen the contingencies of both. ' +
    'A table that was made with --project brings its projects with it.',
  options: {
    before: {
      ...RUN,
      label: 'Before',
      help: 'the restored hours to compare with, such as those without the project',
    },
    after: { ...RUN, label: 'After', help: 'the other restored hours' },
    case: { ...CASE, positional: false, help: 'the case that both were restored on, without their projects' },
    out: {
      kind: 'output',
      extensions: ['csv', ''],
      label: 'Hours',
      help: 'write a .csv with both runs in a row for each hour',
    },
    report: REPORT,
    workers: WORKERS,
    screen: {
      kind: 'whole',
      min: 0,
      advanced: true,
      group: 'Contingencies',
      label: 'Hours screened',
      help: 'screen at most this many hours, evenly spread; 0 for none (default: as many as take a few seconds)',
    },
    ...CONTINGENCY_OPTIONS,
    ...FLOW_OPTIONS,
  },
});
