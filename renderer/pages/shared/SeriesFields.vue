<!-- What an hourly table of loads may leave open. -->
<script setup lang="ts">
import type { ScheduleReading } from '../../../app/formats/schedule/reading.ts';
import FormRow from '../../forms/FormRow.vue';
import NumberField from '../../forms/NumberField.vue';
import { orRecognised } from '../../forms/options.ts';
import SelectBox from '../../forms/SelectBox.vue';
import TextField from '../../forms/TextField.vue';

const DATE_OPTIONS = orRecognised({ mdy: 'Month first', dmy: 'Day first' });
const LOAD_OPTIONS = orRecognised({ bus: 'Buses', area: 'Areas', zone: 'Zones', total: 'The total' });

const reading = defineModel<ScheduleReading>({ required: true });
</script>

<template>
  <FormRow label="Dates" hint="For dates such as 7/5/2020.">
    <SelectBox v-model="reading.dateOrder" small label="Dates" :options="DATE_OPTIONS" />
  </FormRow>
  <TextField
    :model-value="reading.startDate ?? ''"
    label="First day"
    placeholder="2030-01-01"
    hint="For tables that have hours but no dates."
    @update:model-value="reading.startDate = $event || undefined"
  />
  <NumberField
    :model-value="reading.stepMinutes ?? null"
    label="Step"
    unit="min"
    hint="The length of a numbered period."
    :min="1"
    whole
    @update:model-value="reading.stepMinutes = $event ?? undefined"
  />
  <FormRow label="Loads are of">
    <SelectBox v-model="reading.loadsBy" small label="Loads are of" :options="LOAD_OPTIONS" />
  </FormRow>
</template>
