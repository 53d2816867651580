<script setup lang="ts">
import { Columns2 } from '@lucide/vue';
import { SECTIONS } from '../../shell/sections.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import PageFrame from '../../ui/PageFrame.vue';
import ItemTable from '../shared/ItemTable.vue';
import { RUN_COLUMNS } from './run-columns.ts';

const library = useLibrary();
</script>

<template>
  <PageFrame title="Runs" subtitle="Every result in this workspace, with all that it takes to repeat it.">
    <template v-if="library.runs.length > 1" #actions>
      <ActionButton :icon="Columns2" to="/runs/side-by-side">Side by side</ActionButton>
    </template>
    <ItemTable
      v-if="library.runs.length > 0"
      title="History"
      kind="run"
      :items="library.runs"
      :columns="RUN_COLUMNS"
    />
    <EmptyState
      v-else
      :icon="SECTIONS.runs.icon"
      title="No runs yet"
      text="Each task on the Home page leaves its result here, and each has an example."
    >
      <ActionButton primary to="/">Go to Home</ActionButton>
    </EmptyState>
  </PageFrame>
</template>
