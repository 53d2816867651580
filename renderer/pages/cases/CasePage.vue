<script setup lang="ts">
import { Calculator, FileDown } from '@lucide/vue';
import { computed } from 'vue';
import { chooseFiles } from '../../actions/files.ts';
import { chooseSolutions } from '../../actions/importing.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { useCase } from '../../composables/network.ts';
import { router } from '../../router.ts';
import { SECTIONS } from '../../shell/sections.ts';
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
const loadedCase = useCase(() => id);

const exports = formatMenu(
  { raw: 'PSS/E case (.raw)', m: 'MATPOWER case (.m)', json: 'PowerModels JSON' },
  (format) => exportFile('cases.export', { caseId: id, format }),
);

const studies = [
  { label: 'Screen contingencies', run: () => router.push(`/outages?case=${id}`) },
  { label: 'Solve OPF', run: () => router.push(`/cases/solve?case=${id}`) },
  { label: 'Import solutions…', run: () => chooseSolutions(id) },
  { label: 'Generate scenarios', run: () => router.push(`/datasets/generate?case=${id}`) },
];

async function addCosts(): Promise<void> {
  for (const { token } of await chooseFiles('table'))
    await startJob('cases.addCosts', { caseId: id, file: token });
}
</script>

<template>
  <ItemPage :id kind="case">
    <template #subtitle>Case · {{ entry?.origin }}</template>
    <template #actions>
      <ActionButton primary :icon="SECTIONS.check.icon" @click="startJob('runs.check', { caseId: id })"
        >Check</ActionButton
      >
      <ActionButton :icon="SECTIONS.schedule.icon" :to="`/schedule?case=${id}`"
        >Restore a schedule</ActionButton
      >
      <MenuButton label="More" :icon="Calculator" :items="studies" />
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
      <WhenLoaded v-slot="{ value }" :loaded="loadedCase"><CaseTabs :entry :grid="value" /></WhenLoaded>
    </template>
  </ItemPage>
</template>
