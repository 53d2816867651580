<script setup lang="ts">
import { FileDown } from '@lucide/vue';
import { computed } from 'vue';
import { exportFile } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { SECTIONS } from '../../shell/sections.ts';
import TableCard from '../../tables/TableCard.vue';
import ActionButton from '../../ui/ActionButton.vue';
import FactCard from '../../ui/FactCard.vue';
import FactTiles from '../../ui/FactTiles.vue';
import TabbedView from '../../ui/TabbedView.vue';
import WarningList from '../../ui/WarningList.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import { canCompare, canTrain, provenance } from '../shared/entries.ts';
import ItemLink from '../shared/ItemLink.vue';
import ItemPage from '../shared/ItemPage.vue';
import { datasetFacts, SET_ASIDE_COLUMNS, SET_ASIDE_HELP } from './dataset-tables.ts';
import DatasetScenarios from './DatasetScenarios.vue';
import DatasetSources from './DatasetSources.vue';

const { id } = defineProps<{ id: number }>();
const loaded = useLoaded(
  () => ({ id }),
  (request) => call('datasets.get', request),
);
const tabs = computed(() => {
  const { train = 0, test = 0, setAside = 0 } = loaded.value ?? {};
  return [
    { key: 'sources', label: 'Sources' },
    { key: 'scenarios', label: 'Scenarios', count: train + test },
    { key: 'aside', label: 'Set aside', count: setAside },
    { key: 'about', label: 'About' },
  ];
});
</script>

<template>
  <ItemPage :id kind="dataset">
    <template #subtitle>Dataset<ItemLink :id="loaded.value?.caseId ?? null" kind="case" /></template>
    <template v-if="loaded.value" #actions>
      <ActionButton
        v-if="canCompare(loaded.value)"
        primary
        :icon="SECTIONS.compare.icon"
        :to="`/compare?dataset=${id}`"
        >Compare methods</ActionButton
      >
      <ActionButton
        v-if="canTrain(loaded.value)"
        :icon="SECTIONS.models.icon"
        :to="`/models/train?dataset=${id}`"
        >Train a model</ActionButton
      >
      <ActionButton
        :primary="!canCompare(loaded.value)"
        :icon="SECTIONS.restore.icon"
        :to="`/restore?dataset=${id}`"
        >Restore</ActionButton
      >
      <ActionButton :icon="FileDown" @click="exportFile('datasets.export', { datasetId: id })"
        >Export folder</ActionButton
      >
    </template>
    <WhenLoaded v-slot="{ value: dataset }" :loaded>
      <FactTiles :facts="datasetFacts(dataset)" />
      <WarningList :warnings="dataset.warnings" />
      <TabbedView :tabs>
        <template #sources><DatasetSources :dataset /></template>
        <template #scenarios><DatasetScenarios :dataset-id="id" /></template>
        <template #aside>
          <TableCard
            class="fill"
            title="Set aside"
            :help="SET_ASIDE_HELP"
            :columns="SET_ASIDE_COLUMNS"
            :rows="dataset.setAsideScenarios"
            empty="No scenario was set aside."
          />
        </template>
        <template #about><FactCard title="About this dataset" :facts="provenance(dataset)" /></template>
      </TabbedView>
    </WhenLoaded>
  </ItemPage>
</template>
