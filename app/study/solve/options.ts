import { FORMULATIONS } from '../../opf/result.ts';
import { CASE, COSTS, REPORT, SOLUTION_EXTENSIONS } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';
import { PROJECT } from '../options/project.ts';
import { MONITOR_OPTIONS } from '../options/scope.ts';
import { SECURE_OPTIONS, withSecureOnly } from '../options/secure.ts';

export const SOLVE = defineCommand({
  name: 'solve',
  title: 'Optimal power flow',
  group: 'Cases',
  summary: 'solve an optimal power flow',
  options: {
    case: CASE,
    project: PROJECT,
    formulation: {
      kind: 'choice',
      words: FORMULATIONS,
      default: 'ac',
      placeholder: 'name',
      label: 'Formulation',
      help: 'exact, relaxed or approximate',
    },
    costs: COSTS,
    ...SECURE_OPTIONS,
    ...MONITOR_OPTIONS,
    ...withSecureOnly({
      allow: {
        kind: 'choices',
        words: ['shunts'],
        labels: { shunts: 'Switching shunts' },
        label: 'Also allowed',
        help: 'what else may change',
      },
    }),
    out: {
      kind: 'output',
      extensions: SOLUTION_EXTENSIONS,
      label: 'Solution',
      help: 'write the solution: .csv, .xlsx, .json, .m or .raw',
    },
    report: REPORT,
  },
});
