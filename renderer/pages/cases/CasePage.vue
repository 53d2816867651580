<script setup lang="ts">
import { Calculator, Dices, FileDown, FileUp } from '@lucide/vue';
import { computed } from 'vue';
import { chooseFiles } from '../../actions/files.ts';
import { chooseSolutions } from '../../actions/importing.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { useNetwork } from '../../composables/network.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import FactTiles from '../../ui/FactTiles.vue';
import { formatMenu } from '../../ui/menu.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import ItemPage from '../shared/ItemPage.vue';
import { caseFacts } from './case-tables.ts';
import CaseTabs from './CaseTabs.vue';

const { id } = defineProps<{ id: number }>();
const library = useLibrary();
const entry = computed(() => byId(library.cases, id));
const network = useNetwork(() => id);

const exports = formatMenu({ m: 'MATPOWER case (.m)', json: 'PowerModels JSON' }, (format) =>
  exportFile('cases.export', { caseId: id, format }),
);

async function addCosts(): Promise<void> {
  for (const { token } of await chooseFiles('table'))
    await startJob('cases.addCosts', { caseId: id, file: token });
}
</script>

<template>
  <ItemPage :id kind="case">
    <template #subtitle>Case · {{ entry?.origin }}</template>
    <template #actions>
      <ActionButton primary :icon="Dices" :to="`/datasets/generate?case=${id}`"
        >Generate scenarios</ActionButton
      >
      <ActionButton :icon="Calculator" :to="`/cases/solve?case=${id}`">Solve OPF</ActionButton>
      <ActionButton :icon="FileUp" @click="chooseSolutions(id)">Import solutions…</ActionButton>
      <MenuButton label="Export" :icon="FileDown" :items="exports" />
    </template>
    <template v-if="entry">
      <FactTiles :facts="caseFacts(entry)" />
      <ToneBanner
        v-if="!entry.hasCosts"
        tone="warning"
        headline="This case has no generator costs"
        :points="[
          'Solutions can be restored on it, but no OPF can be solved. Add costs from a CSV or xlsx table.',
        ]"
      >
        <ActionButton @click="addCosts">Add costs…</ActionButton>
      </ToneBanner>
      <WarningList :warnings="entry.warnings" />
      <WhenLoaded v-slot="{ value }" :loaded="network"><CaseTabs :entry :grid="value.case" /></WhenLoaded>
    </template>
  </ItemPage>
</template>
