<script setup lang="ts">
import { ref } from 'vue';
import { exportFile } from '../../actions/jobs.ts';
import type { Option } from '../../forms/options.ts';
import RadioField from '../../forms/RadioField.vue';
import TextField from '../../forms/TextField.vue';
import { messageOf } from '../../stores/notices.ts';
import ActionButton from '../../ui/ActionButton.vue';
import DialogFrame from '../../ui/DialogFrame.vue';
import ToneLabel from '../../ui/ToneLabel.vue';
import { withoutFlags } from '../../ui/wording.ts';
import { chosenHours, HOURS_HINT } from './hours.ts';

type Format = 'csv' | 'raw' | 'm';

const FORMATS: Option<Format>[] = [
  { value: 'csv', label: 'CSV', text: 'One table, with a row for each hour.' },
  { value: 'raw', label: 'PSS/E (.raw)', text: 'A solved case for each feasible hour.' },
  { value: 'm', label: 'MATPOWER (.m)', text: 'A solved case for each feasible hour.' },
];

const { runId } = defineProps<{ runId: number }>();
const emit = defineEmits<{ close: [] }>();
const format = ref<Format>('csv');
const hours = ref('');
const problem = ref<string>();

async function save(): Promise<void> {
  let scenarios: string[] | undefined;
  try {
    scenarios = await chosenHours(runId, hours.value);
  } catch (error) {
    problem.value = withoutFlags(messageOf(error));
    return;
  }
  emit('close');
  await exportFile('runs.export', { runId, scenarios, format: format.value });
}
</script>

<template>
  <DialogFrame title="Export hours" :width="620" @close="$emit('close')">
    <RadioField v-model="format" label="Format" :options="FORMATS" />
    <TextField v-model="hours" label="Hours" placeholder="All" :hint="HOURS_HINT" @keydown.enter="save" />
    <ToneLabel v-if="problem" role="alert" tone="bad">{{ problem }}</ToneLabel>
    <template #buttons>
      <ActionButton @click="$emit('close')">Cancel</ActionButton>
      <ActionButton primary @click="save">Export</ActionButton>
    </template>
  </DialogFrame>
</template>
