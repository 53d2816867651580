<script setup lang="ts">
import { Dices, FileUp, FolderOpen, Merge } from '@lucide/vue';
import { chooseDatasetFolder, chooseSolutions } from '../../actions/importing.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import PageFrame from '../../ui/PageFrame.vue';
import ItemTable from '../shared/ItemTable.vue';
import NeedsDataset from '../shared/NeedsDataset.vue';
import { DATASET_LIST_COLUMNS } from './dataset-tables.ts';

const library = useLibrary();
</script>

<template>
  <PageFrame title="Datasets" subtitle="Load scenarios on a case, with their solutions by source.">
    <template v-if="library.datasets.length > 0" #actions>
      <ActionButton primary :icon="Dices" to="/datasets/generate">Generate scenarios</ActionButton>
      <ActionButton :icon="FileUp" @click="chooseSolutions()">Import solutions…</ActionButton>
      <ActionButton :icon="FolderOpen" @click="chooseDatasetFolder">Import a folder…</ActionButton>
      <ActionButton v-if="library.datasets.length > 1" :icon="Merge" to="/datasets/merge">Merge</ActionButton>
    </template>
    <ItemTable
      v-if="library.datasets.length > 0"
      title="Datasets"
      kind="dataset"
      :items="library.datasets"
      :columns="DATASET_LIST_COLUMNS"
    />
    <NeedsDataset
      v-else
      title="No datasets yet"
      text="Let GridMend draw and solve scenarios on a case, import solution files made elsewhere, or import a dataset or PGLearn folder."
    />
  </PageFrame>
</template>
