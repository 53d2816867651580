<!-- Runs a study again, on the files and settings of a run, with whatever the user changes. -->
<script setup lang="ts">
import type { RunEntry } from '../../../app/api/items.ts';
import { optionsOfRun } from '../../../app/api/run-options.ts';
import { settingsOf } from '../../../app/study/options/describe.ts';
import { type Given, isInput } from '../../../app/study/options/option.ts';
import type { StudyName } from '../../../app/study/studies.ts';
import { nameAfter, rerun } from '../../actions/studies.ts';
import FormCard from '../../forms/FormCard.vue';
import { useDraft } from '../../stores/memory.ts';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import OptionFields from './OptionFields.vue';
import { commandOf, newDraft, PROJECT_OPTIONS, requestOf, WITHOUT_FIELDS } from './study-draft.ts';

const {
  run,
  study,
  title,
  preset = {},
} = defineProps<{
  run: RunEntry;
  study: StudyName;
  title: string;
  /** The settings that this step is about. */
  preset?: Given;
}>();
defineEmits<{ close: [] }>();

const command = commandOf(study);
const kept = optionsOfRun(run);
const { [title]: draft } = useDraft({
  [title]: {
    ...newDraft({ ...settingsOf(command.options, kept), ...preset }),
    name: nameAfter(run, preset.secure ? 'secure' : 'changed'),
  },
});
const elsewhere = Object.fromEntries(Object.entries(kept).filter(([key]) => isInput(command.options[key])));
const submit = () => rerun(run, requestOf(command, draft, [], elsewhere));
</script>

<template>
  <DialogFrame :title :width="860" @close="$emit('close')">
    <FormCard class="rerun" action="Run" :submit>
      <OptionFields
        :model-value="draft"
        :command
        :kept
        :elsewhere
        :without="[...WITHOUT_FIELDS, ...PROJECT_OPTIONS]"
      />
    </FormCard>
    <template #buttons><ActionButton @click="$emit('close')">Cancel</ActionButton></template>
  </DialogFrame>
</template>

<style scoped>
.rerun {
  max-height: calc(100vh - 170px);
}
</style>
