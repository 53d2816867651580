<script setup lang="ts">
import { FolderOpen, X } from '@lucide/vue';
import { computed, ref, shallowRef, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { FileRef } from '../../../app/api/files.ts';
import { DEFAULT_OUTAGE_SETTINGS } from '../../../app/outages/outage.ts';
import { countOf } from '../../../app/report/format.ts';
import { chooseFiles } from '../../actions/files.ts';
import { startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NumberField from '../../forms/NumberField.vue';
import { entryOptions, nameOrDefault } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import TextField from '../../forms/TextField.vue';
import { byId, useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import IconButton from '../../ui/IconButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import { chosenHours, HOURS_HINT } from '../schedule/hours.ts';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';
import { RESTORED_VOLTAGE_MARGIN } from './flow-settings.ts';
import FlowFields from './FlowFields.vue';
import { setAsideNotes } from './outage-views.ts';

const AS_STORED = 0;

const { query } = useRoute();
const library = useLibrary();
const { id: caseId, item: entry } = useChosen('case', () => library.cases);
const settings = ref({ ...DEFAULT_OUTAGE_SETTINGS });
const list = shallowRef<FileRef>();
const hours = ref(String(query.hours ?? ''));
const name = ref('');

const sources = computed(() =>
  library.runs.filter((run) => run.caseId === caseId.value && ['schedule', 'check'].includes(run.kind)),
);
const wanted = ref(Number(query.run));
const source = computed(() => byId(sources.value, wanted.value));
const sourceId = computed({ get: () => source.value?.id ?? AS_STORED, set: (id) => (wanted.value = id) });
const sourceOptions = computed(() => [
  { value: AS_STORED, label: 'The case as stored' },
  ...entryOptions(sources.value),
]);

const margin = ref<number | null>(null);
watch(
  () => source.value?.kind === 'schedule',
  (isRestored) => (margin.value = isRestored ? RESTORED_VOLTAGE_MARGIN : null),
  { immediate: true },
);

const preview = useLoaded(
  () => entry.value && list.value && { caseId: entry.value.id, file: list.value.token },
  (request) => request && call('outages.previewList', request),
);
const listHint = computed(() => {
  if (!list.value) return 'Each branch and unit in service, or a .con, CSV or MATPOWER list.';
  return preview.value ? `${list.value.name}: ${countOf(preview.value.outages, 'outage')}` : list.value.name;
});
const missing = computed(() => {
  if (!entry.value) return 'Import a case, or take a bundled one.';
  if (list.value && preview.isLoading) return 'Reading the list…';
  return preview.problem && 'Choose another list, or remove it.';
});

async function chooseList(): Promise<void> {
  list.value = (await chooseFiles('outages'))[0] ?? list.value;
}

async function submit(): Promise<void> {
  if (!entry.value) return;
  await startJob('outages.screen', {
    caseId: entry.value.id,
    name: nameOrDefault(name.value),
    sourceRunId: source.value?.id,
    scenarios:
      source.value?.kind === 'schedule' ? await chosenHours(source.value.id, hours.value) : undefined,
    list: list.value?.token,
    settings: { ...settings.value, voltageMargin: margin.value || undefined },
  });
}
</script>

<template>
  <TaskPage
    task="outages"
    title="Screen outages"
    subtitle="A full AC power flow for each outage, on a case or on restored hours."
  >
    <FormCard action="Screen" :missing :submit>
      <CaseField v-model="caseId" />
      <FormRow label="Start from" :hint="sources.length > 0 ? undefined : 'Or a schedule, once restored.'">
        <SelectBox v-model="sourceId" label="Start from" :options="sourceOptions" />
      </FormRow>
      <TextField
        v-if="source?.kind === 'schedule'"
        v-model="hours"
        label="Hours"
        placeholder="All"
        :hint="HOURS_HINT"
      />
      <FormRow label="Outages" :hint="listHint">
        <ActionButton :icon="FolderOpen" @click="chooseList">Choose a list…</ActionButton>
        <IconButton v-if="list" :icon="X" label="Remove the list" @click="list = undefined" />
      </FormRow>
      <ToneBanner v-if="preview.problem" role="alert" tone="bad" :headline="preview.problem" />
      <WarningList
        v-else-if="preview.value"
        :warnings="[...setAsideNotes(preview.value.setAside), ...preview.value.warnings]"
      />
      <NumberField
        v-model="margin"
        label="Voltage margin"
        unit="p.u."
        placeholder="0"
        hint="By which a voltage may pass its normal limits after an outage."
        :max="0.3"
      />
      <FlowFields
        v-model="settings"
        rating-hint="After an outage. A branch that lacks it has the one before."
        repair-text="The least redispatch for every outage that breaks a limit. One can also be repaired later."
      />
      <NameField v-model="name" />
    </FormCard>
  </TaskPage>
</template>
