<script setup lang="ts">
import { FileUp, Plus } from '@lucide/vue';
import { computed, toRefs } from 'vue';
import type { FileRef } from '../../../app/api/files.ts';
import { TRUE_SOURCE } from '../../../app/api/items.ts';
import { chooseSolutions, previewSchedule } from '../../actions/importing.ts';
import { startJob } from '../../actions/jobs.ts';
import { call } from '../../bridge/index.ts';
import { useLoaded } from '../../composables/loaded.ts';
import { useChosen } from '../../forms/chosen.ts';
import FormCard from '../../forms/FormCard.vue';
import FormRow from '../../forms/FormRow.vue';
import NameField from '../../forms/NameField.vue';
import NumberField from '../../forms/NumberField.vue';
import { nameOrDefault } from '../../forms/options.ts';
import { SECTIONS } from '../../shell/sections.ts';
import { useSolutionsDraft } from '../../stores/import-drafts.ts';
import { useLibrary } from '../../stores/library.ts';
import ActionButton from '../../ui/ActionButton.vue';
import PageFrame from '../../ui/PageFrame.vue';
import ToneBanner from '../../ui/ToneBanner.vue';
import WhenLoaded from '../../ui/WhenLoaded.vue';
import CaseField from '../shared/CaseField.vue';
import FilePreviews from './FilePreviews.vue';

const USUAL_TRAINING_PERCENT = 80;
const FEWEST_TO_TRAIN_ON = 10;

const library = useLibrary();

const { id: caseId } = useChosen('case', () => library.cases);
const { files: chosen, corrections, name, trainingPercent } = toRefs(useSolutionsDraft());

const request = computed(() => {
  const files = chosen.value.map(({ token }) => corrections.value[token] ?? { file: token });
  return caseId.value !== undefined && files.length > 0 ? { caseId: caseId.value, files } : undefined;
});
const previews = useLoaded(
  () => request.value,
  (files) => files && call('datasets.previewFiles', files),
);

const defaultName = computed(() =>
  chosen.value.length === 1
    ? chosen.value[0].name.replace(/\.\w+$/, '') || 'Solutions'
    : `${library.cases.find(({ id }) => id === caseId.value)?.name ?? 'Imported'} solutions`,
);
const plentiful = computed(
  () =>
    previews.value?.filter(({ recognised }) => recognised && recognised.scenarios >= FEWEST_TO_TRAIN_ON) ??
    [],
);
const canTrain = computed(() => plentiful.value.length > 0);
/** Without true solutions, the scenarios are most likely there to be restored. */
const usualPercent = computed(() =>
  plentiful.value.some(({ recognised }) => recognised?.source === TRUE_SOURCE) ? USUAL_TRAINING_PERCENT : 0,
);
const mayBeSchedule = computed(() =>
  previews.value?.some(
    ({ file, recognised }) => /\.(csv|xlsx|txt)$/i.test(file.name) && recognised?.unmatched.length !== 0,
  ),
);
const lacksLoads = computed(
  () =>
    previews.value?.every(({ recognised }) => recognised && !recognised.quantities.includes('pd')) ?? false,
);
const missing = computed(() => {
  if (caseId.value === undefined) return 'Import the case that these solutions are for.';
  if (!request.value) return 'Add at least one file.';
  if (previews.isLoading) return 'Reading the files…';
  const isSettled = previews.value?.every(
    ({ file, recognised }) =>
      recognised?.unmatched.length === 0 || (recognised && corrections.value[file.token]?.skipUnmatched),
  );
  return isSettled ? undefined : 'Settle the problems above, or remove those files.';
});

function remove(file: FileRef): void {
  chosen.value = chosen.value.filter(({ token }) => token !== file.token);
}

const submit = () =>
  request.value &&
  startJob('datasets.importFiles', {
    ...request.value,
    name: nameOrDefault(name.value) ?? defaultName.value,
    trainShare: canTrain.value ? (trainingPercent.value ?? usualPercent.value) / 100 : 0,
  });
</script>

<template>
  <PageFrame
    title="Import solutions"
    subtitle="Check what was recognised, and correct it. Nothing is saved until you import."
  >
    <template #actions>
      <ActionButton :icon="Plus" @click="chooseSolutions()">Add files…</ActionButton>
    </template>
    <FormCard action="Import" :icon="FileUp" :missing :submit>
      <CaseField v-model="caseId" />
      <WhenLoaded v-slot="{ value }" :loaded="previews" waiting="Reading the files…">
        <FilePreviews
          :previews="value"
          :corrections
          @correct="corrections[$event.file] = $event"
          @remove="remove"
        />
      </WhenLoaded>
      <ToneBanner
        v-if="lacksLoads"
        tone="warning"
        headline="No file gives loads, so the case’s own loads will be used."
        :points="['If these solutions were made for other loads, add the table of loads.']"
      />
      <FormRow
        v-if="mayBeSchedule"
        label="Hourly tables?"
        hint="MW by unit and hour, from a production-cost tool."
      >
        <ActionButton :icon="SECTIONS.schedule.icon" @click="previewSchedule(chosen, caseId)"
          >Read as a schedule</ActionButton
        >
      </FormRow>
      <NumberField
        v-if="canTrain"
        v-model="trainingPercent"
        label="For training"
        unit="%"
        :placeholder="String(usualPercent)"
        hint="The other scenarios are kept for testing."
        :max="100"
      />
      <NameField v-model="name" :placeholder="defaultName" />
    </FormCard>
  </PageFrame>
</template>
