import { CASE, CASE_FORMATS, REPORT } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';
import { PROJECT } from '../options/project.ts';
import { FLOW_OPTIONS, RATING } from '../options/power-flow.ts';
import { MONITOR_OPTIONS } from '../options/scope.ts';
import { SECURE, SECURE_OPTIONS } from '../options/secure.ts';

// Its default depends on --secure.
const { kind, words, labels, group, label } = RATING;
const UNSET_RATING = { kind, words, labels, group, label };

export const CHECK = defineCommand({
  name: 'check',
  title: 'Check of a case',
  group: 'Planning',
  summary: 'see whether a case solves as it stands, and what is wrong with it',
  description:
    'Run a power flow on the case as stored, and list its violations, islands and suspicious data.',
  options: {
    case: CASE,
    project: PROJECT,
    repair: {
      kind: 'switch',
      label: 'Repair',
      help: 'find the point within all limits that moves the fewest MW',
    },
    out: {
      kind: 'output',
      extensions: CASE_FORMATS,
      label: 'Solved case',
      help: 'write the solved or repaired case: .raw or .m',
    },
    report: REPORT,
    ...SECURE_OPTIONS,
    secure: { ...SECURE, needs: 'repair' },
    rating: {
      ...UNSET_RATING,
      help: 'the branch ratings to hold (default: a), or with --secure those after a contingency (default: c)',
    },
    ...FLOW_OPTIONS,
    ...MONITOR_OPTIONS,
  },
});
