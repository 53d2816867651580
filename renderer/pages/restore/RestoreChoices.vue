<script setup lang="ts">
import { computed, toRefs, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { DatasetEntry } from '../../../app/api/items.ts';
import { HOLD_TERMS, sourceTerm, TERMS } from '../../../app/report/glossary.ts';
import { isEstimation } from '../../../app/report/restoration-verdict.ts';
import { DEFAULT_HOLD, type Method } from '../../../app/restore/methods.ts';
import { startJob } from '../../actions/jobs.ts';
import { useChosen } from '../../forms/chosen.ts';
import EntryField from '../../forms/EntryField.vue';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NameInput from '../../forms/NameInput.vue';
import { nameOrDefault, termOptions } from '../../forms/options.ts';
import RadioField from '../../forms/RadioField.vue';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import TickField from '../../forms/TickField.vue';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import { sourceList, sourcesOf } from '../shared/entries.ts';
import HoldField from '../shared/HoldField.vue';
import SourcesField from '../shared/SourcesField.vue';
import { fittingModels, methodOptions, scopeOptions, usualScope } from './restore-options.ts';

const { dataset } = defineProps<{ dataset: DatasetEntry }>();
const library = useLibrary();
const models = computed(() => fittingModels(library.models, dataset));
const { id: modelId, item: model } = useChosen('model', () => models.value);

const askedScenario = String(useRoute().query.scenario ?? '');
const usualChoices = () => ({
  method: (model.value ? 'trained' : 'unit') as Method,
  ticked: sourcesOf(dataset),
  single: sourcesOf(dataset)[0] ?? '',
  scope: askedScenario ? 'one' : usualScope(dataset, !!model.value),
});
const draft = useDraft({
  ...usualChoices(),
  hold: model.value?.settings.hold ?? DEFAULT_HOLD,
  scenario: askedScenario,
  finishes: false,
  name: '',
});
const { method, ticked, single, scope, hold, scenario, finishes, name } = toRefs(draft);
watch(
  () => dataset.id,
  () => Object.assign(draft, usualChoices()),
);

const usedModel = computed(() => (method.value === 'trained' ? model.value : undefined));
watch(
  () => usedModel.value?.settings.hold,
  (trainedFor = DEFAULT_HOLD) => (hold.value = trainedFor),
);

const sources = computed(() => {
  if (usedModel.value) return usedModel.value.settings.sources;
  return isEstimation(method.value) ? ticked.value : [single.value].filter(Boolean);
});
const canFinish = computed(() => isEstimation(method.value) && hold.value === 'limits');
const missing = computed(() => {
  if (sources.value.length === 0)
    return sourcesOf(dataset).length > 0
      ? 'Choose at least one source.'
      : 'Loads alone need a model that was trained on ML only.';
  return scope.value === 'one' && scenario.value.trim() === '' ? 'Name the scenario.' : undefined;
});

const submit = () =>
  startJob('runs.restore', {
    datasetId: dataset.id,
    name: nameOrDefault(name.value),
    settings: {
      sources: sources.value,
      method: method.value,
      hold: hold.value,
      finish: (canFinish.value && finishes.value) || undefined,
    },
    modelId: usedModel.value?.id,
    scenarios: scope.value === 'one' ? [scenario.value.trim()] : scope.value,
  });
</script>

<template>
  <FormCard action="Restore" :missing :submit>
    <slot />
    <FormRow v-if="dataset.train + dataset.test > 1" label="Scenarios">
      <SegmentedChoice v-model="scope" label="Scenarios" :options="scopeOptions(dataset)" />
      <NameInput
        v-if="scope === 'one'"
        v-model="scenario"
        class="scenario"
        size="small"
        label="Scenario"
        placeholder="Its id"
      />
    </FormRow>
    <RadioField
      v-model="method"
      label="Method"
      :help="TERMS.method.text"
      :options="methodOptions(dataset, models.length > 0)"
    />
    <EntryField
      v-if="usedModel"
      v-model="modelId"
      label="Model"
      :entries="models"
      :hint="`For ${sourceList(sources)}; holds ${HOLD_TERMS[usedModel.settings.hold].label.toLowerCase()}`"
    />
    <SourcesField v-else-if="isEstimation(method)" v-model="ticked" :available="sourcesOf(dataset)" />
    <RadioField
      v-else
      v-model="single"
      label="Source"
      :help="TERMS.source.text"
      :options="termOptions(sourcesOf(dataset), sourceTerm)"
    />
    <HoldField v-if="isEstimation(method)" v-model="hold" />
    <TickField
      v-if="canFinish"
      v-model="finishes"
      label="Finish"
      option="At the optimum"
      text="Go on from the restored point to the exact AC-OPF optimum."
    />
    <NameField v-model="name" />
  </FormCard>
</template>

<style scoped>
.scenario {
  max-width: 160px;
}
</style>
