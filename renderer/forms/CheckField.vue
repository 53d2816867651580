<script setup lang="ts" generic="Value">
import { NCheckbox } from 'naive-ui';
import FormRow from './FormRow.vue';
import OptionLines from './OptionLines.vue';
import type { Option } from './options.ts';

const { options } = defineProps<{ label: string; help?: string; options: Option<Value>[] }>();
const ticked = defineModel<Value[]>({ required: true });

/** The values keep the order of the options, whatever the order of the ticks. */
function tick(changed: Value, isTicked: boolean): void {
  ticked.value = options
    .map(({ value }) => value)
    .filter((value) => (value === changed ? isTicked : ticked.value.includes(value)));
}
</script>

<template>
  <FormRow :label :help>
    <OptionLines v-slot="{ option }" :options role="group" :aria-label="label">
      <NCheckbox
        :label="option.label"
        :checked="ticked.includes(option.value)"
        :disabled="option.disabled"
        :aria-disabled="option.disabled"
        @update:checked="tick(option.value, $event)"
      />
    </OptionLines>
  </FormRow>
</template>
