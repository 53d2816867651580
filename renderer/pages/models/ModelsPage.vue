<script setup lang="ts">
import { FileUp } from '@lucide/vue';
import { chooseModel } from '../../actions/importing.ts';
import { SECTIONS } from '../../shell/sections.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import PageFrame from '../../ui/PageFrame.vue';
import ItemTable from '../shared/ItemTable.vue';
import { MODEL_LIST_COLUMNS } from './model-tables.ts';

const library = useLibrary();
</script>

<template>
  <PageFrame title="Models" subtitle="Learned weights and biases, for one case and one set of sources.">
    <template #actions>
      <ActionButton v-if="library.models.length > 0" primary :icon="SECTIONS.models.icon" to="/models/train"
        >Train a model</ActionButton
      >
      <ActionButton :icon="FileUp" @click="chooseModel">Import model…</ActionButton>
    </template>
    <ItemTable
      v-if="library.models.length > 0"
      title="Models"
      kind="model"
      :items="library.models"
      :columns="MODEL_LIST_COLUMNS"
    />
    <EmptyState
      v-else
      :icon="SECTIONS.models.icon"
      title="No models yet"
      text="Train one on a dataset with true AC solutions. It learns how far to trust each value of each source, and how to correct it."
    >
      <ActionButton primary :icon="SECTIONS.models.icon" to="/models/train">Train a model</ActionButton>
    </EmptyState>
  </PageFrame>
</template>
