<script setup lang="ts">
import { FileUp, FolderOpen } from '@lucide/vue';
import { chooseCaseFolder, chooseCases } from '../../actions/importing.ts';
import { SECTIONS } from '../../shell/sections.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import PageFrame from '../../ui/PageFrame.vue';
import ItemTable from '../shared/ItemTable.vue';
import BundledCases from './BundledCases.vue';
import { CASE_LIST_COLUMNS } from './case-tables.ts';

const library = useLibrary();
</script>

<template>
  <PageFrame title="Cases" subtitle="A case is a network with its limits, costs and nominal loads.">
    <template #actions>
      <ActionButton :icon="FolderOpen" @click="chooseCaseFolder">Import a PyPSA folder…</ActionButton>
      <ActionButton v-if="library.cases.length > 0" primary :icon="FileUp" @click="chooseCases"
        >Import case…</ActionButton
      >
    </template>
    <ItemTable
      v-if="library.cases.length > 0"
      title="Cases"
      kind="case"
      :items="library.cases"
      :columns="CASE_LIST_COLUMNS"
    />
    <EmptyState
      v-else
      :icon="SECTIONS.cases.icon"
      title="No cases yet"
      text="Import a MATPOWER, PSS/E RAW, PowerModels, pandapower, PyPSA or OPFData file, drop one on this window, or take a bundled network below."
    >
      <ActionButton primary :icon="FileUp" @click="chooseCases">Import case…</ActionButton>
    </EmptyState>
    <BundledCases />
  </PageFrame>
</template>
