import type { RunEntry } from '../../../app/api/items.ts';
import { nameSome } from '../../../app/base/wording.ts';
import { type Column, NUMBER_STYLES, numberColumn, textColumn } from '../../../app/report/columns.ts';
import { countOf, formatSeconds } from '../../../app/report/format.ts';
import { TERMS } from '../../../app/report/glossary.ts';
import type { Fact } from '../../ui/facts.ts';
import { flowFacts } from '../outages/flow-settings.ts';
import { ALLOWANCE_TERMS } from '../schedule/wording.ts';
import { adamFacts, entryFacts, nameOf, settingFacts, sourceList } from '../shared/entries.ts';

export const RUN_KINDS: Record<RunEntry['kind'], string> = {
  solve: 'OPF',
  restore: 'Restoration',
  compare: 'Comparison',
  check: 'Check',
  schedule: 'Schedule',
  outages: 'Outages',
  'outage-hours': 'Outages by hour',
};

function settingsOf(run: RunEntry): Fact[] {
  if (run.kind === 'solve') return [{ label: 'Formulations', value: sourceList(run.settings.formulations) }];
  if (run.kind === 'compare') return settingFacts(run.settings);
  if (run.kind === 'check') return flowFacts(run.settings);
  if (run.kind === 'schedule') {
    const allowed = run.settings.allow.map((allowance) => ALLOWANCE_TERMS[allowance].label);
    return [
      { label: 'May also', value: allowed.join(', ') || 'As committed' },
      { label: 'Hours', value: run.settings.hours ?? 'All hours' },
      ...(run.settings.solve
        ? [{ label: 'Trained first on', value: countOf(run.settings.solve, 'hour') }]
        : []),
    ];
  }
  if (run.kind !== 'restore')
    return [
      { label: 'List', value: run.list ?? 'Each branch and unit' },
      ...(run.scenarios ? [{ label: 'Hours', value: nameSome('', '', run.scenarios).trim() }] : []),
      ...flowFacts(run.settings),
    ];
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
      .filter(({ label }) => label !== 'Seed')
      .map(({ label, value }) => (label === TERMS.hold.label ? `holds ${value.toLowerCase()}` : value))
      .join(' · '),
  ),
  numberColumn({ key: 'seed', title: 'Seed' }, NUMBER_STYLES.id, (run) =>
    run.kind === 'compare' ? run.settings.seed : null,
  ),
  textColumn({ key: 'version', title: 'Version' }, (run) => run.version),
];
