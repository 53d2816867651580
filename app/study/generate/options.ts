import { DEFAULT_SIGMA, MOST_SCENARIOS, SOLVED_SOURCES } from '../../run/generate/plan.ts';
import { CASE, COSTS, FORCE, POWER_UNIT, SEED, SHARD, SKIP_UNMATCHED, WORKERS } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';
import { readingOptions } from '../options/reading.ts';

export const LOADS_READING = readingOptions(['loads']);

export const GENERATE = defineCommand({
  name: 'generate',
  title: 'Dataset',
  group: 'Datasets',
  summary: 'solve many load scenarios, to make a dataset',
  description: 'Solve many load scenarios, to make a dataset. If it is stopped, the same command resumes it.',
  options: {
    case: CASE,
    count: {
      kind: 'whole',
      min: 1,
      max: MOST_SCENARIOS,
      label: 'Scenarios',
      help: 'scenarios to draw (with --loads: to take; default all)',
    },
    sources: {
      kind: 'names',
      required: true,
      label: 'Sources',
      help: `solved beside AC-OPF: ${SOLVED_SOURCES.join(', ')}`,
    },
    out: {
      kind: 'output',
      folder: 'dataset',
      required: true,
      placeholder: 'folder',
      label: 'Dataset',
      help: 'the dataset folder to write',
    },
    sigma: {
      kind: 'number',
      min: 0,
      max: 1,
      default: DEFAULT_SIGMA,
      label: 'Spread of the loads',
      help: 'standard deviation of the factor on each load; 0.1 varies it by 10%',
    },
    seed: SEED,
    shard: SHARD,
    loads: {
      kind: 'file',
      purpose: 'table',
      label: 'Loads',
      help: 'your own scenarios in place of random ones: by bus, or hours by area, zone or in total',
    },
    spread: {
      kind: 'switch',
      label: 'Spread over the file',
      help: 'take the --count scenarios from all over that file, not from its start',
    },
    commit: {
      kind: 'switch',
      label: 'Commit generators',
      help: 'choose the running generators for each scenario, and switch shunts if need be',
    },
    outages: {
      kind: 'whole',
      min: 0,
      placeholder: 'k',
      label: 'Random outages',
      help: 'k random branches out in each scenario, none splitting the grid',
    },
    powerUnit: POWER_UNIT,
    skipUnmatched: SKIP_UNMATCHED,
    costs: COSTS,
    force: { ...FORCE, help: 'replace a dataset that is already at --out' },
    workers: WORKERS,
    ...LOADS_READING,
  },
});
