<!-- What a check and a screening both ask about the power flow. -->
<script setup lang="ts">
import { RATING_SETS } from '../../../app/grid/network.ts';
import { type OutageSettings, SLACK_MODES } from '../../../app/outages/outage.ts';
import FormRow from '../../forms/FormRow.vue';
import SegmentedChoice from '../../forms/SegmentedChoice.vue';
import TickField from '../../forms/TickField.vue';
import { SLACK_LABELS } from './flow-settings.ts';

const RATINGS = RATING_SETS.map((value) => ({ value, label: value.toUpperCase() }));
const SLACKS = SLACK_MODES.map((value) => ({ value, label: SLACK_LABELS[value] }));

defineProps<{ ratingHint: string; repairText: string }>();
const settings = defineModel<OutageSettings>({ required: true });
</script>

<template>
  <FormRow label="Rating" :hint="ratingHint">
    <SegmentedChoice v-model="settings.rating" label="Rating" :options="RATINGS" />
  </FormRow>
  <FormRow label="Balanced by">
    <SegmentedChoice v-model="settings.slack" label="Balanced by" :options="SLACKS" />
  </FormRow>
  <TickField
    v-model="settings.qLimits"
    label="Reactive limits"
    option="Hold them"
    text="A unit at its MVAr limit lets go of its voltage."
  />
  <TickField v-model="settings.repair" label="Repair" option="Find a repair" :text="repairText" />
</template>
