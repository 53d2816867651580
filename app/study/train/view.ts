import type { Candidate, TrainingRecord } from '../../learn/model-summary.ts';
import { NUMBER_STYLES, numberColumn, textColumn } from '../../report/columns.ts';
import { formatCount, formatScientific, formatSeconds } from '../../report/format.ts';
import { studyTable, type View } from '../view.ts';

export interface Training extends TrainingRecord {
  out: string;
  seconds: number;
  /** The scenarios that the dataset sets aside. */
  setAside: number;
}

const CANDIDATE_COLUMNS = [
  textColumn<Candidate>({ key: 'name', title: 'Candidate' }, ({ name }) => name),
  numberColumn<Candidate>(
    { key: 'loss', title: 'Voltage error in validation' },
    NUMBER_STYLES.scientific,
    (row) => row.validationLoss,
  ),
  textColumn<Candidate>({ key: 'chosen', title: '' }, ({ chosen }) => (chosen ? 'chosen' : '')),
];

export const view = {
  verdict: ({ caseName, validationLoss }) => ({
    tone: 'good',
    headline: `The model of ${caseName} has a voltage error of ${formatScientific(validationLoss)} in validation.`,
    points: [],
  }),

  figures({ settings, trainingScenarios, validationScenarios, solvedScenarios, setAside, seconds }) {
    const counts = `${formatCount(trainingScenarios)} for training, ${formatCount(validationScenarios)} for validation`;
    return [
      { label: 'Sources', text: settings.sources.join(', ') },
      { label: 'Recipe', text: settings.recipe },
      { label: 'Hold', text: settings.hold },
      {
        label: 'Scenarios',
        text: counts + (setAside > 0 ? `; the dataset sets ${formatCount(setAside)} aside` : ''),
      },
      ...(solvedScenarios ? [{ label: 'Solved by AC-OPF', text: formatCount(solvedScenarios) }] : []),
      { label: 'Time', text: formatSeconds(seconds) },
    ];
  },

  tables: ({ candidates }) => [
    studyTable({
      key: 'candidates',
      title: 'Candidates',
      columns: CANDIDATE_COLUMNS,
      rows: candidates.length > 1 ? candidates : [],
    }),
  ],
} satisfies View<Training>;
