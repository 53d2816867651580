<script setup lang="ts">
import { FileDown, Plus } from '@lucide/vue';
import { refDebounced } from '@vueuse/core';
import { computed, toRefs } from 'vue';
import type { NameMapping } from '../../../app/api/planning.ts';
import { balanceChart } from '../../../app/report/charts/schedule.ts';
import type { ChartTheme } from '../../../app/report/theme.ts';
import { type Allowance, ALLOWANCES } from '../../../app/schedule/schedule.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import { chooseFiles } from '../../actions/files.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useLoaded } from '../../composables/loaded.ts';
import AdvancedFields from '../../forms/AdvancedFields.vue';
import CheckField from '../../forms/CheckField.vue';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NumberField from '../../forms/NumberField.vue';
import { nameOrDefault, termOptions } from '../../forms/options.ts';
import TextField from '../../forms/TextField.vue';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import ActionButton from '../../ui/ActionButton.vue';
import FactList from '../../ui/FactList.vue';
import { explainTerms } from '../../ui/facts.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';
import { HOURS_HINT } from './hours.ts';
import NameMatcher from './NameMatcher.vue';
import ReadingFields from './ReadingFields.vue';
import TableLines from './TableLines.vue';
import { ALLOWANCE_TERMS, TABLE_KINDS, TABLE_TERMS } from './wording.ts';

const ALLOWANCE_OPTIONS = termOptions(ALLOWANCES, (allowance) => ALLOWANCE_TERMS[allowance]);
/** Reading a year takes seconds, so changes made in quick succession are read together. */
const READ_AFTER_MS = 300;

const library = useLibrary();
const draft = useScheduleDraft();
const { id: caseId } = useChosen('case', () => library.cases);

const { allow, hours, solve, name } = toRefs(
  useDraft({
    allow: [] as Allowance[],
    hours: '',
    solve: null as number | null,
    name: '',
  }),
);
const names = useLoaded(
  () => caseId.value,
  (id) => (id === undefined ? undefined : call('cases.names', { id })),
);
async function keepNames(id: number, mapping: NameMapping): Promise<void> {
  names.value = mapping;
  await call('cases.setNames', { id, names: mapping });
}

const request = computed(() =>
  caseId.value !== undefined && draft.files && !names.isLoading
    ? { caseId: caseId.value, files: draft.files, reading: { ...draft.reading, names: names.value } }
    : undefined,
);
const wanted = computed(() => JSON.stringify(request.value));
const asked = refDebounced(wanted, READ_AFTER_MS);
const preview = useLoaded(
  () => asked.value,
  () => request.value && call('schedules.preview', request.value),
);
const isReading = computed(() => asked.value !== wanted.value || preview.isLoading);
const reports = computed(() => preview.value?.tables ?? []);
const plot = computed(() => {
  const balance = preview.value?.balance;
  return balance && ((theme: ChartTheme) => balanceChart(balance, theme));
});

const missing = computed(() => {
  if (caseId.value === undefined) return 'Import the case, or take a bundled one.';
  if (!draft.files)
    return draft.tables.length > 0 ? 'Say which table is the dispatch.' : 'Add the table of dispatch.';
  if (isReading.value) return 'Reading the tables…';
  return preview.value?.ready ? undefined : 'Settle what is marked above.';
});
const templates = computed(() =>
  TABLE_KINDS.map((kind) => ({
    label: TABLE_TERMS[kind].label,
    run: () => caseId.value && exportFile('schedules.template', { caseId: caseId.value, kind }),
  })),
);

const addTables = async () => draft.add(await chooseFiles('schedule'));

async function submit(): Promise<void> {
  if (!request.value) return;
  const choice = hours.value.trim() || undefined;
  // A mistake is then shown here, beside its field.
  if (choice) selectHours(choice, preview.value?.balance?.hours ?? []);
  await startJob('schedules.restore', {
    ...request.value,
    allow: allow.value,
    hours: choice,
    solve: solve.value ?? undefined,
    name: nameOrDefault(name.value),
  });
}
</script>

<template>
  <TaskPage
    task="schedule"
    title="Restore a schedule"
    subtitle="For each hour, the AC point within all limits that moves the fewest MW, or why there is none."
  >
    <FormCard action="Restore" :missing :submit :aria-busy="isReading">
      <CaseField v-model="caseId" />
      <FormRow label="Tables" hint="CSV or xlsx; several at once.">
        <ActionButton :primary="!!caseId && !draft.files" :icon="Plus" @click="addTables"
          >Add tables…</ActionButton
        >
        <MenuButton v-if="caseId" label="Template" :icon="FileDown" :items="templates" />
      </FormRow>
      <TableLines v-if="draft.tables.length > 0" :reports />
      <FactList v-else class="card small kinds" :facts="explainTerms(Object.values(TABLE_TERMS))" />
      <ToneBanner v-if="preview.problem" role="alert" tone="bad" :headline="preview.problem" />
      <NameMatcher
        v-if="caseId && names.value"
        :case-id
        :reports
        :model-value="names.value"
        @update:model-value="keepNames(caseId, $event)"
      />
      <ChartCard v-if="plot" class="balance" title="Generation against load" :build="plot" />
      <WarningList :warnings="preview.value?.warnings ?? []" />
      <CheckField v-model="allow" label="May also" :options="ALLOWANCE_OPTIONS" />
      <TextField v-model="hours" label="Hours" placeholder="All" :hint="HOURS_HINT" />
      <NameField v-model="name" />
      <AdvancedFields
        ><ReadingFields />
        <NumberField
          v-model="solve"
          label="Train first on"
          unit="hours"
          hint="The others then start from the most similar of these."
          :min="1"
          :max="10_000"
          whole
      /></AdvancedFields>
    </FormCard>
  </TaskPage>
</template>

<style scoped>
.kinds.kinds {
  grid-template-columns: 117px minmax(0, 1fr);
  gap: 3px 12px;
  padding: 8px 12px;
  background: var(--sunken);
}

.balance {
  height: clamp(190px, 27vh, 300px);
}
</style>
