<script setup lang="ts">
import { computed } from 'vue';
import { useRoute } from 'vue-router';
import { suggestedSettings } from '../../../app/api/run-options.ts';
import { countOf } from '../../../app/base/wording.ts';
import { OUTAGES } from '../../../app/study/outages/options.ts';
import { startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import SelectBox from '../../forms/SelectBox.vue';
import { useChosen } from '../../forms/chosen.ts';
import { entryOptions } from '../../forms/options.ts';
import { byId, useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import ToneBanner from '../../ui/ToneBanner.vue';
import WarningList from '../../ui/WarningList.vue';
import { withoutFlags } from '../../ui/wording.ts';
import { useProjects } from '../projects/projects.ts';
import { chosenHours } from '../schedule/hours.ts';
import CaseField from '../shared/CaseField.vue';
import TaskPage from '../shared/TaskPage.vue';
import OptionFields from '../studies/OptionFields.vue';
import { newDraft, PROJECT_OPTIONS, requestOf } from '../studies/study-draft.ts';
import { setAsideNotes } from './outage-views.ts';

const AS_STORED = 0;

const { query } = useRoute();
const library = useLibrary();
const { id: caseId } = useChosen('case', () => library.cases);
const draft = useDraft({
  ...newDraft({ ...suggestedSettings(OUTAGES), hours: query.hours }),
  run: Number(query.run) || AS_STORED,
});
const projects = useProjects(() => caseId.value);

const sources = computed(() =>
  library.runs.filter((run) => run.caseId === caseId.value && ['schedule', 'check'].includes(run.kind)),
);
const source = computed(() => byId(sources.value, draft.run));
const sourceId = computed({ get: () => source.value?.id ?? AS_STORED, set: (id) => (draft.run = id) });
const sourceOptions = computed(() => [
  { value: AS_STORED, label: 'The case as stored' },
  ...entryOptions(sources.value),
]);
const elsewhere = computed(() => ({
  from: source.value?.kind === 'schedule' ? source.value.name : undefined,
}));

const list = computed(() => draft.files.list?.at(0));
const preview = useLoaded(
  () => caseId.value && list.value && { caseId: caseId.value, file: list.value.token },
  (request) => (request ? call('outages.previewList', request) : undefined),
);
const missing = computed(() => {
  if (caseId.value === undefined) return 'Import a case, or take a bundled one.';
  return list.value && preview.isLoading ? 'Reading the list…' : undefined;
});

async function submit(): Promise<void> {
  if (caseId.value === undefined) return;
  const request = requestOf(OUTAGES, draft, source.value ? [] : projects.value, elsewhere.value);
  // A mistake is then shown here, beside its field.
  if (source.value && request.settings.hours)
    await chosenHours(source.value.id, String(request.settings.hours));
  const sourceRunIds: Record<string, number> = source.value ? { from: source.value.id } : {};
  await startJob('studies.run', { study: 'outages', caseId: caseId.value, sourceRunIds, ...request });
}
</script>

<template>
  <TaskPage
    task="outages"
    title="Screen contingencies"
    subtitle="A full AC power flow for each contingency, on a case or on restored hours."
  >
    <FormCard action="Screen" :missing :submit>
      <CaseField v-model="caseId" />
      <FormRow label="Start from" :hint="sources.length > 0 ? undefined : 'Or a schedule, once restored.'">
        <SelectBox v-model="sourceId" label="Start from" :options="sourceOptions" />
      </FormRow>
      <OptionFields
        :model-value="draft"
        :command="OUTAGES"
        :case-id
        :elsewhere
        :without="source ? PROJECT_OPTIONS : []"
      >
        <template #list>
          <ToneBanner
            v-if="preview.problem"
            role="alert"
            tone="bad"
            :headline="withoutFlags(preview.problem)"
          />
          <template v-else-if="preview.value">
            <FormRow label=""
              >The list has {{ countOf(preview.value.outages, 'contingency', 'contingencies') }}.</FormRow
            >
            <WarningList :warnings="[...setAsideNotes(preview.value.setAside), ...preview.value.warnings]" />
          </template>
        </template>
      </OptionFields>
    </FormCard>
  </TaskPage>
</template>
