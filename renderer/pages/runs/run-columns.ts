import type { RunEntry } from '../../../app/api/items.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { formatSeconds } from '../../../app/report/format.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import type { Fact } from '../../ui/facts.ts';
import { adamFacts, entryFacts, nameOf, settingFacts, sourceList } from '../shared/entries.ts';

export const RUN_KINDS: Record<RunEntry['kind'], string> = {
  solve: 'OPF',
  restore: 'Restoration',
  compare: 'Comparison',
};

function settingsOf(run: RunEntry): Fact[] {
  if (run.kind === 'solve') return [{ label: 'Formulations', value: sourceList(run.settings.formulations) }];
  if (run.kind === 'compare') return settingFacts(run.settings);
  const scenarios = Array.isArray(run.scenarios)
    ? run.scenarios.join(', ')
    : { train: 'Training', test: 'Test' }[run.scenarios];
  return [...settingFacts(run.settings), { label: 'Scenarios', value: scenarios }];
}

/** All that it takes to repeat the run. */
export function runFacts(run: RunEntry): Fact[] {
  const inputs = {
    Case: nameOf('case', run.caseId),
    Dataset: nameOf('dataset', run.datasetId),
    Model: nameOf('model', run.modelId),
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
      .filter(({ label }) => label !== 'Seed')
      .map(({ label, value }) => (label === TERMS.hold.label ? `holds ${value.toLowerCase()}` : value))
      .join(' · '),
  ),
  numberColumn({ key: 'seed', title: 'Seed' }, NUMBER_STYLES.id, (run) =>
    run.kind === 'compare' ? run.settings.seed : null,
  ),
  textColumn({ key: 'version', title: 'Version' }, (run) => run.version),
];
