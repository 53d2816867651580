<!-- The form of a study that starts from restored schedules. Its fields come from its declaration. -->
<script setup lang="ts">
import { computed, watch } from 'vue';
import { useRoute } from 'vue-router';
import type { LaterStudy } from '../../../app/api/items.ts';
import { optionsOfRun, suggestedSettings } from '../../../app/api/run-options.ts';
import { settingsOf } from '../../../app/study/options/describe.ts';
import type { Given } from '../../../app/study/options/option.ts';
import { startJob } from '../../actions/jobs.ts';
import EntryField from '../../forms/EntryField.vue';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import { useChosen } from '../../forms/chosen.ts';
import { SECTIONS } from '../../shell/sections.ts';
import { useLibrary } from '../../stores/library.ts';
import { useDraft } from '../../stores/memory.ts';
import ActionButton from '../../ui/ActionButton.vue';
import EmptyState from '../../ui/EmptyState.vue';
import { useProjects } from '../projects/projects.ts';
import TaskPage from '../shared/TaskPage.vue';
import OptionFields from './OptionFields.vue';
import {
  commandOf,
  newDraft,
  requestOf,
  sentenceOf,
  type StudyRequest,
  WITHOUT_FIELDS,
} from './study-draft.ts';

const { study } = defineProps<{ study: LaterStudy }>();
const command = commandOf(study);
const library = useLibrary();
const draft = useDraft({
  ...newDraft(suggestedSettings(command)),
  from: useRoute().query.dataset ? 'dataset' : 'hours',
});

const schedules = computed(() => library.runs.filter(({ kind }) => kind === 'schedule'));
const { id: runId, item: run } = useChosen('run', () => schedules.value);
const others = computed(() =>
  schedules.value.filter(({ id, caseId }) => id !== runId.value && caseId === run.value?.caseId),
);
const { id: beforeId } = useChosen('before', () => others.value);
const datasets = computed(() =>
  study === 'tune' ? library.datasets.filter(({ train, truth }) => train > 0 && truth) : [],
);
const { id: datasetId, item: dataset } = useChosen('dataset', () => datasets.value);
const isOfDataset = computed(() => !!dataset.value && (draft.from === 'dataset' || !run.value));
const caseId = computed(() => (isOfDataset.value ? dataset.value : run.value)?.caseId);
const projects = useProjects(() => caseId.value);

/** A plan restores the schedule's own tables again, by the same rules unless the user changes them. */
const inherited = computed((): Given => (study === 'plan' && run.value ? optionsOfRun(run.value) : {}));
const inheritedSettings = (): Given =>
  study === 'plan' ? settingsOf(command.options, inherited.value) : draft.settings;
const origin = useDraft({ inheritsFrom: null as number | null });
watch(
  runId,
  (id = 0) => {
    if (origin.inheritsFrom !== id) [draft.settings, origin.inheritsFrom] = [inheritedSettings(), id];
  },
  { immediate: true },
);

function submit(): Promise<void> | undefined {
  const [id, before] = [runId.value as number, beforeId.value as number];
  const sources: Partial<StudyRequest> = isOfDataset.value
    ? { datasetId: datasetId.value }
    : study === 'plan'
      ? { earlierRunId: id }
      : { sourceRunIds: study === 'diff' ? { before, after: id } : { from: id } };
  if (caseId.value === undefined) return undefined;
  return startJob('studies.run', {
    study,
    caseId: caseId.value,
    ...sources,
    ...requestOf(command, draft, projects.value),
  });
}
</script>

<template>
  <TaskPage :task="study" :title="SECTIONS[study].label" :subtitle="sentenceOf(command.summary)">
    <FormCard
      v-if="caseId"
      action="Run"
      :missing="
        study === 'diff' && !beforeId
          ? 'This needs a second restored schedule of the same case, such as one with a project.'
          : undefined
      "
      :submit
    >
      <FormRow v-if="run && dataset" label="Learn from">
        <SegmentedChoice
          v-model="draft.from"
          label="Learn from"
          :options="[
            { value: 'hours', label: 'Restored hours' },
            { value: 'dataset', label: 'A dataset' },
          ]"
        />
      </FormRow>
      <EntryField v-if="isOfDataset" v-model="datasetId" label="Dataset" :entries="datasets" />
      <template v-else>
        <EntryField v-if="study === 'diff' && beforeId" v-model="beforeId" label="Before" :entries="others" />
        <EntryField
          v-model="runId"
          :label="study === 'diff' ? 'After' : 'Schedule'"
          :entries="schedules"
          :hint="run?.headline"
        />
      </template>
      <OptionFields
        :key="runId"
        :model-value="draft"
        :command
        :case-id
        :kept="inherited"
        :without="[...WITHOUT_FIELDS, 'project']"
      />
    </FormCard>
    <EmptyState
      v-else
      :icon="SECTIONS[study].icon"
      title="Restore a schedule first"
      text="This study starts from restored hours. Its example shows what it gives."
    >
      <ActionButton primary to="/schedule">Restore a schedule</ActionButton>
    </EmptyState>
  </TaskPage>
</template>
