<script setup lang="ts" generic="Value extends string">
import { NRadio } from 'naive-ui';
import { useId } from 'vue';
import FormRow from './FormRow.vue';
import OptionLines from './OptionLines.vue';
import type { Option } from './options.ts';

defineProps<{ label: string; help?: string; options: Option<Value>[] }>();
const chosen = defineModel<Value>({ required: true });
const name = useId();
</script>

<template>
  <FormRow :label :help>
    <OptionLines v-slot="{ option }" :options role="radiogroup" :aria-label="label">
      <NRadio
        :name
        :value="option.value"
        :label="option.label"
        :checked="option.value === chosen"
        :disabled="option.disabled"
        @update:checked="chosen = option.value"
      />
    </OptionLines>
    <slot />
  </FormRow>
</template>
