<script setup lang="ts">
import { FileDown, Plus } from '@lucide/vue';
import { computed } from 'vue';
import { balanceChart } from '../../../app/report/charts/schedule.ts';
import type { ChartTheme } from '../../../app/report/theme.ts';
import { selectHours } from '../../../app/schedule/select-hours.ts';
import { readingSettings } from '../../../app/study/options/reading.ts';
import { SCHEDULE } from '../../../app/study/schedule/options.ts';
import { chooseFiles } from '../../actions/files.ts';
import { exportFile, startJob } from '../../actions/jobs.ts';
import ChartCard from '../../charts/ChartCard.vue';
import { useCase } from '../../composables/network.ts';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import { useLibrary } from '../../stores/library.ts';
import { useScheduleDraft } from '../../stores/schedule-draft.ts';
import ActionButton from '../../ui/ActionButton.vue';
import FactList from '../../ui/FactList.vue';
import { explainTerms } from '../../ui/facts.ts';
import MenuButton from '../../ui/MenuButton.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import { useProjects } from '../projects/projects.ts';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';
import OptionFields from '../studies/OptionFields.vue';
import { requestOf, type StudyRequest, WITHOUT_FIELDS } from '../studies/study-draft.ts';
import FuelTable from './FuelTable.vue';
import NameMatcher from './NameMatcher.vue';
import TableLines from './TableLines.vue';
import { fuelFiles, fuelRows } from './fuels.ts';
import { useSchedulePreview } from './preview.ts';
import { TABLE_KINDS, TABLE_TERMS } from './wording.ts';

const library = useLibrary();
const { draft, files, add } = useScheduleDraft();
const { id: caseId } = useChosen('case', () => library.cases);
const loadedCase = useCase(() => caseId.value);
const projects = useProjects(() => caseId.value);
const hasDispatch = computed(() => !!(files.value.dispatch ?? loadedCase.value?.ownTables?.dispatch));
const { names, keepNames, preview, rows, isReading } = useSchedulePreview(
  () => caseId.value,
  () => hasDispatch.value,
);

const fuels = computed(() => {
  const grid = loadedCase.value;
  if (!grid || !caseId.value || !preview.value || draft.files.units?.length) return undefined;
  return grid.generators.some(({ fuel }) => fuel)
    ? undefined
    : fuelRows(grid, preview.value.names, draft.fuels[caseId.value]);
});
const chooseFuel = (id: number, row: number, fuel: string) =>
  (draft.fuels[id] = { ...draft.fuels[id], [row]: fuel });

const plot = computed(() => {
  const balance = preview.value?.balance;
  return balance && ((theme: ChartTheme) => balanceChart(balance, theme));
});

const missing = computed(() => {
  if (caseId.value === undefined) return 'Import the case, or take a bundled one.';
  if (!hasDispatch.value)
    return draft.tables.length > 0 ? 'Say which table is the dispatch.' : 'Add the table of dispatch.';
  if (isReading.value) return 'Reading the tables…';
  return preview.value?.ready ? undefined : 'Settle what is marked above.';
});
const unmatched = computed(() =>
  rows.value
    .filter(({ state }) => ['unmatched', 'contradicted', 'guess'].includes(state))
    .map(({ name, element, suggestions, state }) => ({
      name,
      suggestions: state === 'guess' && element ? [element] : suggestions.slice(0, 1),
    })),
);
const templates = computed(() =>
  TABLE_KINDS.map((kind) => ({
    label: TABLE_TERMS[kind].label,
    run: () =>
      caseId.value &&
      exportFile('schedules.template', { caseId: caseId.value, kind, unmatched: unmatched.value }),
  })),
);

const addTables = async () => add(await chooseFiles('schedule'));

async function submit(): Promise<void> {
  if (caseId.value === undefined) return;
  const request = requestOf(SCHEDULE, draft, projects.value);
  // A mistake is then shown here, beside its field.
  if (request.settings.hours)
    selectHours(String(request.settings.hours), preview.value?.balance?.hours ?? []);
  const inTables = new Set(rows.value.map(({ name }) => name));
  const pairs = Object.entries(names.value ?? {}).filter(([name]) => inTables.has(name));
  const chosen = readingSettings({ names: Object.fromEntries(pairs), leaveOut: draft.leaveOut });
  const units = fuelFiles(fuels.value ?? []);
  await startJob('studies.run', {
    ...request,
    study: 'schedule',
    caseId: caseId.value,
    settings: { ...request.settings, ...(chosen as StudyRequest['settings']) },
    files: { ...request.files, ...files.value, ...(units.length > 0 && { units }) },
  });
}
</script>

<template>
  <TaskPage
    task="schedule"
    title="Restore a schedule"
    subtitle="For each hour, the AC case that keeps all limits with the least redispatch, or why there is none."
  >
    <FormCard action="Restore" :missing :submit :aria-busy="isReading">
      <CaseField v-model="caseId" />
      <FormRow
        label="Tables"
        :hint="
          loadedCase.value?.ownTables?.dispatch
            ? 'The case brings its own dispatch and loads.'
            : 'CSV or xlsx; several at once.'
        "
      >
        <ActionButton :primary="!!caseId && !hasDispatch" :icon="Plus" @click="addTables"
          >Add tables…</ActionButton
        >
        <MenuButton v-if="caseId" label="Template" :icon="FileDown" :items="templates" />
      </FormRow>
      <TableLines v-if="draft.tables.length > 0" :reports="preview.value?.tables ?? []" />
      <FactList
        v-else-if="!hasDispatch"
        class="card small kinds"
        :facts="explainTerms(Object.values(TABLE_TERMS))"
      />
      <ToneBanner v-if="preview.problem" role="alert" tone="bad" :headline="preview.problem" />
      <NameMatcher
        v-if="caseId && names.value && loadedCase.value && rows.length > 0"
        :grid="loadedCase.value"
        :rows
        :model-value="names.value"
        @update:model-value="keepNames(caseId, $event)"
      />
      <ChartCard v-if="plot" class="balance" title="Generation against load" :build="plot" />
      <WarningList :warnings="preview.value?.warnings ?? []" />
      <FuelTable
        v-if="caseId && fuels && loadedCase.value"
        :grid="loadedCase.value"
        :rows="fuels"
        @choose="(row, fuel) => caseId && chooseFuel(caseId, row, fuel)"
      />
      <OptionFields :model-value="draft" :command="SCHEDULE" :case-id :without="WITHOUT_FIELDS" />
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
  height: clamp(240px, 27vh, 300px);
}
</style>
