import { CASE, FROM, HOURS, REPORT, SHARD, WORKERS } from '../options/common.ts';
import { defineCommand, inGroup } from '../options/option.ts';
import { PROJECT } from '../options/project.ts';
import { CONTINGENCY_OPTIONS, FLOW_OPTIONS } from '../options/power-flow.ts';

const CSV = { kind: 'output', extensions: ['csv', ''] } as const;

export const OUTAGES = defineCommand({
  name: 'outages',
  title: 'Contingency screening',
  group: 'Planning',
  summary: 'test a case, or every restored hour, against the loss of each line and generator',
  description:
    'Solve a full AC power flow for each contingency, from the dispatch that the case stores or from restored hours. ' +
    'If a run with --out or --report is stopped, the same command resumes it.',
  options: {
    case: CASE,
    project: PROJECT,
    repair: {
      kind: 'switch',
      label: 'Repair',
      help: 'find the least redispatch, or load shed, that clears each violated contingency',
    },
    out: {
      ...CSV,
      label: 'Results',
      help: 'write a .csv with a row for each contingency, and with --from for each hour',
    },
    report: REPORT,
    shard: {
      ...SHARD,
      help: 'screen only part i of n of the hours, or else of the contingencies; `merge` joins the parts',
    },
    workers: WORKERS,
    ...CONTINGENCY_OPTIONS,
    ...inGroup('Over restored hours', {
      from: FROM,
      hours: { ...HOURS, needs: 'from' },
      summary: {
        ...CSV,
        needs: 'from',
        label: 'Summary',
        help: 'write a .csv of which contingency breaks which limit, in how many hours, and the worst',
      },
    }),
    ...FLOW_OPTIONS,
  },
});
