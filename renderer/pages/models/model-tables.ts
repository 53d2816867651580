import type { ModelEntry, ModelView } from '../../../app/api/items.ts';
import type { Case } from '../../../app/grid/case.ts';
import { QUANTITY_FACTS, type Quantity } from '../../../app/grid/solution.ts';
import type { Candidate, LearnedQuantity } from '../../../app/learn/model-summary.ts';
import {
  type Column,
  NUMBER_STYLES,
  numberColumn,
  termHeading,
  textColumn,
} from '../../../app/report/columns.ts';
import { identityColumns } from '../../../app/report/element-columns.ts';
import { formatCount, formatQuantity, formatScientific } from '../../../app/report/format.ts';
import { HOLD_TERMS, RECIPE_TERMS, sourceLabel, TERMS } from '../../../app/report/glossary.ts';
import type { Overlay } from '../../diagram/shading.ts';
import { type Fact, termFact } from '../../ui/facts.ts';
import { adamFacts, CASE_COLUMN, entryFacts, settingFacts, sourceList } from '../shared/entries.ts';

const { count, scientific, significant } = NUMBER_STYLES;

const validationColumn = numberColumn<{ validationLoss: number | null }>(
  termHeading('validationLoss', TERMS.validation),
  scientific,
  (row) => row.validationLoss,
);

export const MODEL_LIST_COLUMNS: Column<ModelEntry>[] = [
  CASE_COLUMN,
  textColumn({ key: 'sources', title: 'Sources' }, ({ settings }) => sourceList(settings.sources)),
  textColumn(termHeading('recipe', TERMS.recipe), ({ settings }) => RECIPE_TERMS[settings.recipe].label),
  textColumn(termHeading('hold', TERMS.hold), ({ settings }) => HOLD_TERMS[settings.hold].label),
  numberColumn({ key: 'scenarios', title: 'Scenarios' }, count, (model) => model.trainingScenarios),
  validationColumn,
];

export const CANDIDATE_COLUMNS: Column<Candidate>[] = [
  textColumn({ key: 'name', title: 'Candidate' }, (row) => row.name),
  validationColumn,
  textColumn({ key: 'chosen', title: 'Chosen' }, (row) => (row.chosen ? 'Yes' : '')),
];

export function modelFacts({ settings, validationLoss, trainingScenarios }: ModelEntry): Fact[] {
  return [
    ...settingFacts(settings),
    { label: 'Training scenarios', value: formatCount(trainingScenarios) },
    termFact(TERMS.validation, formatScientific(validationLoss)),
  ];
}

export function trainingFacts(model: ModelView): Fact[] {
  const { settings, validationScenarios } = model.record;
  return [
    { label: 'Validation scenarios', value: formatCount(validationScenarios) },
    ...adamFacts(settings),
    ...entryFacts(model),
    { label: 'SHA-256', value: model.sha256 },
  ];
}

interface LearnedValue {
  source: string;
  id: number;
  weight: number;
  bias: number;
}

export function learnedValues(learned: LearnedQuantity[]): LearnedValue[] {
  return learned.flatMap(({ source, ids, weights, biases }) =>
    ids.map((id, index) => ({ source, id, weight: weights[index], bias: biases[index] })),
  );
}

export function learnedColumns(grid: Case, quantity: Quantity): Column<LearnedValue>[] {
  const { element, unit } = QUANTITY_FACTS[quantity];
  return [
    textColumn(termHeading('source', TERMS.source), (row) => sourceLabel(row.source)),
    ...identityColumns<LearnedValue>(grid, element, (row) => row.id),
    numberColumn(termHeading('weight', TERMS.weight), scientific, (row) => row.weight),
    numberColumn(termHeading('bias', TERMS.bias, unit), significant, (row) => row.bias),
  ];
}

/** The paper's Fig. 3, and the same for the biases. */
export function learnedOverlays(learned: LearnedQuantity[]): Overlay[] {
  return learned.flatMap(({ source, quantity, ids, weights, biases }): Overlay[] => {
    const { element, unit } = QUANTITY_FACTS[quantity];
    const paired =
      (values: number[]): Overlay['values'] =>
      () =>
        ids.map((id, index) => [id, values[index]]);
    return [
      {
        label: `${sourceLabel(source)} weight`,
        element,
        values: paired(weights),
        format: formatScientific,
        logarithmic: true,
      },
      {
        label: `${sourceLabel(source)} bias`,
        element,
        values: paired(biases),
        format: (bias) => formatQuantity(bias, unit),
      },
    ];
  });
}
