import { optionsOfRun, studyOf } from '../../../app/api/run-options.ts';
import { settingFacts as settingFactsOf } from '../../../app/study/options/describe.ts';
import type { RunEntry } from '../../../app/api/items.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { formatSeconds } from '../../../app/report/format.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import type { StudyName } from '../../../app/study/studies.ts';
import { type Fact, reportedFacts } from '../../ui/facts.ts';
import { adamFacts, entryFacts, nameOf, settingFacts, sourceList } from '../shared/entries.ts';
import { commandOf } from '../studies/study-draft.ts';

export const RUN_KINDS: Record<RunEntry['kind'], string> = {
  solve: 'OPF',
  restore: 'Restoration',
  compare: 'Comparison',
  check: 'Check',
  schedule: 'Schedule',
  outages: 'Contingencies',
  'outage-hours': 'Contingencies by hour',
  select: 'Hours to study',
  diff: 'With and without',
  plan: 'Plan',
  tune: 'Tuned case',
};

/** Its files and settings, in the words of its study's declaration. */
function declaredFacts(run: RunEntry): Fact[] {
  const { options } = commandOf(studyOf(run) as StudyName);
  const values = optionsOfRun(run);
  const files = Object.entries(options)
    .filter(([key, { kind }]) => kind === 'file' && values[key] !== undefined)
    .map(([key, { label }]) => ({
      label,
      value: (key === 'project' && run.projects ? run.projects : [values[key]].flat()).join(', '),
    }));
  return [...files, ...reportedFacts(settingFactsOf(options, values))];
}

function settingsOf(run: RunEntry): Fact[] {
  if (run.kind === 'solve') return [{ label: 'Formulations', value: sourceList(run.settings.formulations) }];
  if (run.kind === 'compare') return settingFacts(run.settings);
  if (run.kind !== 'restore') return declaredFacts(run);
  const scenarios = Array.isArray(run.scenarios)
    ? run.scenarios.join(', ')
    : { train: 'Training', test: 'Test', all: 'All' }[run.scenarios];
  return [...settingFacts(run.settings), { label: 'Scenarios', value: scenarios }];
}

/** All that it takes to repeat the run. */
export function runFacts(run: RunEntry): Fact[] {
  const inputs = {
    Case: nameOf('case', run.caseId),
    Dataset: nameOf('dataset', run.datasetId),
    Model: nameOf('model', run.modelId),
    'Starts from': nameOf('run', run.sourceRunId),
  };
  return [
    { label: 'Kind', value: RUN_KINDS[run.kind] },
    ...Object.entries(inputs).flatMap(([label, value]) => (value ? [{ label, value }] : [])),
    ...settingsOf(run),
    ...(run.kind === 'compare' ? adamFacts(run.settings) : []),
    { label: 'Took', value: formatSeconds(run.seconds) },
    ...entryFacts(run),
  ];
}

export const RECENT_RUN_COLUMNS: Column<RunEntry>[] = [
  textColumn({ key: 'kind', title: 'Kind' }, (run) => RUN_KINDS[run.kind]),
  textColumn({ key: 'headline', title: 'Result' }, (run) => run.headline),
];

export const RUN_COLUMNS: Column<RunEntry>[] = [
  ...RECENT_RUN_COLUMNS,
  textColumn({ key: 'settings', title: 'Settings' }, (run) =>
    settingsOf(run)
      .filter(({ label, value }) => label !== 'Seed' && value !== 'No' && value !== 'None')
      .map(({ label, value }) =>
        label === TERMS.hold.label ? `holds ${value.toLowerCase()}` : value === 'Yes' ? label : value,
      )
      .join(' · '),
  ),
  numberColumn({ key: 'seed', title: 'Seed' }, NUMBER_STYLES.id, (run) =>
    run.kind === 'compare' ? run.settings.seed : null,
  ),
  textColumn({ key: 'version', title: 'Version' }, (run) => run.version),
];
