<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import { chooseSolutions } from '../../actions/importing.ts';
import { useChosen } from '../../forms/chosen.ts';
import EntryField from '../../forms/EntryField.vue';
import { byId, useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import { describeSplit, nameOf } from '../shared/entries.ts';
import NeedsDataset from '../shared/NeedsDataset.vue';
import TaskPage from '../shared/TaskPage.vue';
import { fittingModels } from './restore-options.ts';
import RestoreChoices from './RestoreChoices.vue';

const library = useLibrary();
const wantedModel = byId(library.models, Number(useRoute().query.model));
const datasets = computed(() =>
  library.datasets.filter((candidate) => !wantedModel || fittingModels([wantedModel], candidate).length > 0),
);
const { id: datasetId, item: dataset } = useChosen('dataset', () => datasets.value);
</script>

<template>
  <TaskPage
    task="restore"
    title="Restore OPF solutions"
    subtitle="Turn one fast solution, or a batch, into AC operating points."
  >
    <template v-if="dataset" #actions>
      <ActionButton :icon="FileUp" @click="chooseSolutions(dataset.caseId)">Import solutions…</ActionButton>
    </template>
    <RestoreChoices v-if="dataset" :dataset>
      <EntryField
        v-model="datasetId"
        label="Dataset"
        :entries="datasets"
        :hint="`${describeSplit(dataset)} on ${nameOf('case', dataset.caseId)}`"
      />
    </RestoreChoices>
    <NeedsDataset
      v-else
      title="Nothing to restore yet"
      text="Import the solutions that you want restored, or let GridMend make some from a case. Neither a model nor a true solution is needed."
    />
  </TaskPage>
</template>
