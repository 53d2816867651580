<script setup lang="ts">
import { Merge } from '@lucide/vue';
import { computed, toRefs } from 'vue';
import { startJob } from '../../actions/jobs.ts';
import CheckField from '../../forms/CheckField.vue';
import FormCard from '../../forms/FormCard.vue';
import NameField from '../../forms/NameField.vue';
import { nameOrDefault } from '../../forms/options.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import PageFrame from '../../ui/PageFrame.vue';
import { describeSplit, nameOf } from '../shared/entries.ts';

const DEFAULT_NAME = 'Merged dataset';

const library = useLibrary();

const { datasetIds, name } = toRefs(
  useDraft({
    datasetIds: [] as number[],
    name: '',
  }),
);
const options = computed(() => {
  const caseId = byId(library.datasets, datasetIds.value[0])?.caseId;
  return library.datasets.map((dataset) => ({
    value: dataset.id,
    label: dataset.name,
    text: `${describeSplit(dataset)} on ${nameOf('case', dataset.caseId)}`,
    disabled: caseId !== undefined && dataset.caseId !== caseId,
  }));
});
const submit = () =>
  startJob('datasets.merge', {
    datasetIds: datasetIds.value,
    name: nameOrDefault(name.value) ?? DEFAULT_NAME,
  });
</script>

<template>
  <PageFrame
    title="Merge datasets"
    subtitle="Joins the shards of one case into a new dataset. The shards are kept."
  >
    <FormCard
      action="Merge"
      :icon="Merge"
      :missing="datasetIds.length < 2 ? 'Tick at least two datasets.' : undefined"
      :submit
    >
      <CheckField v-model="datasetIds" label="Datasets" :options />
      <NameField v-model="name" :placeholder="DEFAULT_NAME" />
    </FormCard>
  </PageFrame>
</template>
