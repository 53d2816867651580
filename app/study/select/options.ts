import { DEFAULT_SELECTION } from '../../planning/settings.ts';
import { CASE, FOLDER_BY_FORMAT, FORCE, FORMAT, FROM, HOURS, REPORT } from '../options/common.ts';
import { defineCommand } from '../options/option.ts';

export const SELECT = defineCommand({
  name: 'select',
  title: 'Hours to study',
  group: 'Planning',
  summary: 'choose the few restored hours that stand for the whole run',
  description:
    'Take the peak, the lightest load and the highest share of wind and solar, and then as few hours as show ' +
    "the run's binding limits and violations near their worst.",
  options: {
    case: CASE,
    from: { ...FROM, required: true },
    count: {
      kind: 'whole',
      min: 1,
      default: DEFAULT_SELECTION.count,
      label: 'Hours at most',
      help: 'the most hours to choose',
    },
    near: {
      kind: 'number',
      min: 1,
      max: 100,
      unit: '%',
      default: 100 * DEFAULT_SELECTION.near,
      advanced: true,
      label: 'Near the worst',
      help: "an hour covers a limit if it has this much of the limit's worst amount",
    },
    hours: { ...HOURS, advanced: true, label: 'Choose among' },
    out: {
      kind: 'output',
      extensions: ['csv', ''],
      folder: FOLDER_BY_FORMAT,
      label: 'Chosen hours',
      help: 'write the chosen hours as .csv, or with --format a folder of cases',
    },
    format: { ...FORMAT, help: 'write a case for each chosen hour into the folder --out' },
    force: FORCE,
    report: REPORT,
  },
});
