import { DEFAULT_HOLD, METHODS } from '../../restore/methods.ts';
import {
  COSTS,
  DATASET,
  POWER_UNIT,
  REPORT,
  SKIP_UNMATCHED,
  SOLUTION_EXTENSIONS,
  WORKERS,
} from '../options/common.ts';
import { HOLD, SOURCES } from '../options/learning.ts';
import { defineCommand, inGroup } from '../options/option.ts';
import { MONITOR_OPTIONS } from '../options/scope.ts';

export const RESTORE = defineCommand({
  name: 'restore',
  title: 'Restoration',
  group: 'Restoration',
  summary: 'turn simplified solutions into AC operating points',
  options: {
    dataset: {
      ...DATASET,
      streamed: true,
      caseWith: ['solution', 'loads'],
      placeholder: 'dataset|case',
      help: 'a dataset, whose test scenarios are restored, or a case with --solution',
    },
    sources: { ...SOURCES, help: "the sources to combine (default: the model's, or all)" },
    model: { kind: 'file', purpose: 'model', label: 'Model', help: 'a model from `gridmend train`' },
    method: {
      kind: 'choice',
      words: METHODS,
      placeholder: 'method',
      label: 'Method',
      help: 'by default trained with a model, and unit without',
    },
    hold: { ...HOLD, help: `what unit and trained must satisfy; by default the model's, or ${DEFAULT_HOLD}` },
    finish: {
      kind: 'switch',
      label: 'Finish at the optimum',
      help: 'go on to the exact AC-OPF optimum, and write its prices',
    },
    out: {
      kind: 'output',
      extensions: SOLUTION_EXTENSIONS,
      label: 'Restored points',
      help: 'write the restored points: .csv, .xlsx, .json or (one scenario) .m or .raw',
    },
    report: REPORT,
    costs: COSTS,
    ...MONITOR_OPTIONS,
    monitor: {
      ...MONITOR_OPTIONS.monitor,
      help: 'PSS/E .mon, or a table of interfaces, which are judged but not held',
    },
    workers: WORKERS,
    ...inGroup('With a case', {
      solution: {
        kind: 'file',
        purpose: 'solutions',
        repeats: true,
        labelled: true,
        placeholder: '[name=]file',
        label: 'Solutions',
        help: 'a solution file; ac= marks the true one',
      },
      loads: {
        kind: 'file',
        purpose: 'table',
        label: 'Loads',
        help: "the scenarios' loads (default: the case's own)",
      },
      powerUnit: POWER_UNIT,
      angleUnit: {
        kind: 'choice',
        words: ['deg', 'rad'],
        placeholder: 'unit',
        advanced: true,
        label: 'Unit of angles',
        help: 'the unit of angles, likewise',
      },
      skipUnmatched: SKIP_UNMATCHED,
    }),
  },
});
