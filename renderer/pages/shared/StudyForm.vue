<!-- What training and comparing both ask. -->
<script setup lang="ts">
import { computed, toRefs, watch } from 'vue';
import type { DatasetEntry } from '../../../app/api/items.ts';
import type { Request } from '../../../app/api/requests.ts';
import {
  DEFAULT_SOLVES,
  PROXY_SOURCE,
  type Recipe,
  RECIPE_DEFAULTS,
  RECIPES,
} from '../../../app/learn/settings.ts';
import { RECIPE_TERMS, TERMS } from '../../../app/report/glossary.ts';
import { DEFAULT_HOLD } from '../../../app/restore/methods.ts';
import { DEFAULT_SEED } from '../../../app/run/generate/plan.ts';
import AdvancedFields from '../../forms/AdvancedFields.vue';
import { useChosen } from '../../forms/chosen.ts';
import EntryField from '../../forms/EntryField.vue';
import FormCard from '../../forms/FormCard.vue';
import NameField from '../../forms/NameField.vue';
import NumberField from '../../forms/NumberField.vue';
import { nameOrDefault, termOptions } from '../../forms/options.ts';
import RadioField from '../../forms/RadioField.vue';
import SeedField from '../../forms/SeedField.vue';
import { useDraft } from '../../stores/memory.ts';
import { describeSplit, nameOf, sourcesOf } from './entries.ts';
import HoldField from './HoldField.vue';
import NeedsDataset from './NeedsDataset.vue';
import SourcesField from './SourcesField.vue';

const RECIPE_OPTIONS = termOptions(RECIPES, (option) => RECIPE_TERMS[option]);
const ADAM_FIELDS = {
  steps: { label: 'Steps', hint: 'Of gradient descent (Adam).', min: 1, whole: true },
  batchSize: { label: 'Batch size', hint: 'Scenarios in each step.', min: 1, whole: true },
  learningRate: { label: 'Learning rate', hint: 'The size of a step.', min: 1e-12 },
};

const { datasets, start } = defineProps<{
  action: string;
  /** Those that suit the study. */
  datasets: DatasetEntry[];
  /** What a dataset needs in order to suit. */
  requirement: string;
  start: (request: Request<'runs.compare'>) => Promise<void>;
}>();

const { id: datasetId, item: dataset } = useChosen('dataset', () => datasets);

const stored = computed(() => (dataset.value ? sourcesOf(dataset.value) : []));
const usualSources = (): string[] => (stored.value.length > 0 ? stored.value : [PROXY_SOURCE]);
const { sources, recipe, hold, seed, adam, solve, name } = toRefs(
  useDraft({
    sources: usualSources(),
    recipe: 'adaptive' as Recipe,
    hold: DEFAULT_HOLD,
    seed: DEFAULT_SEED as number | null,
    // An empty field takes the recipe's default.
    adam: { steps: null, batchSize: null, learningRate: null },
    solve: null as number | null,
    name: '',
  }),
);
const lacksTruth = computed(
  () => !!dataset.value && (dataset.value.truth?.scenarios ?? 0) < dataset.value.train + dataset.value.test,
);
const available = computed(() => [...new Set([...stored.value, PROXY_SOURCE])]);
watch(datasetId, () => (sources.value = usualSources()));

function submit({ id }: DatasetEntry): Promise<void> {
  const given = Object.fromEntries(Object.entries(adam.value).filter(([, value]) => value !== null));
  const settings = {
    ...given,
    sources: sources.value,
    recipe: recipe.value,
    hold: hold.value,
    seed: seed.value ?? 0,
    solve: (lacksTruth.value && solve.value) || undefined,
  };
  return start({ datasetId: id, name: nameOrDefault(name.value), settings });
}
</script>

<template>
  <FormCard
    v-if="dataset"
    :action
    :missing="sources.length === 0 ? 'Tick at least one source.' : undefined"
    :submit="() => dataset && submit(dataset)"
  >
    <EntryField
      v-model="datasetId"
      label="Dataset"
      :entries="datasets"
      :hint="`${describeSplit(dataset)} on ${nameOf('case', dataset.caseId)}`"
    />
    <SourcesField v-model="sources" :available />
    <RadioField v-model="recipe" label="Recipe" :help="TERMS.recipe.text" :options="RECIPE_OPTIONS" />
    <HoldField v-model="hold" />
    <NumberField
      v-if="lacksTruth"
      v-model="solve"
      label="Solve first"
      :placeholder="String(dataset.truth ? 0 : DEFAULT_SOLVES)"
      hint="Training scenarios without a true solution, to solve by AC-OPF."
      :min="1"
      whole
    />
    <NameField v-model="name" />
    <AdvancedFields>
      <SeedField v-model="seed" />
      <NumberField
        v-for="(field, key) in ADAM_FIELDS"
        :key
        v-model="adam[key]"
        v-bind="field"
        :placeholder="String(RECIPE_DEFAULTS[recipe][key])"
      />
    </AdvancedFields>
  </FormCard>
  <NeedsDataset v-else title="Add a dataset first" :text="requirement" />
</template>
