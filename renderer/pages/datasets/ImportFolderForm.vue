<script setup lang="ts">
import { FolderOpen } from '@lucide/vue';
import { chooseDatasetFolder } from '../../actions/importing.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useFolderDraft } from '../../stores/import-drafts.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import PageFrame from '../../ui/PageFrame.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import FolderChoices from './FolderChoices.vue';

const draft = useFolderDraft();
const preview = useLoaded(
  () => draft.folder?.token,
  (folder) =>
    folder ? call('datasets.previewFolder', { folder }).then((found) => ({ folder, found })) : undefined,
);
</script>

<template>
  <PageFrame
    title="Import a dataset folder"
    subtitle="Check what was recognised. Nothing is saved until you import."
  >
    <template #actions>
      <ActionButton :icon="FolderOpen" @click="chooseDatasetFolder">Choose a folder…</ActionButton>
    </template>
    <WhenLoaded v-if="draft.folder" v-slot="{ value }" :loaded="preview" waiting="Reading the folder…">
      <FolderChoices :key="value.folder" v-bind="value" />
    </WhenLoaded>
    <EmptyState
      v-else
      :icon="FolderOpen"
      title="Choose a folder"
      text="A GridMend dataset folder (case.m, train and test) or a PGLearn folder. You can also drop it on this window."
    />
  </PageFrame>
</template>
