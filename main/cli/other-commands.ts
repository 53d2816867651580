// The commands that are no studies. Their options are declared in the same way.
import { EXAMPLE_STUDY } from '../../app/run/compare/example.ts';
import { EXAMPLE_SCHEDULE } from '../../app/run/schedule/example.ts';
import { CASE, COSTS, FORCE, FORMAT, REPORT, WORKERS } from '../../app/study/options/common.ts';
import { defineCommand } from '../../app/study/options/option.ts';

export const OPEN = defineCommand({
  name: 'open',
  title: 'Open',
  group: 'Start here',
  summary: 'open the desktop app',
  options: {
    browser: { kind: 'switch', label: 'Browser', help: 'run it in the browser, and print its address' },
    workspace: {
      kind: 'text',
      placeholder: 'folder',
      label: 'Workspace',
      help: 'the folder of the workspace, or its .gridmend file',
    },
    launch: {
      kind: 'switch',
      default: true,
      label: 'Launch',
      help: 'only print the address; start no browser',
    },
  },
});

export const DEMO = defineCommand({
  name: 'demo',
  title: 'Demo',
  group: 'Start here',
  summary: 'run a whole study on a bundled case',
  options: {
    case: {
      kind: 'text',
      placeholder: 'case',
      default: EXAMPLE_STUDY.caseName,
      conflicts: 'schedule',
      label: 'Case',
      help: CASE.help,
    },
    count: {
      kind: 'whole',
      min: 10,
      default: EXAMPLE_STUDY.generation.count,
      conflicts: 'schedule',
      label: 'Scenarios',
      help: 'scenarios',
    },
    schedule: {
      kind: 'switch',
      label: 'Schedule',
      help: 'restore an example schedule, in place of the study',
    },
    days: {
      kind: 'whole',
      min: 1,
      needs: 'schedule',
      label: 'Days',
      help: `with --schedule: its length (default: ${EXAMPLE_SCHEDULE.days})`,
    },
    files: {
      kind: 'output',
      needs: 'schedule',
      placeholder: 'folder',
      label: 'Files',
      help: 'with --schedule: also write its case and tables there, to try the commands on',
    },
    out: {
      kind: 'output',
      needs: 'schedule',
      label: 'Hours',
      help: 'with --schedule: write every hour as .csv',
    },
    report: { ...REPORT, help: `${REPORT.help} (default: gridmend-demo.html)` },
    workers: WORKERS,
  },
});

export const CASES = defineCommand({
  name: 'cases',
  title: 'Cases',
  group: 'Cases',
  summary: 'list the bundled cases',
  options: {},
});

export const INFO = defineCommand({
  name: 'info',
  title: 'Case',
  group: 'Cases',
  summary: 'summarise a case',
  options: { case: CASE, costs: COSTS },
});

export const MERGE = defineCommand({
  name: 'merge',
  title: 'Merge',
  group: 'Datasets',
  summary: 'join the shards of a dataset, a schedule or a screening',
  options: {
    shards: {
      kind: 'texts',
      positional: true,
      required: true,
      label: 'Shards',
      help: "each shard's --out, in any order",
    },
    out: {
      kind: 'output',
      required: true,
      placeholder: 'path',
      label: 'Output',
      help: 'the dataset folder to write, or the output of the whole run',
    },
    format: FORMAT,
    summary: {
      kind: 'output',
      label: 'Summary',
      help: 'for `outages --from`: write the summary of the whole run as .csv',
    },
    report: REPORT,
    allowMissing: {
      kind: 'switch',
      label: 'Allow missing shards',
      help: 'merge even if some shards are missing',
    },
    force: { ...FORCE, help: 'replace a dataset, or edited cases, that are already at --out' },
  },
});
