import { DEFAULT_UNIT_COSTS } from '../../planning/settings.ts';
import { REPORT, WORKERS } from '../options/common.ts';
import { defineCommand, inGroup } from '../options/option.ts';
import { PROJECT } from '../options/project.ts';
import { RESTORATION_OPTIONS, SCHEDULE_READING } from '../schedule/options.ts';

const UNIT_COST = { kind: 'number', min: 0, advanced: true } as const;

export const UNIT_COSTS = inGroup('Costs of proposals, where there are no candidates', {
  svcCost: {
    ...UNIT_COST,
    default: DEFAULT_UNIT_COSTS.svcCost,
    label: 'Cost of an SVC, for each MVAr',
    help: 'for each MVAr of an SVC',
  },
  uprateCost: {
    ...UNIT_COST,
    default: DEFAULT_UNIT_COSTS.uprateCost,
    label: 'Cost of an uprate, for each MVA',
    help: "for each MVA added to a branch's rating",
  },
  siteCost: {
    ...UNIT_COST,
    default: DEFAULT_UNIT_COSTS.siteCost,
    label: 'Cost of each project',
    help: 'for each project, whatever its size',
  },
});

export const PLAN = defineCommand({
  name: 'plan',
  title: 'What to build',
  group: 'Planning',
  summary: 'choose the cheapest projects that make the hours feasible, or secure',
  description:
    'Search for the cheapest set of projects that cures as many hours as the candidates can, and verify it on every hour. ' +
    'Without --candidates, SVCs and uprates are proposed. The plan is good, but not proven best.',
  options: {
    ...RESTORATION_OPTIONS,
    secure: {
      ...RESTORATION_OPTIONS.secure,
      help: 'make the hours secure against each contingency, and not only feasible',
    },
    candidates: {
      ...PROJECT,
      advanced: false,
      label: 'Candidates',
      help: 'the projects to choose among, each with its cost (default: propose SVCs and uprates)',
    },
    project: { ...PROJECT, label: 'Decided projects', help: 'projects that are built in any case' },
    costUnit: {
      kind: 'text',
      advanced: true,
      label: 'Unit of the costs',
      help: "such as $M or kEUR, for the report (default: the one in the heading of the candidates' costs)",
    },
    weighAll: {
      kind: 'switch',
      advanced: true,
      label: 'Weigh on all hours',
      help: 'find what each project buys from every hour, even where that takes many times as long as the search',
    },
    out: {
      kind: 'output',
      extensions: ['csv', 'xlsx', ''],
      label: 'Projects',
      help: 'write the chosen projects as a table that --project takes: .csv or .xlsx',
    },
    report: REPORT,
    workers: WORKERS,
    ...UNIT_COSTS,
    ...SCHEDULE_READING,
  },
});
