import type {
  DatasetEntry,
  DatasetFacts,
  ScenarioRow,
  SourceFacts,
  SourceInconsistency,
} from '../../../app/api/items.ts';
import type { SetAside } from '../../../app/grid/dataset.ts';
import {
  type Column,
  millisecondColumn,
  NUMBER_STYLES,
  numberColumn,
  termHeading,
  textColumn,
} from '../../../app/report/columns.ts';
import { formatCount } from '../../../app/report/format.ts';
import { sourceLabel, sourceTerm, TERMS } from '../../../app/report/glossary.ts';
import type { Fact } from '../../ui/facts.ts';
import { CASE_COLUMN, sourceList, sourcesOf } from '../shared/entries.ts';

const { id, count, significant, tenths } = NUMBER_STYLES;

export const SET_ASIDE_HELP =
  'Scenarios that are infeasible or could not be solved. They are counted, but not used.';
export const QUANTITIES_HELP =
  'vm, va: voltage magnitude and angle. pg, qg: generation. pf, qf, pt, qt: flows at the from and to ends. pd, qd: loads.';

export const DATASET_LIST_COLUMNS: Column<DatasetEntry>[] = [
  CASE_COLUMN,
  textColumn({ key: 'sources', title: 'Sources' }, (entry) => sourceList(sourcesOf(entry))),
  textColumn({ key: 'truth', title: 'True AC' }, (entry) => (entry.truth ? 'Yes' : 'No')),
  numberColumn({ key: 'train', title: 'Training' }, count, (entry) => entry.train),
  numberColumn({ key: 'test', title: 'Test' }, count, (entry) => entry.test),
  numberColumn(
    { key: 'setAside', title: 'Set aside', help: SET_ASIDE_HELP },
    count,
    (entry) => entry.setAside,
  ),
];

export function datasetFacts(facts: DatasetFacts): Fact[] {
  return [
    { label: 'Training scenarios', value: formatCount(facts.train) },
    { label: 'Test scenarios', value: formatCount(facts.test) },
    { label: 'Set aside', value: formatCount(facts.setAside), help: SET_ASIDE_HELP },
    {
      label: 'True AC solutions',
      value: formatCount(facts.truth?.scenarios ?? 0),
      help: 'Training needs them, and so does a voltage error.',
    },
    {
      label: 'Sources',
      value: sourceList(sourcesOf(facts)) || 'None',
      help:
        sourcesOf(facts)
          .map(sourceTerm)
          .map(({ label, text }) => `${label}: ${text}`)
          .join('\n') || TERMS.source.text,
    },
  ];
}

export type SourceRow = SourceFacts & Partial<SourceInconsistency>;

const mismatch = (key: 'meanMismatchMva' | 'worstMismatchMva', title: string): Column<SourceRow> =>
  numberColumn(
    { key, title, unit: 'MVA', help: TERMS.inconsistency.text },
    significant,
    (row) => row.inconsistency?.[key],
  );

export const SOURCE_COLUMNS: Column<SourceRow>[] = [
  textColumn(termHeading('source', TERMS.source), (row) => sourceLabel(row.source)),
  textColumn({ key: 'quantities', title: 'Quantities', help: QUANTITIES_HELP }, (row) =>
    row.quantities.join(' '),
  ),
  numberColumn({ key: 'scenarios', title: 'Scenarios' }, count, (row) => row.scenarios),
  millisecondColumn({ key: 'solveSeconds', title: 'Solve time' }, (row) => row.solveSeconds),
  mismatch('meanMismatchMva', 'Mean mismatch'),
  mismatch('worstMismatchMva', 'Worst mismatch'),
  numberColumn({ key: 'worstBus', title: 'Worst bus' }, id, (row) => row.inconsistency?.worstBus),
];

export const SCENARIO_COLUMNS: Column<ScenarioRow>[] = [
  textColumn({ key: 'scenario', title: 'Scenario' }, (row) => row.scenario),
  textColumn({ key: 'split', title: 'Used for' }, (row) => (row.split === 'train' ? 'Training' : 'Test')),
  numberColumn({ key: 'loadMw', title: 'Active load', unit: 'MW' }, tenths, (row) => row.loadMw),
  numberColumn({ key: 'loadMvar', title: 'Reactive load', unit: 'MVAr' }, tenths, (row) => row.loadMvar),
  textColumn({ key: 'sources', title: 'Solutions' }, (row) => sourceList(row.sources)),
];

export const SET_ASIDE_COLUMNS: Column<SetAside>[] = [
  textColumn({ key: 'id', title: 'Scenario' }, (row) => row.id),
  textColumn({ key: 'reason', title: 'Reason' }, (row) => row.reason),
];
