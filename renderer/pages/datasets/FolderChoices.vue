<script setup lang="ts">
import { FolderInput } from '@lucide/vue';
import { NCheckbox } from 'naive-ui';
import { computed, toRefs } from 'vue';
import type { FolderPreview } from '../../../app/api/files.ts';
import { countOf } from '../../../app/report/format.ts';
import { startJob } from '../../actions/jobs.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NameInput from '../../forms/NameInput.vue';
import { nameOrDefault } from '../../forms/options.ts';
import { useDraft } from '../../stores/memory.ts';
import FactTiles from '../../ui/FactTiles.vue';
import WarningList from '../../ui/WarningList.vue';
import { datasetFacts } from './dataset-tables.ts';

const { folder, found } = defineProps<{ folder: string; found: FolderPreview }>();

const { [folder]: draft } = useDraft({
  [folder]: {
    name: '',
    sources: found.dataset.sources.map((facts) => ({ ...facts, isKept: true, newName: facts.source })),
  },
});
const { name, sources } = toRefs(draft);
const kept = computed(() =>
  sources.value
    .filter(({ isKept }) => isKept)
    .map(({ source, newName }) => ({ from: source, to: newName.trim() })),
);
const missing = computed(() => {
  const names = new Set(kept.value.map(({ to }) => to));
  return names.has('') || names.size < kept.value.length ? 'Give each source a name of its own.' : undefined;
});
const submit = () =>
  startJob('datasets.importFolder', { folder, name: nameOrDefault(name.value), sources: kept.value });
</script>

<template>
  <FormCard action="Import" :icon="FolderInput" :missing :submit>
    <FactTiles :facts="datasetFacts(found.dataset)" />
    <WarningList :warnings="[...new Set([...found.case.warnings, ...found.dataset.warnings])]" />
    <FormRow label="Case">{{ found.caseName }}, {{ countOf(found.case.buses, 'bus', 'buses') }}</FormRow>
    <FormRow label="Sources" help="Untick a source to leave it out, or give it another name.">
      <div v-for="entry in sources" :key="entry.source" class="row source">
        <NCheckbox v-model:checked="entry.isKept" :label="entry.source" />
        <NameInput
          v-model="entry.newName"
          size="small"
          :label="`Name for ${entry.source}`"
          :disabled="!entry.isKept"
        />
        <span class="muted"
          >{{ countOf(entry.scenarios, 'scenario') }} with {{ entry.quantities.join(' ') }}</span
        >
      </div>
    </FormRow>
    <NameField v-model="name" :placeholder="found.name" />
  </FormCard>
</template>

<style scoped>
.source {
  display: grid;
  grid-template-columns: 140px 232px 1fr;
  width: 100%;
  min-height: 30px;
}
</style>
