<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { droppedSourceNotes } from '../../../app/report/dropped-sources.ts';
import { exportFile } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { SECTIONS } from '../../shell/sections.ts';
import ActionButton from '../../ui/ActionButton.vue';
import FactTiles from '../../ui/FactTiles.vue';
import WarningList from '../../ui/WarningList.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import ItemLink from '../shared/ItemLink.vue';
import ItemPage from '../shared/ItemPage.vue';
import { modelFacts } from './model-tables.ts';
import ModelTabs from './ModelTabs.vue';

const { id } = defineProps<{ id: number }>();
const loaded = useLoaded(
  () => ({ id }),
  async (request) => {
    const [model, learned] = await Promise.all([
      call('models.get', request),
      call('models.learned', request),
    ]);
    return { model, learned };
  },
);
</script>

<template>
  <ItemPage :id kind="model">
    <template #subtitle>
      Model
      <ItemLink :id="loaded.value?.model.caseId ?? null" kind="case" />
      <ItemLink :id="loaded.value?.model.datasetId ?? null" kind="dataset" />
    </template>
    <template #actions>
      <ActionButton primary :icon="SECTIONS.restore.icon" :to="`/restore?model=${id}`"
        >Restore with this model</ActionButton
      >
      <ActionButton :icon="FileDown" @click="exportFile('models.export', { modelId: id })"
        >Export</ActionButton
      >
    </template>
    <WhenLoaded v-slot="{ value }" :loaded>
      <FactTiles :facts="modelFacts(value.model)" />
      <WarningList
        :warnings="[
          ...droppedSourceNotes(value.model.settings.sources, value.learned),
          ...value.model.record.warnings,
        ]"
      />
      <ModelTabs v-bind="value" />
    </WhenLoaded>
  </ItemPage>
</template>
